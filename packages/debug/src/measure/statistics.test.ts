import { expect, test } from 'vitest';
import { Coverage, Profiler, Statistics, TRACE_KINDS, Tracer } from '.';
import { BUSY, interruptAt, type Machine, machine } from './test/rig';

const span = (states: number) => ({ states, time: 100 * states });

function measure(rig: Machine, time = '100us') {
  const statistics = new Statistics(rig.mcu);
  rig.scheduler.runFor(time);
  statistics.stop();
  rig.scheduler.runFor('1us');
  return statistics.report();
}

test('a request that waits for another handler has that in its latency', () => {
  const rig = machine(`put ISCRL, 5\nput IER, 3\nandc #0x7f,ccr\nidle: sleep\nbra idle
    IRQ0: push.l er2\nmulxu.w r1,er2\npop.l er2\nrte\nIRQ1: rte`);
  interruptAt(rig, { IRQ0: 100, IRQ1: 110 });
  // IRQ0's handler runs from 112 to 147, and IRQ1's from 155 to 160. The CPU sleeps from 20 to 104, and from 164.
  expect(measure(rig)).toEqual({
    interrupts: [
      { vector: 0, name: 'RESET', count: 1, worstLatency: null, worstDuration: null },
      { vector: 16, name: 'IRQ0', count: 1, worstLatency: span(12), worstDuration: span(5 + 20 + 5 + 5) },
      { vector: 17, name: 'IRQ1', count: 1, worstLatency: span(45), worstDuration: span(5) },
    ],
    lowestStack: 0xfff000 - 8,
    stackDepth: 8,
    powerModes: { 'high-speed': 100 * (20 + 60), sleep: 100 * (84 + 836) },
  });
});

test("a nested handler is part of the outer one's duration", () => {
  const { interrupts, lowestStack } = measure(machine('trapa #0\nsleep\nTRAP0: trapa #1\nrte\nTRAP1: nop\nrte'));
  expect(interrupts.map(({ worstDuration }) => worstDuration)).toEqual([null, span(8 + 6 + 5), span(6)]);
  expect(lowestStack).toBe(0xfff000 - 8);
});

test('a request that stays up waits anew from each return', () => {
  const rig = machine('put IER, 1\nandc #0x7f,ccr\nsleep\nIRQ0: nop\nrte');
  interruptAt(rig, { IRQ0: 100 });
  // It is entered at 112, and every 14 states from then up to 1000.
  expect(measure(rig).interrupts[1]).toMatchObject({ count: 64, worstLatency: span(12), worstDuration: span(6) });
});

test("the oscillator's settling is in the latency as time, and not as states", () => {
  const rig = machine('put ISCRL, 1\nput IER, 1\nput SBYCR, 0x90\nandc #0x7f,ccr\nsleep\nend: bra end\nIRQ0: rte');
  interruptAt(rig, { IRQ0: 1000 });
  const { interrupts, powerModes } = measure(rig, '2ms');
  expect(interrupts[1].worstLatency).toEqual({ states: 12, time: 100 * (16384 + 12) });
  expect(powerModes['software-standby']).toBe(100 * (1000 + 16384 - 25));
});

test('a stack whose start was not seen is measured from the top of its RAM', () => {
  const rig = machine('mov.l #0xffef00,sp\nloop: push.l er0\npop.l er0\nbra loop');
  rig.scheduler.runFor('10us');
  expect(measure(rig)).toMatchObject({ lowestStack: 0xffeefc, stackDepth: 0xfff000 - 0xffeefc });
});

test('a stack pointer that was never set is no stack', () => {
  const { mcu } = machine('');
  expect(new Statistics(mcu).report().lowestStack).toBeNull();
});

function meters({ mcu }: Machine) {
  const [statistics, profiler, coverage] = [new Statistics(mcu), new Profiler(mcu), new Coverage(mcu)];
  return () => [statistics.report(), profiler.entries(), coverage.instructions()];
}

test('measuring and tracing change nothing in a run, and slicing changes nothing in them', () => {
  const [plain, whole, sliced] = [0, 1, 2].map((way) => {
    const rig = machine(BUSY);
    const { mcu, scheduler } = rig;
    const edges: number[] = [];
    const events: unknown[] = [];
    mcu.pin('P84').onChange(() => edges.push(scheduler.now));
    const read = way > 0 ? meters(rig) : undefined;
    const tracer = way > 0 ? new Tracer({ chips: { mcu } }, { kinds: TRACE_KINDS }, (e) => events.push(e)) : undefined;
    for (let time = 0; way === 2 && time < 1e6; time += 777) {
      scheduler.runUntil(time);
      tracer!.flush();
    }
    scheduler.runUntil(1e6);
    return { run: [mcu.save(), edges], results: [read?.(), events], edges };
  });
  expect(plain.edges.length).toBeGreaterThan(50);
  expect(whole.run).toEqual(plain.run);
  expect(sliced).toEqual(whole);
});

test('time that is gone over again counts once', () => {
  const [once, twice] = [false, true].map((again) => {
    const rig = machine(BUSY);
    const { mcu, scheduler } = rig;
    const read = meters(rig);
    scheduler.runUntil(2e5);
    const [now, saved] = [scheduler.now, mcu.save()];
    scheduler.runUntil(7e5);
    if (again) {
      scheduler.restore(now);
      mcu.restore(saved);
      mcu.resume();
    }
    scheduler.runUntil(1e6);
    return read();
  });
  expect(twice).toEqual(once);
});
