import { Board } from '@h8s/board';
import { type Level, Pin } from '@h8s/bus';
import { Eeprom24, type Eeprom24Options, SmartBattery } from '@h8s/parts';
import { describe, expect, test } from 'vitest';
import * as i2c from './test/i2c';
import { Analyser, BY_HNDS, BY_WAIT, DIVIDERS, join, Master, readFrames, wiresOf } from './test/i2c';
import type { Variables } from './test/program';

const CONTENTS = [0x80, 0x01, 0xff, 0x00, 0xa5, 0x5a, 0x3c, 0x7e];
const METHODS = [
  ['HNDS', BY_HNDS],
  ['WAIT', BY_WAIT],
] as const;

function bench(settings: Variables = {}, options: Partial<Eeprom24Options> = {}, pins?: [string, string]) {
  const board = new Board();
  const master = new Master(board, settings);
  const eeprom = new Eeprom24({ scheduler: board.scheduler, contents: CONTENTS, ...options });
  join(wiresOf(master, pins), eeprom.pins);
  return { board, master, eeprom, bus: new Analyser(board, eeprom.pins) };
}

describe('master transmit', () => {
  test('writes a page, and polls until the EEPROM answers again', () => {
    const { master, eeprom, bus } = bench({}, { writeTime: '300us' });
    expect(master.transfer(0x50, [0x10, 0xde, 0xad])).toEqual([]);
    while (master.transfer(0x50, []) === 'address refused');
    expect(bus.text).toMatch(/^S A0\+ 10\+ DE\+ AD\+ P( S A0- P)+ S A0\+ P$/);
    expect([...eeprom.contents.slice(0x10, 0x12)]).toEqual([0xde, 0xad]);
  });

  test('stops at the byte that is refused, and the next transfer is whole', () => {
    const { master, eeprom, bus } = bench({}, { writeTime: 0 });
    eeprom.nackData(1, 2);
    expect(master.transfer(0x50, [0x10, 2, 3, 4])).toBe('data refused');
    expect(master.get('accepted')).toBe(2);
    expect(master.transfer(0x50, [0], 1)).toEqual([0x80]);
    expect(bus.text).toBe('S A0+ 10+ 02+ 03- P S A0+ 00+ S A1+ 80- P');
  });

  test('a clock lasts as long as table 13.3 says, at each rate', () => {
    const { master, bus } = bench();
    for (const [rate, divider] of DIVIDERS.entries()) {
      master.call(i2c.INIT, { rate });
      bus.clear();
      master.transfer(0x50, []);
      const periods = bus.rises.slice(1, 9).map((time, n) => time - bus.rises[n]);
      expect(periods).toEqual(Array(8).fill(divider * 100));
    }
  });
});

describe.each(METHODS)('master receive by %s', (_, method) => {
  test.each([1, 2, 3, 8])('reads %i after a repeated start, at each rate, with no clock too many', (count) => {
    const { master, bus } = bench();
    for (const rate of DIVIDERS.keys()) {
      master.call(i2c.INIT, { rate });
      bus.clear();
      const bytes = CONTENTS.slice(0, count);
      expect(master.transfer(0x50, [0], count, method)).toEqual(bytes);
      expect(bus.text).toBe(`S A0+ 00+ S A1+ ${readFrames(bytes)} P`);
    }
  });

  test('reads with no write first, by either method in turn', () => {
    const { master, bus } = bench();
    expect(master.transfer(0x50, [], 2, method)).toEqual([0x80, 0x01]);
    expect(master.transfer(0x50, [], 1, 1 - method)).toEqual([0xff]);
    expect(master.transfer(0x51, [], 1, method)).toBe('address refused');
    expect(master.transfer(0x50, [], 2, method)).toEqual([0x00, 0xa5]);
    expect(bus.text).toBe('S A1+ 80+ 01- P S A1+ FF- P S A3- P S A1+ 00+ A5- P');
  });

  test.each([1, 2, 5])('reads %i from a device that stretches the clock', (count) => {
    const { master, bus } = bench({}, { stretch: '137us' });
    const bytes = CONTENTS.slice(0, count);
    expect(master.transfer(0x50, [0], count, method)).toEqual(bytes);
    expect(bus.text).toBe(`S A0+ 00+ S A1+ ${readFrames(bytes)} P`);
    // Each acknowledged byte is stretched, and no high time is cut short by it.
    expect(bus.rises.filter((time, n) => time - bus.falls[n] === 137_000)).toHaveLength(2 + count);
    expect(Math.min(...bus.falls.slice(1).map((time, n) => time - bus.rises[n]))).toBeGreaterThanOrEqual(5000);
  });

  test('reads a word of a Smart Battery', () => {
    const { board, master, eeprom } = bench();
    join(eeprom.pins, new SmartBattery({ scheduler: board.scheduler, designCapacity: '4400 mAh' }).pins);
    expect(master.transfer(0x0b, [0x18], 2, method)).toEqual([4400 & 0xff, 4400 >> 8]);
  });
});

describe('pins', () => {
  const PAIRS: [string, string][] = [
    ['P52', 'P97'],
    ['P86', 'P42'],
    ['PG5', 'PG4'],
    ['PG7', 'PG6'],
  ];

  test.each([0, 1].flatMap((channel) => [0, 1, 2].map((pair) => [channel, pair])))(
    'channel %i works on pair %i, and leaves the other pins alone',
    (channel, pair) => {
      const pins = PAIRS[pair ? pair + 1 : channel];
      const { master, bus } = bench({ channel, pair, rate: 8 }, {}, pins);
      const moved = new Set<string>();
      for (const name of PAIRS.flat()) master.mcu.pin(name).onChange(() => moved.add(name));
      expect(master.transfer(0x50, [4], 2)).toEqual([0xa5, 0x5a]);
      expect([...moved].sort()).toEqual([...pins].sort());
      expect(bus.rises[1] - bus.rises[0]).toBe(5600);
    },
  );

  test('one channel serves three buses in turn', () => {
    const board = new Board();
    const master = new Master(board);
    const buses = [PAIRS[0], PAIRS[2], PAIRS[3]].map((pins, n) => {
      join(wiresOf(master, pins), new Eeprom24({ scheduler: board.scheduler, contents: [n + 1] }).pins);
      return new Analyser(board, wiresOf(master, pins));
    });
    for (const pair of [2, 1, 0]) {
      master.call(i2c.INIT, { pair });
      expect(master.transfer(0x50, [], 1)).toEqual([pair + 1]);
    }
    expect(buses.map(({ text }) => text)).toEqual(['S A1+ 01- P', 'S A1+ 02- P', 'S A1+ 03- P']);
  });
});

describe('the clocked serial format', () => {
  const SERIAL = { own_sar: 1, own_sarx: 1 };
  const MLS = 0x80;

  test.each([
    ['MSB first', 0, '11000101' + '00011110'],
    ['LSB first', MLS, '10100011' + '01111000'],
    ['five bits a frame', 5, '11000' + '00011'],
    ['three bits a frame, LSB first', MLS | 3, '101' + '011'],
  ])('sends %s, with no acknowledge', (_, format, bits) => {
    const board = new Board();
    const master = new Master(board, SERIAL);
    const bus = new Analyser(board, wiresOf(master));
    master.call(i2c.SERIAL_SEND, { out: [0xc5, 0x1e], out_count: 2, format });
    expect(bus.raw).toBe(`S${bits}P`);
  });

  test.each([
    ['MSB first', 0, [0xc5, 0x1e, 0x80]],
    ['LSB first', MLS, [0xa3, 0x78, 0x01]],
  ])('receives %s from a shift register', (_, format, bytes) => {
    const board = new Board();
    const master = new Master(board, SERIAL);
    const { SCL, SDA } = wiresOf(master);
    const bus = new Analyser(board, { SCL, SDA });
    const bits = [...'110001010001111010000000'].map((bit) => +bit as Level);
    const output = new Pin();
    output.connect(SDA);
    const shift = board.scheduler.nanoseconds.createTimer(() => output.drive(bits.shift() === 0 ? 0 : null));
    SCL.onChange((level) => level === 0 && shift.after(300));
    master.call(i2c.SERIAL_RECEIVE, { in_count: 3, format });
    expect(master.list('in')).toEqual(bytes);
    expect(bus.raw).toBe('S110001010001111010000000P');
  });
});

describe.each([0, 1])('recovery on channel %i', (channel) => {
  function deadlock(hold: string) {
    const rig = bench({ channel }, {}, channel ? ['P86', 'P42'] : undefined);
    const { board, master, eeprom, bus } = rig;
    master.begin(i2c.TRANSFER, { address: 0x50, out: [0, 0], out_count: 2, in_count: 0 });
    board.scheduler.waitFor('the second frame', '1ms', () => bus.falls.length === 13);
    eeprom.holdScl(hold);
    master.finish();
    expect(master.result).toBe('timed out');
    // The chip is in the middle of a byte of zeros.
    expect([eeprom.pins.SCL.level, eeprom.pins.SDA.level]).toEqual([0, 0]);
    return rig;
  }

  test('lets go of the lines, and frees the bus once the device has too', () => {
    const { master, eeprom } = deadlock('1s');
    master.call(i2c.RECOVER);
    expect([master.result, eeprom.pins.SDA.level]).toEqual(['still busy', 1]);
    eeprom.holdScl(0);
    master.call(i2c.RECOVER);
    expect(master.result).toBe('done');
    expect(master.transfer(0x50, [4], 2)).toEqual([0xa5, 0x5a]);
  });

  test('takes one go when the device has let go and the chip itself holds the clock', () => {
    const { board, master, eeprom } = deadlock('60ms');
    board.scheduler.runFor('60ms');
    expect(eeprom.pins.SCL.level).toBe(0);
    master.call(i2c.RECOVER);
    expect(master.result).toBe('done');
    expect(master.transfer(0x50, [4], 2)).toEqual([0xa5, 0x5a]);
  });
});
