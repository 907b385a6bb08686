import { printable } from './messages';

/** A named address. */
export interface ImageSymbol {
  /** As the linker has it: the C function `main` is `_main`. */
  name: string;
  address: number;
  /** Where the file gives none, a reader puts the distance to the next symbol or to the end of the section. */
  size?: number;
  kind?: 'function' | 'object' | 'label';
  /** A constant that belongs to no section. It has a value, but encloses no address. */
  absolute?: boolean;
}

/** From `start` to the next span, addresses belong to `symbol`. */
interface Span {
  start: number;
  symbol: ImageSymbol | undefined;
}

interface Extent {
  symbol: ImageSymbol;
  end: number;
}

/** The labels that compilers and assemblers make up, such as `.L12`. */
export function isLocalLabel(name: string): boolean {
  return name === '' || name.startsWith('.L') || name.includes('\x01') || name.includes('\x02');
}

/** For each of some addresses in rising order, the next higher one. */
export function nextAddresses(sorted: readonly { address: number }[]): number[] {
  const next = sorted.map(() => Infinity);
  for (let i = sorted.length - 2; i >= 0; i--) {
    next[i] = sorted[i + 1].address > sorted[i].address ? sorted[i + 1].address : next[i + 1];
  }
  return next;
}

/** Lower is better, among names for one address: `_counter` says more than the linker's `__bss_start`. */
function rank({ name, kind }: ImageSymbol): number {
  return (kind === 'function' ? 0 : 2) + (name.startsWith('__') ? 1 : 0);
}

/** Spans in rising order, in which the innermost of nested extents wins. */
function flatten(extents: Extent[]): Span[] {
  const spans: Span[] = [];
  const open: Extent[] = [];
  const closeUpTo = (address: number): void => {
    while (open.length > 0 && open.at(-1)!.end <= address) {
      const { end } = open.pop()!;
      while (open.length > 0 && open.at(-1)!.end <= end) open.pop();
      spans.push({ start: end, symbol: open.at(-1)?.symbol });
    }
  };
  // Of those that start together the best goes last, and so ends up on top.
  extents.reverse().sort((a, b) => a.symbol.address - b.symbol.address || rank(b.symbol) - rank(a.symbol));
  for (const extent of extents) {
    closeUpTo(extent.symbol.address);
    open.push(extent);
    spans.push({ start: extent.symbol.address, symbol: extent.symbol });
  }
  closeUpTo(Infinity);
  return spans;
}

function lookUp(spans: Span[], address: number): ImageSymbol | undefined {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (spans[middle].start <= address) low = middle + 1;
    else high = middle;
  }
  return low > 0 ? spans[low - 1].symbol : undefined;
}

/** Finds symbols by name and by address. */
export class SymbolTable {
  /** In order of address. */
  readonly all: readonly ImageSymbol[];
  private readonly byName = new Map<string, ImageSymbol>();
  /** Functions and objects of known size. They win over the labels inside them. */
  private readonly bodies: Span[];
  private readonly labels: Span[];

  /** Of symbols that share a name or an address, the first is preferred. One with no size reaches to the next. */
  constructor(symbols: Iterable<ImageSymbol> = []) {
    const all = [...symbols];
    for (const symbol of all) if (!this.byName.has(symbol.name)) this.byName.set(symbol.name, symbol);
    this.all = all.sort((a, b) => a.address - b.address);

    const placed = all.filter(({ name, absolute }) => !absolute && !isLocalLabel(name));
    const next = nextAddresses(placed);
    const extents = placed
      .map((symbol, i) => ({ symbol, end: symbol.size === undefined ? next[i] : symbol.address + symbol.size }))
      .filter(({ symbol, end }) => end > symbol.address);
    const isBody = ({ symbol }: Extent): boolean => symbol.size !== undefined && symbol.kind !== 'label';
    this.bodies = flatten(extents.filter(isBody));
    this.labels = flatten(extents.filter((extent) => !isBody(extent)));
  }

  /** The symbol of that name. A C name may be given with or without its leading underscore. */
  find(name: string): ImageSymbol | undefined {
    return this.byName.get(name) ?? this.byName.get(`_${name}`) ?? this.byName.get(name.replace(/^_/, ''));
  }

  /** The symbol that encloses an address. Constants and the compiler's own labels do not count. */
  at(address: number): { symbol: ImageSymbol; offset: number } | undefined {
    const symbol = lookUp(this.bodies, address) ?? lookUp(this.labels, address);
    return symbol && { symbol, offset: address - symbol.address };
  }

  /** An address as `main` or `main+0x12`, safe to print. */
  describe(address: number): string | undefined {
    const found = this.at(address);
    if (!found) return undefined;
    const name = printable(found.symbol.name.replace(/^_(?=.)/s, ''));
    return found.offset === 0 ? name : `${name}+0x${found.offset.toString(16)}`;
  }
}
