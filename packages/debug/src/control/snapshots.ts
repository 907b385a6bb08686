import type { BoardState } from '@h8s/board';
import { compare, type Moment } from './tape';

export interface Snapshot {
  readonly at: Moment;
  /** How many inputs the board has had. */
  readonly played: number;
  /** Instructions run by all chips, as a measure of what a replay costs. */
  readonly work: number;
  readonly state: BoardState;
}

interface Kept extends Snapshot {
  /** In bytes, apart from `arrays`. */
  readonly size: number;
  readonly arrays: readonly Uint8Array[];
}

/** Byte arrays from this length up are shared between snapshots. */
const SHARED = 256;
// Upper bounds, in bytes, on what V8 spends beyond the data.
const PER_OBJECT = 56;
const PER_VALUE = 24;
const PER_BUFFER = 200;

/** An upper bound on the memory that plain data takes. Large byte arrays go to `arrays` instead, if it is given. */
export function sizeOf(value: unknown, arrays?: Uint8Array[]): number {
  if (typeof value === 'string') return PER_VALUE + 2 * value.length;
  if (typeof value !== 'object' || value === null) return PER_VALUE;
  if (value instanceof Uint8Array) {
    if (!arrays || value.length < SHARED) return PER_BUFFER + value.length;
    arrays.push(value);
    return PER_BUFFER;
  }
  let size = PER_OBJECT;
  for (const part of Object.values(value)) size += sizeOf(part, arrays);
  return size;
}

function equal(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Puts the large byte arrays of `old` in the place of their equals in `fresh`. */
function share(fresh: Record<string, unknown>, old: Record<string, unknown>): void {
  for (const key in fresh) {
    const [mine, theirs] = [fresh[key], old[key]];
    if (typeof mine !== 'object' || typeof theirs !== 'object' || !mine || !theirs || mine === theirs) continue;
    if (!(mine instanceof Uint8Array)) share(mine as typeof fresh, theirs as typeof old);
    else if (mine.length >= SHARED && theirs instanceof Uint8Array && equal(mine, theirs)) fresh[key] = theirs;
  }
}

/** Snapshots in order of time. */
export class Snapshots {
  bytes = 0;
  private readonly kept: Kept[] = [];
  private readonly users = new Map<Uint8Array, number>();

  get all(): readonly Snapshot[] {
    return this.kept;
  }

  /** The latest one that is not after `moment`. */
  upTo(moment: Moment): Snapshot | undefined {
    return this.kept[this.countUpTo(moment) - 1];
  }

  add(snapshot: Snapshot): void {
    const index = this.countUpTo(snapshot.at);
    const { state } = snapshot;
    if (index > 0) share({ state }, { state: this.kept[index - 1].state });
    const arrays: Uint8Array[] = [];
    const size = sizeOf(state, arrays);
    this.kept.splice(index, 0, { ...snapshot, size, arrays });
    this.bytes += size;
    for (const array of arrays) this.use(array, 1);
  }

  remove(unwanted: (snapshot: Snapshot, index: number) => boolean): void {
    for (let index = this.kept.length - 1; index >= 0; index--) {
      if (!unwanted(this.kept[index], index)) continue;
      const [{ size, arrays }] = this.kept.splice(index, 1);
      this.bytes -= size;
      for (const array of arrays) this.use(array, -1);
    }
  }

  /** Removes the one that leaves the smallest gap for its distance from `work`. The first always stays. */
  thin(work: number): void {
    const { kept } = this;
    let [victim, least] = [-1, Infinity];
    for (let index = 1; index < kept.length; index++) {
      const here = kept[index].work;
      const gap = Math.max(kept[index + 1]?.work ?? work, here) - kept[index - 1].work;
      const loss = gap / (Math.abs(work - here) + 1);
      if (loss < least) [victim, least] = [index, loss];
    }
    this.remove((_, index) => index === victim);
  }

  private countUpTo(moment: Moment): number {
    let [low, high] = [0, this.kept.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compare(this.kept[middle].at, moment) <= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private use(array: Uint8Array, change: 1 | -1): void {
    const count = (this.users.get(array) ?? 0) + change;
    if (count === 0) this.users.delete(array);
    else this.users.set(array, count);
    if (count === (change > 0 ? 1 : 0)) this.bytes += change * array.length;
  }
}
