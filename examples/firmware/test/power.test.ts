import { beforeAll, describe, expect, test } from 'vitest';
import { bench, STATE } from './bench';

const SUBCLOCK_CYCLE = 1e9 / 32768;
/** STS = 1 (manual table 20.1), in nanoseconds. */
const SETTLING = 16384 * STATE;
const STAGES = ['medium speed', 'sleep', 'watch', 'subclock', 'software standby', 'hardware standby'];

function tour(mode: 2 | 3) {
  const chip = bench('power.mot', { mode });
  const { mcu, scheduler, until, wire } = chip;
  const modes: { mode: string; time: number }[] = [];
  mcu.onPowerMode((entered) => modes.push({ mode: entered, time: scheduler.now }));
  const [irq0, stby, res] = ['IRQ0', 'STBY', 'RES'].map(wire);

  until('software standby:');
  scheduler.runFor('1s');
  const woken = scheduler.now;
  irq0.drive(0);
  until('hardware standby:');
  scheduler.runFor('1ms');
  for (const [pin, level] of [
    [stby, 0],
    [res, 0],
    [stby, 1],
    [res, 1],
  ] as const) {
    pin.drive(level);
    scheduler.runFor('20ms');
  }
  chip.finish();

  /** The modes that a stage entered, each with how long it lasted. */
  const during = (stage: string) =>
    modes
      .map((entry, n) => ({ ...entry, length: modes[n + 1]?.time - entry.time }))
      .filter(({ time }) => time > chip.timeOf(`${stage}:`) && time < chip.timeOf(`${stage}: ok`));
  return { ...chip, during, woken };
}

describe.each([2, 3] as const)('the tour of the power modes in mode %i', (mode) => {
  let run: ReturnType<typeof tour>;
  beforeAll(() => void (run = tour(mode)));
  const path = (stage: string) =>
    run
      .during(stage)
      .map((entry) => entry.mode)
      .join(' ');

  test('passes its own checks, with no hazard', () => {
    expect(run.text()).toBe(STAGES.map((stage) => `${stage}: ok\n`).join(''));
    expect(run.hazards()).toEqual([]);
  });

  test('takes the transitions of figure 20.1', () => {
    expect(path('medium speed')).toBe(Array(5).fill('medium-speed high-speed').join(' '));
    expect(path('sleep')).toBe('sleep high-speed');
    expect(path('watch')).toBe('watch high-speed');
    // On the way back to high speed, the chip waits for its oscillator in watch mode.
    expect(path('subclock')).toBe('subactive subsleep subactive watch subactive watch high-speed');
    expect(path('software standby')).toBe('software-standby high-speed');
    expect(path('hardware standby')).toMatch(/^sleep hardware-standby reset high-speed/);
  });

  test('software standby lasts until IRQ0 and the settling time', () => {
    expect((run.during('software standby')[1].time - run.woken) / STATE).toBeCloseTo(SETTLING / STATE, -1);
  });

  test('watch mode lasts for 256 counts of φSUB/2 and the settling time', () => {
    // The first count comes after one or two cycles.
    const cycles = (run.during('watch')[0].length - SETTLING) / SUBCLOCK_CYCLE;
    expect(cycles).toBeGreaterThan(509.5);
    expect(cycles).toBeLessThan(512.5);
  });

  test('TMR_0 counts the subclock in subsleep mode', () => {
    // It was started some 30 states before the SLEEP.
    const cycles = run.during('subclock')[1].length / SUBCLOCK_CYCLE;
    expect(cycles).toBeGreaterThan(64 * 8 - 64);
    expect(cycles).toBeLessThan(64 * 8);
  });
});
