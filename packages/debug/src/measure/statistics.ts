import type { Mcu } from '@h8s/mcu';
import { followHandlers, type Span } from './handlers';

/** Watching for SP to be set slows the CPU, so it is given up after this many instructions. */
const START_UP = 10_000;

/** How one vector has been served. */
export interface VectorStatistics {
  vector: number;
  name: string;
  count: number;
  /** From the request to the handler's first instruction. Null for a reset or a trap. */
  worstLatency: Span | null;
  /** From that instruction to the end of RTE, with any handlers nested in it. Null until one has returned. */
  worstDuration: Span | null;
}

/** What `Statistics` has found, as plain data. */
export interface StatisticsReport {
  /** The vectors that were taken, in order. */
  interrupts: VectorStatistics[];
  /** The lowest address that the stack pointer held. Null until the firmware has set it. */
  lowestStack: number | null;
  /**
   * How many bytes that is below the first value that the firmware gave SP. If that was not seen, as after a snapshot,
   * it is counted from the top of the RAM that holds the stack. Null if neither is known.
   */
  stackDepth: number | null;
  /** Nanoseconds in each mode that the chip spent time in. */
  powerModes: Partial<Record<Mcu['powerMode'], number>>;
}

/** Each part is the worst on its own, as the CPU's speed may vary. */
function worse(worst: Span | null, span: Span): Span {
  if (worst && worst.states >= span.states && worst.time >= span.time) return worst;
  return { states: Math.max(span.states, worst?.states ?? 0), time: Math.max(span.time, worst?.time ?? 0) };
}

/**
 * Measures interrupts, the stack and power modes from now on, with the CPU at its full speed. Time that a debugger goes
 * over again counts once. It takes over `Cpu.lowestStack`, so have one at a time on a chip.
 */
export class Statistics {
  private readonly vectors: VectorStatistics[] = [];
  private readonly powerModes: StatisticsReport['powerModes'] = {};
  private lowestStack = Infinity;
  private firstStack: number | undefined;
  private stops: (() => void)[];
  private mode: Mcu['powerMode'];
  private since: number;
  private lastEntry = -1;

  constructor(private readonly mcu: Mcu) {
    this.mode = mcu.powerMode;
    this.since = mcu.scheduler.now;
    mcu.cpu.lowestStack = Infinity;
    this.stops = [
      () => (mcu.cpu.lowestStack = 0),
      mcu.onPowerMode(() => this.countTime()),
      followHandlers(
        mcu,
        {
          entered: (vector, { states }, latency) => {
            if (states <= this.lastEntry) return;
            this.lastEntry = states;
            const row = this.row(vector);
            row.count++;
            if (latency) row.worstLatency = worse(row.worstLatency, latency);
          },
          returned: (vector, _, duration) => {
            const row = this.row(vector);
            row.worstDuration = worse(row.worstDuration, duration);
          },
        },
        { mayLag: true },
      ),
    ];
    if (mcu.cpu.instructions === 0) this.stops.push(this.awaitFirstStack());
  }

  /** The figures so far. */
  report(): StatisticsReport {
    this.countToPresent();
    const lowestStack = this.lowestStack < 2 ** 24 ? this.lowestStack : null;
    return {
      interrupts: this.vectors.flatMap((row) => ({ ...row })),
      lowestStack,
      stackDepth: lowestStack === null ? null : this.depthOf(lowestStack),
      powerModes: { ...this.powerModes },
    };
  }

  /** Stops measuring. The figures can still be read. */
  stop(): void {
    this.countToPresent();
    for (const stop of this.stops) stop();
    this.stops = [];
  }

  private awaitFirstStack(): () => void {
    const { cpu } = this.mcu;
    const stop = this.mcu.observe({
      instruction: () => {
        if (cpu.lowestStack < 2 ** 24) this.firstStack = cpu.lowestStack;
        if (this.firstStack !== undefined || cpu.instructions > START_UP) stop();
      },
    });
    return stop;
  }

  private depthOf(lowest: number): number | null {
    if (this.firstStack !== undefined) return this.firstStack - lowest;
    const ram = this.mcu.regions.find(({ start, length }) => start > 0 && lowest >= start && lowest <= start + length);
    return ram ? ram.start + ram.length - lowest : null;
  }

  private row(vector: number): VectorStatistics {
    return (this.vectors[vector] ??= {
      vector,
      name: this.mcu.vectorName(vector),
      count: 0,
      worstLatency: null,
      worstDuration: null,
    });
  }

  private countToPresent(): void {
    if (this.stops.length === 0) return;
    this.countTime();
    this.lowestStack = this.mcu.cpu.lowestStack;
  }

  private countTime(): void {
    const { powerModes, mode, mcu } = this;
    const { now } = mcu.scheduler;
    if (now > this.since) {
      powerModes[mode] = (powerModes[mode] ?? 0) + now - this.since;
      this.since = now;
    }
    this.mode = mcu.powerMode;
  }
}
