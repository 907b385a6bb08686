import { Component, type Level, Pin, type Scheduler } from '@h8s/bus';

/** How long a measurement lasts, and how often a driver that states its duty is asked for it, in nanoseconds. */
const WINDOW = 50_000_000;

interface Meter {
  /** The share of time that the input was high, as last found. */
  duty: number;
  level: Level;
  openedAt: number;
  changedAt: number;
  /** Time spent high since `openedAt`. */
  high: number;
  edges: number;
  edgesBefore: number;
  /** The time, and `high` by then, at the first and last rise of this window; -1 if there was none. */
  firstRise: number;
  highAtFirstRise: number;
  lastRise: number;
  highAtLastRise: number;
}

function newWindow(now: number): Omit<Meter, 'duty' | 'level' | 'edgesBefore'> {
  const rises = { firstRise: -1, highAtFirstRise: 0, lastRise: -1, highAtLastRise: 0 };
  return { openedAt: now, changedAt: now, high: 0, edges: 0, ...rises };
}

/**
 * A part that responds to the duty of its input, at the least cost. A steady level is listened to and schedules
 * nothing. A driver that states its duty is asked once a window and not listened to, so its edges are never made. Any
 * other waveform is measured.
 */
export abstract class PwmLoad<Own extends object> extends Component<Own & { meter: Meter }> {
  /** @internal */
  protected readonly input = new Pin({ onEdge: (level) => this.onEdge(level) });
  private readonly window = this.timer('window', () => this.closeWindow());

  /** The input counts as `duty` until the first window closes. */
  constructor(scheduler: Scheduler, state: Own, duty: number) {
    const meter: Meter = { duty, level: 1, edgesBefore: 0, ...newWindow(scheduler.now) };
    super(scheduler.nanoseconds, { ...state, meter });
    this.window.after(WINDOW);
  }

  /** @internal Called when `state.meter.duty` has changed. */
  protected dutyChanged?(): void;

  /** @internal Whether the input has been pulsing, rather than steady or switched now and then. */
  protected get pulsing(): boolean {
    const { edgesBefore, edges } = this.state.meter;
    return this.input.listening && edgesBefore > 2 && edgesBefore + edges > 3;
  }

  private onEdge(level: Level): void {
    if (this.takeStatedDuty()) return;
    const { meter } = this.state;
    const { now } = this.clock;
    if (this.window.deadline === Infinity) this.openWindow();
    if (meter.level) meter.high += now - meter.changedAt;
    meter.level = level;
    meter.changedAt = now;
    meter.edges++;
    if (!level) return;
    meter.lastRise = now;
    meter.highAtLastRise = meter.high;
    if (meter.firstRise >= 0) return;
    meter.firstRise = now;
    meter.highAtFirstRise = meter.high;
  }

  private takeStatedDuty(): boolean {
    const { duty } = this.input;
    if (duty === undefined || duty <= 0 || duty >= 1) return false;
    this.window.after(WINDOW);
    this.input.listening = false;
    this.setDuty(duty);
    return true;
  }

  private openWindow(): void {
    Object.assign(this.state.meter, newWindow(this.clock.now));
    this.window.after(WINDOW);
  }

  private closeWindow(): void {
    if (this.takeStatedDuty()) return;
    const { meter } = this.state;
    if (!this.input.listening) {
      this.input.listening = true;
      meter.level = this.input.level;
      meter.edges = 0;
    }
    meter.edgesBefore = meter.edges;
    if (meter.edges === 0) return this.setDuty(meter.level);
    const { now } = this.clock;
    // Whole periods give the exact duty, wherever the window cuts them.
    const duty =
      meter.lastRise > meter.firstRise
        ? (meter.highAtLastRise - meter.highAtFirstRise) / (meter.lastRise - meter.firstRise)
        : (meter.high + meter.level * (now - meter.changedAt)) / (now - meter.openedAt);
    this.openWindow();
    this.setDuty(duty);
  }

  private setDuty(duty: number): void {
    if (duty === this.state.meter.duty) return;
    this.state.meter.duty = duty;
    this.dutyChanged?.();
  }
}
