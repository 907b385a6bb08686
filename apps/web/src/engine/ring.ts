import type { Level } from '@h8s/bus';

/** What a column of pixels holds. Bit 0 is the level as it ends. */
export const COLUMN = { edge: 2, busy: 4, unknown: 8 } as const;

/** The latest edges of one signal, in a fixed amount of memory. Levels alternate, so only times are kept. */
export class EdgeRing {
  /** The level is known from this time on. */
  since = 0;
  private level: Level = 1;
  private readonly times: Float64Array;
  /** Edges are numbered from the first that ever came. */
  private first = 0;
  end = 0;

  constructor(capacity: number) {
    this.times = new Float64Array(capacity);
  }

  restart(time: number, level: Level): void {
    this.first = this.end;
    this.since = time;
    this.level = level;
  }

  push(time: number, level: Level): void {
    if (level === this.level) return;
    if (this.end - this.first === this.times.length) this.since = this.at(this.first++);
    this.times[this.end++ % this.times.length] = time;
    this.level = level;
  }

  /** Forgets what came after `time`, when the signal had `level`. */
  rewind(time: number, level: Level): void {
    if (time < this.since) return this.restart(time, level);
    this.level = this.levelAt(time);
    this.end = this.after(time);
    this.push(time, level);
  }

  at(edge: number): number {
    return this.times[edge % this.times.length];
  }

  /** The number of the first edge that is later than `time`, or `end`. */
  after(time: number): number {
    let [low, high] = [this.first, this.end];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.at(middle) <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  levelBefore(edge: number): Level {
    return (this.level ^ ((this.end - edge) % 2)) as Level;
  }

  levelAt(time: number): Level {
    return this.levelBefore(this.after(time));
  }

  /** The time of the nearest edge that is later than `time`, or earlier if `direction` is -1. */
  neighbour(time: number, direction: 1 | -1): number | undefined {
    const edge = direction > 0 ? this.after(time) : this.after(time - 0.5) - 1;
    return edge >= this.first && edge < this.end ? this.at(edge) : undefined;
  }

  /** A stretch of time as `width` columns, so that drawing costs the same however many edges there are. */
  columns(from: number, span: number, width: number, until: number): Uint8Array {
    const columns = new Uint8Array(width);
    let edge = this.after(from);
    for (let x = 0; x < width; x++) {
      const [left, right] = [from + (span * x) / width, from + (span * (x + 1)) / width];
      const next = edge < this.end && this.at(edge) <= right ? this.after(right) : edge;
      const activity = next === edge ? 0 : next === edge + 1 ? COLUMN.edge : COLUMN.busy;
      columns[x] = right < this.since || left > until ? COLUMN.unknown : activity | this.levelBefore(next);
      edge = next;
    }
    return columns;
  }
}

/** The latest items of a log: at least `capacity` of them, and never twice as many. */
export class Log<Item> {
  items: Item[] = [];

  constructor(private readonly capacity: number) {}

  push(item: Item): void {
    if (this.items.push(item) >= 2 * this.capacity) this.items = this.items.slice(-this.capacity);
  }

  keep(test: (item: Item) => boolean): void {
    this.items = this.items.filter(test);
  }
}
