import {
  advanceInterruptRequests,
  type Borrower,
  Device,
  type DeviceOptions,
  type DeviceState,
  type InterruptPort,
  type InterruptRequests,
  type Lendable,
  type Level,
  Line,
  Listeners,
  noInterruptRequests,
  Pin,
  quietly,
  raiseInterruptRequest,
  regroupInterruptRequests,
  type ResetKind,
  withdrawInterruptRequest,
} from '@h8s/bus';
import { NMI_DEFAULT_EDGE, SENSE } from './assumptions';
import { HAZARDS } from './hazards';
import { ChangeLine, LentRequests, sortChanges } from './lent-requests';
import { REGISTERS } from './registers';

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7;

/** The ICR bit that raises a source to control level 1. */
export type ControlBit = `ICR${'A' | 'B' | 'C'}${Digit}`;

type PinName = 'NMI' | `IRQ${Exclude<Digit, 6>}` | `KIN${Digit | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15}` | `WUE${Digit}`;

const VECTORS = 128;
const DIRECT_TRANSITION = 6;
const NMI = 7;
const IRQ0 = 16;
const ADDRESS_BREAK = 27;
const IRQ_CONTROL: readonly ControlBit[] = ['ICRA7', 'ICRA6', 'ICRA5', 'ICRA5', 'ICRA4', 'ICRA4', 'ICRA3', 'ICRA3'];
/** IRQ3 to IRQ5 need the main clock (manual 5.4.1). */
const LOW_POWER_IRQS = 0xc7;

const I = 0x80;
const UI = 0x40;

// Priority resolution takes 3 states, or 2 for a source on the chip, and the CPU then needs at least one more to
// end its instruction (manual 5.6.4).
const EXTERNAL_STATES = 4;
const INTERNAL_STATES = 3;

interface State {
  requests: InterruptRequests;
  /** The eight internal IRQ lines that were low when last looked at. */
  low: number;
  /** ISR AND IER, as last passed on. */
  irqs: number;
}

/**
 * The interrupt controller (manual section 5). Give it the CPU's clock.
 *
 *     NMI, IRQn, KINn, WUEn --> | INTC | --> pending(ccr), accept(vector)
 *     connect(request, ...) --> |      | --> changed
 */
export class Intc extends Device<typeof REGISTERS, State, typeof HAZARDS> implements InterruptPort {
  override readonly pins: Readonly<Record<PinName, Pin>>;
  override readonly lines = {
    INTM0: new Line(() => this.notifyCpu()),
    NMIEG: new Line(),
    lowPower: new Line((active) => this.changePower(active)),
    watchdogNMI: new Line((active) => active && this.latchRequest(NMI, EXTERNAL_STATES)),
    directTransition: new Line((active) => active && this.latchRequest(DIRECT_TRANSITION, 0)),
    changed: new ChangeLine(() => this.recall()) as Line,
  };

  private readonly resolution = this.timer('resolution', () => this.notifyCpu());
  /** For each vector its bit in ICRA:ICRB:ICRC, or 0. */
  private readonly controls = new Int32Array(VECTORS);
  /** IRQ0 to IRQ5, nothing for IRQ6, which is KIN6, and IRQ7. */
  private readonly irqPins: readonly (Pin | undefined)[];
  /** KIN0 to KIN15, then WUE0 to WUE7. */
  private readonly keyPins: readonly Pin[];
  /** The request of each IRQ that `routeIrq` has taken off its vector. It follows from `state.irqs`. */
  private readonly routed: (Line | undefined)[] = [];
  /** A bit for each key pin that listens, and above them for each IRQ pin. Undefined while that is not known. */
  private listeningPins: number | undefined = undefined;
  private readonly requestListeners = new Listeners<[vector: number]>();
  /** These can do without the requests that are on loan. */
  private readonly unlentListeners = new Listeners<[vector: number]>();
  /** For each vector, how many requests are wired to it. */
  private readonly sources = new Uint8Array(VECTORS);
  private readonly loans = new LentRequests(
    this.clock,
    () => this.state.requests,
    () => this.notifyCpu(),
  );

  constructor(options: DeviceOptions) {
    super(options, {
      registers: REGISTERS,
      state: { requests: noInterruptRequests(VECTORS), low: 0, irqs: 0 },
      hazards: HAZARDS,
    });
    const pins: Record<string, Pin> = { NMI: new Pin({ onEdge: (level) => this.senseNmi(level) }) };
    const input = (name: string): Pin => (pins[name] = new Pin({ onEdge: () => this.senseIrqs() }));
    this.irqPins = IRQ_CONTROL.map((_, n) => (n === 6 ? undefined : input(`IRQ${n}`)));
    this.keyPins = Array.from({ length: 24 }, (_, n) => input(n < 16 ? `KIN${n}` : `WUE${n - 16}`));
    this.pins = pins as Record<PinName, Pin>;
    IRQ_CONTROL.forEach((control, n) => (this.controls[IRQ0 + n] = maskOf(control)));
    for (const name of ['ICRA', 'ICRB', 'ICRC'] as const)
      this.on(name, { write: (value) => this.setLevels(name, value) });
    this.on('ISR', { steadyUntil: () => Infinity });
    this.update();
  }

  /** The address whose prefetch requests a break, or -1 while BIE is 0. */
  get breakAddress(): number {
    const { ABRKCR, BARA, BARB, BARC } = this.reg;
    return ABRKCR.BIE ? (BARA.value << 16) | (BARB.value << 8) | BARC.value : -1;
  }

  /** Wires a peripheral's request to a vector. Requests that share a vector are ORed. */
  connect(request: Line, vector: number, control?: ControlBit): void {
    if (!Number.isInteger(vector) || vector < IRQ0 + 8 || vector >= VECTORS || vector === ADDRESS_BREAK) {
      throw new RangeError(`a peripheral's vector is from 24 to 127 and not 27, so it cannot be ${vector}`);
    }
    if (control) this.controls[vector] = maskOf(control);
    this.recall();
    this.sources[vector]++;
    request.onChange((active) => vector !== this.loans.returning && this.setRequest(vector, active, INTERNAL_STATES));
    if (request.active) this.setRequest(vector, true, INTERNAL_STATES);
  }

  /** Passes the request of IRQ `n` through something, such as a DTC, on its way to its vector. Call it before IER is set. */
  routeIrq(n: number, route: (request: Line) => Line): void {
    route((this.routed[n] = new Line())).onChange((active) => this.setRequest(IRQ0 + n, active, EXTERNAL_STATES));
  }

  /** Has a timer lend `request` to the CPU. The controller must be quiet, and `request` must lead to `vector`. */
  lendRequest(vector: number, request: Lendable, borrower: Borrower): boolean {
    const { INTM0, lowPower, changed } = this.lines;
    // The one listener to `changed` is the CPU's. A subclass may count on hearing of every request too.
    const isHeard = this.requestListeners.size > 0 || changed.listenerCount > 1 || this.constructor !== Intc;
    if (isHeard || this.sources[vector] !== 1 || lowPower.active) return false;
    let unmasked = 0;
    for (let masks = 0; masks < 4; masks++) if (this.accepts(vector, masks << 6)) unmasked |= 1 << masks;
    const rank = this.isUrgent(vector) ? vector : VECTORS + vector;
    const masks = INTM0.active ? I | UI : I;
    return this.loans.lend(vector, request, borrower, { delay: INTERNAL_STATES, rank, unmasked, masks });
  }

  /** Ends every loan. */
  recall(): void {
    this.loans.recall();
  }

  override save(): DeviceState {
    this.recall();
    sortChanges(this.state.requests);
    return super.save();
  }

  override reset(kind?: ResetKind): void {
    this.recall();
    super.reset(kind);
  }

  override restore(saved: DeviceState): void {
    this.recall();
    super.restore(saved);
    this.listeningPins = undefined;
    quietly(() => this.routed.forEach((request, n) => request?.set(((this.state.irqs >> n) & 1) === 1)));
  }

  pending(ccr: number): number {
    this.recall();
    const { requests } = this.state;
    if (requests.changes.length > 0) advanceInterruptRequests(requests, this.clock.cycles);
    const { visible } = requests;
    let best = -1;
    for (let i = 0; i < visible.length; i++) {
      const vector = visible[i];
      if (!this.accepts(vector, ccr)) continue;
      if (visible.length === 1 || this.isUrgent(vector)) return vector;
      if (best < 0) best = vector;
    }
    return best;
  }

  isQuiet(states: number): boolean {
    const { requests } = this.state;
    if (requests.changes.length > 0) advanceInterruptRequests(requests, states);
    return requests.visible.length === 0;
  }

  accept(vector: number): number {
    const { asking } = this.state.requests;
    if (vector === DIRECT_TRANSITION || vector === NMI || vector === ADDRESS_BREAK) {
      if (vector === ADDRESS_BREAK) this.reg.ABRKCR.CMF = 0;
      if (asking[vector]) this.setRequest(vector, false, 0);
    } else if (vector >= IRQ0) {
      if (!asking[vector]) this.hazard('intc-disabling-conflict', `vector ${vector}`);
      if (vector < IRQ0 + 8) {
        // A low level sets the flag again at once.
        this.sync();
        this.reg.ISR.value &= ~(1 << (vector - IRQ0));
        this.senseIrqs();
      }
    }
    return this.lines.INTM0.active ? I | UI : I;
  }

  /** Whether `vector` is being requested, seen by the CPU yet or not. It needs no clock, so it can end a standby. */
  isRequested(vector: number): boolean {
    if (this.sources[vector] > 0) this.recall();
    return this.state.requests.asking[vector] > 0;
  }

  /**
   * Listens for a vector that starts to be requested, masked or not. Returns a function that stops listening. It keeps
   * timers from lending their interrupts to the CPU, unless it is to hear of all requests `exceptLent` ones.
   */
  onRequest(listener: (vector: number) => void, { exceptLent = false } = {}): () => void {
    this.recall();
    return (exceptLent ? this.unlentListeners : this.requestListeners).add(listener);
  }

  /** Whether the mask bits in `ccr` let `vector` through. */
  accepts(vector: number, ccr: number): boolean {
    if (!(ccr & I) || vector <= NMI || vector === ADDRESS_BREAK) return true;
    return this.lines.INTM0.active && !(ccr & UI) && this.isUrgent(vector);
  }

  /** The CPU has prefetched the word at `breakAddress`. */
  breakNow(): void {
    this.reg.ABRKCR.CMF = 1;
    this.latchRequest(ADDRESS_BREAK, 0);
  }

  /** A line whose flag is set is not listened to, so its level is caught up with before the flag can be cleared. */
  protected override sync(): void {
    const { state } = this;
    advanceInterruptRequests(state.requests, this.clock.cycles);
    const deaf = this.reg.ISR.value;
    if (deaf) state.low = (state.low & ~deaf) | (this.lowLines() & deaf);
  }

  protected override update(): void {
    if (!this.reg.ABRKCR.BIE && this.reg.ABRKCR.CMF) {
      this.reg.ABRKCR.CMF = 0;
      this.setRequest(ADDRESS_BREAK, false, 0);
    }
    this.senseIrqs();
  }

  protected override initialise(kind: ResetKind): void {
    if (kind !== 'power-on' && kind !== 'reset') return;
    for (const request of this.routed) request?.set(false);
    // Peripherals withdraw their own requests as they are reset.
    const { asking } = this.state.requests;
    const requests = (this.state.requests = noInterruptRequests(VECTORS));
    for (let vector = IRQ0 + 8; vector < VECTORS; vector++) {
      if (vector !== ADDRESS_BREAK) for (let n = asking[vector]; n > 0; n--) raiseInterruptRequest(requests, vector, 0);
    }
    this.state.irqs = 0;
    this.notifyCpu();
  }

  private isUrgent(vector: number): boolean {
    const { ICRA, ICRB, ICRC } = this.reg;
    const levels = (ICRA.value << 16) | (ICRB.value << 8) | ICRC.value;
    return vector <= NMI || vector === ADDRESS_BREAK || (levels & this.controls[vector]) !== 0;
  }

  private setLevels(name: 'ICRA' | 'ICRB' | 'ICRC', value: number): void {
    const used = this.controls.reduce((all, mask) => all | mask);
    if ((value * maskOf(`${name}0`)) & ~used) this.hazard('intc-reserved-level', name);
    this.notifyCpu();
  }

  private setRequest(vector: number, active: boolean, delay: number): void {
    const { requests } = this.state;
    const now = this.clock.cycles;
    if (requests.changes.length > 0) advanceInterruptRequests(requests, now);
    if (active) {
      raiseInterruptRequest(requests, vector, now + delay);
      if (this.requestListeners.size + this.unlentListeners.size > 0 && requests.asking[vector] === 1) {
        this.requestListeners.emit(vector);
        this.unlentListeners.emit(vector);
      }
      // While the clock runs, nobody needs to hear of a request before it has been resolved.
      if (delay > 0 && this.clock.hz > 0 && !this.lines.lowPower.active)
        this.resolution.at(advanceInterruptRequests(requests, now));
      else this.notifyCpuAfter(now + delay);
    } else if (withdrawInterruptRequest(requests, vector, now) || this.clock.hz === 0) this.notifyCpuAfter(now);
  }

  private latchRequest(vector: number, delay: number): void {
    if (!this.isRequested(vector)) this.setRequest(vector, true, delay);
  }

  /** Any standby outlasts priority resolution, so the order in which requests came and went during it counts for nothing. */
  private notifyCpuAfter(cycle: number): void {
    if (this.clock.hz === 0) regroupInterruptRequests(this.state.requests, cycle);
    this.notifyCpu();
  }

  private notifyCpu(): void {
    this.recall();
    this.resolution.at(advanceInterruptRequests(this.state.requests, this.clock.cycles));
    this.lines.changed.pulse();
  }

  private senseNmi(level: Level): void {
    if ((level === NMI_DEFAULT_EDGE) !== this.lines.NMIEG.active) this.latchRequest(NMI, EXTERNAL_STATES);
  }

  private changePower(low: boolean): void {
    this.recall();
    // Edges that came while a line was not working are lost.
    if (!low) this.state.low = (this.state.low & LOW_POWER_IRQS) | (this.lowLines() & ~LOW_POWER_IRQS);
    this.senseIrqs();
  }

  /** The key-sense and wake-up inputs that are not masked, in the order of `keyPins`. */
  private unmasked(): number {
    const { KMIMR, KMIMRA, WUEMRB } = this.reg;
    return ~(KMIMR.value | (KMIMRA.value << 8) | (WUEMRB.value << 16)) & 0xffffff;
  }

  /** The internal lines IRQ0 to IRQ7 that are low (manual figure 5.2). */
  private lowLines(): number {
    const unmasked = this.unmasked();
    let low = 0;
    for (let n = 0; n < 8; n++) if (n !== 6 && this.irqPins[n]!.level === 0) low |= 1 << n;
    if (unmasked >> 8) low &= 0x7f;
    for (let left = unmasked; left !== 0; left &= left - 1) {
      const n = 31 - Math.clz32(left & -left);
      if (this.keyPins[n].level === 0) low |= n < 8 ? 0x40 : 0x80;
    }
    return low;
  }

  private senseIrqs(): void {
    const { state } = this;
    const { ISR, ISCRH, ISCRL, IER } = this.reg;
    const low = this.lowLines();
    const edges = low ^ state.low;
    state.low = low;
    const senses = (ISCRH.value << 8) | ISCRL.value;
    let met = 0;
    for (let n = 0; n < 8; n++) {
      const sense = (senses >> (2 * n)) & 3;
      const cause =
        sense === SENSE.low ? low : sense === SENSE.both ? edges : edges & (sense === SENSE.falling ? low : ~low);
      met |= cause & (1 << n);
    }
    ISR.value |= this.lines.lowPower.active ? met & LOW_POWER_IRQS : met;
    this.listen(~ISR.value);
    for (let n = 0; n < 8; n++) {
      if (!(((ISR.value & IER.value) ^ state.irqs) & (1 << n))) continue;
      state.irqs ^= 1 << n;
      const active = (state.irqs & (1 << n)) !== 0;
      const routed = this.routed[n];
      if (routed) routed.set(active);
      else this.setRequest(IRQ0 + n, active, EXTERNAL_STATES);
    }
  }

  /** Listens only where an edge could set a flag, so that a fast timer output on a shared pin stays lazy. */
  private listen(lines: number): void {
    const keys = this.unmasked() & ((lines & 0x40 ? 0xff : 0) | (lines & 0x80 ? 0xffff00 : 0));
    const wanted = keys | ((lines & 0xbf) << 24);
    let left = this.listeningPins === undefined ? ~(0x40 << 24) : wanted ^ this.listeningPins;
    for (this.listeningPins = wanted; left !== 0; left &= left - 1) {
      const n = 31 - Math.clz32(left & -left);
      (n < 24 ? this.keyPins[n] : this.irqPins[n - 24]!).listening = ((wanted >> n) & 1) === 1;
    }
  }
}

function maskOf(control: ControlBit): number {
  if (!/^ICR[ABC][0-7]$/.test(control)) throw new RangeError(`${control} is not one of ICRA0 to ICRC7`);
  return 1 << (8 * 'CBA'.indexOf(control[3]) + Number(control[4]));
}
