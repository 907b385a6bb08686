import { expect, test } from 'vitest';
import { fixture, messageOf, read, srec, text } from '../test/files';
import { checkFits } from './fit';

const FLASH = { name: 'flash', start: 0, length: 0x402 };
const RAM = { name: 'RAM', start: 0xffe480, length: 0xc00 };

test.each([
  ['advanced.mot', 'ec, line 19'],
  ['advanced.hex', 'ec, line 18'],
  ['advanced.elf', 'ec, section .custom'],
  ['advanced.coff', 'ec, section .custom'],
  ['advanced.bin', 'ec'],
])('the first byte of %s that does not fit is named with its place', (name, place) => {
  expect(messageOf(() => checkFits(read(fixture(name)), [RAM, FLASH]))).toBe(
    `${place}: data at H'000402 is outside the chip's memory (flash H'000000 to H'000401, RAM H'FFE480 to H'FFF07F)`,
  );
});

test('data may run from one region into the next and up to its last byte, but not over a hole', () => {
  const image = read(text(srec(1, '040001020304'), srec(9, '0000')));
  expect(() => checkFits(image, [{ name: 'more', start: 0x402, length: 2 }, FLASH])).not.toThrow();
  expect(() => checkFits(image, [{ name: 'more', start: 0x403, length: 9 }, FLASH])).toThrow("H'000402 is outside");
});
