import { Pin, Scheduler } from '@h8s/bus';
import { Pwm } from '@h8s/pwm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Fan, type FanOptions } from './fan';
import { Led } from './led';
import { carry, countEvents, record } from '../../test/timeline';

function setUp(options: Partial<FanOptions> = {}) {
  const scheduler = new Scheduler();
  const fan = new Fan({ scheduler, ...options });
  const driver = new Pin();
  driver.drive(0);
  driver.connect(fan.pins.PWM);
  return { scheduler, fan, driver, parts: [fan] };
}

function pulse(scheduler: Scheduler, driver: Pin, high: number, low: number, count: number): void {
  for (let n = 0; n < count; n++) {
    driver.drive(1);
    scheduler.runFor(high);
    driver.drive(0);
    scheduler.runFor(low);
  }
}

/** The chip's PWM at its fastest, on `pin`. Returns a function that sets its duty in 256ths. */
function fastPwm(scheduler: Scheduler, pin: Pin): (duty: number) => void {
  const pwm = new Pwm({ clock: scheduler.clock });
  pwm.write('PWSL', { PWCKE: 1 });
  pwm.pins.PW0.connect(pin);
  return (duty) => pwm.write('PWDR0', duty);
}

describe('Fan', () => {
  test('it goes 63% of the way in one time constant, and the tachometer gives two pulses a revolution', () => {
    const { scheduler, fan } = setUp({ maxSpeed: '6000 rpm', inertia: '1s', activeLow: true });
    const edges = record(scheduler, fan.pins.TACH);
    scheduler.runFor('1050ms');
    expect(fan.speed).toBe(3793);
    // 100 revolutions a second times 1/e.
    expect(edges.length).toBe(Math.floor(4 * 36.788));
    scheduler.runFor('30s');
    expect([fan.speed, Math.abs(edges.at(-1)![0] - edges.at(-3)![0] - 5e6) <= 1]).toEqual([6000, true]);
    expect(fan.pins.TACH.output).not.toBe(1);
  });

  test('it follows a 625 kHz PWM with 20 events a second, and schedules nothing once it has stopped', () => {
    const scheduler = new Scheduler();
    const fan = new Fan({ scheduler });
    const setDuty = fastPwm(scheduler, fan.pins.PWM);
    setDuty(128);
    expect(countEvents(scheduler, 10e9)).toBeLessThanOrEqual(202);
    expect(fan.speed).toBe(2500);
    setDuty(0);
    record(scheduler, fan.pins.TACH);
    scheduler.runFor('30s');
    expect([fan.speed, scheduler.nextEvent]).toEqual([0, Infinity]);
    setDuty(64);
    scheduler.runFor('10s');
    expect(fan.speed).toBe(1250);
  });

  test.each([
    [0.3e6, 0.7e6, 1500],
    [5.2e6, 7.8e6, 2000],
    [0.05e6, 0.95e6, 0],
  ])('it measures pulses of %i ns high and %i ns low made by software', (high, low, speed) => {
    const { scheduler, fan, driver } = setUp({ inertia: '50ms' });
    pulse(scheduler, driver, high, low, 1e9 / (high + low));
    expect(fan.speed).toBe(speed);
  });

  test('with nothing on PWM it runs at full speed, and unwatched that schedules nothing', () => {
    const scheduler = new Scheduler();
    const fan = new Fan({ scheduler, inertia: 0 });
    scheduler.runFor('1s');
    expect([fan.speed, fan.duty, scheduler.nextEvent]).toEqual([5000, 1, Infinity]);
  });

  test('a stall stops the pulses at once, and it spins up again when freed', () => {
    const { scheduler, fan } = setUp({ activeLow: true });
    scheduler.runFor('5s');
    fan.setStalled(true);
    const edges = record(scheduler, fan.pins.TACH);
    scheduler.runFor('5s');
    expect([fan.stalled, fan.speed, edges]).toEqual([true, 0, []]);
    fan.setStalled(false);
    scheduler.runFor('500ms');
    expect(fan.speed).toBe(3161);
  });

  test.each(['1ms', '500ms', '20s'])(
    'with an inertia of %s, an unwatched pin changes in the very nanosecond of each edge',
    (inertia) => {
      const [watched, polled] = [setUp({ inertia }), setUp({ inertia })];
      const edges = record(watched.scheduler, watched.fan.pins.TACH);
      for (const { scheduler, driver } of [watched, polled]) {
        driver.drive(1);
        scheduler.nanoseconds.createTimer(() => driver.drive(0)).at(2e9);
      }
      watched.scheduler.runFor('20s');
      const levelAt = (time: number) => (polled.scheduler.runUntil(time), polled.fan.pins.TACH.level);
      expect(edges.length).toBeGreaterThan(100);
      expect(edges.filter(([time, level]) => levelAt(time - 1) === level || levelAt(time) !== level)).toEqual([]);
    },
  );

  test('its edges are the same whether it was watched, not watched, or saved and restored', () => {
    const property = fc.property(fc.integer({ min: 1, max: 900e6 }), fc.nat(3e6), (cut, high) => {
      const [watched, unwatched, copy] = [setUp(), setUp(), setUp()];
      record(watched.scheduler, watched.fan.pins.TACH);
      for (const { scheduler, driver } of [watched, unwatched]) {
        pulse(scheduler, driver, high, 1e6, 100);
        scheduler.runFor(cut);
      }
      carry(unwatched, copy);
      const [first, ...others] = [watched, unwatched, copy].map(({ scheduler, fan, driver }) => {
        const edges = record(scheduler, fan.pins.TACH);
        driver.drive(1);
        scheduler.runFor('400ms');
        return edges;
      });
      expect(first.length).toBeGreaterThan(10);
      expect(others).toEqual([first, first]);
    });
    fc.assert(property, { seed: 3, numRuns: 30 });
  });
});

describe('Led', () => {
  test.each([false, true])('with activeLow: %s it is dark until driven, and tells of each change', (activeLow) => {
    const scheduler = new Scheduler();
    const led = new Led({ scheduler, activeLow });
    const driver = new Pin();
    driver.connect(led.pins.IN);
    const seen: boolean[] = [];
    led.onChange((lit) => seen.push(lit));
    expect([led.lit, led.brightness]).toEqual([false, 0]);
    driver.drive(activeLow ? 0 : 1);
    expect([led.lit, led.brightness]).toEqual([true, 1]);
    driver.release();
    scheduler.runFor('1s');
    expect([seen, led.brightness, scheduler.nextEvent]).toEqual([[true, false], 0, Infinity]);
  });

  test('its brightness is the duty of a timer or of software', () => {
    const scheduler = new Scheduler();
    const [first, second] = [new Led({ scheduler, activeLow: true }), new Led({ scheduler })];
    fastPwm(scheduler, first.pins.IN)(64);
    const driver = new Pin();
    driver.connect(second.pins.IN);
    pulse(scheduler, driver, 1e6, 4e6, 40);
    expect([first.brightness, second.brightness]).toEqual([0.75, 0.2]);
  });
});
