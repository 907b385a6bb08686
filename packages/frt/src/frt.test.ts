import { type Level, Pin, Scheduler } from '@h8s/bus';
import { describe, expect, test } from 'vitest';
import { Frt } from './frt';

function setUp() {
  const scheduler = new Scheduler({ hz: 10_000_000 });
  const hazards: string[] = [];
  const frt = new Frt({ clock: scheduler.clock, onHazard: ({ code }) => hazards.push(code) });
  const driver = (name: keyof Frt['pins']) => {
    const pin = new Pin();
    pin.connect(frt.pins[name]);
    return pin;
  };
  const edges = (name: 'FTOA' | 'FTOB') => {
    const seen: [number, Level][] = [];
    frt.pins[name].onChange((level) => seen.push([scheduler.clock.cycles, level]));
    return seen;
  };
  return { scheduler, frt, hazards, driver, edges };
}

test('the registers have their reset values', () => {
  const { frt } = setUp();
  const names = Object.keys(frt.registers) as (keyof Frt['registers'])[];
  expect(Object.fromEntries(names.map((name) => [name, frt.peek(name)]))).toEqual({
    ...{ TIER: 0x01, TCSR: 0, TCR: 0, TOCR: 0, FRC: 0, OCRA: 0xffff, OCRB: 0xffff },
    ...{ ICRA: 0, ICRB: 0, ICRC: 0, ICRD: 0, OCRAR: 0xffff, OCRAF: 0xffff, OCRDM: 0 },
  });
});

test('only the four control registers are bytes', () => {
  const bytes = Object.entries(setUp().frt.registers).filter(([, { width }]) => width === 8);
  expect(bytes.map(([name]) => name)).toEqual(['TIER', 'TCSR', 'TCR', 'TOCR']);
});

test('OLVLA reaches FTOA as FRC leaves OCRA, and not on the write', () => {
  const { scheduler, frt, edges } = setUp();
  frt.write('OCRA', 999);
  frt.write('TOCR', { OEA: 1, OLVLA: 1 });
  const seen = edges('FTOA');
  scheduler.advance(4000);
  expect(seen).toEqual([[2000, 1]]);
});

test.each([
  [0, 2],
  [1, 8],
  [2, 32],
])('with CKS = %i and CCLRA, OCIA comes every (OCRA + 1) × %i states', (CKS, divider) => {
  const { scheduler, frt } = setUp();
  frt.write('TCR', { CKS });
  frt.write('OCRA', 99);
  frt.write('TCSR', { CCLRA: 1 });
  frt.write('TIER', { OCIAE: 1 });
  const cycles: number[] = [];
  frt.requests.OCIA.onChange((active) => {
    if (!active) return;
    cycles.push(scheduler.clock.cycles);
    frt.write('TCSR', { OCFA: 0 });
  });
  scheduler.advance(300 * divider);
  expect(cycles).toEqual([100 * divider, 200 * divider, 300 * divider]);
  expect(frt.requests.OCIA.active).toBe(false);
});

describe('in one state', () => {
  test('a write to FRC beats a count', () => {
    const { scheduler, frt } = setUp();
    scheduler.advance(9);
    frt.write('FRC', 0x1234);
    scheduler.advance(2);
    expect(frt.read('FRC')).toBe(0x1234);
  });

  test('a clear beats a write to FRC', () => {
    const { scheduler, frt } = setUp();
    frt.write('OCRA', 4);
    frt.write('TCSR', { CCLRA: 1 });
    scheduler.advance(9);
    frt.write('FRC', 0x1234);
    scheduler.advance(1);
    expect(frt.read('FRC')).toBe(0);
  });

  test.each(['OCRA', 'OCRAR', 'OCRAF'] as const)('a write to %s disables match A and the addition', (name) => {
    const { scheduler, frt } = setUp();
    frt.write('OCRA', 4);
    frt.write('TOCR', { OCRAMS: 1 });
    scheduler.advance(9);
    frt.write(name, 4);
    scheduler.advance(1);
    expect([frt.read('TCSR'), frt.read('OCRA')]).toEqual([0, 4]);
  });

  test('a write to OCRAR leaves match A alone while OCRAMS is 0', () => {
    const { scheduler, frt } = setUp();
    frt.write('OCRA', 4);
    scheduler.advance(9);
    frt.write('OCRAR', 4);
    scheduler.advance(1);
    expect(frt.read('TCSR')).toBe(0x08);
  });

  test('a read of ICRA puts its capture off by one state, however often it is read', () => {
    const { scheduler, frt, driver } = setUp();
    scheduler.advance(9);
    driver('FTIA').drive(0);
    const values = [0, 1, 2].map(() => [frt.read('ICRA'), scheduler.advance(1)][0]);
    expect(values).toEqual([0, 0, 5]);
  });
});

// In state 2 both taps are low; φ/8 is high in states 4 to 7 of its period, and φ/32 in states 16 to 31.
test.each([
  ['low to low', 2, 0],
  ['low to high', 18, 0],
  ['high to low', 5, 1],
  ['high to high', 21, 0],
])('a switch from φ/8 to φ/32, %s, in state %i adds %i counts (table 9.3)', (_, state, extra) => {
  const { scheduler, frt } = setUp();
  frt.write('TCR', { CKS: 1 });
  scheduler.advance(state);
  const before = frt.read('FRC');
  frt.write('TCR', { CKS: 2 });
  scheduler.advance(1);
  expect(frt.read('FRC') - before).toBe(extra);
});

test('a buffered FTIA with unequal IEDG bits captures both edges of a pulse', () => {
  const { scheduler, frt, driver } = setUp();
  frt.write('TCR', { BUFEA: 1, IEDGA: 1 });
  const input = driver('FTIA');
  for (const level of [0, 1] as const) {
    scheduler.advance(100);
    input.drive(level);
  }
  scheduler.advance(1);
  expect([frt.read('ICRC'), frt.read('ICRA'), frt.read('TCSR')]).toEqual([50, 100, 0x80]);
});

test('capture D is masked until FRC passes ICRD + 2 × OCRDM', () => {
  const { scheduler, frt, driver } = setUp();
  frt.write('OCRDM', 10);
  frt.write('TOCR', { ICRDMS: 1 });
  const input = driver('FTID');
  const captured = [20, 30, 10].map((states) => {
    scheduler.advance(states);
    input.drive(0);
    scheduler.advance(1);
    input.drive(1);
    return frt.peek('ICRD');
  });
  expect(captured).toEqual([10, 10, 31]);
});

test('automatic addition makes a waveform that FTIB can measure, and gives its duty', () => {
  const { scheduler, frt, edges, hazards } = setUp();
  expect(frt.pins.FTOA.duty).toBeUndefined();
  frt.write('OCRA', 9);
  frt.write('OCRAF', 30);
  frt.write('OCRAR', 10);
  frt.write('TOCR', { OCRAMS: 1, OEA: 1 });
  frt.pins.FTOA.connect(frt.pins.FTIB);
  const seen = edges('FTOA');
  scheduler.advance(181);
  expect(seen.flat()).toEqual([80, 1, 100, 0, 160, 1, 180, 0]);
  expect([frt.read('ICRB'), frt.pins.FTOA.duty, hazards]).toEqual([90, 0.25, []]);
});

describe('an hour that nobody watches needs no event', () => {
  const COUNTS = 18_000_000_000;

  test('with a clear on every third count', () => {
    const { scheduler, frt } = setUp();
    frt.write('OCRA', 2);
    frt.write('TCSR', { CCLRA: 1 });
    expect(scheduler.nextEvent).toBe(Infinity);
    scheduler.advance(2 * (COUNTS + 1));
    expect([frt.read('FRC'), frt.read('TCSR')]).toEqual([1, 0x09]);
  });

  test('with automatic addition', () => {
    const { scheduler, frt } = setUp();
    frt.write('OCRA', 0);
    frt.write('OCRAF', 2);
    frt.write('OCRAR', 3);
    frt.write('TOCR', { OCRAMS: 1 });
    expect(scheduler.nextEvent).toBe(Infinity);
    scheduler.advance(2 * COUNTS);
    expect([frt.read('FRC'), frt.read('OCRA'), frt.pins.FTOA.level]).toEqual([COUNTS % 65536, COUNTS % 65536, 1]);
  });

  test('with both, in laps of 3 and 7 counts', () => {
    const { scheduler, frt } = setUp();
    frt.write('OCRA', 2);
    frt.write('OCRAF', 4);
    frt.write('OCRAR', 0x10000 - 4);
    frt.write('TCSR', { CCLRA: 1 });
    frt.write('TOCR', { OCRAMS: 1 });
    expect(scheduler.nextEvent).toBe(Infinity);
    scheduler.advance(2 * (COUNTS + 5));
    expect([frt.read('FRC'), frt.read('OCRA')]).toEqual([2, 6]);
  });
});

test('a poll of TCSR is steady until the next flag, and one of FRC until the next count', () => {
  const { scheduler, frt } = setUp();
  frt.write('OCRB', 499);
  scheduler.advance(10);
  const until = (['TCSR', 'FRC', 'TIER'] as const).map((name) => frt.port(name).steadyUntil());
  expect(until).toEqual([100_000, 1200, Infinity]);
});

test('FTCI is watched only while it is the clock, and a pulse under 1.5 states is a hazard', () => {
  const { scheduler, frt, driver, hazards } = setUp();
  const input = driver('FTCI');
  expect(input.watched).toBe(false);
  frt.write('TCR', { CKS: 3 });
  const pulse = (width: number) => {
    for (const level of [0, 1] as const) {
      input.drive(level);
      scheduler.runUntil(scheduler.now + width);
    }
  };
  for (let i = 0; i < 5; i++) pulse(150);
  expect([frt.read('FRC'), hazards]).toEqual([5, []]);
  pulse(140);
  expect(hazards).toEqual(['frt-short-pulse']);
});

test('FTCI is ignored while the clock is stopped', () => {
  const { scheduler, frt, driver, hazards } = setUp();
  const input = driver('FTCI');
  frt.write('TCR', { CKS: 3 });
  scheduler.clock.setRate(0);
  for (const level of [0, 1] as const) input.drive(level);
  scheduler.clock.setRate(10_000_000);
  scheduler.advance(10);
  expect([frt.read('FRC'), hazards]).toEqual([0, []]);
});

test('an addend below 2 is a hazard on φ/2 only', () => {
  const { frt, hazards } = setUp();
  frt.write('TCR', { CKS: 1 });
  frt.write('OCRAF', 1);
  frt.write('TOCR', { OCRAMS: 1 });
  expect(hazards).toEqual([]);
  frt.write('TCR', { CKS: 0 });
  expect(hazards).toEqual(['frt-small-addend']);
});

test('the capture mask ends also when its match shares a state with an access', () => {
  const { scheduler, frt, driver } = setUp();
  frt.write('OCRDM', 10);
  frt.write('TOCR', { ICRDMS: 1 });
  const input = driver('FTID');
  input.drive(0);
  scheduler.advance(41);
  input.drive(1);
  frt.read('ICRA');
  scheduler.advance(1);
  input.drive(0);
  scheduler.advance(1);
  expect(frt.read('ICRD')).toBe(21);
});
