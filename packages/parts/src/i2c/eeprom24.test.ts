import { expect, test } from 'vitest';
import { Eeprom24, type Eeprom24Options } from './eeprom24';
import { newBus } from './test/bus';

function setUp(options: Partial<Eeprom24Options> = {}) {
  const bus = newBus('400kHz');
  return { ...bus, eeprom: bus.attach(new Eeprom24({ scheduler: bus.scheduler, ...options })) };
}

test.each([
  ['24C01', 128, 8, 0x50, [0xff]],
  ['24C02', 256, 8, 0x50, [0xff]],
  ['24C04', 512, 16, 0x51, [0xff]],
  ['24C08', 1024, 16, 0x53, [0xff]],
  ['24C16', 2048, 16, 0x57, [0xff]],
  ['24C32', 4096, 32, 0x50, [0xff, 0xff]],
  ['24C64', 8192, 32, 0x50, [0x1f, 0xff]],
  ['24C128', 16384, 64, 0x50, [0x3f, 0xff]],
  ['24C256', 32768, 64, 0x50, [0x7f, 0xff]],
  ['24C512', 65536, 128, 0x50, [0xff, 0xff]],
] as const)('a %s of %i bytes wraps a write at %i, and a read at its end', (model, size, page, address, last) => {
  const { scheduler, host, eeprom } = setUp({ model, contents: [7, 8] });
  host.write(address, [...last, 1, 2]);
  scheduler.runFor('5ms');
  const { contents } = eeprom;
  expect([contents.length, contents[size - 1], contents[size - page], contents[size - 2]]).toEqual([size, 1, 2, 0xff]);
  expect([host.writeRead(address, last, 2), host.read(0x50, 1)]).toEqual([[1, 7], [8]]);
  expect(host.probe(address + 1)).toBe(false);
});

test('it does not answer during a write cycle, and setting the address starts none', () => {
  const { scheduler, host, eeprom } = setUp({ writeTime: '3ms' });
  host.write(0x50, [4]);
  host.write(0x50, [4, 9]);
  scheduler.runFor('2.9ms');
  expect([eeprom.busy, host.probe(0x50)]).toEqual([true, false]);
  scheduler.runFor('0.1ms');
  expect([eeprom.busy, host.probe(0x50), eeprom.writeCycles]).toEqual([false, true, 1]);
});

test('nothing is written without a stop condition, or while WP is high', () => {
  const { host, eeprom } = setUp();
  host.writeRead(0x50, [0, 1], 1);
  eeprom.pins.WP.pull('up');
  host.write(0x50, [0, 2]);
  expect([eeprom.contents[0], eeprom.busy]).toEqual([0xff, false]);
  eeprom.pins.WP.drive(0);
  host.write(0x50, [1, 3]);
  expect([...eeprom.contents.subarray(0, 2)]).toEqual([0xff, 3]);
});

test('mistakes are named', () => {
  expect(() => setUp({ model: '24LC256' as any })).toThrow('the nearest is "24C256"');
  expect(() => setUp({ model: '24C08', address: 0x52 })).toThrow("a 24C08 needs a multiple of 4, not H'52");
  expect(() => setUp({ pageSize: 12 })).toThrow('pageSize: expected a power of two');
  expect(() => setUp().eeprom.load(255, [1, 2])).toThrow('bytes: expected at most 1 bytes, not 2');
});
