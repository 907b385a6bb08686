import {
  Device,
  type DeviceOptions,
  formatHex,
  type Hazard,
  type HazardListener,
  InputError,
  latchOf,
  type Level,
  Line,
  Listeners,
  type Offering,
  Pin,
  PinBank,
  type ResetKind,
} from '@h8s/bus';
import { Channels, type ChannelState, NO_TARGET, type Target } from './channels';
import { Decoder, type DecoderState } from './decoder';
import { HAZARDS } from './hazards';
import { HostInterrupts } from './host-interrupts';
import { IBF, OBF, type RegisterName, REGISTERS } from './registers';
import { idleSerirq, Serirq, type SerirqState } from './serirq';

const { LPC1E, LPC2E, LPC3E } = REGISTERS.HICR0.fields;
const CHANNEL_ENABLES = LPC1E.mask | LPC2E.mask | LPC3E.mask;
const { A7_3, A1 } = REGISTERS.LADR3L.fields;

/** The registers with bits that take a 1 only after being read as 0. */
const GUARDED = ['HICR0', 'HICR1', 'SIRQCR0', 'SIRQCR1'] as const;

interface State {
  /** Whether cycles are answered: a channel is enabled, and there is no reset, shutdown or module stop. */
  running: boolean;
  channels: ChannelState;
  decoder: DecoderState;
  serirq: SerirqState;
  /** The host interrupt enables whose OBF was 1 at the last update. */
  full: number;
  /** Each status register as the host would read it; -1 for no answer. */
  statuses: number[];
  /** Which of `GUARDED` have been read since they were written. */
  read: number;
}

/** A whole I/O cycle. An aborted one counts as a read that got no answer. */
export interface LpcCycle {
  write: boolean;
  port: number;
  /** Null for a read that got no answer. */
  value: number | null;
  answered: boolean;
}

function check(value: number, most: number, what: string): void {
  if ((value & most) !== value) throw new InputError(`an LPC ${what} is from 0 to ${formatHex(most)}, not ${value}`);
}

/**
 * The LPC host interface. A host reaches it by whole cycles (`ioRead`, `ioWrite`, `serirq`) or through its pins.
 *
 *     LFRAME, LRESET, LCLK, LPCPD --> |     | --> GA20, PME, LSMI, LSCI
 *         LAD0-3, SERIRQ, CLKRUN <--> | LPC | --> IBFI1, IBFI2, IBFI3, ERRI
 */
export class Lpc extends Device<typeof REGISTERS, State, typeof HAZARDS> implements Offering<'lpc'> {
  /** The bus, and the side-band outputs. `ioRead` and `ioWrite` make whole cycles without them. */
  override readonly pins = {
    LAD0: new Pin(),
    LAD1: new Pin(),
    LAD2: new Pin(),
    LAD3: new Pin(),
    LFRAME: new Pin(),
    LRESET: new Pin({ onEdge: (level) => this.onLreset(level) }),
    LCLK: new Pin({ onEdge: (level) => this.onLclk(level) }),
    SERIRQ: new Pin(),
    CLKRUN: new Pin({ onEdge: () => this.sequencer.askForClock() }),
    LPCPD: new Pin({ onEdge: (level) => this.onLpcpd(level) }),
    PME: new Pin(),
    GA20: new Pin(),
    LSMI: new Pin(),
    LSCI: new Pin(),
  };
  override readonly requests = { ERRI: new Line(), IBFI1: new Line(), IBFI2: new Line(), IBFI3: new Line() };
  /** `stopped` is module stop. The host side runs on LCLK, so stopping `clock` alone does not silence it. */
  override readonly lines = { stopped: new Line(() => this.update()) };

  private readonly channels = new Channels(this.reg, this.clock, () => this.state.channels);
  private readonly decoder = new Decoder(
    this.reg,
    this.channels,
    [this.pins.LAD0, this.pins.LAD1, this.pins.LAD2, this.pins.LAD3],
    this.pins.LFRAME,
    () => this.state.decoder,
  );
  private readonly sequencer: Serirq = new Serirq(
    this.reg,
    this.pins.SERIRQ,
    this.pins.CLKRUN,
    () => this.state.serirq,
  );
  private readonly hostInterrupts = new HostInterrupts(this.reg);
  private readonly serirqListeners = new Listeners<[levels: number]>();
  private readonly statusListeners = new Listeners<[channel: number]>();
  private readonly cycleListeners = new Listeners<[cycle: LpcCycle]>();

  readonly #onHazard: HazardListener | undefined;

  constructor(options: DeviceOptions) {
    const state: State = {
      running: false,
      channels: { a20Phase: 'idle', ga20: 1, dbu3: 0, claimedIn: -1 },
      decoder: { clock: 0, write: false, address: 0, target: NO_TARGET, data: 0 },
      serirq: idleSerirq(),
      full: 0,
      statuses: [-1, -1, -1],
      read: 0,
    };
    super(options, { registers: REGISTERS, state, hazards: HAZARDS, capabilities: ['lpc'] });
    this.#onHazard = options.onHazard;
    this.defineData();
    this.defineTwr();
    this.defineControl();
    this.update();
  }

  /** A whole I/O read cycle, in no time. Undefined if it gets no answer, which a PC reads as H'FF. */
  ioRead(address: number): number | undefined {
    const target = this.decodeAddress(address);
    const value = target === NO_TARGET ? undefined : this.channels.peek(target);
    this.reportCycle(false, address, value ?? null, value !== undefined);
    if (value !== undefined && this.channels.finishRead(target)) this.update();
    return value;
  }

  /** A whole I/O write cycle, in no time. Returns whether it was answered. */
  ioWrite(address: number, value: number): boolean {
    check(value, 0xff, 'data byte');
    const target = this.decodeAddress(address);
    this.reportCycle(true, address, value, target !== NO_TARGET);
    if (target === NO_TARGET) return false;
    this.channels.write(target, value);
    this.update();
    return true;
  }

  /** A whole I/O cycle that the host aborts after its address. It sets ABRT if the address is ours. */
  ioAbort(address: number): void {
    const target = this.decodeAddress(address);
    this.reportCycle(false, address, null, false);
    if (target === NO_TARGET) return;
    this.reg.HICR2.ABRT = 1;
    this.update();
  }

  /** Reports a hazard that only the host can see, such as a breach of its protocol, along with the unit's own. */
  reportHazard(hazard: Hazard): void {
    this.#onHazard?.(hazard);
  }

  /** The levels of the SERIRQ slots. Bit n is IRQn, but bit 2 is SMI; a slot that is not driven low is 1. */
  get serirq(): number {
    return this.state.serirq.levels;
  }

  /** Listens for changes of `serirq`. Returns a function that stops listening. */
  onSerirq(listener: (levels: number) => void): () => void {
    return this.serirqListeners.add(listener);
  }

  /**
   * Listens for changes in what the host would read from the status port of channel 1, 2 or 3, so that a host
   * need not poll. Returns a function that stops listening.
   */
  onStatus(listener: (channel: number) => void): () => void {
    return this.statusListeners.add(listener);
  }

  /** Listens for whole cycles, each before it takes effect. Returns a function that stops listening. */
  onCycle(listener: (cycle: LpcCycle) => void): () => void {
    return this.cycleListeners.add(listener);
  }

  protected override initialise(kind: ResetKind): void {
    if (kind !== 'power-on' && kind !== 'reset') return;
    this.state.channels.dbu3 = this.state.read = 0;
  }

  protected override update(): void {
    const { state, reg, pins, requests } = this;
    const { HICR0, HICR1, HICR2, STR3 } = reg;
    const levels = this.serirq;
    const shutDown = this.updateMode();
    const full = this.hostInterrupts.fullBuffers();
    if (state.full & ~full) this.hostInterrupts.endRequests(state.full & ~full);
    state.full = full;
    if (state.running) {
      const requested = this.hostInterrupts.requestedSlots(full);
      this.sequencer.offer(requested, this.hostInterrupts.slotLevels(requested));
    }
    if (levels !== this.serirq) this.serirqListeners.emit(this.serirq);

    if (!HICR0.FGA20E) this.resetA20();
    pins.GA20.drive(state.channels.ga20 || shutDown ? null : 0);
    pins.PME.drive(HICR0.PMEE > HICR1.PMEB && !shutDown ? 0 : null);
    pins.LSMI.drive(HICR0.LSMIE > HICR1.LSMIB && !shutDown ? 0 : null);
    pins.LSCI.drive(HICR0.LSCIE > HICR1.LSCIB && !shutDown ? 0 : null);

    for (let n = 0; n < 3; n++) {
      const status = state.running && HICR0.value & (LPC1E.mask << n) ? this.channels.status(n) : -1;
      if (status === state.statuses[n]) continue;
      state.statuses[n] = status;
      this.statusListeners.emit(n + 1);
    }
    requests.IBFI1.set((HICR2.IBFIE1 & reg.STR1.IBF1) === 1);
    requests.IBFI2.set((HICR2.IBFIE2 & reg.STR2.IBF2) === 1);
    requests.IBFI3.set((HICR2.IBFIE3 & (STR3.IBF3A | (reg.LADR3L.TWRE & STR3.IBF3B))) === 1);
    requests.ERRI.set((HICR2.ERRIE & (HICR2.LRST | HICR2.SDWN | HICR2.ABRT)) === 1);
  }

  /** Holds what an LPC reset or a shutdown initialises (manual table 15.6). Returns whether it is shut down. */
  private updateMode(): boolean {
    const { state, reg } = this;
    const { HICR0, HICR1, HICR2 } = reg;
    const { LRESET, LPCPD, LCLK, CLKRUN } = this.pins;
    const active = (HICR0.value & CHANNEL_ENABLES) !== 0 && !this.lines.stopped.active;
    LRESET.listening = LPCPD.listening = active;

    const hardwareReset = active && LRESET.level === 0;
    if (hardwareReset) HICR1.LRSTB = 0;
    const reset = hardwareReset || HICR1.LRSTB === 1;
    if (reset) {
      reg.STR1.value = reg.STR2.value = reg.STR3.value = state.channels.dbu3 = 0;
      reg.SIRQCR0.value = reg.SIRQCR1.value = 0;
      HICR0.SDWNE = HICR1.SDWNB = HICR2.SDWN = 0;
      this.resetA20();
    }
    const hardwareShutdown = active && HICR0.SDWNE === 1 && LPCPD.level === 0;
    if (hardwareShutdown) HICR1.SDWNB = 0;
    const shutDown = hardwareShutdown || HICR1.SDWNB === 1;
    if (reset || shutDown) HICR2.ABRT = 0;

    const wasRunning = state.running;
    LCLK.listening = CLKRUN.listening = state.running = active && !reset && !shutDown;
    if (wasRunning && !state.running) {
      this.decoder.clear();
      this.sequencer.clear();
    }
    return shutDown;
  }

  private resetA20(): void {
    this.state.channels.ga20 = 1;
    this.state.channels.a20Phase = 'idle';
  }

  private decodeAddress(address: number): Target {
    check(address, 0xffff, 'I/O address');
    return this.state.running ? this.channels.decode(address) : NO_TARGET;
  }

  private reportCycle(write: boolean, port: number, value: number | null, answered: boolean): void {
    if (this.cycleListeners.size > 0) this.cycleListeners.emit({ write, port, value, answered });
  }

  private onLclk(level: Level): void {
    if (level) {
      this.sequencer.rise();
      if (this.decoder.rise()) this.update();
    } else {
      this.decoder.fall();
      this.sequencer.fall();
    }
  }

  private onLreset(level: Level): void {
    if (!level) this.reg.HICR2.LRST = 1;
    this.update();
  }

  private onLpcpd(level: Level): void {
    if (level) this.reg.HICR0.SDWNE = this.reg.HICR1.SDWNB = 0;
    else this.reg.HICR2.SDWN = 1;
    this.update();
  }

  private defineData(): void {
    for (const n of [1, 2, 3] as const) {
      const STR: { value: number } = this.reg[`STR${n}`];
      this.on(`IDR${n}`, {
        read: () => (STR.value &= ~IBF),
        steadyUntil: () => (STR.value & IBF ? 0 : Infinity),
      });
      this.on(`ODR${n}`, {
        write: (_, previous) => {
          if (STR.value & OBF) this.hazard('lpc-output-overwritten', `ODR${n} still held ${formatHex(previous)}`);
          STR.value |= OBF;
        },
      });
    }
    this.on('STR3', {
      value: () => this.channels.status(2),
      write: (written, previous) => {
        if (!this.channels.hasDbu3) return;
        this.state.channels.dbu3 = written & 0xf0;
        this.reg.STR3.value = (previous & 0xf0) | (this.reg.STR3.value & 0x0f);
      },
      steadyUntil: () => Infinity,
    });
  }

  private defineTwr(): void {
    const { STR3, TWR0SW } = this.reg;
    this.on('TWR0MW', { value: (stored) => (STR3.SWMF ? TWR0SW.value : stored), steadyUntil: () => Infinity });
    this.on('TWR0SW', {
      write: (_, previous) => {
        if (STR3.MWMF) TWR0SW.value = previous;
        else if (!STR3.SWMF) {
          STR3.SWMF = 1;
          this.state.channels.claimedIn = this.clock.cycles;
        }
      },
    });
    for (let n = 1; n <= 15; n++) {
      this.on(`TWR${n}` as RegisterName, {
        write: () => {
          if (STR3.MWMF) this.hazard('lpc-twr-owned-by-host', `TWR${n} was written`);
          if (n === 15) STR3.OBF3B = 1;
        },
      });
    }
    this.on('TWR15', {
      read: () => (STR3.IBF3B = STR3.MWMF = 0),
      steadyUntil: () => (STR3.IBF3B | STR3.MWMF ? 0 : Infinity),
    });
  }

  private defineControl(): void {
    const { reg, pins } = this;
    GUARDED.forEach((name, n) => {
      const guarded = REGISTERS[name].masks['set-after-read'];
      this.on(name, {
        read: () => (this.state.read |= 1 << n),
        write: (written) => {
          // After a read, a refused 1 is a bit that the hardware cleared meanwhile, which is what the rule is for.
          const refused = this.state.read & (1 << n) ? 0 : written & guarded & ~reg[name].value;
          if (refused) this.hazard('lpc-set-without-read', `${name} bits ${formatHex(refused)} stay 0`);
          this.state.read &= ~(1 << n);
        },
        steadyUntil: () => Infinity,
      });
    });
    for (const [name, address] of [
      ['LADR3H', 0xff],
      ['LADR3L', A7_3.mask | A1.mask],
    ] as const) {
      this.on(name, {
        write: (written, previous) => {
          if (reg.HICR0.LPC3E && (written ^ previous) & address) this.hazard('lpc-address-changed-while-enabled', name);
        },
      });
    }
    this.on('HICR2', {
      value: (stored) => stored | (pins.GA20.level << 7),
      steadyUntil: () => (pins.GA20.steady ? Infinity : 0),
    });
    const monitored = Object.entries(REGISTERS.HICR3.fields).map(([name, { shift }]) => ({
      pin: pins[name as keyof typeof pins],
      shift,
    }));
    // A port cannot hold back writes to a pin that a bank reads, so the bank waits for firmware that polls.
    let bank: PinBank | undefined;
    this.on('HICR3', {
      lease: () => {
        bank ??= new PinBank(
          monitored.map(({ pin }) => pin),
          () => latchOf(reg.HICR3).endLease(),
        );
        return bank.promiseLevels(0xff) ? {} : undefined;
      },
      value: () => monitored.reduce((levels, { pin, shift }) => levels | (pin.level << shift), 0),
      steadyUntil: () => (monitored.every(({ pin }) => pin.steady) ? Infinity : 0),
    });
  }
}
