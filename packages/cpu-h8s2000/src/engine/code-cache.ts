import { LONGEST } from '../isa/instruction';
import { Op } from './fast-path';

/** More instructions than any chip of this family holds. Past this the cache starts afresh. */
const MOST_ENTRIES = 0x20000;
/** A power of two. */
const RECENT = 0x8000;
const MOST_TARGETS = 256;

/** A spare register that holds 0, for operands that have none. */
export const ZERO = 8;

/** A pre-decoded instruction. `Op` says what the fields mean for each kind. */
export class Entry {
  op = Op.Empty;
  /** The states, shifted left by `Fuel.Shift`, plus one for the instruction. */
  cost = 0;
  next: Entry = this;
  /** Where a branch or call goes. */
  target: Entry = this;
  /** The ERn that holds the destination, and the left shift that aligns the destination to the top. */
  d = ZERO;
  dShift = 0;
  /** The same for the source. */
  s = ZERO;
  sShift = 0;
  /** Immediate data, a displacement or an address. */
  k = 0;
  /** Ones in the bits that a top-aligned operand takes up. */
  mask = 0;
  step = 0;
  address = 0;
  /** In bytes. */
  length = 0;
  /** Some of the places to which a computed jump or call has gone. */
  targets: Set<Entry> | undefined = undefined;
  isTarget = false;
  /** How many translated regions hold it, and its own `op` while it is the label of one. */
  copies = 0;
  hidden = Op.Empty;

  constructor(address: number) {
    this.address = address;
  }
}

/** Pre-decoded instructions, linked to each other. An address keeps its entry, emptied if stale, until `clear`. */
export class CodeCache {
  /** Hears that an entry which has copies is about to be emptied, or with none, that all are. */
  onStale: ((entry: Entry | undefined) => void) | undefined = undefined;
  /** Stands for an address whose entry the fast path could not find. */
  private readonly unknown = new Entry(-1);
  private readonly nowhere = new Entry(-1);
  /** Entries by the low bits of their address, so that returns and computed jumps seldom need the map. */
  private readonly recent = new Array<Entry>(RECENT).fill(this.nowhere);
  private readonly entries = new Map<number, Entry>();

  get isFull(): boolean {
    return this.entries.size >= MOST_ENTRIES;
  }

  /** The entry for an even address, which is empty at first. */
  at(address: number): Entry {
    const slot = (address >> 1) & (RECENT - 1);
    if (this.recent[slot].address === address) return this.recent[slot];
    let entry = this.entries.get(address);
    if (entry === undefined) this.entries.set(address, (entry = new Entry(address)));
    return (this.recent[slot] = entry);
  }

  /** A quicker `at` for the fast path. Where it fails, it gives an empty entry that is good until the next call. */
  find(address: number): Entry {
    const entry = this.recent[(address >> 1) & (RECENT - 1)];
    if (entry.address === address) return entry;
    this.unknown.address = address;
    return this.unknown;
  }

  /** `at` for a computed jump or call, which remembers it. */
  follow(from: Entry, address: number): Entry {
    const entry = this.at(address);
    if (!entry.isTarget && from.targets!.size < MOST_TARGETS) from.targets!.add(entry);
    entry.isTarget = true;
    return entry;
  }

  /** Empties every entry whose instruction holds the byte at `address`. */
  dropAround(address: number): void {
    for (let start = address & ~1; start > address - LONGEST; start -= 2) {
      const entry = this.entries.get(start);
      if (entry === undefined || start + entry.length <= address) continue;
      if (entry.copies > 0) this.onStale?.(entry);
      entry.op = Op.Empty;
    }
  }

  clear(): void {
    this.onStale?.(undefined);
    for (const address of this.entries.keys()) this.recent[(address >> 1) & (RECENT - 1)] = this.nowhere;
    this.entries.clear();
  }
}
