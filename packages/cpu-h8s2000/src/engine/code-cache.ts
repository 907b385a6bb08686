import { LONGEST } from '../isa/instruction';

/** The cache has one entry for each word of a window this large. Addresses a window apart share an entry. */
export const WINDOW = 0x40000;

/** An entry is this many integers; `fast-path.ts` lays them out. The first is the address, and the second is 0 when empty. */
export const ENTRY_SIZE = 8;

/** Pre-decoded instructions, direct-mapped by address. Only entries that are used take up real memory. */
export class CodeCache {
  readonly entries = new Int32Array((WINDOW / 2) * ENTRY_SIZE);

  /** Where the entry for the even `address` starts. */
  static indexOf(address: number): number {
    return (address & (WINDOW - 2)) * (ENTRY_SIZE / 2);
  }

  /** Forgets every instruction that could hold the byte at `address`. */
  dropAround(address: number): void {
    for (let start = address & ~1; start > address - LONGEST; start -= 2) {
      const index = CodeCache.indexOf(start);
      if (this.entries[index] === start) this.entries[index + 1] = 0;
    }
  }

  /** Forgets the instructions that start in a range within one window. */
  dropRange(start: number, length: number): void {
    const index = CodeCache.indexOf(start);
    this.entries.fill(0, index, index + length * (ENTRY_SIZE / 2));
  }
}
