import { describe, expect, test } from 'vitest';
import { type CpuMode, disassemble } from './index';
import { forms } from './isa/table';
import { CODE, type Cycle, MODES, type Path, Rig, STACK } from './test/rig';
import { TIMING, type TimingRow } from './test/timing-table';

const rig = new Rig();
const POINTER = 0x2000;
const HANDLER = 0x3456;
const COPIES = 3;

function prepare({ example }: TimingRow, path: Path, mode: CpuMode, ccr = 0): void {
  const cpu = rig.start(example, path, mode);
  cpu.er.set([0, POINTER + 2, 1, POINTER, COPIES, 0x5000, 0x6000]);
  cpu.ccr = ccr;
  const pointer = mode === 'advanced' || example === 'rte' ? [0, 0, 0x34, 0x56] : [0x34, 0x56];
  for (const address of [STACK, 0x40, mode === 'advanced' ? 40 : 20]) rig.poke(address, ...pointer);
}

/** What the table's bus order means for the example, as cycles and addresses. `undefined` is an internal state. */
function expectedCycles(row: TimingRow, mode: CpuMode, taken: boolean): (Omit<Cycle, 'state'> | undefined)[] {
  const { example, form } = row;
  const advanced = mode === 'advanced';
  const next = CODE + Number(row.bytes);
  const tokens = row.bus_order
    .replace(/idle\*(\d+)/, (_, count) => 'idle '.repeat(count).trim())
    .replace('(read8@er5;write8@er6)*n', 'copy8@er5 write8@er6 '.repeat(COPIES).trim())
    .split(' ')
    .filter((token) => advanced || !token.startsWith('adv:'))
    .map((token) => token.replace('adv:', ''));
  const size = /\.L/.test(form) ? 4 : /\.W/.test(form) ? 2 : 1;
  const written = Number(/0x[\da-f]+(?=:)/.exec(example)?.[0] ?? 0);
  let operand = example.includes('er3') ? POINTER + written - (example.includes('@-') ? size : 0) : written;
  if (/^(pop|push)/.test(example)) operand = example.startsWith('pop') ? STACK : STACK - size;
  if (form.startsWith('TAS')) operand = POINTER + 2;
  operand &= advanced ? 0xffffff : 0xffff;
  let target = example.includes('.+') ? CODE + written : / @(er3|0x)/.test(example) ? operand : HANDLER;
  if (!taken && form.endsWith('d:16')) target = next;
  let vector = form.startsWith('TRAPA') ? (advanced ? 40 : 20) : 0x40;
  let popped = STACK;
  let pushed = 0;
  let [from, to] = [0x5000, 0x6000];
  return tokens.map((token) => {
    if (token === 'idle') return undefined;
    if (token === 'next' || token === 'target') return { kind: 'fetch', address: token === 'next' ? next : target };
    if (token.startsWith('fetch')) return { kind: 'fetch', address: CODE + 2 * (Number(token[5]) - 1) };
    if (token.startsWith('vec')) return { kind: 'read16', address: (vector += 2) - 2 };
    if (token.startsWith('pop')) return { kind: 'read16', address: (popped += 2) - 2 };
    if (token.startsWith('push'))
      return { kind: 'write16', address: STACK - 4 * (pushed++ >> 1) - (token === 'pushH' ? 4 : 2) };
    if (token === 'copy8@er5') return { kind: 'read8', address: from++ };
    if (token === 'write8@er6') return { kind: 'write8', address: to++ };
    if (token.includes('@')) return { kind: 'read8', address: token.endsWith('5') ? from : to };
    return { kind: token.replace('+2', '') as Cycle['kind'], address: operand + (token.endsWith('+2') ? 2 : 0) };
  });
}

test('the instruction table and the timing table have the same forms', () => {
  expect(TIMING).toHaveLength(353);
  // The timing table lists PUSH and POP again, and one group for each size of LDM and STM, where there are eight.
  expect(forms()).toHaveLength(353 - 4 - 6 + 16);
});

describe.each(MODES)('in %s mode', (mode) => {
  const statesOf = (row: TimingRow): number => Number(row[`states_${mode}`].replace('4+2n', `${4 + 2 * COPIES}`));

  test.each(TIMING)('$form has its length, states and bus order', (row) => {
    // Between them these flags make every conditional branch go both ways.
    for (const ccr of row.form.includes(' d:') ? [0x00, 0x0f, 0x08] : [0]) {
      prepare(row, 'fast', mode, ccr);
      const { length, flow } = disassemble((address) => rig.peek(address), CODE, { mode });
      expect(length).toBe(Number(row.bytes));
      rig.step();
      const fast = rig.cpu.save();
      expect([fast.states, fast.instructions, rig.cycles]).toEqual([statesOf(row), 1, []]);

      prepare(row, 'port', mode, ccr);
      rig.step();
      expect(rig.cpu.save()).toEqual(fast);

      // On a slow bus each cycle starts when the one before has ended.
      prepare(row, 'port', mode, ccr);
      rig.cost = (_, bytes) => 3 * bytes;
      rig.step();
      let state = 0;
      const taken = flow === 'call' || fast.pc !== CODE + length;
      const expected = expectedCycles(row, mode, taken).flatMap((cycle) => {
        const start = state;
        state += cycle === undefined ? 1 : cycle.kind.endsWith('8') ? 3 : 6;
        return cycle === undefined ? [] : [{ ...cycle, state: start }];
      });
      expect(rig.cycles).toEqual(expected);
      expect(rig.cpu.states).toBe(state);
    }
  });
});
