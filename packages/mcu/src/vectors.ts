import type { ChipDescription } from './description';

const FIXED: readonly (readonly [number, string])[] = [
  [0, 'RESET'],
  [6, 'DIRECT_TRANSITION'],
  [7, 'NMI'],
  ...[0, 1, 2, 3].map((n) => [8 + n, `TRAP${n}`] as const),
  ...[0, 1, 2, 3, 4, 5, 6, 7].map((n) => [16 + n, `IRQ${n}`] as const),
  [27, 'ADDRESS_BREAK'],
];

const cache = new WeakMap<ChipDescription, ReadonlyMap<number, string>>();

/** Every vector that a chip uses, in order, with its name. */
export function vectorNames(chip: ChipDescription): ReadonlyMap<number, string> {
  let names = cache.get(chip);
  if (!names) {
    const rows = [...FIXED, ...chip.vectors.map(([vector, name]) => [vector, name] as const)];
    cache.set(chip, (names = new Map(rows.sort(([a], [b]) => a - b))));
  }
  return names;
}
