import { type Level, Pin } from '@h8s/bus';
import { describe, expect, test } from 'vitest';
import { dataLevels } from '../test/model';
import { CA, CHR, CKE1, ORER, PE, put, RDRF, RE, rig, SDIR, SINV, take, TDRE, TE, TEND } from '../test/rig';
import { Sci } from './sci';

// prettier-ignore
test.each([
  [4, 250, 2, 249], [8, 250, 3, 124], [4, 500, 2, 124], [8, 500, 2, 249], [4, 1e3, 1, 249], [8, 1e3, 2, 124],
  [4, 2500, 1, 99], [8, 2500, 1, 199], [10, 2500, 1, 249], [4, 5e3, 0, 199], [8, 5e3, 1, 99], [10, 5e3, 1, 124],
  [4, 10e3, 0, 99], [8, 10e3, 0, 199], [10, 10e3, 0, 249], [4, 25e3, 0, 39], [8, 25e3, 0, 79], [10, 25e3, 0, 99],
  [4, 50e3, 0, 19], [8, 50e3, 0, 39], [10, 50e3, 0, 49], [4, 100e3, 0, 9], [8, 100e3, 0, 19], [10, 100e3, 0, 24],
  [4, 250e3, 0, 3], [8, 250e3, 0, 7], [10, 250e3, 0, 9], [4, 500e3, 0, 1], [8, 500e3, 0, 3], [10, 500e3, 0, 4],
  [4, 1e6, 0, 0], [8, 1e6, 0, 1], [10, 2.5e6, 0, 0],
])('table 12.6: %d MHz gives %d bit/s with n = %d, N = %d', (MHz, rate, n, N) => {
  const { scheduler, sci, record } = rig({ hz: MHz * 1e6, SMR: CA | n, BRR: N, SCR: TE });
  const edges = record(sci.pins.SCK);
  put(sci, 0);
  scheduler.runFor('1s');
  expect([edges.length, (MHz * 1e6) / (edges[2][0] - edges[0][0]), sci.format.bitRate]).toEqual([16, rate, rate]);
});

test.each([0, SDIR, SINV, SDIR | SINV])('with SCMR = %d, 8 bits change as SCK falls and the last one stays', (SCMR) => {
  const { scheduler, sci, record, runUntil } = rig({ SMR: CA | CHR | PE, SCMR, SCR: TE });
  const clock = record(sci.pins.SCK);
  const data = record(sci.pins.TxD);
  const sampled: number[] = [];
  sci.pins.SCK.onChange((level) => level && sampled.push(sci.pins.TxD.level));
  put(sci, 0xc5);
  runUntil(() => (sci.peek('SSR') & TDRE) !== 0);
  put(sci, 0x1e);
  runUntil(() => (sci.peek('SSR') & TEND) !== 0);
  expect([scheduler.clock.cycles, sci.transmitting]).toEqual([1 + 15 * 4, true]);
  scheduler.advance(100);
  expect(sampled).toEqual([...dataLevels(0, SCMR, 0xc5), ...dataLevels(0, SCMR, 0x1e)]);
  expect(clock).toEqual(Array.from({ length: 32 }, (_, i) => [1 + 2 * i, i % 2]));
  expect(data.filter(([cycle]) => cycle % 4 !== 1)).toEqual([]);
  expect([sci.pins.TxD.level, sci.transmitting, scheduler.nextEvent]).toEqual([sampled[15], false, Infinity]);
});

test('receiving alone, SCK runs until an overrun, and again once ORER is cleared', () => {
  const { scheduler, sci, line, record } = rig({ SMR: CA, SCR: RE });
  const edges = record(sci.pins.SCK);
  const levels = [0x6d, 0x22, 0x91].flatMap((byte) => dataLevels(0, 0, byte));
  sci.pins.SCK.onChange((level) => level || line.drive(levels.shift() ? 1 : 0));
  scheduler.advance(1000);
  expect([edges.length, sci.read('SSR'), take(sci)]).toEqual([32, TDRE | TEND | RDRF | ORER, 0x6d]);
  sci.write('SSR', { ORER: 0 });
  scheduler.advance(37);
  expect([take(sci), sci.pins.SCK.level]).toEqual([0x91, 0]);
  sci.write('SCR', 0);
  expect([sci.pins.SCK.level, scheduler.nextEvent]).toEqual([1, Infinity]);
});

test('an error flag holds transmission back', () => {
  const { scheduler, sci, record, hazards } = rig({ SMR: CA, SCR: RE });
  scheduler.advance(1000);
  sci.write('SCR', TE);
  const edges = record(sci.pins.SCK);
  put(sci, 1);
  scheduler.advance(1000);
  expect([edges.length, hazards]).toEqual([0, ['sci-transmit-with-error']]);
  sci.write('SSR', { ORER: 0 });
  scheduler.advance(1000);
  expect(edges.length).toBe(16);
});

test('a master and a slave on its clock exchange bytes, at the pace of the master', () => {
  const { scheduler, sci: master } = rig({ SMR: CA, BRR: 4, SCR: TE | RE });
  const slave = new Sci({ clock: scheduler.createClock(4_000_000) });
  slave.write('SCR', CKE1);
  slave.write('SMR', CA);
  slave.write('SCR', CKE1 | TE | RE);
  slave.pins.SCK.connect(master.pins.SCK);
  slave.pins.RxD.connect(master.pins.TxD);
  slave.pins.TxD.connect(master.pins.RxD);
  put(slave, 0x12);
  expect(slave.read('SSR')).toBe(TDRE);
  put(slave, 0xef);
  scheduler.advance(1000);
  expect(master.read('SSR')).toBe(TDRE | TEND);
  const exchanged = [0xa5, 0x3c].map((byte) => {
    put(master, byte);
    scheduler.advance(1000);
    return [take(slave), take(master)];
  });
  expect(exchanged.flat()).toEqual([0xa5, 0x12, 0x3c, 0xef]);
  expect([slave.read('SSR'), slave.format.bitRate]).toEqual([TDRE | TEND, 500_000]);
});

test('a direction that is switched off takes no part', () => {
  const sender = rig({ SMR: CA, SCR: TE });
  put(sender.sci, 0x55);
  sender.scheduler.advance(100);
  expect([sender.sci.read('SSR'), sender.sci.read('RDR'), sender.hazards]).toEqual([TDRE | TEND, 0, []]);
  const receiver = rig({ SMR: CA, SCR: RE });
  receiver.scheduler.advance(40);
  expect([take(receiver.sci), receiver.sci.pins.TxD.output]).toEqual([0xff, null]);
});

test('TE = 0 drops a character half-way, and SCK rests high', () => {
  const { scheduler, sci, record } = rig({ SMR: CA, SCR: TE });
  put(sci, 0);
  scheduler.advance(9);
  const edges = record(sci.pins.SCK);
  sci.write('SCR', 0);
  scheduler.advance(100);
  expect([edges, sci.pins.TxD.output, sci.transmitting]).toEqual([[[9, 1]], null, false]);
});

test('a byte written during a character that is only received stays in TDR until the next', () => {
  const { scheduler, sci } = rig({ SMR: CA, SCR: RE });
  scheduler.advance(10);
  sci.write('SCR', TE | RE);
  put(sci, 0);
  scheduler.advance(22);
  expect(sci.read('SSR')).toBe(RDRF);
  scheduler.advance(1);
  expect(sci.read('SSR')).toBe(TDRE | RDRF);
});

describe('on an external clock', () => {
  function slave(SCR: number, rest: Level = 1) {
    const world = rig({ SMR: CA, SCR: CKE1 });
    const { scheduler, sci, line } = world;
    const clock = new Pin();
    clock.drive(rest);
    clock.connect(sci.pins.SCK);
    sci.write('SCR', CKE1 | SCR);
    clock.drive(1);
    /** One pulse for each of `levels` on RxD. Gives TxD at each rise. */
    const shift = (levels: number[]) =>
      levels.map((level) => {
        clock.drive(0);
        line.drive(level as Level);
        scheduler.advance(10);
        clock.drive(1);
        scheduler.advance(10);
        return sci.pins.TxD.level;
      });
    return { ...world, shift };
  }
  const bits = (byte: number) => dataLevels(0, 0, byte);

  test('a character begins with a fall of SCK, not with a rise', () => {
    const { sci, shift } = slave(RE, 0);
    shift(bits(0x35).slice(0, 7));
    expect(sci.read('SSR')).toBe(TDRE | TEND);
    shift(bits(0x35).slice(7));
    expect([sci.read('SSR'), take(sci)]).toEqual([TDRE | TEND | RDRF, 0x35]);
  });

  test('a byte written during a character stays in TDR until the 8th bit', () => {
    const { sci, shift } = slave(TE);
    put(sci, 1);
    shift([0]);
    put(sci, 2);
    shift([0, 0, 0, 0, 0, 0]);
    expect(sci.read('SSR')).toBe(0);
    shift([0]);
    expect(sci.read('SSR')).toBe(TDRE);
  });

  test('an overrun stops both directions until ORER is cleared', () => {
    const { sci, shift, hazards } = slave(TE | RE);
    shift([...bits(0x11), ...bits(0x22)]);
    expect(take(sci)).toBe(0x11);
    put(sci, 0x5a);
    sci.write('SSR', { MPBT: 0 });
    expect([shift(bits(0x33)), sci.read('SSR'), hazards]).toEqual([bits(0xff), ORER, ['sci-transmit-with-error']]);
    sci.write('SSR', { ORER: 0 });
    expect([shift(bits(0x44)), take(sci)]).toEqual([bits(0x5a), 0x44]);
  });
});
