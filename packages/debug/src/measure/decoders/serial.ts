import { formatHex } from '@h8s/bus';
import { type Decoded, Decoder, parityOf } from './decoder';

/** The rate and layout of serial frames. An SCI's `format` is one. The default is 8 bits, LSB first, with no parity. */
export interface SerialFraming {
  readonly bitRate: number;
  readonly dataBits?: 7 | 8;
  readonly parity?: 'none' | 'even' | 'odd' | 'multiprocessor';
  /** Frames of 7 bits ignore it, as the SCI does. */
  readonly msbFirst?: boolean;
  /** Whether the data bits, and no others, are inverted. */
  readonly inverted?: boolean;
}

/** One serial character. */
export interface SerialByte extends Decoded {
  value: number;
  /** A `break` is a frame that is low throughout. */
  error?: 'parity' | 'framing' | 'break';
  /** Present in a multiprocessor format. */
  multiprocessorBit?: number;
}

type BitOrder = Omit<SerialFraming, 'bitRate'>;

const ESCAPES: Record<number, string> = { 9: '\\t', 10: '\\n', 13: '\\r', 39: "\\'", 92: '\\\\' };

function labelOf(value: number): string {
  const character = ESCAPES[value] ?? (value >= 0x20 && value < 0x7f ? String.fromCharCode(value) : undefined);
  return formatHex(value) + (character ? ` '${character}'` : '');
}

/** `bits` has the first on the line lowest. */
function valueOf(bits: number, { dataBits = 8, msbFirst, inverted }: BitOrder): number {
  let value = 0;
  for (let n = 0; n < dataBits; n++) value |= ((bits >> n) & 1) << (msbFirst && dataBits === 8 ? 7 - n : n);
  return inverted ? value ^ ((1 << dataBits) - 1) : value;
}

/** Decodes one asynchronous line. A character ends in the middle of its first stop bit, where it is sampled. */
export class SerialDecoder extends Decoder<'data', SerialByte> {
  private frame: SerialFraming | undefined;
  private began = 0;
  private bits = 0;
  private count = 0;

  /** A function is asked at each start bit. While it gives nothing, or a rate of 0, the line is ignored. */
  constructor(
    private readonly framing: SerialFraming | (() => SerialFraming | undefined),
    emit: (byte: SerialByte) => void,
  ) {
    super(['data'], emit);
  }

  /** A character whose stop bit has begun counts as whole. */
  override finish(time: number): void {
    this.advance(time);
    if (this.frame && this.levels & 1 && this.count === stopIndex(this.frame)) this.expire(time, this.levels);
  }

  /** @internal */
  protected change(time: number, _: number, after: number): void {
    if (this.frame || after & 1) return;
    const frame = typeof this.framing === 'function' ? this.framing() : this.framing;
    if (!frame || !(frame.bitRate > 0)) return;
    this.frame = frame;
    this.began = time;
    this.bits = this.count = 0;
    this.plan(frame);
  }

  /** @internal */
  protected override expire(time: number, levels: number): void {
    const frame = this.frame!;
    this.bits |= (levels & 1) << this.count;
    // A start bit that is over by its middle was noise.
    if (this.bits & 1) return this.forget();
    if (this.count++ < stopIndex(frame)) return this.plan(frame);
    this.forget();
    const { dataBits = 8, parity } = frame;
    const value = valueOf(this.bits >> 1, frame);
    const byte: SerialByte = { start: this.began, end: time, label: labelOf(value), value };
    const ones = parityOf((this.bits >> 1) & ((2 << dataBits) - 1));
    if (!(levels & 1)) byte.error = this.bits === 0 ? 'break' : 'framing';
    else if (parity === (ones ? 'even' : 'odd')) byte.error = 'parity';
    if (parity === 'multiprocessor') byte.multiprocessorBit = (this.bits >> (1 + dataBits)) & 1;
    if (byte.multiprocessorBit) byte.label += ' ID';
    if (byte.error) byte.label = byte.error === 'break' ? 'break' : `${byte.label} ${byte.error} error`;
    this.emit(byte);
  }

  /** @internal */
  protected forget(): void {
    this.frame = undefined;
    this.deadline = Infinity;
  }

  private plan({ bitRate }: SerialFraming): void {
    this.deadline = this.began + Math.round(((this.count + 0.5) * 1e9) / bitRate);
  }
}

function stopIndex({ dataBits = 8, parity = 'none' }: SerialFraming): number {
  return 1 + dataBits + (parity === 'none' ? 0 : 1);
}

/** Decodes one line of a clocked synchronous link: eight bits, each read as the clock rises. */
export class ClockedSerialDecoder extends Decoder<'clock' | 'data', SerialByte> {
  private began = -1;
  private bits = 0;
  private count = 0;

  constructor(
    private readonly order: Pick<SerialFraming, 'msbFirst' | 'inverted'>,
    emit: (byte: SerialByte) => void,
  ) {
    super(['clock', 'data'], emit);
  }

  /** @internal */
  protected change(time: number, before: number, after: number): void {
    if (!((before ^ after) & 1)) return;
    if (!(after & 1) && this.count === 0) this.began = time;
    if (!(after & 1) || this.began < 0) return;
    this.bits |= ((before >> 1) & 1) << this.count;
    if (++this.count < 8) return;
    const value = valueOf(this.bits, { msbFirst: this.order.msbFirst, inverted: this.order.inverted });
    const start = this.began;
    this.forget();
    this.emit({ start, end: time, label: labelOf(value), value });
  }

  /** @internal */
  protected forget(): void {
    this.began = -1;
    this.bits = this.count = 0;
  }
}
