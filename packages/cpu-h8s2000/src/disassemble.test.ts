import { expect, test } from 'vitest';
import { type DisassembleOptions, disassemble, type Disassembly } from './index';
import { forms } from './isa/table';

function at0x100(hex: string, options?: DisassembleOptions): Disassembly {
  const bytes = Buffer.from(hex, 'hex');
  return disassemble((address) => bytes[address - 0x100] ?? 0, 0x100, options);
}

test.each([
  ['f25a', 'mov.b #0x5a,r2h', 'next'],
  ['010078b06ba1fffffffe', 'mov.l er1,@(0xfffffffe:32,er3)', 'next'],
  ['6a18e88070500000', 'bset #0x5,@0xe880:16', 'next'],
  ['01206d76', 'ldm.l @sp+,er4-er6', 'next'],
  ['46fa', 'bne .-6 (0xfc)', 'branch', 0xfc],
  ['58000120', 'bra .+288 (0x224)', 'jump', 0x224],
  ['4110', 'brn .+16 (0x112)', 'next'],
  ['5510', 'bsr .+16 (0x112)', 'call', 0x112],
  ['5effe080', 'jsr @0xffe080:24', 'call', 0xffe080],
  ['5fc7', 'jsr @@199 (0xc7)', 'call'],
  ['5930', 'jmp @er3', 'jump'],
  ['5470', 'rts', 'return'],
  ['5670', 'rte', 'return'],
  ['5720', 'trapa #0x2', 'trap'],
  ['01a0', '.word 0x01a0', 'undefined'],
])('%s is %s', (hex, text, flow, target?) => {
  expect(at0x100(hex)).toEqual({ text, length: text.startsWith('bset') ? 6 : hex.length / 2, flow, target });
});

test('symbols stand for targets and whole absolute addresses of the mode', () => {
  const names: Record<number, string> = { 0xfc: 'loop', 0xffff8c: 'SSR', 0xff8c: 'SSR_normal' };
  const symbol = (address: number): string | undefined => names[address];
  const texts = ['46fa', '5e0000fc', '288c', '288d'].map((hex) => at0x100(hex, { symbol }).text);
  expect(texts).toEqual(['bne loop', 'jsr @loop:24', 'mov.b @SSR:8,r0l', 'mov.b @0x8d:8,r0l']);
  expect(at0x100('6a08ff8c', { symbol, mode: 'normal' }).text).toBe('mov.b @SSR_normal:16,r0l');
  expect(at0x100('5800fe00', { mode: 'normal' }).target).toBe(0xff04);
});

test('no code belongs to two forms', () => {
  const encodings = forms().map((form) => form.encoding);
  const clashes = encodings.flatMap((a, index) =>
    encodings
      .slice(0, index)
      .filter((b) => a.values.every((value, at) => ((value ^ b.values[at]) & a.masks[at] & b.masks[at]) === 0)),
  );
  expect(clashes).toEqual([]);
});
