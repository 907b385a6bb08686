import { formatHex } from '@h8s/bus';
import { type Decoded, Decoder } from './decoder';

/** One LPC I/O cycle. */
export interface LpcItem extends Decoded {
  write: boolean;
  port: number;
  /** Null if no byte went across. */
  value: number | null;
  /** False if the host aborted it, as it does when nothing answers. */
  answered: boolean;
}

export function lpcLabel({ write, port, value, answered }: Omit<LpcItem, keyof Decoded>): string {
  const data = value === null ? '' : ` = ${formatHex(value)}`;
  return `${write ? 'write' : 'read'} ${formatHex(port, 4)}${data}${answered ? '' : ' no answer'}`;
}

const LCLK = 0x10;
const LFRAME = 0x20;
const READY = 0;
const ERROR = 10;

const CLOCKS = { idle: Infinity, type: 1, address: 4, written: 2, 'turn-around': 2, sync: Infinity, read: 2 };

/** Decodes the I/O cycles of an LPC bus (manual figure 15.2), and passes over its other cycles. */
export class LpcDecoder extends Decoder<'LAD0' | 'LAD1' | 'LAD2' | 'LAD3' | 'LCLK' | 'LFRAME', LpcItem> {
  private field: keyof typeof CLOCKS = 'idle';
  private count = 0;
  private began = 0;
  private write = false;
  private port = 0;
  private value = 0;

  constructor(emit: (item: LpcItem) => void) {
    super(['LAD0', 'LAD1', 'LAD2', 'LAD3', 'LCLK', 'LFRAME'], emit);
  }

  /** @internal */
  protected change(time: number, before: number, after: number): void {
    if (!(~before & after & LCLK)) return;
    const nibble = before & 15;
    const { field } = this;
    if (!(before & LFRAME)) {
      if (field !== 'idle' && field !== 'type' && field !== 'address') this.end(time, false);
      this.began = time;
      return this.enter(nibble === 0 ? 'type' : 'idle');
    }
    const last = ++this.count === CLOCKS[field];
    if (field === 'type') {
      this.write = (nibble & 2) !== 0;
      this.enter(nibble >> 2 === 0 ? 'address' : 'idle');
    } else if (field === 'address') {
      this.port = ((this.port << 4) | nibble) & 0xffff;
      if (last) this.enter(this.write ? 'written' : 'turn-around');
    } else if (field === 'written' || field === 'read') {
      this.value = (this.value >> 4) | (nibble << 4);
      if (last && field === 'read') this.end(time, true);
      else if (last) this.enter('turn-around');
    } else if (field === 'turn-around' && last) this.enter('sync');
    else if (field === 'sync' && (nibble === READY || nibble === ERROR)) {
      if (this.write) this.end(time, true);
      else this.enter('read');
    }
  }

  /** @internal */
  protected forget(): void {
    this.enter('idle');
  }

  private enter(field: keyof typeof CLOCKS): void {
    this.field = field;
    this.count = 0;
  }

  private end(time: number, answered: boolean): void {
    const { write, port } = this;
    const value = answered || (write && this.field !== 'written') ? this.value : null;
    this.forget();
    const cycle = { write, port, value, answered };
    this.emit({ start: this.began, end: time, label: lpcLabel(cycle), ...cycle });
  }
}
