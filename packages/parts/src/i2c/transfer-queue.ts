import { Component, InputError, type Level, Listeners, Pin } from '@h8s/bus';
import { checkFrequency, checkInteger, type PartOptions, type Quantity } from '../options';
import { DATA_HOLD } from './protocol';
import { type I2cResult, type I2cTransfer, type Segment, segmentsOf } from './transfer';

/** Options of `I2cController`. */
export interface I2cControllerOptions extends PartOptions {
  /** The rate of SCL, from 100 Hz to 1 MHz. Default 100 kHz. */
  rate?: Quantity;
  /** How often a transfer is tried again after lost arbitration. Default 8. */
  retries?: Quantity;
}

interface BusState {
  queue: { id: number; segments: Segment[] }[];
  submitted: number;
  /**
   * `waiting` is for a free bus. A pulse goes `hold`, `setup` (SDA is out), `rising`, `high`. `starting` has pulled SDA
   * low for a start condition, and `resting` has let it go for a stop.
   */
  phase: 'waiting' | 'starting' | 'hold' | 'setup' | 'rising' | 'high' | 'resting';
  /** What the pulse is for. `clear` clocks a target that holds SDA low out of its byte. */
  goal: 'bit' | 'start' | 'stop' | 'clear';
  sda: Level;
  busy: boolean;
  changedAt: number;
  /** Pulses spent on clearing the bus since the last start condition. */
  clears: number;
  segment: number;
  /** The byte within the segment; -1 is the address. */
  index: number;
  length: number;
  bit: number;
  byte: number;
  status: I2cResult['status'];
  written: number;
  data: number[];
  losses: number;
}

const MOST_QUEUED = 1024;
/** The low time that both standard and fast mode need, as a share of the period. */
const LOW_SHARE = 0.52;
/** A bus with SCL high and no edge for this many nanoseconds, or ten periods if longer, has been abandoned. */
const PATIENCE = 1_000_000;

/** The part of `I2cController` that never waits: it turns queued transfers into edges. */
export abstract class TransferQueue<State extends object> extends Component<State & { i2c: BusState }> {
  /** For a subclass with more pins: `override readonly pins = { ...this.busPins, ALERT: new Pin() }`. */
  protected readonly busPins = {
    SCL: new Pin({ onEdge: (level) => this.clockChanged(level) }),
    SDA: new Pin({ onEdge: (level) => this.dataChanged(level) }),
  };
  /** SCL and SDA, both open-drain. */
  override readonly pins = this.busPins;
  private readonly next = this.timer('i2c-step', () => this.step());
  private readonly results = new Listeners<[I2cResult]>();
  private readonly low: number;
  private readonly high: number;
  private readonly retries: number;

  constructor({ scheduler, rate = '100kHz', retries = 8 }: I2cControllerOptions, state: State) {
    const i2c: BusState = {
      queue: [],
      submitted: 0,
      phase: 'waiting',
      goal: 'bit',
      sda: 1,
      busy: false,
      changedAt: scheduler.now,
      clears: 0,
      segment: 0,
      index: -1,
      length: 0,
      bit: 0,
      byte: 0,
      status: 'done',
      written: 0,
      data: [],
      losses: 0,
    };
    super(scheduler.nanoseconds, { ...state, i2c });
    const period = Math.round(1e9 / checkFrequency('rate', rate, 100, 1e6));
    this.low = Math.round(period * LOW_SHARE);
    this.high = period - this.low;
    this.retries = checkInteger('retries', retries, 0, 1e9);
  }

  /** How many transfers are queued or under way. */
  get pending(): number {
    return this.state.i2c.queue.length;
  }

  /** Queues a transfer, and returns the `id` that its result will have. */
  submit(transfer: I2cTransfer): number {
    const bus = this.state.i2c;
    if (bus.queue.length >= MOST_QUEUED) throw new InputError(`${MOST_QUEUED} I2C transfers are queued already`);
    const segments = segmentsOf(transfer);
    bus.queue.push({ id: ++bus.submitted, segments });
    if (bus.phase === 'waiting') this.awaitBus();
    return bus.submitted;
  }

  /** Gives a transfer up. If it is under way, both lines are let go where they are. */
  cancel(id: number): void {
    const { queue } = this.state.i2c;
    const place = queue.findIndex((transfer) => transfer.id === id);
    if (place === 0) this.complete('cancelled');
    if (place <= 0) return;
    const address = queue.splice(place, 1)[0].segments[0].header >> 1;
    this.report({ id, status: 'cancelled', address, written: 0, data: [], losses: 0 });
  }

  /** Listens for the end of each transfer. Returns a function that stops listening. */
  onResult(listener: (result: I2cResult) => void): () => void {
    return this.results.add(listener);
  }

  /** For a subclass: a transfer has ended. */
  protected completed?(result: I2cResult): void;

  private get segment(): Segment {
    const { queue, segment } = this.state.i2c;
    return queue[0].segments[segment];
  }

  private get reading(): boolean {
    return this.state.i2c.index >= 0 && (this.segment.header & 1) === 1;
  }

  private awaitBus(): void {
    const { queue, busy, changedAt, clears } = this.state.i2c;
    const { SCL, SDA } = this.pins;
    if (queue.length === 0 || !SCL.level || (!SDA.level && clears >= 9)) return this.next.cancel();
    const quiet = busy || !SDA.level ? Math.max(PATIENCE, 10 * (this.low + this.high)) : this.low;
    this.next.at(Math.max(this.clock.now, changedAt + quiet));
  }

  private clockChanged(level: Level): void {
    const bus = this.state.i2c;
    bus.changedAt = this.clock.now;
    if (bus.phase === 'waiting') this.awaitBus();
    else if (level) {
      if (bus.phase === 'rising') this.rose();
    } else if (bus.phase === 'starting' || bus.phase === 'high') {
      // Another controller's high time was shorter.
      if (bus.goal === 'bit' || bus.goal === 'clear') this.fall();
      else this.lose();
    }
  }

  private dataChanged(level: Level): void {
    const bus = this.state.i2c;
    const { now } = this.clock;
    if (!this.pins.SCL.level) return;
    const due = this.next.deadline === now;
    bus.changedAt = now;
    bus.busy = !level;
    if (bus.phase === 'starting' || bus.phase === 'resting') return;
    // Two controllers that start together both go on, and the data decides.
    if (bus.phase === 'waiting') return !level && due ? this.start(true) : this.awaitBus();
    if (bus.goal === 'start' && !level) this.start(false);
    else if (bus.goal !== 'clear') this.lose();
  }

  private step(): void {
    const bus = this.state.i2c;
    const { SCL, SDA } = this.pins;
    switch (bus.phase) {
      case 'waiting':
        if (SDA.level) return this.start(true);
        return this.clearBus();
      case 'hold':
        bus.phase = 'setup';
        this.next.after(this.low - DATA_HOLD);
        return SDA.drive(bus.sda ? null : 0);
      case 'setup':
        bus.phase = 'rising';
        return SCL.release();
      case 'resting':
        return this.complete(bus.status);
    }
    if (bus.goal === 'bit') this.fall();
    else if (bus.goal === 'stop') {
      bus.phase = 'resting';
      this.next.after(this.low);
      SDA.release();
    } else if (SDA.level) this.start(bus.goal === 'clear');
    else if (bus.goal === 'clear') this.clearBus();
    else this.lose();
  }

  private clearBus(): void {
    const bus = this.state.i2c;
    if (bus.clears >= 9) return this.leaveBus();
    bus.clears++;
    bus.goal = 'clear';
    this.fall();
  }

  private start(first: boolean): void {
    const bus = this.state.i2c;
    if (first) Object.assign(bus, { segment: 0, written: 0, data: [], status: 'done', clears: 0 });
    else bus.segment++;
    const { header, length } = this.segment;
    Object.assign(bus, { phase: 'starting', goal: 'bit', index: -1, bit: 0, byte: header, length });
    this.next.after(this.low);
    this.pins.SDA.drive(0);
  }

  private fall(): void {
    const bus = this.state.i2c;
    const { SCL, SDA } = this.pins;
    if (bus.goal === 'bit' && bus.bit === 9) this.nextByte();
    if (bus.goal !== 'bit') bus.sda = bus.goal === 'stop' ? 0 : 1;
    else if (bus.bit < 8) bus.sda = bus.byte & 0x80 ? 1 : 0;
    else bus.sda = this.reading && bus.index + 1 < bus.length ? 0 : 1;
    const changes = bus.sda !== (SDA.output ?? 1);
    bus.phase = changes ? 'hold' : 'setup';
    this.next.after(changes ? DATA_HOLD : this.low);
    SCL.drive(0);
  }

  private nextByte(): void {
    const bus = this.state.i2c;
    if (bus.status !== 'done') bus.goal = 'stop';
    else if (bus.index + 1 >= bus.length) bus.goal = bus.segment + 1 < bus.queue[0].segments.length ? 'start' : 'stop';
    else {
      bus.index++;
      bus.bit = 0;
      bus.byte = this.reading ? 0xff : this.segment.bytes[bus.index];
    }
  }

  private rose(): void {
    const bus = this.state.i2c;
    bus.phase = 'high';
    this.next.after(bus.goal === 'bit' ? this.high : this.low);
    if (bus.goal !== 'bit') return;
    const { level } = this.pins.SDA;
    const { reading } = this;
    const isData = bus.bit++ < 8;
    if (isData !== reading && bus.sda && !level) return this.lose();
    if (isData) bus.byte = ((bus.byte << 1) | level) & 0xff;
    if (reading && bus.bit === 8) {
      bus.data.push(bus.byte);
      if (bus.index === 0 && this.segment.counted) bus.length += bus.byte;
    } else if (!reading && !isData) {
      if (level) bus.status = bus.index < 0 ? 'address-nack' : 'data-nack';
      else if (bus.index >= 0) bus.written++;
    }
  }

  private lose(): void {
    if (++this.state.i2c.losses > this.retries) this.complete('lost');
    else this.leaveBus();
  }

  private leaveBus(): void {
    this.state.i2c.phase = 'waiting';
    this.next.cancel();
    this.pins.SDA.release();
    this.pins.SCL.release();
    this.awaitBus();
  }

  private complete(status: I2cResult['status']): void {
    const bus = this.state.i2c;
    const { written, data, losses } = bus;
    const result = { id: bus.queue[0].id, status, address: this.segment.header >> 1, written, data, losses };
    bus.queue.shift();
    Object.assign(bus, { segment: 0, written: 0, data: [], losses: 0, clears: 0 });
    this.leaveBus();
    this.report(result);
  }

  private report(result: I2cResult): void {
    this.completed?.(result);
    this.results.emit(result);
  }
}
