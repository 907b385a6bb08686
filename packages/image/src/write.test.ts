import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dump, fixture, hex, messageOf, read } from '../test/files';
import { writeImage } from './write';

const at = (address: number, ...data: number[]) => ({ address, data: Uint8Array.from(data) });
const lines = (bytes: Uint8Array) => Buffer.from(bytes).toString().split('\r\n');

test('a binary is what objcopy writes with gaps of erased flash', () => {
  expect(hex(writeImage(read(fixture('advanced.elf')), 'binary'))).toBe(hex(fixture('advanced.bin')));
});

test('a binary starts at the lowest address, and any format takes a fill byte', () => {
  const image = { segments: [at(0x103, 2), at(0x100, 1)] };
  expect(hex(writeImage(image, 'binary', { fill: 0 }))).toBe('01000002');
  expect(dump(read(writeImage(image, 'srec', { fill: 0xee })))).toEqual({ '@100': '01eeee02' });
});

test('S-records have the narrowest addresses that do', () => {
  const marks = (address: number, entry = 0) =>
    lines(writeImage({ segments: [at(address, 1)], entry }, 'srec'))
      .map((line) => line.slice(0, 2))
      .join('');
  expect([marks(0xffff), marks(0x10000), marks(0, 0x10000), marks(0x1000000)]).toEqual([
    'S0S1S9',
    'S0S2S8',
    'S0S2S8',
    'S0S3S7',
  ]);
});

test('no Intel HEX record crosses a 64 KB boundary', () => {
  expect(lines(writeImage({ segments: [at(0xffff, 1, 2)] }, 'ihex'))).toEqual([
    ':01FFFF000100',
    ':020000040001F9',
    ':0100000002FD',
    ':00000001FF',
    '',
  ]);
});

test.each(['srec', 'ihex'] as const)('what is written as %s reads back the same', (format) => {
  const piece = fc.record({
    gap: fc.integer({ min: 1, max: 0x30000 }),
    data: fc.uint8Array({ minLength: 1, maxLength: 70 }),
  });
  fc.assert(
    fc.property(fc.array(piece, { minLength: 1 }), fc.integer({ min: 1, max: 0xffffff }), (pieces, entry) => {
      let end = -1;
      const segments = pieces.map(({ gap, data }) => ({ address: (end += gap + data.length) - data.length, data }));
      const image = read(writeImage({ segments, entry }, format));
      expect([image.format, dump(image), image.entry]).toEqual([format, dump({ segments }), entry]);
    }),
    { seed: 1 },
  );
});

test.each<[string, Parameters<typeof writeImage>]>([
  ['conflicts with', [{ segments: [at(0, 1), at(0, 2)] }, 'srec']],
  ['not a 32-bit address', [{ segments: [at(-1, 1)] }, 'srec']],
  ['not a 32-bit address', [{ segments: [at(0, 1)], entry: 2 ** 32 }, 'ihex']],
  ['runs past address', [{ segments: [at(0xffffffff, 1, 2)] }, 'ihex']],
  ['over the limit of 64 MB', [{ segments: [at(0, 1), at(0x8000000, 1)] }, 'binary']],
  ['a fill byte is from 0 to 255', [{ segments: [at(0, 1)] }, 'binary', { fill: 256 }]],
  ['not a format that can be written', [{ segments: [at(0, 1)] }, 'elf' as never]],
])('a refusal says %s', (cause, given) => {
  expect(messageOf(() => writeImage(...given))).toContain(cause);
});
