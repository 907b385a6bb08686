import { type ImageSymbol, isLocalLabel, nextAddresses, SymbolTable } from './symbols';

/** Far more than firmware has, and few enough to fit in memory. */
export const MAX_SYMBOLS = 1 << 20;

/** A symbol as an ELF or COFF file has it. */
export interface LinkedSymbol {
  name: string;
  address: number;
  /** 0 if the file gives none. */
  size: number;
  kind: NonNullable<ImageSymbol['kind']>;
  global: boolean;
  /** At its run address. An absolute symbol has none. */
  section?: { address: number; size: number };
}

/** Gives every symbol a size that stays within its section, and prefers global names to local ones. */
export function tabulate(linked: LinkedSymbol[]): SymbolTable {
  const named = linked.filter(({ name }) => !isLocalLabel(name));
  const placed = named.filter(({ section }) => section).sort((a, b) => a.address - b.address);
  nextAddresses(placed).forEach((next, i) => {
    const symbol = placed[i];
    const { address, size } = symbol.section!;
    // A marker such as the end of the data or the top of the stack lies outside its section, and encloses nothing.
    const inside = symbol.address >= address && symbol.address < address + size;
    if (inside) symbol.size ||= Math.min(next, address + size) - symbol.address;
  });
  return new SymbolTable(
    named
      .sort((a, b) => Number(b.global) - Number(a.global))
      .map(({ name, address, size, kind, section }) =>
        section ? { name, address, size, kind } : { name, address, kind, absolute: true },
      ),
  );
}
