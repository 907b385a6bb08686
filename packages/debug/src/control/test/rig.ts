import { Board, CHIPS } from '@h8s/board';
import { assemble } from '@h8s/cpu-h8s2000/asm';
import { type Mcu, vectorNames } from '@h8s/mcu';
import { createHash } from 'node:crypto';
import { Debugger, type DebuggerOptions } from '..';

/** Adds a chip that runs `source`, which may use registers by name. A label named after a vector is its handler. */
export function addChip(board: Board, name: string, source: string, mode: 2 | 3 = 2, clock = 10e6) {
  const mcu = board.addChip(name, CHIPS.h8s2111b, { mode, clock });
  const top = mode === 3 ? 0 : 0xffff0000;
  const vectors = [...vectorNames(mcu.chip)].filter(([, name]) => name === 'RESET' || source.includes(`${name}:`));
  const text = [
    ...mcu.registers
      .filter(({ name }) => new RegExp(`\\b${name}\\b`).test(source))
      .map(({ name, address }) => `.equ ${name}, ${top + address}`),
    `.equ RAM, ${top + 0xe900}`,
    ...vectors.map(([vector, name]) =>
      mode === 3 ? `.org ${2 * vector}\n.word ${name}` : `.org ${4 * vector}\n.long ${name}`,
    ),
    `.org 0x200\nRESET: mov.l #${top + 0xf000},sp`,
    source.replace(/\bput (\w+), *([^\n]+)/g, 'mov.b #$2,r0l\nmov.b r0l,@$1:16'),
  ].join('\n');
  const program = assemble(text, { mode: mode === 3 ? 'normal' : 'advanced' });
  mcu.load(program);
  return { mcu, symbols: program.symbols };
}

export function rig(source: string, { mode = 2, ...options }: DebuggerOptions & { mode?: 2 | 3 } = {}) {
  const board = new Board();
  const { mcu, symbols } = addChip(board, 'mcu', source, mode);
  const debug = new Debugger(board, { symbols, ...options });
  const apply = (action: string, ...args: unknown[]) => board.apply({ target: 'mcu', action, args });
  return { board, mcu, debug, apply, label: (name: string) => symbols.get(name)! };
}

/** Starts a compare-match interrupt, OCIA, every 400 states. */
export const TIMER = `
  put MSTPCRH, 0x1f
  mov.w #199,r0
  mov.w r0,@OCRA:16
  put TCSR, 1
  put TIER, 8
  andc #0x3f,ccr`;

/** Counts in memory, with calls, port reads, sleep and two interrupts. */
export const BUSY = `
  ${TIMER}
loop:
  bsr work
after:
  mov.b @P7PIN:16,r2l
  add.b r2l,r3l
  btst #4,r1l
  beq loop
  sleep
  bra loop
work:
  mov.l @RAM:16,er1
  inc.l #1,er1
store:
  mov.l er1,@RAM:16
  rts
OCIA:
  bclr #3,@TCSR:8
  inc.w #1,r4
  rte
NMI:
  inc.w #1,r5
  rte`;

/** All that tells one place in a run from another. */
export const picture = ({ cpu, states }: Mcu) => [states, cpu.pc, cpu.ccr, ...cpu.er].join();

/** A board's state, but for the CPU's note that it stands at a break. */
export function stateOf(board: Board) {
  const state = board.save();
  for (const { cpu } of Object.values(state.chips)) cpu.atBreak = false;
  return JSON.parse(
    JSON.stringify(state, function (key, value) {
      return this[key] instanceof Uint8Array ? createHash('md5').update(this[key]).digest('hex') : value;
    }),
  );
}
