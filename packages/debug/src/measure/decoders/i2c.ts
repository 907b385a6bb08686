import { formatHex } from '@h8s/bus';
import { type Decoded, Decoder } from './decoder';

/** A condition on an I2C bus, or a byte with its acknowledge bit. */
export type I2cItem = Decoded &
  (
    | { type: 'start' | 'restart' | 'stop' }
    /** An address's `value` is its seven bits. Data has the direction of the address before it. */
    | { type: 'address' | 'data'; value: number; read: boolean; ack: boolean }
    /** A byte that a start or stop condition cut short. */
    | { type: 'fragment'; bits: number }
  );

const SCL = 1;
const SDA = 2;

/** Decodes an I2C bus. A byte ends as SCL rises for its acknowledge bit. */
export class I2cDecoder extends Decoder<'SCL' | 'SDA', I2cItem> {
  private expecting: 'start' | 'address' | 'data' = 'start';
  private read = false;
  private began = 0;
  private bits = 0;
  private count = 0;

  constructor(emit: (item: I2cItem) => void) {
    super(['SCL', 'SDA'], emit);
  }

  /** @internal */
  protected change(time: number, before: number, after: number): void {
    if (before & after & SCL) return this.condition(time, (after & SDA) !== 0);
    const { expecting: type } = this;
    if (!(after & SCL) || type === 'start') return;
    if (this.count === 0) this.began = time;
    if (this.count++ < 8) {
      this.bits = (this.bits << 1) | (after & SDA ? 1 : 0);
      return;
    }
    if (type === 'address') this.read = (this.bits & 1) === 1;
    const { read } = this;
    const value = type === 'address' ? this.bits >> 1 : this.bits;
    const ack = !(after & SDA);
    const direction = read ? 'read' : 'write';
    const words = type === 'address' ? `address ${formatHex(value)} ${direction}` : `${direction} ${formatHex(value)}`;
    this.expecting = 'data';
    this.bits = this.count = 0;
    this.emit({ start: this.began, end: time, label: `${words} ${ack ? 'ACK' : 'NACK'}`, type, value, read, ack });
  }

  /** @internal */
  protected forget(): void {
    this.expecting = 'start';
    this.bits = this.count = 0;
  }

  private condition(time: number, stop: boolean): void {
    // The last rise of SCL belongs to the condition.
    const bits = this.count - 1;
    if (bits > 0) this.emit({ start: this.began, end: time, label: `${bits} of 8 bits`, type: 'fragment', bits });
    const type = stop ? 'stop' : this.expecting === 'start' ? 'start' : 'restart';
    this.forget();
    if (!stop) this.expecting = 'address';
    this.emit({ start: time, end: time, label: type === 'restart' ? 'repeated start' : type, type });
  }
}
