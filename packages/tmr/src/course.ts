import type { Level } from '@h8s/bus';

// What a match does to the output, as OS codes it. Of two in one state, the higher code wins.
const KEEP = 0;
const TOGGLE = 3;

export function act(action: number, level: Level): Level {
  if (action === KEEP) return level;
  return (action === TOGGLE ? level ^ 1 : action - 1) as Level;
}

/**
 * What a counter, its two comparators and its output will do if left alone, in closed form. The counter runs from
 * `from` to its first clear or wrap, and then in equal laps from 0. A match fires as it leaves the value, so match k
 * of a value has happened once `countsUntil(value, k)` counts have. It is a scratch pad, and no part of the state.
 */
export class Course {
  /** The greatest value that the comparators see: H'FF also for the lower byte of a 16-bit counter. */
  mask = 0xff;
  a = 0;
  b = 0;
  private from = 0;
  private sizeMask = 0xff;
  private firstLap = 0;
  private lap = 0;
  private actionA = KEEP;
  private actionB = KEEP;
  private level: Level = 0;

  /** The counter holds `from`, wraps after `sizeMask`, and goes to 0 after `top`. */
  setCounter(from: number, sizeMask: number, top: number): void {
    this.from = from;
    this.sizeMask = sizeMask;
    this.firstLap = ((top - from) & sizeMask) + 1;
    this.lap = top + 1;
  }

  setComparators(mask: number, a: number, b: number, os: number, level: Level): void {
    this.mask = mask;
    this.a = a;
    this.b = b;
    this.actionA = a === b ? Math.max(os & 3, os >> 2) : os & 3;
    this.actionB = a === b ? KEEP : os >> 2;
    this.level = level;
  }

  valueAfter(counts: number): number {
    return counts < this.firstLap ? (this.from + counts) & this.sizeMask : (counts - this.firstLap) % this.lap;
  }

  matches(value: number, counts: number): number {
    const { from, firstLap, lap } = this;
    if (counts <= firstLap) return this.passes(value, from, counts);
    const laps = Math.floor((counts - firstLap) / lap);
    const rest = counts - firstLap - laps * lap;
    return this.passes(value, from, firstLap) + laps * this.passes(value, 0, lap) + this.passes(value, 0, rest);
  }

  /** `match` counts from 1. Infinity if it never comes. */
  countsUntil(value: number, match = 1): number {
    const { from, firstLap, lap, mask } = this;
    const direct = ((value - from) & mask) + 1 + (match - 1) * (mask + 1);
    if (direct <= firstLap) return direct;
    const perLap = this.passes(value, 0, lap);
    if (perLap === 0) return Infinity;
    const before = match - 1 - this.passes(value, from, firstLap);
    const laps = Math.floor(before / perLap);
    return firstLap + laps * lap + (before - laps * perLap) * (mask + 1) + value + 1;
  }

  /** The counts until the upper byte of a 16-bit counter may change. */
  countsUntilCarry(): number {
    return Math.min(0x100 - (this.from & 0xff), this.firstLap);
  }

  levelAfter(counts: number): Level {
    const { a, b, actionA, actionB } = this;
    // The last match that forces a level decides, and then the toggles since.
    const forcedA = this.lastForcing(a, actionA, counts);
    const forcedB = this.lastForcing(b, actionB, counts);
    const since = Math.max(forcedA, forcedB);
    let level: number = since === 0 ? this.level : act(forcedA > forcedB ? actionA : actionB, 0);
    if (actionA === TOGGLE) level ^= this.matches(a, counts) - this.matches(a, since);
    if (actionB === TOGGLE) level ^= this.matches(b, counts) - this.matches(b, since);
    return (level & 1) as Level;
  }

  countsUntilEdge(): number {
    const { level } = this;
    return Math.min(
      act(this.actionA, level) === level ? Infinity : this.countsUntil(this.a),
      act(this.actionB, level) === level ? Infinity : this.countsUntil(this.b),
    );
  }

  /** The share of counts with the output high once it has settled. Two laps hold a whole period, toggles included. */
  duty(): number {
    const { a, b, lap } = this;
    const start = this.firstLap + lap;
    const end = start + 2 * lap;
    let high = 0;
    for (let at = start; at < end;) {
      const nextA = this.countsUntil(a, this.matches(a, at) + 1);
      const nextB = this.countsUntil(b, this.matches(b, at) + 1);
      const next = Math.min(nextA, nextB, end);
      high += (next - at) * this.levelAfter(at);
      at = next;
    }
    return high / (2 * lap);
  }

  /** How often a counter leaves `value` in `counts` counts from `from`, with no clear on the way. */
  private passes(value: number, from: number, counts: number): number {
    const { mask } = this;
    return (counts + mask - ((value - from) & mask)) >> (mask === 0xff ? 8 : 16);
  }

  /** The count, within `counts`, of the last match of `value` if its action is to drive 0 or 1; otherwise 0. */
  private lastForcing(value: number, action: number, counts: number): number {
    if (action === KEEP || action === TOGGLE) return 0;
    const matches = this.matches(value, counts);
    return matches && this.countsUntil(value, matches);
  }
}
