import type { Clock, Level, Pin } from '@h8s/bus';
import type { Lpc } from '@h8s/lpc';
import { LCLK_PERIOD } from './assumptions';
import { type BusState, type Cycle, NO_ANSWER, PortBus } from './port-bus';

const HALF_PERIOD = LCLK_PERIOD / 2;
/** LFRAME rises this long after the edge that samples it, as a PCI output does. */
const LFRAME_HOLD = 7;

const LAST_ADDRESS = 6;
/** Clocks with no sync before the host aborts, and clocks of LFRAME that make the abort. */
const SYNC_PATIENCE = 3;
const ABORT_CLOCKS = 4;
/** Idle clocks before LCLK stops. */
const RUN_ON = 4;

// The clocks of a SERIRQ cycle, counted from 1 (manual 15.4.5): 17 slots, and one idle clock before the stop frame.
const START_CLOCKS = 4;
const FIRST_SAMPLE = 7;
const STOP = FIRST_SAMPLE + 17 * 3 + 1;

export type BusPins = Readonly<
  Record<'LAD0' | 'LAD1' | 'LAD2' | 'LAD3' | 'LFRAME' | 'LCLK' | 'SERIRQ' | 'CLKRUN', Pin>
>;

interface State extends BusState {
  /** What the timer does next. */
  next: 'stopped' | 'fall' | 'rise' | 'hold';
  idleClocks: number;
  held: boolean;
  /** The field of the I/O cycle, and the clock within it from 1. */
  field: 'idle' | 'request' | 'sync' | 'reply' | 'abort';
  count: number;
  data: number;
  /** The clock of the SERIRQ cycle, or 0. */
  serirqClock: number;
  serirqWanted: boolean;
  levels: number;
}

/** Drives LCLK, LFRAME, LAD and SERIRQ. Outputs change as LCLK falls, and inputs are sampled as it rises. */
export class PinBus extends PortBus<State> {
  private readonly lad: readonly Pin[];
  private readonly ticker = this.timer('lclk', () => this.tick());

  constructor(
    clock: Clock,
    private readonly lpc: Lpc,
    private readonly onSerirq: (levels: number) => void,
    private readonly wires: BusPins,
    /** How long the stop frame is, which names the mode. */
    private readonly stopClocks: 2 | 3,
  ) {
    super(clock, {
      cycles: [],
      awake: true,
      next: 'stopped',
      idleClocks: 0,
      held: false,
      field: 'idle',
      count: 0,
      data: 0,
      serirqClock: 0,
      serirqWanted: false,
      levels: lpc.serirq,
    });
    this.lad = [wires.LAD0, wires.LAD1, wires.LAD2, wires.LAD3];
    wires.CLKRUN.onChange((level) => level === 0 && this.start());
    // A host in continuous mode runs cycles without end. This one leaves out those that would show nothing new.
    lpc.onSerirq(() => this.continuous && this.sampleSerirq());
  }

  override holdClock(held: boolean): void {
    this.state.held = held;
    this.start();
  }

  protected override start(): void {
    if (this.state.next !== 'stopped') return;
    this.state.next = 'fall';
    this.state.idleClocks = 0;
    this.ticker.after(HALF_PERIOD);
  }

  protected override sampleSerirq(): void {
    if (!this.state.awake) return;
    this.state.serirqWanted = true;
    this.start();
  }

  /** Whether the chip waits for the host to start each SERIRQ cycle: its Q/C is 0. */
  private get continuous(): boolean {
    return this.lpc.peek('SIRQCR0') < 0x80;
  }

  private tick(): void {
    const { state, wires } = this;
    if (state.next === 'fall') return this.fall();
    if (state.next === 'hold') {
      wires.LFRAME.drive(1);
      state.next = 'fall';
      return this.ticker.after(HALF_PERIOD - LFRAME_HOLD);
    }
    const framed =
      state.field === 'request' ? state.count === 1 : state.field === 'abort' && state.count === ABORT_CLOCKS;
    state.next = framed ? 'hold' : 'fall';
    this.ticker.after(framed ? LFRAME_HOLD : HALF_PERIOD);
    wires.LCLK.drive(1);
    this.sampleSlot();
    this.sampleLad(state.cycles[0]);
  }

  private fall(): void {
    const { state, wires } = this;
    wires.CLKRUN.drive(0);
    this.driveLad(state.cycles[0]);
    this.driveSerirq();
    wires.LCLK.drive(0);
    const busy = state.held || state.cycles.length > 0 || state.serirqClock > 0;
    state.idleClocks = busy || (state.awake && (state.serirqWanted || !wires.SERIRQ.level)) ? 0 : state.idleClocks + 1;
    if (state.idleClocks <= RUN_ON) {
      state.next = 'rise';
      return this.ticker.after(HALF_PERIOD);
    }
    state.next = 'stopped';
    wires.CLKRUN.release();
    if (state.awake && wires.CLKRUN.level === 0) this.start();
  }

  private enter(field: State['field']): void {
    this.state.field = field;
    this.state.count = 0;
  }

  private driveLad(cycle: Cycle | undefined): void {
    const { state } = this;
    if (!cycle) return;
    if (state.field === 'idle') {
      if (!state.awake) return this.complete(NO_ANSWER);
      this.enter('request');
    }
    const count = ++state.count;
    let nibble: number | null = null;
    if (state.field === 'abort') nibble = count > 1 && count <= ABORT_CLOCKS ? 15 : null;
    else if (state.field === 'request') nibble = this.requestNibble(cycle, count);
    if (count === 1 && (state.field === 'request' || state.field === 'abort')) this.wires.LFRAME.drive(0);
    for (let n = 0; n < 4; n++) this.lad[n].drive(nibble === null ? null : (((nibble >> n) & 1) as Level));
  }

  /** Start, type, address, any data, and the turn-around (manual figure 15.2). */
  private requestNibble({ op, port, value }: Cycle, count: number): number | null {
    if (count <= 2) return count === 2 && op === 'out' ? 2 : 0;
    if (count <= LAST_ADDRESS) return port >> (4 * (LAST_ADDRESS - count));
    const last = op === 'out' ? LAST_ADDRESS + 2 : LAST_ADDRESS;
    if (count <= last) return count === last ? value >> 4 : value;
    return count === last + 1 ? 15 : null;
  }

  private sampleLad(cycle: Cycle): void {
    const { state, lad } = this;
    const { field, count } = state;
    if (field === 'idle') return;
    const nibble = lad[0].level | (lad[1].level << 1) | (lad[2].level << 2) | (lad[3].level << 3);
    if (field === 'request') {
      if (count === LAST_ADDRESS + (cycle.op === 'out' ? 4 : 2)) this.enter(cycle.op === 'abort' ? 'abort' : 'sync');
    } else if (field === 'sync') {
      state.data = 0;
      if (nibble === 0) this.enter('reply');
      else if (count === SYNC_PATIENCE) this.enter('abort');
    } else if (field === 'reply' && cycle.op === 'in' && count <= 2) {
      state.data |= nibble << (4 * (count - 1));
    } else if (count === (field === 'abort' ? ABORT_CLOCKS + 1 : cycle.op === 'in' ? 4 : 2)) {
      this.enter('idle');
      this.complete(field === 'abort' ? NO_ANSWER : state.data);
    }
  }

  private driveSerirq(): void {
    const { state } = this;
    const recovery = STOP + this.stopClocks;
    if (state.serirqClock > recovery) state.serirqClock = 0;
    else if (state.serirqClock > 0) state.serirqClock++;
    else if (state.serirqWanted && state.awake) state.serirqClock = 1;
    const clock = state.serirqClock;
    if (clock === START_CLOCKS) state.serirqWanted = false;
    const low = (clock >= 1 && clock <= START_CLOCKS) || (clock >= STOP && clock < recovery);
    this.wires.SERIRQ.drive(low ? 0 : clock === START_CLOCKS + 1 || clock === recovery ? 1 : null);
  }

  private sampleSlot(): void {
    const { state } = this;
    if (!state.awake) return;
    const { level } = this.wires.SERIRQ;
    if (state.serirqClock === 0 && level === 0) state.serirqClock = 1;
    if (state.serirqClock === STOP && state.levels !== this.lpc.serirq && this.continuous) state.serirqWanted = true;
    const slot = (state.serirqClock - FIRST_SAMPLE) / 3;
    if (!Number.isInteger(slot) || slot < 0 || slot > 15 || ((state.levels >> slot) & 1) === level) return;
    state.levels ^= 1 << slot;
    // More changes may be waiting behind this one.
    if (this.stopClocks === 3) state.serirqWanted = true;
    this.onSerirq(state.levels);
  }
}
