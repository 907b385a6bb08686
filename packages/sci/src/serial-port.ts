import { Component, type Duration, InputError, type Level, Listeners, parseDuration, Pin, type Timer } from '@h8s/bus';
import * as frames from './frame';
import type { SendOptions, SerialDevice, SerialErrors, SerialListener, SerialPortOptions } from './port-types';
import { beginSampling, idleSampler, type Sampler, sampleUntil } from './sampler';

// An entry of the queue is a byte with these flags, or for a break minus its length in nanoseconds.
const MULTIPROCESSOR = 0x100;
const BAD_PARITY = 0x200;
const BAD_STOP = 0x400;

const NO_ERRORS: SerialErrors = Object.freeze({ parity: false, framing: false, break: false });

interface State {
  queue: number[];
  /** The entry that is on the line, or goes next. */
  head: number;
  /** What is going out: bit n begins at `start + n * period`, and `index` is the next to be driven. */
  out: { active: boolean; levels: number; length: number; index: number; start: number; period: number };
  in: Sampler;
  lastActivity: number;
}

function initialState(): State {
  const out = { active: false, levels: 0, length: 0, index: 0, start: 0, period: 0 };
  return { queue: [], head: 0, out, in: idleSampler(), lastActivity: 0 };
}

/**
 * The far end of an asynchronous line: a terminal, a console or a test.
 *
 *     send --> | port | --> TxD
 *   onData <-- |      | <-- RxD
 */
export class SerialPort extends Component<State> {
  override readonly pins = { TxD: new Pin(), RxD: new Pin({ onEdge: (level) => this.onEdge(level) }) };
  private readonly transmit = this.timer('transmit', () => this.step());
  private readonly receive = this.timer('receive', () => this.sample());
  private readonly fixed: frames.SerialFormat | undefined;
  private readonly devices: readonly SerialDevice[];
  /** One for each device and on its clock, so that it waits at no cost while that clock is stopped. */
  private readonly offers: readonly Timer[];
  private readonly listeners = new Listeners<Parameters<SerialListener>>();

  constructor({ scheduler, format, follow = [] }: SerialPortOptions) {
    super(scheduler.nanoseconds, initialState());
    this.devices = 'clock' in follow ? [follow] : [...follow];
    if (format && this.devices.length > 0) throw new InputError('a serial port takes format or follow, not both');
    this.fixed = this.devices.length > 0 ? undefined : frames.completeFormat(format);
    this.offers = this.devices.map((device, n) => this.timer(`offer${n}`, () => this.next(), device.clock));
    for (const device of this.devices) {
      device.lines.ready.onChange(() => this.offer());
      device.lines.sending.onChange((active) => this.onSending(device, active));
      device.lines.dropped?.onChange((active) => active && this.takeBack());
    }
    this.pins.TxD.drive(1);
  }

  /** How many bytes and breaks are not yet wholly sent. */
  get queued(): number {
    return this.state.queue.length - this.state.head;
  }

  /** Whether a frame or a break is under way, in either direction. Bytes that are held back do not count. */
  get busy(): boolean {
    return this.state.out.active || this.state.in.active;
  }

  /** When a frame or a break last began or ended, in either direction, in nanoseconds; 0 before the first. */
  get lastActivity(): number {
    return this.state.lastActivity;
  }

  /** Queues bytes, or text as UTF-8. */
  send(data: ArrayLike<number> | string, { badParity, badStop, multiprocessorBit }: SendOptions = {}): void {
    const bytes = typeof data === 'string' ? new TextEncoder().encode(data) : data;
    if (typeof bytes?.length !== 'number') throw new InputError('a serial port sends text or an array of bytes');
    for (let i = 0; i < bytes.length; i++) {
      if (bytes[i] !== (bytes[i] & 0xff)) throw new InputError(`${bytes[i]} at index ${i} is not a byte`);
    }
    const flags = (badParity ? BAD_PARITY : 0) | (badStop ? BAD_STOP : 0) | (multiprocessorBit ? MULTIPROCESSOR : 0);
    const { queue } = this.state;
    for (let i = 0; i < bytes.length; i++) queue.push(bytes[i] | flags);
    this.next();
  }

  /** Queues a break: the line is low for `duration`, and then idle for one frame. It waits for no receiver. */
  sendBreak(duration: Duration): void {
    const ns = parseDuration(duration);
    if (ns > 0) this.state.queue.push(-ns);
    this.next();
  }

  /** Listens for frames. Returns a function that stops listening. */
  onData(listener: SerialListener): () => void {
    return this.listeners.add(listener);
  }

  /** Starts on the head of the queue, if the line is free and the far end can take it. */
  private next(): void {
    const { out, queue, head } = this.state;
    if (out.active || head === queue.length) return;
    const entry = queue[head];
    const format = this.fixed ?? this.devices.find((device) => device.readyToReceive)?.format;
    if (entry < 0) {
      const idle = format ?? this.devices[0].format;
      const period = idle.bitRate > 0 ? 1e9 / idle.bitRate : 0;
      // Bit 0 is stretched back to the present.
      return this.begin(-2, 1 + frames.frameLength(frames.shapeOf(idle)), period, this.clock.now - entry - period);
    }
    if (!format) return this.offer();
    const shape = frames.shapeOf(format);
    const stop = frames.stopIndex(shape);
    let levels = frames.encode(shape, entry, entry & MULTIPROCESSOR ? 1 : 0);
    if (entry & BAD_PARITY && frames.hasParity(shape)) levels ^= 1 << (stop - 1);
    if (entry & BAD_STOP) levels ^= 1 << stop;
    // After a bad stop bit the line must rise, or the next start bit would have no edge.
    const length = frames.frameLength(shape) + (entry & BAD_STOP ? 1 : 0);
    // Frames that follow one another carry the fraction of a nanosecond along.
    const end = out.start + out.length * out.period;
    this.begin(levels, length, 1e9 / format.bitRate, Math.round(end) === this.clock.now ? end : this.clock.now);
  }

  /** Looks again one state after a device is ready, when the write that made it so is complete. */
  private offer(): void {
    if (this.state.out.active || this.queued === 0) return;
    for (let n = 0; n < this.devices.length; n++) if (this.devices[n].lines.ready.active) this.offers[n].after(1);
  }

  private begin(levels: number, length: number, period: number, start: number): void {
    const { out } = this.state;
    out.active = true;
    out.levels = levels;
    out.length = length;
    out.period = period;
    out.start = start;
    out.index = 0;
    this.state.lastActivity = this.clock.now;
    this.step();
  }

  private step(): void {
    const { state } = this;
    const { out } = state;
    const { index } = out;
    if (index < out.length) {
      out.index = frames.nextChange(out.levels, index, out.length);
      this.transmit.at(Math.round(out.start + out.index * out.period));
      return this.pins.TxD.drive(((out.levels >> index) & 1) as Level);
    }
    out.active = false;
    state.lastActivity = this.clock.now;
    // Dropping the sent half, and no sooner, keeps the cost of a byte constant.
    if (++state.head * 2 >= state.queue.length) {
      state.queue.copyWithin(0, state.head).length -= state.head;
      state.head = 0;
    }
    this.next();
  }

  /** The receiver was switched off under a frame, so its byte stays at the head of the queue. */
  private takeBack(): void {
    const { out, queue, head } = this.state;
    if (!out.active || queue[head] < 0 || this.pastStop(queue[head])) return;
    out.active = false;
    this.transmit.cancel();
    this.pins.TxD.drive(1);
    this.offer();
  }

  /** A bad stop bit looks like another start bit, and the loss of that frame is no reason to send the byte again. */
  private pastStop(entry: number): boolean {
    const { start, length, period } = this.state.out;
    return (entry & BAD_STOP) !== 0 && this.clock.now >= start + (length - 3) * period;
  }

  private onEdge(level: Level): void {
    this.sample();
    this.state.in.level = level;
    if (level === 0 && this.fixed && !this.state.in.active) this.receive.at(Math.ceil(this.listen(this.fixed)));
  }

  /**
   * A followed device says when the line is its own. Its frame is complete as the stop bit begins, which is when
   * firmware sees TEND and may take the pin or the clock away.
   */
  private onSending(device: SerialDevice, active: boolean): void {
    const sampler = this.state.in;
    if (active) {
      const { format } = device;
      if (this.pins.RxD.level === 0 && format.bitRate > 0) this.listen(format);
      return;
    }
    this.sample();
    if (sampler.active && sampler.count === frames.stopIndex(sampler.shape)) this.sample(Infinity);
    sampler.active = false;
  }

  /** Returns when the stop bit is sampled. */
  private listen(format: frames.SerialFormat): number {
    const period = 1e9 / format.bitRate;
    this.state.lastActivity = this.clock.now;
    return beginSampling(this.state.in, frames.shapeOf(format), this.clock.now + period / 2, period);
  }

  private sample(until = this.clock.now): void {
    if (!sampleUntil(this.state.in, until)) return;
    const { shape, levels } = this.state.in;
    const parity = frames.hasParityError(shape, levels);
    const framing = frames.hasFramingError(shape, levels);
    const errors = parity || framing ? { parity, framing, break: levels === 0 } : NO_ERRORS;
    const byte = frames.byteOf(shape, levels);
    const marked = frames.hasMultiprocessorBit(shape) && frames.extraBitOf(shape, levels) ? 1 : 0;
    this.state.lastActivity = this.clock.now;
    this.listeners.emit(byte, errors, marked);
  }
}
