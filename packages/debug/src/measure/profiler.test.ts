import { SymbolTable } from '@h8s/image';
import { describe, expect, test } from 'vitest';
import { Profiler } from '.';
import { functions, interruptAt, type Machine, machine } from './test/rig';

// States are added up from the Software Manual's table. `machine` starts with a MOV.L of 3 states.
function profile(rig: Machine, names: string[] | undefined, run = (): unknown => rig.scheduler.advance(1000)) {
  const profiler = new Profiler(rig.mcu, names && functions(rig, 'RESET', ...names));
  run();
  const entries = profiler.entries();
  expect(entries.reduce((sum, { states }) => sum + states, 0)).toBe(rig.mcu.states);
  return Object.fromEntries(entries.map(({ stack, states }) => [stack.join(' '), states]));
}

describe.each([
  { mode: 2 as const, reset: 4, bsr: 4, rts: 5, entry: 8 },
  { mode: 3 as const, reset: 3, bsr: 3, rts: 4, entry: 7 },
])('mode $mode', ({ mode, reset, bsr, rts, entry }) => {
  test('a call belongs to the caller, a return to the callee, and sleep to neither', () => {
    const rig = machine('bsr f\nbsr g\nsleep\nf: nop\nbsr g\nrts\ng: mulxu.w r1,er2\nrts', { mode });
    const awake = {
      '(reset)': reset,
      RESET: 3 + 2 * bsr + 2,
      'RESET f': 1 + bsr + rts,
      'RESET f g': 20 + rts,
      'RESET g': 20 + rts,
    };
    expect(profile(rig, ['f', 'g'])).toEqual({
      ...awake,
      '(sleep)': 1000 - Object.values(awake).reduce((a, b) => a + b),
    });
  });

  // The request comes at each point of a loop of calls in turn.
  test.each([100, 102, 104, 106, 108, 110])('a handler is a root, and what it interrupts at %i goes on', (state) => {
    const source = `put ISCRL, 1\nput IER, 1\nandc #0x7f,ccr\nmov.b #20,r1l\nloop: bsr f\ndec.b r1l\nbne loop\nsleep
      f: rts\nIRQ0: bsr f\nrte`;
    const rig = machine(source, { mode });
    interruptAt(rig, { IRQ0: state });
    expect(profile(rig, ['f', 'IRQ0'])).toEqual({
      '(reset)': reset,
      RESET: 3 + 2 * (1 + 4) + 1 + 1 + 20 * (bsr + 1 + 2) + 2,
      'RESET f': 20 * rts,
      '(IRQ0)': entry,
      '(IRQ0) IRQ0': bsr + 5,
      '(IRQ0) IRQ0 f': rts,
      '(sleep)': expect.any(Number),
    });
  });

  test('a trap is a root too', () => {
    expect(profile(machine('trapa #1\nsleep\nTRAP1: nop\nrte', { mode }), ['TRAP1'])).toMatchObject({
      RESET: 3 + 2,
      '(TRAP1)': entry,
      '(TRAP1) TRAP1': 1 + 5,
    });
  });
});

test('sleep ends where the entry sequence starts', () => {
  const rig = machine('put ISCRL, 1\nput IER, 1\nandc #0x7f,ccr\nsleep\nend: bra end\nIRQ0: rte');
  interruptAt(rig, { IRQ0: 500 });
  // It sleeps from state 20, and the handler starts 12 states after the request (manual table 5.5).
  expect(profile(rig, ['IRQ0'])).toMatchObject({ '(sleep)': 512 - 8 - 20, '(IRQ0)': 8, '(IRQ0) IRQ0': 5 });
});

test('with no symbols, a function is named after the address that was called', () => {
  expect(profile(machine('bsr f\nsleep\nf: nop\nrts'), undefined)).toMatchObject({
    sub_000200: 9,
    'sub_000200 sub_00020a': 6,
  });
});

test('a tail call takes the place of its caller, and a jump out of calls leaves them all', () => {
  const rig = machine('mov.l sp,er6\nbsr f\nback: sleep\nf: bra g\ng: bsr h\nh: mov.l er6,sp\nbra back');
  expect(profile(rig, ['f', 'g', 'h'])).toMatchObject({
    RESET: 3 + 1 + 4 + 2,
    'RESET f': 2,
    'RESET g': 4,
    'RESET g h': 1 + 2,
  });
});

test('tasks that a handler switches between keep their own stacks', () => {
  const rig = machine(`mov.l #RAM+64,er6\nmov.l #other,er0\nmov.l er0,@er6\nbsr f\nsleep
    f: trapa #0\nnop\nrts
    other: bsr g
    g: nop\ntrapa #0
    TRAP0: mov.l sp,er0\nmov.l er6,sp\nmov.l er0,er6\nrte`);
  expect(profile(rig, ['f', 'other', 'g', 'TRAP0'])).toMatchObject({ 'RESET f': 1 + 5, other: 4, 'other g': 1 });
});

test('deep recursion is lumped together, and loses no state', () => {
  const rig = machine('mov.w #300,r1\nbsr f\nsleep\nf: dec.w #1,r1\nbeq out\nbsr f\nout: rts');
  const found = profile(rig, ['f'], () => rig.scheduler.advance(10_000));
  expect(found[`RESET${' f'.repeat(127)} (more)`]).toBe((300 - 127) * (1 + 2 + 4 + 5) - 4);
});

test('a watchdog reset and a fault take their own states', () => {
  const rig = machine(`btst #3,@SYSCR:8\nbeq bad\nmov.w #0xa568,r0\nmov.w r0,@WDT0_PASSWORD:16\nbsr f
    bad: .word 0x0102\nf: bra f`);
  const found = profile(rig, ['f'], () => [1, 2].map(() => rig.scheduler.advance(2000)));
  expect(Object.keys(found)).toEqual(['(reset)', 'RESET', 'RESET f', '(fault)']);
  // Two reset sequences, and the watchdog's 518 states less what the last BRA took of them.
  expect([525, 526]).toContain(found['(reset)']);
  expect(found['(fault)']).toBe(2000);
});

test('the speedscope file has a sample for each stack, with the halts apart', () => {
  const rig = machine('bsr f\nsleep\nf: rts');
  const profiler = new Profiler(rig.mcu, functions(rig, 'RESET', 'f'));
  rig.scheduler.advance(100);
  profiler.stop();
  rig.scheduler.advance(100);
  expect(JSON.parse(profiler.toSpeedscope('x'))).toMatchObject({
    shared: { frames: ['(reset)', 'RESET', 'f', '(sleep)'].map((name) => ({ name })) },
    profiles: [
      { type: 'sampled', endValue: 14, samples: [[1], [1, 2]], weights: [9, 5] },
      { type: 'sampled', endValue: 86, samples: [[0], [3]], weights: [4, 82] },
    ],
  });
});

test('a profile that starts under a plain label takes its name', () => {
  const { mcu, runTo, scheduler } = machine('middle: bra middle');
  runTo('middle');
  const profiler = new Profiler(mcu, new SymbolTable([{ name: 'start', address: 0x200, kind: 'label' }]));
  scheduler.advance(10);
  expect(profiler.entries().at(-1)!.stack).toEqual(['start']);
});
