import {
  Device,
  type DeviceOptions,
  type DeviceState,
  findName,
  InputError,
  isShortPulse,
  latchOf,
  Lender,
  type Level,
  Line,
  Pin,
  type RegisterBehaviour,
  requireClock,
  type ResetKind,
} from '@h8s/bus';
import { CCLR } from './assumptions';
import {
  type Capture,
  type Channel,
  clearOf,
  COUNT,
  Counters,
  LOWER,
  OUTPUT_EDGE,
  outputSelectOf,
  UPPER,
} from './counters';
import { HAZARDS } from './hazards';
import {
  LAYOUTS,
  type LineName,
  type PinName,
  type RegisterName,
  type Registers,
  type RequestName,
  type TmrPair,
} from './pairs';
import { ADTE, CKS_FIELD, CMFA, CMFB, ICF, OVF, PAIR_YX_PLAIN, withDividers } from './registers';
import { Requests } from './requests';
import {
  BOTH_EDGES,
  CASCADE,
  FALL,
  FALLING_EDGES,
  initialState,
  RISE,
  RISING_EDGES,
  type State,
  STOPPED,
} from './state';

/** How to make a `Tmr`. */
export interface TmrOptions<Pair extends TmrPair = '01', Tcrxy extends boolean = true> extends DeviceOptions {
  /** Default `'01'`: TMR_0 and TMR_1. */
  pair?: Pair;
  /** False leaves TCRXY out of the pair `'YX'` and makes every bit of TCONRI and TCONRS usable, as on the H8S/2161B. */
  tcrxy?: Tcrxy;
  /** The states per count for CKS = 1 to 3 on both channels, whatever ICKS says. On the H8S/2329: 8, 64 and 8192. */
  dividers?: readonly [number, number, number];
}

// What an input pin is for. On TMR_Y, TMR_X, TMR_B and TMR_A one pin is both.
const CLOCK = 1;
const RESET = 2;

/** The bits of TCR that only enable interrupts. */
const ENABLES = CMFA | CMFB | OVF;

const BOTH = (1 << UPPER) | (1 << LOWER);

type Views = Record<string, Record<string, number>>;

/**
 * One pair of channels of the 8-bit timer (manual section 10).
 *
 *     TMCI0, TMRI0, TMCI1, TMRI1 --> | 01 | --> TMO0, TMO1, ADTRG     (ICKS0 and ICKS1 come from STCR)
 *                     TMIY, TMIX --> | YX | --> TMOY, TMOX
 *                     TMIB, TMIA --> | BA | --> TMOB, TMOA
 */
export class Tmr<Pair extends TmrPair = '01', Tcrxy extends boolean = true> extends Device<
  Registers<Pair, Tcrxy>,
  State,
  typeof HAZARDS
> {
  override readonly pins = {} as Readonly<Record<PinName<Pair>, Pin>>;
  override readonly requests = {} as Readonly<Record<RequestName<Pair>, Line>>;
  override readonly lines = {} as Readonly<Record<LineName<Pair>, Line>>;
  private readonly pair: TmrPair;
  private readonly dividers: readonly number[] | undefined;
  private readonly channels: Channel[];
  private readonly capture: Capture | undefined;
  private readonly counters: Counters;
  private readonly sources: Requests;
  private readonly lenders: (Lender | undefined)[] = [undefined, undefined];
  /** While the state is touched, a bit for each channel whose laps may have changed. It is no part of the state. */
  private disturbed = BOTH;
  /** For each channel, the events that were last asked about, or -1, and the cycle of the first. It is no part of the state. */
  private readonly forecasts = [UPPER, LOWER].map(() => ({ question: -1, answer: Infinity }));
  /** The two output levels as last driven, or -1. */
  private driven = -1;
  private readonly inputs: { pin: Pin; channel: number; roles: number }[] = [];
  private readonly outputs: Pin[] = [];
  private readonly trigger: Line | undefined;
  /** A channel's extra clock select bit: ICKS0 or ICKS1, or one in TCRXY or TCRAB. */
  private readonly extraBit: (channel: number) => boolean;
  /** Whether a channel's pins reach it: IS in TISR, for TMR_Y and TMR_B. */
  private readonly hasInput: (channel: number) => boolean;
  private readonly wake = this.timer('wake', () => this.refresh());

  constructor(options: TmrOptions<Pair, Tcrxy>) {
    const pair = findName(options.pair ?? '01', Object.keys(LAYOUTS), 'TMR pair') as TmrPair;
    const { registers: full, capture } = LAYOUTS[pair];
    const registers = (pair === 'YX' && options.tcrxy === false ? PAIR_YX_PLAIN : full) as Registers<Pair, Tcrxy>;
    const declared = options.dividers ? withDividers(registers, options.dividers) : registers;
    super(options, { registers: declared, state: initialState(requireClock(options).cycles), hazards: HAZARDS });
    this.pair = pair;
    this.dividers = options.dividers;
    if (this.dividers?.some((divider) => !(divider >= 2 && Number.isInteger(Math.log2(divider))))) {
      throw new InputError(`a TMR's dividers are powers of two from 2 up, not [${this.dividers}]`);
    }
    const reg = this.reg as unknown as Views;
    for (const name of Object.keys(registers)) this.behave(name, { steadyUntil: () => Infinity });
    this.channels = [UPPER, LOWER].map((n) => this.addChannel(n));
    this.sources = new Requests(this.channels[UPPER], this.channels[LOWER]);
    for (const n of [UPPER, LOWER]) this.addRequests(n);
    if (capture) {
      const select: Views[string] | undefined = reg[capture.select];
      const bits = [UPPER, LOWER].map((n) => `CKS${pair[n]}`);
      this.extraBit = (n) => select?.[bits[n]] === 1;
      this.hasInput = (n) => n === LOWER || reg[capture.TISR].IS === 1;
      this.capture = { TICRR: reg[capture.TICRR], TICRF: reg[capture.TICRF], start: reg[capture.start] } as Capture;
      for (const name of [capture.TISR, capture.start, capture.select]) {
        if (name in registers) this.behave(name, { write: () => this.configure() });
      }
      const steadyUntil = (): number => this.nextEvent(LOWER, ICF);
      const read = (): boolean => (this.markPending().capture.read = true);
      for (const name of [capture.TICRR, capture.TICRF]) this.behave(name, { read, steadyUntil });
      this.behave(capture.start, { steadyUntil });
      if ('TCONRS' in registers) this.behave('TCONRS', { lease: () => ({ free: 0xff }) });
      this.addRequest(`ICI${pair[LOWER]}`, LOWER, ICF, new Line());
    } else {
      const select = [UPPER, LOWER].map(() => new Line(() => this.onSelectLine()));
      this.extraBit = (n) => select[n].active;
      this.hasInput = () => true;
      this.trigger = new Line();
      Object.assign(this.lines, { ICKS0: select[UPPER], ICKS1: select[LOWER], ADTRG: this.trigger });
    }
    this.counters = new Counters(this.channels, this.capture);
    this.listen();
    this.update();
  }

  override restore(saved: DeviceState): void {
    super.restore(saved);
    this.sources.recount();
    this.driven = -1;
    this.dropForecasts();
  }

  protected override sync(): void {
    const { cycles } = this.clock;
    if (cycles === this.state.cycle) return;
    const events = this.counters.advance(this.state, cycles);
    if (events !== 0) this.updateAndTrigger(events);
  }

  protected override update(): void {
    let awaited = this.sources.update();
    const { channels } = this.state;
    if ((channels[UPPER].output | (channels[LOWER].output << 1)) !== this.driven) awaited = this.drive();
    const upper = this.nextAwaited(UPPER, (awaited & 0xff) | (this.triggering ? CMFA : 0));
    const lower = this.nextAwaited(LOWER, awaited >> 8);
    this.wake.at(upper < lower ? upper : lower);
    // Time alone does not change the laps.
    if (!this.state.touched) return;
    for (let n = UPPER; n <= LOWER; n++) if (this.disturbed & (1 << n)) this.lenders[n]?.review();
  }

  protected override initialise(kind: ResetKind): void {
    if (kind === 'standby' || kind === 'module-stop') return;
    this.state = initialState(this.clock.cycles);
    this.dropForecasts();
    this.listen();
  }

  /** Drops what was worked out from the state. */
  private dropForecasts(): void {
    this.counters.forget();
    for (const forecast of this.forecasts) forecast.question = -1;
  }

  /** A listener may write a register, so this gives the awaited flags afresh. */
  private drive(): number {
    const { channels } = this.state;
    this.driven = channels[UPPER].output | (channels[LOWER].output << 1);
    for (const n of [UPPER, LOWER]) this.outputs[n].drive(this.state.channels[n].output);
    return this.sources.update();
  }

  private behave(name: string, behaviour: RegisterBehaviour): void {
    this.on(name as RegisterName<Pair, Tcrxy>, behaviour);
  }

  private addChannel(n: number): Channel {
    const suffix = this.pair[n];
    const [TCR, TCSR, TCORA, TCORB, TCNT] = ['TCR', 'TCSR', 'TCORA', 'TCORB', 'TCNT'].map((r) => `${r}_${suffix}`);
    const status = this.port(TCSR as RegisterName<Pair, Tcrxy>);
    const flags = status.declaration.masks['clear-after-read'];
    // These two do not show the counts, which can wait until something more happens.
    const sync = (): void => {
      if (this.clock.cycles >= this.counters.calmUntil) this.sync();
    };
    this.behave(TCR, { sync, write: (written, previous) => (written ^ previous) & ~ENABLES && this.onSelect() });
    this.behave(TCSR, { sync, steadyUntil: () => this.nextEvent(n, flags & ~status.stored) });
    this.behave(TCORA, { write: () => (this.markPending(1 << n).channels[n].disabled |= CMFA) });
    this.behave(TCORB, { write: () => (this.markPending(1 << n).channels[n].disabled |= CMFB) });
    this.behave(TCNT, {
      write: (_, previous) => {
        const channel = this.markPending().channels[n];
        if (channel.overwritten < 0) channel.overwritten = previous;
      },
      steadyUntil: () => this.nextEvent(n, COUNT),
      counts: () => {
        const { touched, channels } = this.state;
        const period = channels[n].source;
        return touched || period <= 0 ? undefined : { period, until: this.nextEvent(n, CMFA | CMFB | OVF) };
      },
    });
    const inputs: Record<string, number> = this.pair === '01' ? { TMCI: CLOCK, TMRI: RESET } : { TMI: CLOCK | RESET };
    for (const [name, roles] of Object.entries(inputs)) {
      const pin = new Pin({ onEdge: (level) => this.onInput(n, roles, level) });
      this.inputs.push({ pin, channel: n, roles });
      Object.assign(this.pins, { [name + suffix]: pin });
    }
    this.outputs[n] = new Pin({ sync: () => this.refresh(), duty: () => this.duty(n) });
    Object.assign(this.pins, { [`TMO${suffix}`]: this.outputs[n] });
    const latch = (name: string): Channel['TCR'] => latchOf((this.reg as Record<string, { value: number }>)[name]);
    return { TCR: latch(TCR), TCSR: latch(TCSR), TCORA: latch(TCORA), TCORB: latch(TCORB), TCNT: latch(TCNT) };
  }

  private addRequests(n: number): void {
    const suffix = this.pair[n];
    if (!LAYOUTS[this.pair].interrupts.includes(suffix)) return;
    const { TCSR, TCR, TCNT, TCORA, TCORB } = this.channels[n];
    const lender = new Lender({
      clock: this.clock,
      status: TCSR,
      control: TCR,
      counter: TCNT,
      matches: [
        [CMFA, TCORA],
        [CMFB, TCORB],
        [OVF, { stored: 0xff }],
      ],
      // A subclass may count on hearing of every access.
      laps: () => (Object.getPrototypeOf(this) === Tmr.prototype ? this.counters.laps(this.state, n) : undefined),
      sync: () => this.sync(),
      update: () => this.update(),
    });
    this.lenders[n] = lender;
    for (const [name, flag] of Object.entries({ CMIA: CMFA, CMIB: CMFB, OVI: OVF }))
      this.addRequest(name + suffix, n, flag, lender.request(flag));
  }

  private addRequest(name: string, channel: number, flag: number, line: Line): void {
    Object.assign(this.requests, { [name]: this.sources.add(flag << (8 * channel), line) });
  }

  private refresh(): void {
    this.updateAndTrigger(this.counters.advance(this.state, this.clock.cycles));
  }

  private updateAndTrigger(events: number): void {
    const triggers = (events & CMFA) !== 0 && this.triggering;
    this.update();
    if (triggers) this.trigger!.pulse();
  }

  private get triggering(): boolean {
    return this.trigger !== undefined && (this.channels[UPPER].TCSR.stored & ADTE) !== 0;
  }

  /** When a channel next does something that someone would notice. `flags` would raise a request. */
  private nextAwaited(n: number, flags: number): number {
    // The next edge depends on OS too.
    const question = this.outputs[n].watched ? flags | OUTPUT_EDGE | (outputSelectOf(this.channels[n]) << 8) : flags;
    if (question === 0) return Infinity;
    const forecast = this.forecasts[n];
    if (question !== forecast.question || forecast.answer <= this.state.cycle) {
      forecast.question = this.state.touched ? -1 : question;
      forecast.answer = this.nextEvent(n, question & 0xff);
    }
    return forecast.answer;
  }

  private nextEvent(n: number, events: number): number {
    return this.counters.nextEvent(this.state, n, events);
  }

  private duty(n: number): number | undefined {
    this.sync();
    return this.clock.hz === 0 ? undefined : this.counters.duty(this.state, n);
  }

  /** The state, for noting something that has to be settled as the present cycle ends. */
  private markPending(channels = BOTH): State {
    this.disturbed = this.state.touched ? this.disturbed | channels : channels;
    this.state.touched = true;
    this.dropForecasts();
    return this.state;
  }

  private onSelect(): void {
    this.sync();
    this.configure();
  }

  private onSelectLine(): void {
    this.onSelect();
    this.update();
  }

  /** Follows a change to anything that selects a clock or an input. */
  private configure(): void {
    const { channels, capture } = this.markPending();
    const isDouble = (): boolean => channels[UPPER].source === CASCADE && channels[LOWER].source === CASCADE;
    const wasDouble = isDouble();
    channels[UPPER].source = this.sourceOf(UPPER);
    channels[LOWER].source = this.sourceOf(LOWER);
    if (!wasDouble && isDouble()) this.hazard('tmr-double-cascade', `TMR_${this.pair[UPPER]}, TMR_${this.pair[LOWER]}`);
    if (!this.capture?.start.ICST) capture.risen = false;
    this.listen();
  }

  /** Manual table 10.3. */
  private sourceOf(n: number): number {
    const CKS = this.channels[n].TCR.stored & CKS_FIELD.mask;
    switch (CKS_FIELD.values[CKS]) {
      case 'stopped':
        return STOPPED;
      case 'cascade':
        return this.extraBit(n) || this.pair === '01' ? CASCADE : STOPPED;
      case 'rising edges':
        return RISING_EDGES;
      case 'falling edges':
        return FALLING_EDGES;
      case 'both edges':
        return BOTH_EDGES;
      default:
        return this.dividers?.[CKS - 1] ?? LAYOUTS[this.pair].dividers[n][CKS - 1 + (this.extraBit(n) ? 3 : 0)];
    }
  }

  /** The roles in which a channel's input matters at present. */
  private rolesOf(n: number): number {
    if (!this.hasInput(n)) return 0;
    const resets = clearOf(this.channels[n]) === CCLR.input || (n === LOWER && this.capture?.start.ICST === 1);
    return (this.state.channels[n].source <= RISING_EDGES ? CLOCK : 0) | (resets ? RESET : 0);
  }

  private listen(): void {
    for (const { pin, channel, roles } of this.inputs) pin.listening = (roles & this.rolesOf(channel)) !== 0;
  }

  private onInput(n: number, wired: number, level: Level): void {
    if (this.clock.hz === 0) return;
    this.sync();
    const roles = wired & this.rolesOf(n);
    // A capture has ended, and taken ICST with it.
    if (roles === 0) return this.listen();
    const channel = this.markPending().channels[n];
    const bothEdges = (roles & CLOCK) !== 0 && channel.source === BOTH_EDGES;
    if (bothEdges || (roles & CLOCK && channel.source === (level ? RISING_EDGES : FALLING_EDGES)))
      channel.clocked = true;
    if (roles & RESET) {
      if (level && clearOf(this.channels[n]) === CCLR.input) channel.cleared = true;
      if (n === LOWER && this.capture?.start.ICST) this.onCaptureEdge(level);
    }
    this.checkWidth(n, wired, bothEdges ? 2.5 : 1.5);
    this.update();
  }

  private onCaptureEdge(level: Level): void {
    const { capture } = this.state;
    if ((capture.edges | capture.late) & FALL) return;
    if (level || capture.risen) capture.edges |= level ? RISE : FALL;
    capture.risen = level === 1;
  }

  private checkWidth(n: number, wired: number, states: number): void {
    const { now } = this.clock;
    const { lastEdges } = this.state.channels[n];
    const slot = wired & CLOCK ? 0 : 1;
    const last = lastEdges[slot];
    lastEdges[slot] = now;
    if (last !== null && isShortPulse(this.clock, last, states)) {
      this.hazard('tmr-short-pulse', `${now - last} ns on TMR_${this.pair[n]}`);
    }
  }
}
