/** A place in the queue. Only its time changes, so a pending deadline is a number and no closure. */
export interface Slot {
  time: number;
  /** Position in the queue, or -1. */
  index: number;
  /** Breaks ties by age, which is the same in every run and after a restore. */
  readonly order: number;
  fire(): void;
}

const before = (a: Slot, b: Slot): boolean => a.time < b.time || (a.time === b.time && a.order < b.order);

/**
 * The present moment and the deadlines after it, sorted with the earliest last. A board has a few dozen, and most new
 * ones are the earliest, so this is faster than a heap.
 */
export class Timeline {
  // It starts as a double and is then zeroed, or V8 would drop its optimised code after two emulated seconds.
  now = NaN;
  /** The earliest deadline, or Infinity. */
  next = Infinity;
  /** Told when `next` moves earlier, so that a running processor stops in time. */
  onEarlier: (time: number) => void = () => undefined;
  private readonly queue: Slot[] = [];
  private slots = 0;

  constructor() {
    this.now = 0;
  }

  nextOrder(): number {
    return this.slots++;
  }

  /** Moves a slot to `time`; Infinity takes it out of the queue. */
  place(slot: Slot, time: number): void {
    const { queue } = this;
    let { index } = slot;
    if (time === Infinity) {
      if (index < 0) return;
      for (; index + 1 < queue.length; index++) this.put(queue[index + 1], index);
      queue.pop();
      slot.index = -1;
    } else {
      slot.time = time < this.now ? this.now : time;
      if (index < 0) index = queue.push(slot) - 1;
      for (; index > 0 && before(queue[index - 1], slot); index--) this.put(queue[index - 1], index);
      for (; index + 1 < queue.length && before(slot, queue[index + 1]); index++) this.put(queue[index + 1], index);
      this.put(slot, index);
    }
    const previous = this.next;
    this.findNext();
    if (this.next < previous) this.onEarlier(this.next);
  }

  fireNext(): void {
    const slot = this.queue.pop()!;
    slot.index = -1;
    this.now = slot.time;
    this.findNext();
    slot.fire();
  }

  private put(slot: Slot, index: number): void {
    this.queue[index] = slot;
    slot.index = index;
  }

  private findNext(): void {
    const { queue } = this;
    this.next = queue.length > 0 ? queue[queue.length - 1].time : Infinity;
  }
}
