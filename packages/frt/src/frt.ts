import {
  Device,
  type DeviceOptions,
  type DeviceState,
  isShortPulse,
  latchOf,
  Lender,
  type Level,
  Line,
  Pin,
  requireClock,
  type ResetKind,
} from '@h8s/bus';
import { IEDG_RISING, LEAST_ADDEND, OCRAR_LEVEL } from './assumptions';
import { Counter, interval, TOP } from './counter';
import { HAZARDS } from './hazards';
import { DIVIDERS, FLAGS, ICFA, ICFB, ICFC, ICFD, OCFA, OCFB, OVF, REGISTERS } from './registers';
import { initialState, type State } from './state';

const SHORTEST_PULSE_STATES = 1.5;

/**
 * The 16-bit free-running timer (manual section 9).
 *
 *     FTCI ---------> |     | --> FTOA, FTOB
 *     FTIA to FTID -> | FRT | --> ICIA to ICID, OCIA, OCIB, FOVI
 */
export class Frt extends Device<typeof REGISTERS, State, typeof HAZARDS> {
  override readonly pins = {
    FTCI: new Pin({ onEdge: (level) => this.onClockEdge(level) }),
    FTOA: new Pin({ sync: () => this.refresh(), duty: () => this.dutyA() }),
    FTOB: new Pin({ sync: () => this.refresh() }),
    FTIA: new Pin({ onEdge: (level) => this.onCaptureEdge(ICFA, level) }),
    FTIB: new Pin({ onEdge: (level) => this.onCaptureEdge(ICFB, level) }),
    FTIC: new Pin({ onEdge: (level) => this.onCaptureEdge(ICFC, level) }),
    FTID: new Pin({ onEdge: (level) => this.onCaptureEdge(ICFD, level) }),
  };
  private readonly lender = new Lender({
    clock: this.clock,
    status: latchOf(this.reg.TCSR),
    control: latchOf(this.reg.TIER),
    counter: latchOf(this.reg.FRC),
    matches: [
      [OCFA, latchOf(this.reg.OCRA)],
      [OCFB, latchOf(this.reg.OCRB)],
      [OVF, { stored: TOP }],
    ],
    // A subclass may count on hearing of every access.
    laps: () => (this.constructor === Frt ? this.counter.laps(this.state) : undefined),
    sync: () => this.sync(),
    update: () => this.update(),
  });
  override readonly requests = {
    ICIA: new Line(),
    ICIB: new Line(),
    ICIC: new Line(),
    ICID: new Line(),
    OCIA: this.lender.request(OCFA),
    OCIB: this.lender.request(OCFB),
    FOVI: this.lender.request(OVF),
  };
  /** In the order of their flags, from bit 7 down. */
  private readonly sources = Object.values(this.requests);
  private readonly flags = this.port('TCSR');
  private readonly enables = this.port('TIER');
  /** The flags whose requests are active, or -1 if that is not known. It is no part of the state. */
  private activeRequests = -1;
  private readonly counter = new Counter(this.reg);
  private readonly wake = this.timer('wake', () => this.refresh());

  constructor(options: DeviceOptions) {
    super(options, { registers: REGISTERS, state: initialState(requireClock(options).cycles), hazards: HAZARDS });
    const { reg } = this;
    const until = (events: number): number => this.counter.nextEvent(this.state, events);
    for (const name of Object.keys(REGISTERS)) this.on(name as keyof typeof reg, { steadyUntil: () => Infinity });
    this.on('TCSR', { steadyUntil: () => until(FLAGS & ~reg.TCSR.value) });
    this.on('FRC', {
      write: (_, previous) => this.onFrcWrite(previous),
      steadyUntil: () => this.counter.nextCount(this.state),
      counts: () => {
        const { touched, divider } = this.state;
        return touched || divider === 0
          ? undefined
          : { period: divider, until: until(reg.TCSR.CCLRA ? OCFA | OVF : OVF) };
      },
    });
    this.on('OCRA', { write: () => this.disableMatch(OCFA), steadyUntil: () => until(reg.TOCR.OCRAMS ? OCFA : 0) });
    this.on('OCRB', { write: () => this.disableMatch(OCFB) });
    this.on('OCRAR', { write: () => this.onAddendWrite() });
    this.on('OCRAF', { write: () => this.onAddendWrite() });
    this.on('OCRDM', { write: () => this.onModeWrite() });
    this.on('TOCR', { write: () => this.onModeWrite() });
    this.on('TCR', { write: () => this.onTcrWrite() });
    const captures = { ICRA: ICFA, ICRB: ICFB, ICRC: ICFC, ICRD: ICFD };
    for (const [name, capture] of Object.entries(captures)) {
      this.on(name as keyof typeof captures, {
        read: () => (this.markPending().reads |= this.withBuffer(capture)),
        steadyUntil: () => until(capture),
      });
    }
    this.listen();
    this.update();
  }

  override restore(saved: DeviceState): void {
    super.restore(saved);
    this.activeRequests = -1;
  }

  protected override sync(): void {
    const { state, flags } = this;
    const { cycles } = this.clock;
    if (cycles === state.cycle) return;
    const { outputA, outputB } = state;
    const { stored } = flags;
    this.counter.advance(state, cycles);
    if (flags.stored !== stored || state.outputA !== outputA || state.outputB !== outputB) this.update();
  }

  protected override update(): void {
    const { reg, sources, flags, enables } = this;
    const { FTOA, FTOB } = this.pins;
    const activeRequests = flags.stored & enables.stored & FLAGS;
    if (activeRequests !== this.activeRequests) {
      this.activeRequests = activeRequests;
      // A listener may write a register, so nothing is carried from one signal to the next.
      for (let i = 0; i < sources.length; i++) sources[i].set((flags.stored & enables.stored & (ICFA >> i)) !== 0);
    }
    FTOA.drive(this.state.outputA);
    FTOB.drive(this.state.outputB);

    const { state } = this;
    let events = enables.stored & ~flags.stored & FLAGS;
    if (FTOA.watched && (reg.TOCR.OCRAMS || this.counter.nextLevelA(state) !== state.outputA)) events |= OCFA;
    if (FTOB.watched && reg.TOCR.OLVLB !== state.outputB) events |= OCFB;
    this.wake.at(this.counter.nextEvent(state, events));
    this.lender.review();
  }

  protected override initialise(kind: ResetKind): void {
    if (kind === 'standby' || kind === 'module-stop') return;
    this.state = initialState(this.clock.cycles);
    this.listen();
  }

  private refresh(): void {
    this.counter.advance(this.state, this.clock.cycles);
    this.update();
  }

  /** The state, for noting something that has to be settled as the present cycle ends. */
  private markPending(): State {
    this.state.touched = true;
    return this.state;
  }

  private disableMatch(match: number): void {
    this.markPending().disabled |= match;
  }

  private onFrcWrite(previous: number): void {
    if (this.state.overwritten < 0) this.markPending().overwritten = previous;
  }

  private onAddendWrite(): void {
    if (this.reg.TOCR.OCRAMS) this.disableMatch(OCFA);
    this.checkAddends();
  }

  private onModeWrite(): void {
    const { TOCR, OCRDM } = this.reg;
    if (!TOCR.OCRAMS) this.state.addsOcrar = false;
    if (!TOCR.ICRDMS || !OCRDM.value) this.state.masked = false;
    this.checkAddends();
  }

  private onTcrWrite(): void {
    this.markPending();
    this.listen();
    this.checkAddends();
  }

  private checkAddends(): void {
    const { TOCR, TCR, OCRAR, OCRAF } = this.reg;
    if (TOCR.OCRAMS && DIVIDERS[TCR.CKS] === 2 && Math.min(OCRAR.value, OCRAF.value) < LEAST_ADDEND) {
      this.hazard('frt-small-addend', `OCRAR = ${OCRAR.value}, OCRAF = ${OCRAF.value}`);
    }
  }

  private listen(): void {
    this.pins.FTCI.listening = DIVIDERS[this.reg.TCR.CKS] === 0;
  }

  /** A capture together with its partner, while the two form a buffer (manual 9.5.5). */
  private withBuffer(capture: number): number {
    const { TCR } = this.reg;
    if (capture & (ICFA | ICFC)) return TCR.BUFEA ? ICFA | ICFC : capture;
    return TCR.BUFEB ? ICFB | ICFD : capture;
  }

  private onCaptureEdge(capture: number, level: Level): void {
    if (this.clock.hz === 0) return;
    // A buffered FTIA or FTIB takes the edge that either IEDG bit of its pair selects.
    const selectors = capture & (ICFA | ICFB) ? this.withBuffer(capture) : capture;
    const { value } = this.reg.TCR;
    if (!(selectors & (level === IEDG_RISING ? value : ~value))) return;
    this.sync();
    this.markPending().edges |= capture;
    this.update();
  }

  private onClockEdge(level: Level): void {
    const { hz, now } = this.clock;
    if (hz === 0) return;
    this.sync();
    const { lastEdge } = this.state;
    this.state.lastEdge = now;
    if (lastEdge !== null && isShortPulse(this.clock, lastEdge, SHORTEST_PULSE_STATES)) {
      this.hazard('frt-short-pulse', `${now - lastEdge} ns`);
    }
    if (level === 0) return;
    this.markPending().clocked = true;
    this.update();
  }

  /** Only automatic addition makes a waveform with no help from software. */
  private dutyA(): number | undefined {
    const { TOCR, TCSR, TCR, OCRAR, OCRAF } = this.reg;
    if (!TOCR.OCRAMS || TCSR.CCLRA || !DIVIDERS[TCR.CKS] || this.clock.hz === 0) return undefined;
    const high = OCRAR_LEVEL ? OCRAR : OCRAF;
    return interval(high.value) / (interval(OCRAR.value) + interval(OCRAF.value));
  }
}
