import { Clock } from './clock';
import { probeTime } from './probe-time';
import { type Duration, formatDuration, parseDuration, parseFrequency } from './quantities';
import { Timeline } from './timeline';

/** Something that executes instructions, and so runs ahead between events. */
export interface Processor {
  /** When its next instruction starts, in nanoseconds; Infinity while it is halted. */
  readonly time: number;
  /**
   * Executes the instructions that start before `until`. It calls `Clock.catchUp` before it touches a device.
   * It is `alone` if there is no other processor, and no wait that depends on being asked after each event.
   */
  run(until: number, alone?: boolean): void;
  /** Called as `runUntil` ends, so that it gives back whatever it has taken over from devices. */
  endRun?(): void;
  /** Called during `run`, to bring its `until` forward. */
  shorten(until: number): void;
  /** Starts to note what it does. The function that it returns stops that, and says in words what was seen. */
  probe?(): () => string;
}

/** A wait in emulated time ran out. The message says what the processors were doing. */
export class TimeoutError extends Error {
  override name = 'TimeoutError';
}

export interface SchedulerOptions {
  /** The rate of `scheduler.clock`, in hertz or as text such as `'20MHz'`. Default 10 MHz. */
  hz?: number | string;
}

/** One timeline in whole nanoseconds, exact for 104 days, with the timers and processors on it. */
export class Scheduler {
  /** A ready-made clock, for a device used on its own. */
  readonly clock: Clock;
  /** A clock whose cycles are nanoseconds, for off-chip parts. */
  readonly nanoseconds: Clock;
  private readonly timeline = new Timeline();
  private readonly processors: Processor[] = [];
  private running: Processor | undefined = undefined;
  private end = Infinity;
  private busy = false;
  private stopped = false;
  private done: (() => boolean) | undefined = undefined;
  /** Whether nothing but asking `done` will find the end of the wait. */
  private polling = false;

  constructor({ hz = 10_000_000 }: SchedulerOptions = {}) {
    this.clock = this.createClock(typeof hz === 'string' ? parseFrequency(hz) : hz);
    this.nanoseconds = this.createClock(1e9);
    this.timeline.onEarlier = (time) => {
      if (this.running !== undefined) this.running.shorten(time);
    };
  }

  /** The present moment, in nanoseconds. */
  get now(): number {
    return this.timeline.now;
  }

  /** The earliest pending deadline, or Infinity. */
  get nextEvent(): number {
    return this.timeline.next;
  }

  createClock(hz: number): Clock {
    return new Clock(this.timeline, hz);
  }

  addProcessor(processor: Processor): void {
    this.processors.push(processor);
  }

  /** Runs for a number of cycles of `scheduler.clock`. Returns false if `stop` cut the run short. */
  advance(cycles: number): boolean {
    return this.runUntil(this.clock.timeOf(this.clock.cycles + cycles));
  }

  /** Runs for a duration, such as `'20ms'`. Returns false if `stop` cut the run short. */
  runFor(duration: Duration): boolean {
    return this.runUntil(this.now + parseDuration(duration));
  }

  /**
   * Fires every event up to and including `time`, and runs every instruction that starts before it. An instruction
   * is never cut, so `now` ends a few states late if the last one touched a register. Returns false if `stop` was called.
   */
  runUntil(time: number): boolean {
    if (this.busy) throw new Error('the scheduler is already running: a listener or timer cannot wait');
    if (Number.isNaN(time)) throw new RangeError('the time to run until is not a number');
    this.busy = true;
    this.stopped = false;
    this.end = Math.ceil(time);
    try {
      while (this.step()) if (this.done !== undefined && this.done()) this.stop();
    } finally {
      this.busy = false;
      this.running = undefined;
      for (const processor of this.processors) processor.endRun?.();
    }
    return !this.stopped;
  }

  /**
   * Runs until `done` is true, or throws a `TimeoutError` that names `what` was awaited. `done` is asked after every
   * event and every stretch of instructions; a listener that calls `stop` makes the wait end on the very instruction.
   * `stops` promises that one does so whenever `done` comes true, which lets firmware with fast timers run faster.
   */
  waitFor(what: string, within: Duration, done: () => boolean, { stops = false } = {}): void {
    const length = parseDuration(within);
    const deadline = this.now + length;
    if (this.runWhileNot(done, deadline - probeTime(length), stops)) return;
    const probes = this.processors.flatMap((processor) => processor.probe?.() ?? []);
    let seen: string[];
    try {
      if (this.runWhileNot(done, deadline, stops)) return;
    } finally {
      seen = probes.map((finish) => finish());
    }
    throw new TimeoutError([`waited ${formatDuration(length)} for ${what}`, ...seen].join('\n'));
  }

  /** Ends the present run as if it had been asked to run until now. */
  stop(): void {
    this.stopped = true;
    this.end = this.now;
    this.running?.shorten(this.now);
  }

  /** Makes a running processor look again at who is next. Call it when another processor wakes. */
  reschedule(): void {
    this.running?.shorten(this.now);
  }

  /** Sets the present moment for a restore. Restore every clock and component after it. */
  restore(now: number): void {
    this.timeline.now = now;
  }

  private runWhileNot(done: () => boolean, time: number, stops: boolean): boolean {
    const { done: outer, polling } = this;
    this.done = done;
    this.polling = !stops;
    try {
      while (!done()) if (this.runUntil(time)) return false;
      return true;
    } finally {
      this.done = outer;
      this.polling = polling;
    }
  }

  private step(): boolean {
    const { timeline, processors } = this;
    // The processor furthest behind goes next, and the older of two wins a tie.
    let first: Processor | undefined;
    let start = Infinity;
    let rival = Infinity;
    for (let i = 0; i < processors.length; i++) {
      const { time } = processors[i];
      if (time < start) {
        rival = start;
        start = time;
        first = processors[i];
      } else if (time < rival) rival = time + 1;
    }
    const end = this.end > timeline.now ? this.end : timeline.now;
    const { next } = timeline;
    if (next <= start && next <= end && next !== Infinity) {
      timeline.fireNext();
    } else if (first !== undefined && start < end) {
      if (start > timeline.now) timeline.now = start;
      this.running = first;
      const until = next < end ? next : end;
      first.run(rival < until ? rival : until, processors.length === 1 && !this.polling);
      this.running = undefined;
    } else {
      if (end !== Infinity) timeline.now = end;
      return false;
    }
    return true;
  }
}
