import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { dump, fixture, hex, read, refusal } from '../test/files';
import { seeded } from '../test/mutate';
import { MAX_IMAGE_BYTES } from './image';

const latin1 = (value: string) => Buffer.from(value, 'latin1');
const code = fixture('advanced.bin').subarray(0x100, 0x1e6);

function flash(...parts: Uint8Array[]): Buffer {
  const bytes = Buffer.alloc(0x10000, 0xff);
  Buffer.concat(parts).copy(bytes);
  return bytes;
}

test('a raw binary loads at 0 or at its base, as a copy', () => {
  const bytes = Buffer.of(0x01, 0x80);
  const image = read(bytes);
  expect(dump(read(bytes, { base: 0xffffe480 }))).toEqual({ '@ffe480': '0180' });
  bytes.fill(0);
  expect([image.format, dump(image), image.symbols.all]).toEqual(['binary', { '@0': '0180' }, []]);
});

test('a base must be an address, and is for a raw binary only', () => {
  for (const base of [-1, 0.5, NaN, 2 ** 32]) expect(refusal(code, { base })).toContain('a base address is a whole');
  for (const name of ['advanced.mot', 'advanced.hex', 'advanced.elf', 'advanced.coff']) {
    expect(refusal(fixture(name), { base: 0 })).toContain('a base address is for a raw binary');
  }
});

test('a given format overrides recognition', () => {
  expect(dump(read(latin1('S1'), { format: 'binary' }))).toEqual({ '@0': '5331' });
  expect(refusal(fixture('advanced.mot'), { format: 'ihex' })).toContain('is not an Intel HEX record');
  expect(refusal(code, { format: 'elf' })).toContain('not an ELF file');
  expect(refusal(code, { format: 'coff' })).toContain('not a COFF file');
  expect(refusal(code, { format: 'toString' as never })).toContain('is not a format');
});

test('a dump is binary whatever its reset vector spells', () => {
  const spelt = ['S0', 'S1', 's8', ':0', ':2', 'MZ', 'PK', 'BZ', '\x83\x00', '\x83\x02', '\x83\x04', '\xff\xfe', '\0S'];
  for (const vector of spelt) {
    for (const other of ['\0\0', '\xff\xff', '\x01\x00', vector]) {
      const bytes = flash(latin1(vector + other.repeat(127)), code);
      expect(read(bytes).format, hex(bytes.subarray(0, 4))).toBe('binary');
    }
  }
});

test('a dump is binary if it is erased, mostly messages, or holds a record', () => {
  const vector = Buffer.of(0, 0, 1, 0);
  for (const bytes of [
    flash(),
    Buffer.alloc(256),
    flash(vector, code, latin1('Battery low, shutting down\r\n'.repeat(500))),
    flash(vector, code, latin1('\r\nS9030000FC\r\n:00000001FF\r\n')),
  ]) {
    expect(read(bytes).format).toBe('binary');
  }
});

test('any scrap of code is binary', () => {
  for (const length of [8, 16, 40, 100]) {
    for (let at = 0; at + length <= code.length; at += 2)
      expect(read(code.subarray(at, at + length)).format).toBe('binary');
  }
});

test('random bytes are binary', () => {
  const random = seeded(1);
  for (let i = 0; i < 500; i++) {
    expect(read(Uint8Array.from({ length: 64 + random(500) }, () => random(256))).format).toBe('binary');
  }
});

test.each(['advanced.mot', 'advanced.hex'])('%s is never taken for a binary when damaged', (name) => {
  const clean = fixture(name);
  for (const bytes of [
    Buffer.from(clean).fill(0, 0, 512),
    Buffer.from(clean).fill(0x81, 0, 1),
    Buffer.concat([code.subarray(0, 64), clean]),
    Buffer.concat([clean, code, code, code, code, code, code]),
    Buffer.concat([code, code, code, code, code, code, clean]),
    Buffer.concat([latin1('Firmware f\xfcr das Ger\xe4t\r\n'.repeat(2000)), clean]),
    clean.subarray(7),
    Buffer.from(clean.subarray(0, 20)).fill(0x81, 0, 4),
    Buffer.from(clean.toString(), 'utf16le').subarray(3),
  ]) {
    expect(refusal(bytes)).toMatch(/^ec(, line \d+: |: this is text)/);
  }
});

test.each<[string, Uint8Array]>([
  ['the file is empty', Buffer.of()],
  ['empty but for white space', Buffer.from('\ufeff \r\n\x1a')],
  ['a zip archive', latin1('PK\x03\x04\x14\0\0\0')],
  ['a gzip file', gzipSync(fixture('advanced.mot'))],
  ['a Windows program', latin1('MZ'.padEnd(60, '\0') + '\x40\0\0\0PE\0\0')],
  ['a library of object files', latin1('!<arch>\n\0')],
  ['a tar archive', latin1('ec.mot'.padEnd(257, '\0') + 'ustar  \0')],
  ['this is text ("#include "lib/clamp.h"")', fixture('src/main.c')],
  ['this is text ("int x;")', Buffer.from('\ufeffint x;\r\n', 'utf16le')],
  ['this is text ("/* ', latin1('/* \x83\x65\x83\x58\x83\x67\x97\x70 */\r\nint x;\r\n')],
  ['this is text ("<!DOCTYPE html>")', latin1('\n<!DOCTYPE html>\n<title>Not found</title>')],
  ['has not been linked', fixture('unlinked-elf.o')],
  ['has not been linked', fixture('unlinked-coff.o')],
  ['over the limit of 64 MB', new Uint8Array(MAX_IMAGE_BYTES + 1)],
])('a refusal says %s', (cause, bytes) => {
  expect(refusal(bytes)).toContain(cause);
});

test('the name of a file cannot steer a terminal', () => {
  expect(refusal(Buffer.of(), { name: 'a\x1b[2J\u202e' })).toBe('a\\x1b[2J\\u{202e}: the file is empty');
});
