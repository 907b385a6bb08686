import type { Level } from '@h8s/bus';

/** Something seen on a bus. Times are in nanoseconds. */
export interface Decoded {
  start: number;
  end: number;
  /** In a few words, with no character that is unsafe to print. */
  label: string;
}

/**
 * Turns the timed edges of some wires, live or recorded, into what they carry. Edges at one time count as one change,
 * whatever their order, so an item is given out only once a later edge, `advance` or `finish` has come.
 */
export abstract class Decoder<Wire extends string = string, Item extends Decoded = Decoded> {
  /** Bit n is the level of wire n. */
  private settled = -1;
  private latest = -1;
  private changedAt = Infinity;
  private readonly listener: (item: Decoded) => void;
  /** @internal When `expire` is to be called, if no edge comes first. */
  protected deadline = Infinity;

  constructor(
    /** The names that `edge` takes. Each wire is high at first. */
    readonly wires: readonly Wire[],
    listener: (item: Item) => void,
  ) {
    this.listener = listener as (item: Decoded) => void;
  }

  /** @internal The earliest time at which `advance` could give something out, or Infinity. */
  get due(): number {
    return Math.min(this.changedAt, this.deadline);
  }

  /** Forgets anything half decoded, and takes these levels with no edge. Time may then start again anywhere. */
  start(levels: Partial<Record<Wire, Level>> = {}): void {
    this.latest = this.settled = this.wires.reduce((all, wire, n) => (levels[wire] === 0 ? all & ~(1 << n) : all), -1);
    this.changedAt = Infinity;
    this.forget();
  }

  /** A wire takes a level. Times are whole nanoseconds, and never go back. */
  edge(time: number, wire: Wire, level: Level): void {
    const index = this.wires.indexOf(wire);
    if (index < 0) throw new RangeError(`the wires are ${this.wires.join(', ')}, and not ${wire}`);
    this.advance(time - 1);
    this.latest = level ? this.latest | (1 << index) : this.latest & ~(1 << index);
    this.changedAt = time;
  }

  /** Every edge up to and including `time` has been given. */
  advance(time: number): void {
    for (let { due } = this; due <= time && due !== Infinity; { due } = this) {
      if (due < this.changedAt) this.expire(due, this.settled);
      else {
        const before = this.settled;
        this.settled = this.latest;
        this.changedAt = Infinity;
        if (before !== this.settled) this.change(due, before, this.settled);
      }
    }
  }

  /** The record ends at `time`. */
  finish(time: number): void {
    this.advance(time);
  }

  /** @internal */
  protected emit(item: Item): void {
    this.listener(item);
  }

  /** @internal */
  protected get levels(): number {
    return this.settled;
  }

  /** @internal */
  protected abstract change(time: number, before: number, after: number): void;

  /** @internal It must move `deadline` on. */
  protected expire(time: number, levels: number): void;
  /** @internal */
  protected expire(): void {
    this.deadline = Infinity;
  }

  /** @internal */
  protected abstract forget(): void;
}

/** 1 if `bits` holds an odd number of ones. */
export function parityOf(bits: number): number {
  let parity = 0;
  for (; bits > 0; bits >>= 1) parity ^= bits & 1;
  return parity;
}
