import { findName, InputError, parseInteger } from '@h8s/bus';
import type { SymbolTable } from '@h8s/image';
import { type Mcu, type Region, vectorNames } from '@h8s/mcu';

type Family = 'registers' | 'vectors' | 'units';

/** Decides by the names of registers, vectors and units. */
export class NameFilter {
  private readonly known: Record<Family, string[]>;
  private readonly only: string[];
  private readonly skip: string[];

  constructor(chips: readonly Mcu[], only: readonly string[] = [], skip: readonly string[] = []) {
    this.known = {
      registers: chips.flatMap(({ registers }) => registers.map(({ name }) => name)),
      vectors: chips.flatMap(({ chip }) => [...vectorNames(chip).values()]),
      units: chips.flatMap(({ units }) => Object.keys(units)),
    };
    const all = Object.values(this.known).flat();
    [this.only, this.skip] = [only, skip].map((names) =>
      names.map((name) => findName(name, all, 'register, vector or unit')),
    );
  }

  /** Whether something that goes by `names` is wanted. Names in `only` that could never match its family are passed over. */
  wants(family: Family, ...names: (string | undefined)[]): boolean {
    const only = this.only.filter((name) => this.known[family].includes(name) || this.known.units.includes(name));
    const isAmong = (list: string[]): boolean => list.some((name) => names.includes(name));
    return !isAmong(this.skip) && (only.length === 0 || isAmong(only));
  }
}

/** The addresses that a text names: a symbol with its extent, one address, or `FIRST..LAST` with both included. */
export function parseCodeRange(text: string, symbols?: SymbolTable): Region {
  const one = (part: string): Region => {
    const symbol = symbols?.find(part);
    if (symbol) return { start: symbol.address, length: symbol.size || 1 };
    if (!/^(\d|\$|[hb]['’]|[\da-f]+h$)/i.test(part)) {
      const names = symbols?.all.map(({ name }) => name.replace(/^_/, '')) ?? [];
      if (names.length > 0) return one(findName(part, names, 'symbol'));
      throw new InputError(`${JSON.stringify(part.slice(0, 64))} is no address, and the image has no symbols`);
    }
    const start = parseInteger(part);
    if (start > 0xffffff) throw new InputError(`${part} is beyond the last address, H'FFFFFF`);
    return { start, length: 1 };
  };
  const [first, last = first, ...rest] = text.split('..').map((part) => part.trim());
  if (rest.length > 0 || !first || !last) {
    throw new InputError(`write a range like 0x100..0x1ff, not ${JSON.stringify(text.slice(0, 64))}`);
  }
  const [{ start }, end] = [one(first), one(last)];
  if (end.start < start) throw new InputError(`the range ${JSON.stringify(text.slice(0, 64))} ends before it starts`);
  return { start, length: end.start + end.length - start };
}
