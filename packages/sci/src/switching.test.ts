// What a channel does as its parts and its clocks are switched on and off.

import { type Level, Pin, Scheduler } from '@h8s/bus';
import { describe, expect, test } from 'vitest';
import { frameLevels } from '../test/model';
import { CA, CKE0, CKE1, FER, put, RDRF, RE, rig, type Setting, STOP, TDRE, TE, TEIE, TEND, TIE } from '../test/rig';
import { Sci } from './sci';

const IDLE = TDRE | TEND;
const frame = (byte: number) => frameLevels(0, 0, byte, 0);

function counting(setting: Setting) {
  const world = rig(setting);
  const drops: number[] = [];
  world.sci.lines.dropped.onChange((active) => active && drops.push(world.scheduler.clock.cycles));
  return { ...world, drops };
}

test('a new channel is idle, at 8N1 and φ/8192', () => {
  const sci = new Sci({ clock: new Scheduler({ hz: 8_192_000 }).clock });
  expect([sci.transmitting, sci.format]).toEqual([
    false,
    { bitRate: 1000, dataBits: 8, parity: 'none', stopBits: 1, msbFirst: false, inverted: false },
  ]);
});

test('a new channel saves the same fields as one that has sent', () => {
  const { scheduler, sci } = rig({ SCR: TE });
  put(sci, 0);
  scheduler.advance(400);
  const fields = (of: Sci) => JSON.stringify(of.save().state).match(/"\w+":/g);
  expect(fields(new Sci({ clock: scheduler.clock }))).toEqual(fields(sci));
});

test('TxD stays free through a change of mode while TE is 0', () => {
  expect(rig({ SMR: CA }).sci.pins.TxD.output).toBeNull();
});

test('a second stop bit costs no event', () => {
  const { scheduler, sci, runUntil } = rig({ SMR: STOP, SCR: TE });
  put(sci, 0);
  expect(runUntil(() => scheduler.nextEvent === Infinity)).toBe(3);
});

describe('RE', () => {
  test('while it is 0 nothing is received', () => {
    const { sci, play } = rig({ SCR: TE });
    play([...frame(0x42), 1]);
    expect([sci.read('SSR'), sci.read('RDR')]).toEqual([IDLE, 0]);
  });

  test('clearing it drops a frame half-way, and says so', () => {
    const { sci, play, drops } = counting({ SCR: RE });
    play(frame(0xf0).slice(0, 7));
    sci.write('SCR', 0);
    sci.write('SCR', RE);
    play([1], 1000);
    expect([sci.read('SSR'), drops]).toEqual([IDLE, [7 * 32]]);
  });

  test('clearing it after a frame, or after noise, drops nothing', () => {
    const { sci, play, drops } = counting({ SCR: RE });
    play(frame(0xf0));
    sci.reset('standby');
    play([0, 1, 1], 12);
    sci.write('SCR', 0);
    expect(drops).toEqual([]);
  });
});

describe('SCK', () => {
  test.each([
    [0, CKE1 | CKE0, null],
    [CA, CKE1 | CKE0, null],
    [CA, CKE0, 1],
  ])('with SMR = %i and SCR = %i it carries no bit clock', (SMR, SCR, output) => {
    const { scheduler, sci, record } = rig({ SMR, SCR });
    const edges = record(sci.pins.SCK);
    scheduler.advance(100);
    expect([edges, sci.pins.SCK.output, sci.pins.SCK.duty]).toEqual([[], output, undefined]);
  });

  test('a register write leaves the bit clock alone, and a stopped one has no duty', () => {
    const { scheduler, sci, record } = rig({ SCR: CKE0 });
    scheduler.advance(5);
    const edges = record(sci.pins.SCK);
    sci.write('TDR', 0);
    scheduler.clock.setRate(0);
    expect([edges, sci.pins.SCK.level, sci.pins.SCK.duty]).toEqual([[], 0, undefined]);
  });

  /** A 1 MHz clock on SCK, which rests at `rest`. */
  function external(SCR: number, rest: Level = 1) {
    const world = rig({ SCR: CKE1 });
    const { scheduler, sci, line } = world;
    const clock = new Pin();
    clock.drive(rest);
    clock.connect(sci.pins.SCK);
    sci.write('SCR', CKE1 | SCR);
    const toggle = (edges: number) => {
      for (let i = 0; i < edges; i++) {
        scheduler.runFor(500);
        clock.drive(clock.level ? 0 : 1);
      }
    };
    const send = (levels: number[]) => {
      for (const level of levels) {
        line.drive(level as Level);
        toggle(32);
      }
    };
    return { ...world, clock, toggle, send };
  }

  test('an external rate is known after two pulses, and only while TE or RE is 1', () => {
    const { sci, clock, toggle } = external(RE);
    toggle(3);
    expect([sci.format.bitRate, sci.readyToReceive]).toEqual([0, false]);
    toggle(1);
    expect([sci.format.bitRate, sci.readyToReceive]).toEqual([1e6 / 16, true]);
    sci.write('SCR', CKE1);
    toggle(4);
    expect([sci.format.bitRate, clock.watched]).toEqual([0, false]);
  });

  test.each([0, 1] as const)('RxD is sampled as an external clock rises, if that starts at %i (12.4.2)', (rest) => {
    const { sci, clock, send } = external(RE, rest);
    sci.write('SCR', { RIE: 1 });
    const levels: number[] = [];
    sci.requests.RXI.onChange(() => levels.push(clock.level));
    send([1, ...frame(0x3c)]);
    expect([levels, sci.read('RDR')]).toEqual([[1], 0x3c]);
  });

  test('an external clock receives nothing while RE is 0', () => {
    const { sci, send } = external(TE);
    send([1, ...frame(0x3c), 1]);
    expect(sci.read('SSR')).toBe(IDLE);
  });

  test('an external clock is ignored in standby, and works again afterwards', () => {
    const { scheduler, sci, send } = external(RE);
    scheduler.clock.setRate(0);
    sci.reset('standby');
    send([1, ...frame(0x3c), 1]);
    expect([sci.read('SSR'), sci.format.bitRate]).toEqual([IDLE, 0]);
    scheduler.clock.setRate(10_000_000);
    send([1, ...frame(0x5a)]);
    expect([sci.read('SSR'), sci.read('RDR')]).toEqual([IDLE | RDRF, 0x5a]);
  });
});

describe('RxD across standby', () => {
  /** RxD has the first of `levels` as the clock stops, and goes through the rest before it runs again. */
  function standBy(levels: number[]) {
    const world = counting({ SCR: RE });
    const { scheduler, sci, play } = world;
    play(levels.slice(0, 1), 0);
    scheduler.clock.setRate(0);
    sci.reset('standby');
    world.drops.length = 0;
    play(levels.slice(1), 0);
    scheduler.clock.setRate(10_000_000);
    return world;
  }

  test.each([[[0]], [[1, 0]], [[0, 1, 0]]])('after %j the line is low, which starts a frame', (levels) => {
    const { sci, play } = standBy(levels);
    play([0], 320);
    expect(sci.read('SSR')).toBe(IDLE | FER);
  });

  test.each([[[0, 1]], [[1, 0, 1]]])('after %j the next frame is timed from its own start bit', (levels) => {
    const { scheduler, sci, play, drops } = standBy(levels);
    sci.write('SCR', { RIE: 1 });
    let at = 0;
    sci.requests.RXI.onChange(() => (at = scheduler.clock.cycles));
    play([1], 11);
    play(frame(0x42));
    expect([at, sci.read('RDR'), drops]).toEqual([11 + 9.5 * 32, 0x42, []]);
  });

  test('a clock that only pauses keeps the frame', () => {
    const { scheduler, sci, play } = rig({ SCR: RE });
    for (const level of frame(0xf0)) {
      scheduler.clock.setRate(0);
      play([level], 0);
      scheduler.clock.setRate(10_000_000);
      scheduler.advance(32);
    }
    expect([sci.read('SSR'), sci.read('RDR')]).toEqual([IDLE | RDRF, 0xf0]);
  });
});

describe('hazards', () => {
  test.each([TE, TIE, TEIE])('a stop with SCR = %i is one, and a reset is none (12.8.6)', (SCR) => {
    const [stopped, reset] = (['module-stop', 'reset'] as const).map((kind) => {
      const { sci, hazards } = rig({ SCR });
      sci.reset(kind);
      return hazards;
    });
    expect([stopped, reset]).toEqual([['sci-stopped-while-active'], []]);
  });

  test.each([
    ['standby', ['sci-stopped-while-active']],
    ['reset', []],
  ] as const)('%s while a frame comes in gives %j', (kind, expected) => {
    const { sci, play, hazards } = rig({ SCR: RE });
    play([0, 1]);
    sci.reset(kind);
    expect(hazards).toEqual(expected);
  });

  test('writing the settings that are already there is none, even in a frame', () => {
    const { sci, play, hazards } = rig({ SCR: RE });
    play([0, 1]);
    for (const name of ['SMR', 'SCMR', 'BRR', 'SCR'] as const) sci.write(name, sci.read(name));
    expect(hazards).toEqual([]);
  });

  test('a new rate is none once TEND or RDRF is set', () => {
    const { sci, runUntil, hazards } = rig({ SCR: TE | RE });
    sci.pins.TxD.connect(sci.pins.RxD);
    put(sci, 0);
    runUntil(() => (sci.peek('SSR') & RDRF) !== 0);
    sci.write('BRR', 1);
    expect([sci.transmitting, hazards]).toEqual([true, []]);
  });

  test('a new rate in a synchronous character is one', () => {
    const { scheduler, sci, hazards } = rig({ SMR: CA, SCR: RE });
    scheduler.advance(10);
    sci.write('BRR', 1);
    expect(hazards).toEqual(['sci-rate-in-frame']);
  });
});
