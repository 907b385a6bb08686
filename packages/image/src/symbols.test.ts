import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SymbolTable } from './symbols';

test('a C name is found with or without its underscore, and an exact name wins', () => {
  const table = new SymbolTable(['_main', 'reset', '_exit', '__exit'].map((name, address) => ({ name, address })));
  const names = ['main', '_main', '_reset', 'exit', '_exit', '__exit', 'constructor'];
  expect(names.map((name) => table.find(name)?.address)).toEqual([0, 0, 1, 2, 2, 3, undefined]);
});

test('a symbol with no size reaches to the next, past local labels and constants', () => {
  const table = new SymbolTable([
    { name: '_next', address: 0x140 },
    { name: '_main', address: 0x100 },
    { name: '.L3', address: 0x110 },
    { name: 'LIMIT', address: 0x111, absolute: true },
  ]);
  const described = [0xff, 0x100, 0x112, 0x140].map((address) => table.describe(address));
  expect(described).toEqual([undefined, 'main', 'main+0x12', 'next']);
});

test('a function wins over a label inside it, and a C name over a marker of the linker', () => {
  const table = new SymbolTable([
    { name: '_f', address: 0, size: 8, kind: 'function' },
    { name: 'loop', address: 4, size: 4, kind: 'label' },
    { name: '__bss_start', address: 16 },
    { name: '_total', address: 16 },
  ]);
  expect([6, 8, 16].map((address) => table.describe(address))).toEqual(['f+0x6', undefined, 'total']);
});

test('a description escapes control characters', () => {
  expect(new SymbolTable([{ name: '_a\x1b[2J\n', address: 0 }]).describe(0)).toBe('a\\x1b[2J\\x0a');
});

test('of symbols that nest or overlap, the one that starts last encloses an address', () => {
  const extents = fc.array(fc.record({ address: fc.nat(30), size: fc.nat(15) }), { maxLength: 12 });
  fc.assert(
    fc.property(extents, (list) => {
      const symbols = list.map((extent, i) => ({ name: `s${i}`, ...extent }));
      const table = new SymbolTable(symbols);
      for (let at = 0; at < 48; at++) {
        const around = symbols.filter(({ address, size }) => address <= at && at < address + size);
        expect(table.at(at)?.symbol).toBe(around.sort((a, b) => b.address - a.address)[0]);
      }
    }),
    { seed: 1 },
  );
});
