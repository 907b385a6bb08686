// Generated code accesses some registers with no call. Each case runs hot, and must end as it does on the interpreter.
import { bit, Device, type DeviceOptions, register } from '@h8s/bus';
import type { ChipDescription, Mcu } from '@h8s/mcu';
import { hurry } from '@h8s/test-kit/hurry';
import { machine } from '@h8s/test-kit/machine';
import { expect, test, vi } from 'vitest';
import { h8s2111b } from '.';

type Machine = ReturnType<typeof machine>;

/** Each lap folds R1L into ER3, and counts in memory so that it is no idle loop. */
const loop = (body: string): string => `
lap:  ${body}
      rotl.l er3
      add.b r1l,r3l
      mov.l @RAM:16,er4
      inc.l #1,er4
      mov.l er4,@RAM:16
      bra lap`;

function play(source: string, disturb: (each: Machine, turn: number, seen: unknown[]) => void, chip = h8s2111b) {
  const [translated, interpreted] = (['translator', 'interpreter'] as const).map((engine) => {
    const each = machine(source, { engine, chip });
    const { mcu, scheduler } = each;
    hurry(mcu.cpu);
    const cycles = vi.spyOn((mcu.cpu as any).core.port, 'states');
    const seen: unknown[] = [];
    for (let turn = 0; turn < 12; turn++) {
      scheduler.runFor(1_000_000 + 777 * turn);
      seen.push(scheduler.now, mcu.cpu.save(), Buffer.from(mcu.peek(0xffff80, 0x80)).toString('hex'), each.codes());
      disturb(each, turn, seen);
    }
    return { seen, calls: cycles.mock.calls.length };
  });
  expect(translated.seen).toEqual(interpreted.seen);
  /** The share of the accesses that still reached the bus. */
  return translated.calls / interpreted.calls;
}

const undisturbed = (): void => {};
const TOGGLE = `put P1DDR, 1\n${loop('bnot #0,@P1DR:8\nmov.b @P1DR:8,r1l')}`;
const FRC = 'put MSTPCRH, 0x0f\n';
const LPC = 'put MSTPCRL, 0xfe\n';

test.each([
  ['a pin that nobody watches', TOGGLE],
  ["the LPC's pins", LPC + loop('mov.b @HICR3:16,r1l')],
  ['an input', loop('mov.b @P7PIN:8,r1l')],
  ['the FRT as it wraps', FRC + 'mov.w #0xe000,r0\nmov.w r0,@FRC:16' + loop('mov.w @FRC:16,r1')],
  ['the FRT as it is cleared', FRC + 'mov.w #999,r0\nmov.w r0,@OCRA:16\nput TCSR, 1' + loop('mov.w @FRC:16,r1')],
  ['the 8-bit timer', FRC + 'put TCORA_0, 200\nput TCR_0, 0x0a' + loop('mov.b @TCNT_0:8,r1l')],
  [
    'the watchdog',
    'mov.w #0xa561,r0\nmov.w r0,@WDT0_PASSWORD:16\nmov.w #0x5a40,r0' + loop('mov.w r0,@WDT0_PASSWORD:16'),
  ],
  [
    'a select bit',
    'put MSTPCRH, 0x3e' + loop('bclr #1,@SYSCR:8\nbnot #7,@TCONRS:8\nmov.b @TCONRS:8,r1l\nbset #1,@SYSCR:8'),
  ],
])('a loop on %s seldom calls the bus', (_, source) => {
  expect(play(source, undisturbed)).toBeLessThan(0.15);
});

test("so does one on a user's device that knows nothing of leases", () => {
  const registers = { DATA: register('Data', {}), MODE: register('Mode', { ON: bit(0) }) };
  class Scratch extends Device<typeof registers> {
    constructor(options: DeviceOptions) {
      super(options, { registers, state: {} });
    }
  }
  const chip: ChipDescription = {
    ...h8s2111b,
    units: { ...h8s2111b.units, scratch: { create: (context) => new Scratch(context) } },
    registers: [...h8s2111b.registers, [0xfe70, 'scratch.DATA'], [0xfe71, 'scratch.MODE']],
  };
  const source = loop('mov.b r3l,@MODE:16\nmov.b @MODE:16,r1l\nbnot #3,@DATA:16');
  const change = ({ mcu }: Machine, turn: number): void => void mcu.poke(0xfffe70, [turn]);
  expect(play(source, change, chip as typeof h8s2111b)).toBeLessThan(0.15);
});

test('a subclass that adds to a write gets none of the leases of its base class', () => {
  const registers = { DATA: register('Data', {}) };
  class Base extends Device<typeof registers> {
    constructor(options: DeviceOptions) {
      super(options, { registers, state: {} });
      this.on('DATA', { lease: () => ({ free: 0xff }) });
    }
  }
  class Counting extends Base {
    writes = 0;
    constructor(options: DeviceOptions) {
      super(options);
      this.on('DATA', { write: () => this.writes++ });
    }
  }
  const chip: ChipDescription = {
    ...h8s2111b,
    units: { ...h8s2111b.units, scratch: { create: (context) => new Counting(context) } },
    registers: [...h8s2111b.registers, [0xfe70, 'scratch.DATA']],
  };
  const count = ({ mcu }: Machine, _: number, seen: unknown[]): void => void seen.push(mcu.units.scratch.writes);
  expect(play(loop('mov.b r3l,@DATA:16'), count, chip as typeof h8s2111b)).toBeGreaterThanOrEqual(1);
});

test('an input that changes is seen at once', () => {
  play(loop('mov.b @P7PIN:8,r1l'), ({ wire, scheduler }, turn) => {
    const pin = wire(`P7${turn % 8}`);
    scheduler.nanoseconds.createTimer(() => pin.drive(0)).after(12_345);
  });
});

test.each<[string, (each: Machine, seen: unknown[]) => void]>([
  ['is watched', ({ mcu, scheduler }, seen) => mcu.pin('P10').onChange((level) => seen.push(scheduler.now, level))],
  ['is wired to an input of its port', ({ mcu }) => mcu.pin('P10').connect(mcu.pin('P11'))],
  ['is driven from outside', ({ mcu }) => mcu.pin('P10').drive(0)],
  ['has its register watched', ({ mcu }, seen) => mcu.watchRegisters(({ value }) => seen.push(value))],
  [
    'has its register listened to',
    ({ mcu }, seen) => mcu.register('P1DR').port.onWrite(() => seen.push(mcu.scheduler.now)),
  ],
  ['becomes an input', ({ mcu }) => mcu.poke(0xffffb0, [0])],
  ['is reset', ({ mcu }) => mcu.reset()],
])('a toggled pin stays exact once it %s', (_, change) => {
  play(TOGGLE, (each, turn, seen) => turn === 6 && change(each, seen));
});

test('a pin that is wired to another port is read back there', () => {
  const source = `put P1DDR, 1\n${loop('bnot #0,@P1DR:8\nmov.b @P7PIN:8,r1l')}`;
  play(source, ({ mcu }, turn) => turn === 3 && mcu.pin('P10').connect(mcu.pin('P70')));
});

test("the LPC's pins are read as a port, the LPC itself and the outside drive them", () => {
  const source = `${LPC}put P3DDR, 0x10\n${loop('bld #5,r4l\nbst #4,@P3DR:8\nmov.b @HICR3:16,r1l')}`;
  play(source, ({ mcu, wire, scheduler }, turn) => {
    const pin = wire(['P37', 'P82', 'P83'][turn % 3]);
    if (turn % 2 === 0) scheduler.nanoseconds.createTimer(() => pin.drive(0)).after(12_345);
    if (turn === 7) mcu.register('HICR0').port.write(0x07);
  });
});

test("an input from a timer's output is exact whether that is watched or not, and seldom calls the bus while it is", () => {
  const source = `${FRC}put TCORA_0, 40\nput TCSR_0, 3\nput TCR_0, 0x0a\n${loop('mov.b @P7PIN:8,r1l')}`;
  const shareOfCalls = (until: number): number => {
    let stop: () => void;
    return play(source, ({ mcu }, turn) => {
      if (turn === 0) {
        mcu.pin('TMO0').connect(mcu.pin('P70'));
        stop = mcu.pin('P70').onChange(() => {});
      } else if (turn === until) stop();
    });
  };
  expect(shareOfCalls(4)).toBeGreaterThan(0.3);
  expect(shareOfCalls(Infinity)).toBeLessThan(0.15);
});

test('a register is out of reach while it is deselected or stopped', () => {
  const source = 'put MSTPCRH, 0x3e\nput TCONRS, 0x80' + loop('bst #1,@SYSCR:8\nmov.b @TCONRS:8,r1l\nbld #6,r4l');
  play(source, ({ mcu }, turn) => mcu.poke(0xffff86, [turn % 4 === 2 ? 0x3f : 0x3e]));
});

test('a restore ends every lease', () => {
  const saved = new Map<Mcu, [number, ReturnType<Mcu['save']>]>();
  play(TOGGLE, ({ mcu, scheduler }, turn) => {
    if (turn === 0) saved.set(mcu, [scheduler.now, mcu.save()]);
    if (turn % 3 !== 2) return void mcu.poke(0xffffb0, [turn & 1 ? 0xff : 1]);
    const [now, state] = saved.get(mcu)!;
    scheduler.restore(now);
    mcu.restore(state);
    mcu.resume();
  });
});
