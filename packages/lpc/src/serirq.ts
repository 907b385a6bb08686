import type { Level, Pin } from '@h8s/bus';
import { CLKRUN_CLOCKS } from './assumptions';
import { RELEASED } from './host-interrupts';
import type { Registers } from './registers';

// How long SERIRQ is low in each kind of frame (manual 15.4.5).
const QUIET_STOP = 2;
const START = 4;

/** Clocks from the recovery of the start frame to the sample of slot 0, and from each slot to the next. */
const FIRST_SAMPLE = 2;
const SLOT_CLOCKS = 3;
const SLOT_COUNT = 16;

export interface SerirqState {
  /** `stop` is the turn-around clock of the stop frame. */
  phase: 'idle' | 'start' | 'slots' | 'stop';
  /** Clocks since the start frame; while CLKREQ is 1, since the request. */
  clocks: number;
  /** For how many clocks SERIRQ has been low. */
  low: number;
  requested: number;
  levels: number;
  /** The levels that the host was last sent. */
  sent: number;
  /** The slots that have changed since, even if they have changed back. */
  changed: number;
  /** Whether quiet mode has a cycle to ask for. */
  asking: boolean;
}

export function idleSerirq(): SerirqState {
  return {
    phase: 'idle',
    clocks: 0,
    low: 0,
    requested: 0,
    levels: RELEASED,
    sent: RELEASED,
    changed: 0,
    asking: false,
  };
}

/** Sends the slot levels on SERIRQ, and asks for LCLK on CLKRUN. It samples as LCLK rises and drives as it falls. */
export class Serirq {
  constructor(
    private readonly reg: Registers,
    private readonly serirq: Pin,
    private readonly clkrun: Pin,
    private readonly owner: () => SerirqState,
  ) {}

  /** Takes the present requests and their levels. */
  offer(requested: number, levels: number): void {
    const state = this.owner();
    const changed = levels ^ state.levels;
    const cleared = state.requested & ~requested;
    if (changed & ~cleared || (cleared && (this.reg.SIRQCR0.SELREQ || requested === 0))) state.asking = true;
    state.changed |= changed;
    state.requested = requested;
    state.levels = levels;
    this.askForClock();
  }

  /** The host holds CLKRUN low while LCLK runs, so a high CLKRUN means a stopped clock (manual 15.4.6). */
  askForClock(): void {
    const state = this.owner();
    const { HICR1 } = this.reg;
    if (!this.wantsCycle(state) || HICR1.CLKREQ || this.serirq.output === 0 || this.clkrun.level === 0) return;
    HICR1.CLKREQ = 1;
    state.clocks = 0;
    this.clkrun.drive(0);
  }

  rise(): void {
    const state = this.owner();
    const { low, phase } = state;
    state.clocks++;
    if (this.serirq.level === 0) {
      state.low++;
      if (phase === 'idle' || phase === 'stop') state.phase = 'start';
    } else {
      state.low = 0;
      if (low >= START) {
        state.phase = 'slots';
        state.clocks = 0;
        state.asking = false;
      } else if (low >= QUIET_STOP) {
        state.phase = 'stop';
        this.reg.SIRQCR0.QC = low === QUIET_STOP ? 1 : 0;
      } else if (phase !== 'slots') state.phase = 'idle';
    }
    this.reg.HICR1.IRQBSY = state.phase === 'idle' ? 0 : 1;
  }

  fall(): void {
    const state = this.owner();
    const { HICR1 } = this.reg;
    if (state.clocks >= CLKRUN_CLOCKS || state.phase !== 'idle') HICR1.CLKREQ = 0;
    if (state.phase === 'slots') this.serirq.drive(this.slotOutput(state));
    else this.serirq.drive(this.wantsCycle(state) && !HICR1.CLKREQ ? 0 : null);
    if (!HICR1.CLKREQ) this.clkrun.release();
  }

  /** Leaves any cycle, forgets what was sent, and lets go of the pins. */
  clear(): void {
    Object.assign(this.owner(), idleSerirq());
    this.reg.HICR1.CLKREQ = this.reg.HICR1.IRQBSY = 0;
    this.serirq.release();
    this.clkrun.release();
  }

  private wantsCycle({ asking, phase }: SerirqState): boolean {
    return asking && phase === 'idle' && this.reg.SIRQCR0.QC === 1;
  }

  private slotOutput(state: SerirqState): Level | null {
    // Whoever drove a sample low drives its recovery high.
    if (this.serirq.output === 0) return 1;
    const slot = (state.clocks + 1 - FIRST_SAMPLE) / SLOT_CLOCKS;
    if (!Number.isInteger(slot) || slot >= SLOT_COUNT) return null;
    const mask = 1 << slot;
    // A pulse shorter than a cycle goes out as two changes in turn, so that the host misses no edge.
    state.sent ^= state.changed & mask;
    if ((state.sent ^ state.levels) & mask) state.asking = true;
    else state.changed &= ~mask;
    return state.sent & mask ? null : 0;
  }
}
