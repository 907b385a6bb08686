import { Board, CHIPS } from '@h8s/board';
import { readImage } from '@h8s/image';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Debugger } from '.';
import { rig, TIMER } from './test/rig';

const returns = (debug: Debugger) => debug.callStack().map(({ pc, left }) => `${left} ${pc.toString(16)}`);

it.each(['calls-O0.elf', 'calls-O2.elf', 'calls-mode3.elf', 'calls-gcc3.mot'])(
  'agrees with the calls and returns that ran, at each instruction of %s',
  (name) => {
    const image = readImage(readFileSync(new URL(`../../fixtures/control/${name}`, import.meta.url)), { name });
    const board = new Board();
    const mcu = board.addChip('mcu', CHIPS.h8s2111b, { mode: image.mode === 'normal' ? 3 : 2 });
    mcu.load(image);
    const debug = new Debugger(board);
    const shadow: string[] = [];
    const checked = new Set<string>();
    const wrong: string[] = [];
    let entered = 0;
    mcu.observe({
      exception(vector) {
        const [, high, middle, low] = mcu.peek(mcu.cpu.er[7], 4);
        const pc = (mcu.mode === 3 ? 0 : high << 16) | (middle << 8) | low;
        if (vector !== 0) entered = shadow.unshift(`exception ${pc.toString(16)}`);
      },
      instruction(pc) {
        const expected = [`current ${pc.toString(16)}`, ...shadow].join();
        // Once for each instruction at each depth.
        if (checked.size < checked.add(`${pc} ${shadow.length}`).size && returns(debug).join() !== expected)
          wrong.push(`${mcu.describe(pc)}: ${returns(debug)}, not ${expected}`);
        const { flow, length } = mcu.disassemble(pc);
        if (flow === 'call') shadow.unshift(`call ${(pc + length).toString(16)}`);
        else if (flow === 'return') shadow.shift();
      },
    });
    board.scheduler.runFor('1ms');
    expect([entered > 0, checked.size > 150]).toEqual([true, true]);
    expect(wrong.slice(0, 5)).toEqual([]);
  },
);

it('gives a stack for memory that holds no code', () => {
  const bytes = (length: number) => fc.uint8Array({ minLength: length, maxLength: length });
  const property = fc.property(fc.constantFrom(2, 3), bytes(1024), bytes(256), (mode, code, stack) => {
    const { debug, mcu } = rig('nop', { mode: mode as 2 | 3 });
    debug.pause();
    mcu.poke(0, code);
    mcu.poke(
      0xffe900,
      stack.map((byte, n) => (n & 1 ? byte & 0xfe : byte & 3)),
    );
    mcu.cpu.er[7] = 0xffe900;
    expect(debug.callStack()[0].pc).toBe(0x200);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 10) });
});

describe.each([2, 3] as const)('in mode %i', (mode) => {
  function stacks(source: string) {
    const { debug, label } = rig(source, { mode });
    const names = [...source.matchAll(/(\w+):(?!\d)/g)].map(([, name]) => name);
    const callers = () =>
      debug
        .callStack()
        .slice(1)
        .map(({ pc }) => names.findLast((name) => label(name) === pc));
    const at = (place: string) => {
      const breakpoint = debug.break({ at: place });
      expect(debug.continue().finish().reason).toBe('breakpoint');
      breakpoint.remove();
      return callers();
    };
    return { debug, at, callers };
  }

  it('leaves out a function that made a tail call, and is right after going back', () => {
    const { debug, at, callers } = stacks(`
      bsr outer
      top: bra top
      outer: push.l er4
      bsr middle
      back: pop.l er4
      rts
      middle: push.w r5
      pop.w r5
      jmp @inner
      inner: nop
      rts`);
    expect(at('inner')).toEqual(['back', 'top']);
    expect(at('top')).toEqual([]);
    debug.break({ at: 'middle' });
    debug.reverseContinue().finish();
    expect(callers()).toEqual(['back', 'top']);
  });

  it("follows a task switcher onto each task's stack", () => {
    const { at } = stacks(`
      mov.l #RAM+0x200,er0
      mov.l #second,er1
      ${mode === 3 ? 'mov.w r1' : 'mov.l er1'},@-er0
      mov.l er1,@-er0
      mov.l er0,@RAM:16
      first: bsr wait
      inFirst: bra first
      second: bsr yield
      inSecond: bra second
      wait: bsr yield
      inWait: rts
      yield: push.l er4
      mov.l @RAM:16,er0
      mov.l sp,@RAM:16
      leaving: mov.l er0,@RAM+4:16
      load: mov.l @RAM+4:16,sp
      switched: pop.l er4
      rts`);
    expect(at('load')).toEqual(['inWait', 'inFirst']);
    expect(at('second')).toEqual([]);
    expect(at('yield')).toEqual(['inSecond']);
    expect(at('load')).toEqual(['inSecond']);
    expect(at('switched')).toEqual(['inWait', 'inFirst']);
    expect(at('load')).toEqual(['inWait', 'inFirst']);
    expect(at('switched')).toEqual(['inSecond']);
  });

  it('comes back from a stack that only interrupts use', () => {
    const { at } = stacks(`${TIMER}
      bsr idle
      top: bra top
      idle: sleep
      woken: bra idle
      OCIA: mov.l sp,@RAM:16
      mov.l #RAM+0x100,sp
      bsr serve
      served: mov.l @RAM:16,sp
      rte
      serve: bclr #3,@TCSR:8
      rts`);
    expect(at('OCIA')).toEqual(['woken', 'top']);
    expect(at('serve')).toEqual(['served', 'woken', 'top']);
  });

  it('finds what a handler that never returns has interrupted', () => {
    const { at } = stacks(`${TIMER}\nsleep\nwoken: bra woken\nOCIA: push.l er0\nstuck: bra stuck`);
    expect(at('stuck')).toEqual(['woken']);
  });
});
