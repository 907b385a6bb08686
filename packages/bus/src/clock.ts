import { Listeners } from './listeners';
import { Rate } from './rate';
import type { Slot, Timeline } from './timeline';

/** One deadline, counted in the cycles of its clock. It waits while that clock is stopped. */
export interface Timer {
  /** The cycle at which it fires, or Infinity. */
  readonly deadline: number;
  /** Fires once `cycle` cycles are complete, in place of any earlier request. Infinity cancels. */
  at(cycle: number): void;
  after(cycles: number): void;
  cancel(): void;
}

/** A clock as plain data. */
export interface ClockState {
  hz: number;
  divider: number;
  /** The clock's count when its rate was last set. */
  base: number;
  /** The oscillator's count at that moment. */
  origin: number;
}

class ClockTimer implements Timer, Slot {
  deadline = Infinity;
  time = Infinity;
  index = -1;
  readonly order: number;

  constructor(
    private readonly timeline: Timeline,
    private readonly clock: Clock,
    private readonly action: () => void,
  ) {
    this.order = timeline.nextOrder();
  }

  at(cycle: number): void {
    if (cycle === this.deadline) return;
    this.deadline = cycle;
    this.place();
  }

  after(cycles: number): void {
    this.at(this.clock.cycles + cycles);
  }

  cancel(): void {
    this.at(Infinity);
  }

  place(): void {
    this.timeline.place(this, this.clock.timeOf(this.deadline));
  }

  fire(): void {
    this.deadline = Infinity;
    this.action();
  }
}

/** Counts whole cycles on the scheduler's timeline. Its owner can stop it or move it to another rate. */
export class Clock {
  private rate: Rate | undefined = undefined;
  private divider = 1;
  private base = 0;
  private origin = 0;
  private readonly timers: ClockTimer[] = [];
  private readonly rateListeners = new Listeners();
  // The rest follow from those. They start as doubles, or V8 would drop its optimised code as each passed 2 ** 31.
  private hertz = 0;
  /** The length of a cycle if that is whole nanoseconds, and otherwise 0; and then the time of the count `base`. */
  private period = NaN;
  private baseTime = NaN;
  /** The count as it was last worked out, and for what time. A device asks for it several times in one access. */
  private counted = NaN;
  private countedAt = NaN;

  /** @internal Use `Scheduler.createClock`. */
  constructor(
    private readonly timeline: Timeline,
    hz: number,
  ) {
    this.apply(this.rateOf(hz), 1, 0, 0);
  }

  /** Cycles a second at present; 0 while stopped. */
  get hz(): number {
    return this.hertz;
  }

  /** The timeline's present moment, in nanoseconds. */
  get now(): number {
    return this.timeline.now;
  }

  /** Cycles completed so far, which is also the number of the cycle in progress. */
  get cycles(): number {
    const { now } = this.timeline;
    if (now !== this.countedAt) {
      this.counted = this.cyclesAt(now);
      this.countedAt = now;
    }
    return this.counted;
  }

  /** Cycles completed at a finite `time`, if the rate stays as it is. */
  cyclesAt(time: number): number {
    const { period } = this;
    return period > 0 ? this.base + Math.floor((time - this.baseTime) / period) : this.cyclesByRate(time);
  }

  /** When `cycle` cycles will be complete, if the rate stays as it is. Infinity while stopped. */
  timeOf(cycle: number): number {
    const { period } = this;
    return period > 0 ? this.baseTime + (cycle - this.base) * period : this.timeByRate(cycle);
  }

  /** Goes on from the present count at `hz / divider`; 0 stops the clock. Pending timers follow. */
  setRate(hz: number, divider = 1): void {
    if (hz === (this.rate?.hz ?? 0) && (hz === 0 || divider === this.divider)) return;
    this.rateListeners.emit();
    const base = this.cycles;
    const rate = this.rateOf(hz);
    this.apply(rate, divider, base, rate ? rate.cyclesAt(this.timeline.now) : 0);
  }

  /** Calls `listener` whenever `setRate` is about to change the rate. */
  onRateChange(listener: () => void): void {
    this.rateListeners.add(listener);
  }

  /** Another clock on the same timeline, which runs and stops on its own. */
  derive(hz: number): Clock {
    return new Clock(this.timeline, hz);
  }

  createTimer(action: () => void): Timer {
    const timer = new ClockTimer(this.timeline, this, action);
    this.timers.push(timer);
    return timer;
  }

  /** For a processor that has run ahead: fires all that is due up to `cycle`, and makes that the present. */
  catchUp(cycle: number): void {
    const { timeline } = this;
    const goal = this.timeOf(cycle);
    if (timeline.next <= goal) this.fireUpTo(cycle);
    else if (goal > timeline.now) timeline.now = goal;
  }

  save(): ClockState {
    return { hz: this.rate?.hz ?? 0, divider: this.divider, base: this.base, origin: this.origin };
  }

  restore({ hz, divider, base, origin }: ClockState): void {
    this.apply(this.rateOf(hz), divider, base, origin);
  }

  private fireUpTo(cycle: number): void {
    const { timeline } = this;
    // An event may change this clock's rate, so the goal is worked out anew after each.
    for (let goal = this.timeOf(cycle); goal !== Infinity; goal = this.timeOf(cycle)) {
      if (timeline.next > goal) {
        if (goal > timeline.now) timeline.now = goal;
        return;
      }
      timeline.fireNext();
    }
  }

  private cyclesByRate(time: number): number {
    return this.rate ? this.base + Math.floor((this.rate.cyclesAt(time) - this.origin) / this.divider) : this.base;
  }

  private timeByRate(cycle: number): number {
    if (!this.rate || cycle === Infinity) return Infinity;
    return this.rate.timeOf(this.origin + (cycle - this.base) * this.divider);
  }

  private rateOf(hz: number): Rate | undefined {
    if (hz === 0) return undefined;
    return hz === this.rate?.hz ? this.rate : new Rate(hz);
  }

  private apply(rate: Rate | undefined, divider: number, base: number, origin: number): void {
    this.rate = rate;
    this.divider = divider;
    this.base = base;
    this.origin = origin;
    this.hertz = rate ? rate.hz / divider : 0;
    this.period = (rate?.wholePeriod ?? 0) * divider;
    this.baseTime = rate?.timeOf(origin) ?? 0;
    this.countedAt = NaN;
    for (const timer of this.timers) timer.place();
  }
}
