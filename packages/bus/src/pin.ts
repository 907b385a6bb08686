import { Listeners } from './listeners';
import { InputError } from './quantities';
import { shared } from './quiet';

export type Level = 0 | 1;
export type Pull = 'up' | 'down' | 'none';

/** What a high level reads as on an analog input. */
const SUPPLY_VOLTS = 3.3;
/** A voltage from here up reads as 1 on a digital input. */
const THRESHOLD_VOLTS = SUPPLY_VOLTS / 2;

export interface PinOptions {
  /** The owner's handler for edges on the wire, its own included. It is called while `listening` is true. */
  onEdge?: (level: Level) => void;
  /**
   * Makes the pin a lazy output: its owner schedules edges only while `watched` is true. `sync` is called before the
   * wire is read and when `watched` changes. It must drive the present level and plan the next edge.
   */
  sync?: () => void;
  /** For a lazy output that repeats: the share of time that it is high, or undefined while it does not repeat. */
  duty?: () => number | undefined;
}

/** A pin as plain data. */
export interface PinState {
  output: Level | null;
  volts: number | null;
  pull: Pull;
  listening: boolean;
}

/** What JavaScript may pass for a level. */
function drivenBy(level: unknown): number {
  if (typeof level === 'boolean') return Number(level);
  if (level === undefined) return -1;
  throw new InputError(`a pin is driven with 0, 1 or null, not ${String(level)}; use driveVolts for a voltage`);
}

/** What a pin tells its `PinBank`. */
interface Bank {
  pinChanged(bit: number): void;
  levelChanged(bit: number): void;
  wiringChanged(): void;
}

// A user's part may bring pins from an older copy of this package, so the private fields of `Pin` and `Net` keep their names.

const FEW_PINS = 32;
const NO_PINS: readonly Pin[] = [];

/** `filter`, with no room set aside where at most one pin passes, as on most wires. */
function select(pins: readonly Pin[], passes: (pin: Pin) => boolean): readonly Pin[] {
  let chosen = NO_PINS;
  for (let i = 0; i < pins.length; i++) {
    if (!passes(pins[i])) continue;
    if (chosen !== NO_PINS) return pins.filter(passes);
    chosen = [pins[i]];
  }
  return chosen;
}

/** Pins that are wired together, oldest first. */
class Net {
  level: Level = 1;
  volts = 0;
  floating = true;
  /** The pins that someone listens on. */
  watchers = NO_PINS;
  lazy = NO_PINS;

  constructor(readonly pins: readonly Pin[]) {}
}

/**
 * One end of a wire. It drives low, drives high or is released. On a wire, low beats high (wired-AND), high beats a
 * voltage, any of them beats a pull, and a pull-down beats a pull-up. A floating wire reads as 1, and as 0 V.
 */
export class Pin {
  private static readonly isLazy = (pin: Pin): boolean => pin.options.sync !== undefined;
  private static readonly isWatcher = (pin: Pin): boolean => pin.isWatcher;

  private readonly order = shared.pinsMade++;
  private readonly options: PinOptions;
  private net: Net;
  private links: Pin[] = [];
  private readonly listeners = new Listeners<[level: Level]>();
  /** 0, 1, or -1 for released. */
  private driven = -1;
  private drivenVolts: number | null = null;
  private pulled: Pull = 'none';
  private drivesHigh = true;
  private wantsEdges: boolean;
  /** The level that this pin's listeners last heard of. */
  private lastReported: Level = 1;
  private bank: Bank | undefined = undefined;
  private bit = 0;

  constructor(options: PinOptions = {}) {
    this.options = { onEdge: options.onEdge, sync: options.sync, duty: options.duty };
    this.net = new Net([this]);
    if (options.sync !== undefined) this.net.lazy = [this];
    this.wantsEdges = options.onEdge !== undefined;
    if (this.wantsEdges) this.net.watchers = [this];
  }

  /** The level on the wire. */
  get level(): Level {
    return this.syncedNet().level;
  }

  /** The voltage on the wire. */
  get volts(): number {
    return this.syncedNet().volts;
  }

  /** Whether nothing drives or pulls the wire. */
  get floating(): boolean {
    return this.syncedNet().floating;
  }

  /** What this pin itself drives; null while it is released or drives a voltage. */
  get output(): Level | null {
    return this.driven < 0 ? null : (this.driven as Level);
  }

  /** The share of time that the wire is high, at no cost per edge. Undefined unless a timer drives it periodically. */
  get duty(): number | undefined {
    for (const pin of this.net.lazy) {
      const duty = pin.options.duty?.();
      if (duty !== undefined) return duty;
    }
    return undefined;
  }

  /** Whether anyone listens to the wire. */
  get watched(): boolean {
    return this.net.watchers.length > 0;
  }

  /** Whether the level can change only through a scheduled event or a register access. */
  get steady(): boolean {
    return this.net.lazy.length === 0 || this.watched;
  }

  /** Whether the owner's `onEdge` is called. Turn it off while edges do not matter, so that lazy outputs stay lazy. */
  get listening(): boolean {
    return this.wantsEdges;
  }

  set listening(listening: boolean) {
    if (listening !== this.wantsEdges) this.setListening(listening);
  }

  /** @internal Whether the banks on the wire hear of each change of its level, which an unwatched lazy output keeps to itself. */
  get announced(): boolean {
    // A pin from an older copy of this package tells no bank.
    return this.steady && this.net.pins.every((pin) => pin.bit !== undefined);
  }

  /** @internal Whether a change of the wire would reach no listener and no other bank. */
  get unseen(): boolean {
    return !this.watched && this.net.pins.every((pin) => pin === this || pin.bit === 0);
  }

  /** @internal */
  joinBank(bank: Bank, bit: number): this {
    this.bank = bank;
    this.bit = bit;
    for (const pin of this.net.pins) pin.bank?.wiringChanged();
    return this;
  }

  /** @internal */
  driveForBank(level: Level | null): void {
    this.driven = level === null ? -1 : level;
    this.drivenVolts = null;
    Pin.resolve(this.net);
  }

  /** @internal */
  pullForBank(pull: Pull): void {
    this.pulled = pull;
    Pin.resolve(this.net);
  }

  /** Drives low or high; null releases. */
  drive(level: Level | null): void {
    const driven = level === null ? -1 : level === 0 || level === 1 ? level : drivenBy(level);
    if (driven === this.driven && this.drivenVolts === null) return;
    this.driven = driven;
    this.drivenVolts = null;
    this.changed();
  }

  release(): void {
    this.drive(null);
  }

  driveVolts(volts: number): void {
    this.driven = -1;
    this.drivenVolts = volts;
    this.changed();
  }

  pull(pull: Pull): void {
    if (pull === this.pulled) return;
    this.pulled = pull;
    this.changed();
  }

  /** While it is open-drain, a pin that drives high is released. This belongs to the wiring, and is not saved. */
  setOpenDrain(openDrain: boolean): void {
    if (openDrain !== this.drivesHigh) return;
    this.drivesHigh = !openDrain;
    Pin.resolve(this.net);
  }

  /** Listens for edges. Returns a function that stops listening. */
  onChange(listener: (level: Level) => void): () => void {
    this.beforeWatchersChange();
    const remove = this.listeners.add(listener);
    this.afterWatchersChange();
    return () => {
      this.beforeWatchersChange();
      remove();
      this.afterWatchersChange();
    };
  }

  connect(other: Pin): void {
    if (other === this || this.links.includes(other)) return;
    this.rewire(other, () => {
      this.links.push(other);
      other.links.push(this);
    });
  }

  /** Undoes a `connect` between these two pins. */
  disconnect(other: Pin): void {
    if (!this.links.includes(other)) return;
    this.rewire(other, () => {
      this.links = this.links.filter((pin) => pin !== other);
      other.links = other.links.filter((pin) => pin !== this);
    });
  }

  /** Whether the two pins are on one wire. */
  reaches(other: Pin): boolean {
    return this.net === other.net;
  }

  save(): PinState {
    return { output: this.output, volts: this.drivenVolts, pull: this.pulled, listening: this.wantsEdges };
  }

  /** Call it inside `quietly`. */
  restore({ output, volts, pull, listening }: PinState): void {
    this.listening = listening;
    this.pull(pull);
    if (volts === null) this.drive(output);
    else this.driveVolts(volts);
  }

  private setListening(listening: boolean): void {
    this.beforeWatchersChange();
    this.wantsEdges = listening;
    this.afterWatchersChange();
  }

  private changed(): void {
    if (this.bank !== undefined) this.bank.pinChanged(this.bit);
    Pin.resolve(this.net);
  }

  private syncedNet(): Net {
    if (this.net.lazy.length > 0) Pin.sync(this.net);
    return this.net;
  }

  private static sync({ lazy }: Net): void {
    if (!shared.quiet) for (let i = 0; i < lazy.length; i++) lazy[i].options.sync!();
  }

  private get isWatcher(): boolean {
    return this.wantsEdges || this.listeners.size > 0;
  }

  private beforeWatchersChange(): void {
    const { level } = this;
    if (!this.isWatcher) this.lastReported = level;
  }

  private afterWatchersChange(): void {
    const { net, watched } = this;
    net.watchers = select(net.pins, Pin.isWatcher);
    if (this.watched !== watched) for (const pin of net.pins) pin.bank?.wiringChanged();
    this.syncedNet();
  }

  private rewire(other: Pin, change: () => void): void {
    this.syncedNet();
    other.syncedNet();
    change();
    const mine = this.buildNet();
    const nets = other.net === mine ? [mine] : [mine, other.buildNet()];
    for (const net of nets) Pin.settle(net);
    for (const net of nets) Pin.announce(net);
    this.syncedNet();
    other.syncedNet();
  }

  private buildNet(): Net {
    const pins: Pin[] = [this];
    const net = new Net(pins);
    this.net = net;
    for (let i = 0; i < pins.length; i++) {
      for (const link of pins[i].links) {
        if (link.net !== net) pins.push(link);
        link.net = net;
      }
    }
    // Oldest first, so that listeners are called in an order that does not depend on how the wire came about.
    Pin.sortByAge(pins);
    net.lazy = select(pins, Pin.isLazy);
    net.watchers = select(pins, Pin.isWatcher);
    for (const pin of pins) pin.bank?.wiringChanged();
    return net;
  }

  /** A key matrix comes here at each bounce, and `sort` would allocate a kilobyte for its few pins. */
  private static sortByAge(pins: Pin[]): void {
    if (pins.length > FEW_PINS) return void pins.sort((a, b) => a.order - b.order);
    for (let i = 1; i < pins.length; i++) {
      const pin = pins[i];
      let place = i;
      for (; place > 0 && pins[place - 1].order > pin.order; place--) pins[place] = pins[place - 1];
      pins[place] = pin;
    }
  }

  private static resolve(net: Net): void {
    const before = net.level;
    Pin.settle(net);
    if (net.level === before) return;
    const { pins } = net;
    for (let i = 0; i < pins.length; i++) {
      const { bank, bit } = pins[i];
      if (bank !== undefined) bank.levelChanged(bit);
    }
    if (net.watchers.length > 0) Pin.announce(net);
  }

  private static settle(net: Net): void {
    const { pins } = net;
    let driven = -1;
    let pulled = -1;
    let analog = false;
    for (let i = 0; i < pins.length; i++) {
      const pin = pins[i];
      if (pin.driven === 0 || (pin.driven === 1 && pin.drivesHigh === true)) driven &= pin.driven;
      else if (pin.drivenVolts !== null) analog = true;
      if (pin.pulled !== 'none') pulled &= pin.pulled === 'up' ? 1 : 0;
    }
    if (driven < 0 && analog) return Pin.settleVolts(net);
    const digital = driven >= 0 ? driven : pulled;
    net.floating = digital < 0;
    net.volts = digital === 1 ? SUPPLY_VOLTS : 0;
    net.level = digital === 0 ? 0 : 1;
  }

  private static settleVolts(net: Net): void {
    net.floating = false;
    net.volts = Math.min(...net.pins.map((pin) => pin.drivenVolts ?? Infinity));
    net.level = net.volts >= THRESHOLD_VOLTS ? 1 : 0;
  }

  private static announceLater(net: Net): void {
    shared.unannounced!.push(() => Pin.announce(net));
  }

  private static announce(net: Net): void {
    const { watchers } = net;
    if (shared.unannounced !== undefined && !shared.quiet) return Pin.announceLater(net);
    for (let i = 0; i < watchers.length; i++) {
      const pin = watchers[i];
      // Read afresh: an earlier listener may have changed the wire again.
      const { level } = pin.net;
      if (pin.lastReported === level) continue;
      pin.lastReported = level;
      if (shared.quiet) continue;
      pin.listeners.emitOne(level);
      if (pin.wantsEdges && pin.lastReported === level) pin.options.onEdge?.(level);
    }
  }
}
