// What the timer schedules and promises. A model cannot see this, since an early event changes no result.

import { Pin, Scheduler } from '@h8s/bus';
import { describe, expect, test } from 'vitest';
import { Frt } from './frt';

type Name = keyof Frt['registers'];
type Setting = Partial<Record<Name, number>>;

const [OCIAE, OCIBE, OVIE, CCLRA] = [0x08, 0x04, 0x02, 0x01];
const [OCRAMS, OLVLA, OLVLB] = [0x40, 0x02, 0x01];
/** A state in nanoseconds. On φ/2, FRC leaves the value n after 2 × (n + 1) states. */
const STATE = 100;

function setUp(setting: Setting, scheduler = new Scheduler({ hz: 10_000_000 })) {
  const hazards: string[] = [];
  const frt = new Frt({ clock: scheduler.clock, onHazard: ({ message }) => hazards.push(message) });
  for (const [name, value] of Object.entries(setting)) frt.write(name as Name, value);
  const input = (name: keyof Frt['pins']) => {
    const pin = new Pin();
    pin.connect(frt.pins[name]);
    return pin;
  };
  return { scheduler, frt, hazards, input, steady: (name: Name) => frt.port(name).steadyUntil() / STATE };
}

describe('the next event', () => {
  test.each<[string, Setting, number]>([
    ['match A, though B comes sooner', { OCRA: 99, OCRB: 9, TIER: OCIAE }, 200],
    ['match B, though A comes sooner', { OCRA: 9, OCRB: 99, TIER: OCIBE }, 200],
    ['match A, though an overflow comes sooner', { FRC: 0xfff6, OCRA: 9, TIER: OCIAE }, 40],
    ['match B in the next lap', { FRC: 50, OCRA: 99, OCRB: 9, TCSR: CCLRA, TIER: OCIBE }, 120],
    ['none for a match B beyond the clear', { OCRA: 9, OCRB: 99, TCSR: CCLRA, TIER: OCIBE }, Infinity],
    ['none for an overflow beyond the clear', { OCRA: 9, TCSR: CCLRA, TIER: OVIE }, Infinity],
  ])('is %s', (_, setting, state) => {
    expect(setUp(setting).scheduler.nextEvent / STATE).toBe(state);
  });

  test('is none while no request is enabled, even after a capture edge', () => {
    const { scheduler, input } = setUp({});
    input('FTIA').drive(0);
    expect(scheduler.nextEvent).toBe(Infinity);
  });

  test('is not brought forward by a count in the state in progress', () => {
    const { scheduler, frt } = setUp({ OCRA: 99 });
    scheduler.advance(1);
    frt.write('TIER', OCIAE);
    expect(scheduler.nextEvent / STATE).toBe(200);
  });

  test.each([
    ['FTOA', OLVLA],
    ['FTOB', OLVLB],
  ] as const)('is a match only if that changes a watched %s, whose level is right unwatched too', (name, TOCR) => {
    const { scheduler, frt } = setUp({ OCRA: 9, OCRB: 9, TOCR });
    expect(scheduler.nextEvent).toBe(Infinity);
    scheduler.advance(20);
    expect(frt.pins[name].level).toBe(1);
    frt.pins[name].onChange(() => undefined);
    frt.write('TOCR', TOCR);
    expect(scheduler.nextEvent).toBe(Infinity);
    frt.write('TOCR', 0);
    expect(scheduler.nextEvent / STATE).toBe(20 + 2 * 0x10000);
  });
});

describe('a poll', () => {
  test('of OCRA is steady until the next automatic addition, and of ICRA until an edge comes', () => {
    const { frt, steady, input } = setUp({ OCRA: 9 });
    expect([steady('OCRA'), steady('ICRA')]).toEqual([Infinity, Infinity]);
    frt.write('TOCR', OCRAMS);
    expect(steady('OCRA')).toBe(20);
    input('FTIA').drive(0);
    expect(steady('ICRA')).toBe(1);
  });

  test('of FRC is steady until the next count, whatever was written in this state', () => {
    expect(setUp({ TCR: 2 }).steady('FRC')).toBe(32);
  });

  test('of FRC sees a rise of FTCI in the next state', () => {
    const { scheduler, frt, steady, input } = setUp({ TCR: 3 });
    const clock = input('FTCI');
    clock.drive(0);
    scheduler.advance(10);
    expect(steady('FRC')).toBe(Infinity);
    clock.drive(1);
    expect(steady('FRC')).toBe(11);
    scheduler.advance(1);
    expect(frt.read('FRC')).toBe(1);
  });
});

test('whoever reads a flag in the moment of its match finds the request active', () => {
  const scheduler = new Scheduler({ hz: 10_000_000 });
  const seen: unknown[] = [];
  // Made first, so it fires before the timer's own event.
  scheduler.clock.createTimer(() => seen.push(frt.read('TCSR'), frt.requests.OCIA.active)).at(20);
  const { frt } = setUp({ OCRA: 9, TIER: OCIAE }, scheduler);
  scheduler.advance(20);
  expect(seen).toEqual([0x08, true]);
});

test.each([
  ['FTOA', OLVLA],
  ['FTOB', OLVLB],
] as const)('whoever reads FRC in the moment of a match has heard the edge of %s, flag or no flag', (name, TOCR) => {
  const scheduler = new Scheduler({ hz: 10_000_000 });
  const seen: string[] = [];
  scheduler.clock.createTimer(() => seen.push(`FRC ${frt.read('FRC')}`)).at(40);
  const { frt } = setUp({ OCRA: 9, OCRB: 9, TCSR: CCLRA }, scheduler);
  frt.pins[name].onChange((level) => seen.push(`level ${level}`));
  scheduler.advance(30);
  frt.write('TOCR', TOCR);
  scheduler.advance(10);
  expect(seen).toEqual(['level 1', 'FRC 0']);
});

test('laps of 5 counts and 1 count, with OCRA at 0 for the second, are counted in one step', () => {
  const { scheduler, frt } = setUp({ OCRA: 4, OCRAF: 0x10000 - 4, OCRAR: 4, TCSR: CCLRA, TOCR: OCRAMS });
  scheduler.advance(2 * (6 * 1000 + 3));
  expect([frt.read('FRC'), frt.read('OCRA')]).toEqual([3, 4]);
});

test('a waveform has no duty while the clock is stopped', () => {
  const { scheduler, frt } = setUp({ TOCR: OCRAMS });
  expect(frt.pins.FTOA.duty).toBe(0.5);
  scheduler.clock.setRate(0);
  expect(frt.pins.FTOA.duty).toBeUndefined();
});

describe('hazards', () => {
  test('an addend of 2 is allowed, and one of 1 is named', () => {
    const { frt, hazards } = setUp({ OCRAR: 2, OCRAF: 2, TOCR: OCRAMS });
    frt.write('OCRAF', 1);
    expect(hazards).toEqual([expect.stringContaining('OCRAR = 2, OCRAF = 1')]);
  });

  test('a pulse 1 ns short of 1.5 states is named', () => {
    const { scheduler, hazards, input } = setUp({ TCR: 3 });
    const clock = input('FTCI');
    for (const level of [0, 1] as const) {
      scheduler.runFor(149);
      clock.drive(level);
    }
    expect(hazards).toEqual([expect.stringContaining('149 ns')]);
  });
});
