import { type Duration, findName, InputError, parseDuration, type Scheduler } from '@h8s/bus';
import type { Mcu, Region } from '@h8s/mcu';
import { type BusSource, type Tap, traceBuses } from './trace-buses';
import { traceInstructions, traceInterrupts, traceIo, tracePower } from './trace-cpu';
import { TRACE_KINDS, type TraceEvent, type TraceKind } from './trace-events';
import { NameFilter } from './trace-filter';
import { Folder } from './trace-folder';

/** What to trace. */
export interface TraceOptions {
  /** What to trace, from `TRACE_KINDS`. */
  kinds: readonly TraceKind[];
  /** Keeps only the instructions at these addresses, and their register accesses. */
  code?: readonly Region[];
  /** Registers, vectors and units to keep. A kind that none of them could match is left whole. */
  only?: readonly string[];
  /** Registers, vectors and units to leave out. */
  skip?: readonly string[];
  /** The window of emulated time, `from` included and `until` not. */
  from?: Duration;
  until?: Duration;
  /** Whether a polling loop's identical reads are given as a count. Default true. */
  fold?: boolean;
  /** While this is true nothing is given out, as suits a debugger that is replaying. */
  muted?: () => boolean;
}

type Stop = () => void;

/** In nanoseconds: longer than any instruction but EEPMOV takes, even on the subclock. */
const LEAD = 1e6;

/** Gives out what a board's chips do from now on, in order of time. It keeps nothing, so its memory is flat. */
export class Tracer {
  private readonly scheduler: Scheduler;
  private readonly sources: BusSource[];
  private readonly taps = new Set<Tap>();
  private readonly kinds: TraceKind[];
  private readonly from: number;
  private readonly until: number;
  private readonly muted: (() => boolean) | undefined;
  private readonly folder: Folder | undefined;
  private stops: Stop[] = [];
  /** For the kinds that slow the CPU, which need not run outside the window. */
  private slowStops: Stop[] | undefined;
  private stopped = false;
  /** No decoder has anything to give before this time. */
  private due = Infinity;
  private lastEdge = 0;
  private draining = false;

  /** `board` is a `Board`, or `{ chips: { mcu } }`. */
  constructor(
    board: { readonly chips: Readonly<Record<string, Mcu>> },
    options: TraceOptions,
    private readonly listener: (event: TraceEvent) => void,
  ) {
    const chips = Object.values(board.chips);
    if (chips.length === 0) throw new InputError('the board has no chip');
    this.scheduler = chips[0].scheduler;
    this.kinds = options.kinds.map((kind) => findName(kind, TRACE_KINDS, 'kind of trace'));
    this.from = parseDuration(options.from ?? 0);
    this.until = options.until === undefined ? Infinity : parseDuration(options.until);
    if (this.until <= this.from) throw new InputError('the trace must end after it starts');
    this.muted = options.muted;
    this.folder = options.fold === false ? undefined : new Folder(listener);
    const { code } = options;
    const shared = {
      names: new NameFilter(chips, options.only, options.skip),
      taps: this.taps,
      wantsCode: (pc: number) => !code || code.some(({ start, length }) => pc >= start && pc < start + length),
      emit: (event: TraceEvent) => this.emit(event),
      beforeEdge: () => this.beforeEdge(),
    };
    this.sources = Object.entries(board.chips).map(([chip, mcu]) => ({ mcu, chip, ...shared }));
    for (const source of this.sources) {
      if (this.kinds.includes('interrupts')) this.stops.push(traceInterrupts(source));
      if (this.kinds.includes('power')) this.stops.push(tracePower(source));
      this.stops.push(traceBuses(source, this.kinds));
    }
    this.followCpu(true);
  }

  /**
   * Optional, between runs: gives out the traffic that is complete, and lets the CPU run at full speed outside the
   * window. The next run must not go past the time returned without another call.
   */
  flush(): number {
    const { now } = this.scheduler;
    if (this.stopped) return Infinity;
    this.drain(now - 1);
    if (now > this.until) this.folder?.flush();
    // The last instruction of a run may reach a register after the run's end, so the CPU is followed from earlier.
    const lead = this.from - LEAD;
    this.followCpu(now >= lead && now < this.until);
    return now < lead ? lead : Infinity;
  }

  /** Gives out what is left. */
  stop(): void {
    if (this.stopped) return;
    const { now } = this.scheduler;
    this.drain(now);
    for (const { decoder } of this.taps) decoder.finish(now);
    this.folder?.flush();
    this.followCpu(false);
    for (const stop of this.stops) stop();
    this.stopped = true;
  }

  private followCpu(wanted: boolean): void {
    if (wanted === (this.slowStops !== undefined)) return;
    for (const stop of this.slowStops ?? []) stop();
    this.slowStops = wanted ? [] : undefined;
    for (const source of wanted ? this.sources : []) {
      if (this.kinds.includes('instructions')) this.slowStops!.push(traceInstructions(source));
      if (this.kinds.includes('io')) this.slowStops!.push(traceIo(source));
    }
  }

  private emit(event: TraceEvent): void {
    const { time } = event;
    if (time > this.due) this.drain(Math.min(time - 1, this.scheduler.nextEvent - 1));
    if (time < this.from || time >= this.until || this.muted?.()) return;
    if (this.folder) this.folder.add(event);
    else this.listener(event);
  }

  private beforeEdge(): void {
    const { now } = this.scheduler;
    // A debugger has gone back in time.
    if (now < this.lastEdge) for (const tap of this.taps) tap.restart();
    this.lastEdge = now;
    if (now > this.due) this.drain(now - 1);
    this.due = Math.min(this.due, now);
  }

  /** Brings the decoders up to `time` together, so that what they give is in order. */
  private drain(time: number): void {
    if (this.draining) return;
    this.draining = true;
    try {
      for (;;) {
        let first: Tap | undefined;
        this.due = Infinity;
        for (const tap of this.taps) if (tap.decoder.due < this.due) this.due = (first = tap).decoder.due;
        if (!first || this.due > time) return;
        first.decoder.advance(this.due);
      }
    } finally {
      this.draining = false;
    }
  }
}
