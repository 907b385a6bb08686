import { formatHex } from '@h8s/bus';
import { type Decoded, Decoder, parityOf } from './decoder';

/** One PS/2 frame. */
export interface Ps2Byte extends Decoded {
  from: 'device' | 'host';
  /** Null if the frame ended before its eight bits. */
  value: number | null;
  /** A frame is `inhibited` when the host holds the clock low in it, and `incomplete` when the clock stops high. */
  error?: 'parity' | 'framing' | 'unacknowledged' | 'inhibited' | 'incomplete';
}

const CLOCK = 1;
const DATA = 2;
const STOP_BIT = 10;

// In nanoseconds. A device holds its clock low for 50 µs at most, and a host inhibits it for 100 µs at least.
const INHIBIT = 75e3;
const LONGEST_BIT = 2e6;
const LONGEST_REQUEST = 15e6;

/** Decodes both directions of a PS/2 cable. A frame ends as its eleventh clock falls. */
export class Ps2Decoder extends Decoder<'clock' | 'data', Ps2Byte> {
  private from: Ps2Byte['from'] | undefined;
  private began = 0;
  /** The start bit is lowest. */
  private bits = 0;
  private count = 0;
  /** Whether the host has let go of the data line, so that the next clock is the acknowledgement. */
  private released = false;
  /** Whether the host has acted since the clock fell, so that low data as it rises is a request to send. */
  private hostActed = false;

  constructor(emit: (byte: Ps2Byte) => void) {
    super(['clock', 'data'], emit);
  }

  /** @internal */
  protected change(time: number, before: number, after: number): void {
    const data = after & DATA ? 1 : 0;
    if (before & ~after & CLOCK) return this.fall(time, before & DATA ? 1 : 0, data);
    if (!this.from && !(before & CLOCK) && before & ~after & DATA) this.hostActed = true;
    if (~before & after & CLOCK) this.rise(time, data);
    else if (this.from === 'host' && this.count === 1 && before & after & CLOCK && data) this.end(time, 'incomplete');
  }

  /** @internal */
  protected override expire(time: number, levels: number): void {
    this.deadline = Infinity;
    this.hostActed = !(levels & CLOCK);
    // The fall that began an inhibition was no clock.
    if (this.from === 'device' && this.hostActed && --this.count === 0) this.from = undefined;
    if (this.from) this.end(time, this.hostActed ? 'inhibited' : this.released ? 'unacknowledged' : 'incomplete');
  }

  /** @internal */
  protected forget(): void {
    this.from = undefined;
    this.deadline = Infinity;
    this.hostActed = false;
  }

  private fall(time: number, data: number, dataAfter: number): void {
    this.deadline = time + INHIBIT;
    this.hostActed = data > dataAfter;
    if (!this.from && !data) this.begin(time, 'device');
    else if (this.from === 'host' && this.released) this.end(time, data & dataAfter ? 'unacknowledged' : undefined);
    else if (this.from === 'device') {
      this.bits |= data << this.count;
      if (this.count++ === STOP_BIT) this.end(time, undefined);
    }
  }

  private rise(time: number, data: number): void {
    this.deadline = this.from ? time + LONGEST_BIT : Infinity;
    if (this.from === 'host') {
      if (this.count <= STOP_BIT) this.bits |= data << this.count++;
      this.released = this.count > STOP_BIT && data === 1;
    } else if (!this.from && !data && this.hostActed) {
      this.begin(time, 'host');
      this.deadline = time + LONGEST_REQUEST;
    }
  }

  private begin(time: number, from: Ps2Byte['from']): void {
    this.from = from;
    this.began = time;
    this.bits = 0;
    this.count = 1;
    this.released = false;
  }

  private end(time: number, cause: Ps2Byte['error']): void {
    const { bits, count } = this;
    const from = this.from!;
    this.from = undefined;
    const value = count > 8 ? (bits >> 1) & 0xff : null;
    const damage = !(bits >> STOP_BIT) ? 'framing' : parityOf(bits & 0x3fe) ? undefined : 'parity';
    const error = (count > STOP_BIT && damage) || cause;
    const words = [from, value === null ? 'frame' : formatHex(value), error, error && error === damage && 'error'];
    const byte: Ps2Byte = { start: this.began, end: time, label: words.filter(Boolean).join(' '), from, value };
    this.emit(error ? { ...byte, error } : byte);
  }
}
