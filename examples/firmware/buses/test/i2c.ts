import type { Board } from '@h8s/board';
import type { Pin } from '@h8s/bus';
import { Program, type Variables } from './program';

/** Bits of ICSR and ICXR. */
export const [ESTP, STOP, IRTR, AASX, AAS, ADZ] = [0x80, 0x40, 0x20, 0x10, 0x04, 0x02];
export const [STOPIM, HNDS, ALSL] = [0x80, 0x40, 0x04];

/** As in iic-master.c. */
export const [INIT, TRANSFER, SERIAL_SEND, SERIAL_RECEIVE, RECOVER] = [1, 2, 3, 4, 5];
export const [BY_HNDS, BY_WAIT] = [0, 1];
export const RESULTS = ['done', 'address refused', 'data refused', 'timed out', 'still busy'];

/** Table 13.3, by IICX and CKS. */
export const DIVIDERS = [28, 40, 48, 64, 80, 100, 112, 128, 56, 80, 96, 128, 160, 200, 224, 256];

export interface Wires {
  SCL: Pin;
  SDA: Pin;
}

export const wiresOf = ({ mcu }: Program, [scl, sda] = ['P52', 'P97']): Wires => ({
  SCL: mcu.pin(scl),
  SDA: mcu.pin(sda),
});

export function join(one: Wires, other: Wires): void {
  one.SCL.connect(other.SCL);
  one.SDA.connect(other.SDA);
}

export const hex = (byte: number) => byte.toString(16).toUpperCase().padStart(2, '0');

/** Reads the wires as a logic analyser would. */
export class Analyser {
  /** When SCL rose and fell. */
  readonly rises: number[] = [];
  readonly falls: number[] = [];
  /** `S`, `P`, and SDA in each whole pulse of SCL. */
  raw = '';

  constructor({ scheduler }: Board, { SCL, SDA }: Wires) {
    let bit = '';
    SCL.onChange((level) => {
      (level ? this.rises : this.falls).push(scheduler.now);
      if (level) bit = String(SDA.level);
      else this.raw += bit;
    });
    SDA.onChange((level) => {
      if (!SCL.level) return;
      bit = '';
      this.raw += level ? 'P' : 'S';
    });
  }

  clear(): void {
    this.rises.length = this.falls.length = 0;
    this.raw = '';
  }

  /** Such as `S A0+ 10- P`, where + is an acknowledge. Bits that make no frame stay as they are. */
  get text(): string {
    const frame = (bits: string) => hex(parseInt(bits.slice(0, 8), 2)) + '+-'[+bits[8]];
    const words = this.raw.match(/[SP]|[01]{1,9}/g) ?? [];
    return words.map((bits) => (bits.length === 9 ? frame(bits) : bits)).join(' ');
  }
}

/** The bytes of a read as the analyser shows them: the last is not acknowledged. */
export const readFrames = (bytes: number[]) =>
  bytes.map((byte, n) => hex(byte) + (n < bytes.length - 1 ? '+' : '-')).join(' ');

export class Master extends Program {
  constructor(board: Board, settings: Variables = {}, clock?: string) {
    super(board, 'iic-master', { clock });
    this.call(INIT, { rate: 5, own_sar: 0x7e, own_sarx: 1, ...settings });
  }

  get result(): string {
    return RESULTS[this.get('result')];
  }

  /** Gives the bytes read, or why it failed. */
  transfer(address: number, out: number[], count = 0, method = BY_HNDS): number[] | string {
    this.call(TRANSFER, { address, out, out_count: out.length, in_count: count, method });
    return this.result === 'done' ? this.list('in') : this.result;
  }
}

/** Its address is H'2A, unless the settings say otherwise. */
export class Slave extends Program {
  constructor(board: Board, settings: Variables = {}, clock?: string) {
    super(board, 'iic-slave', { clock });
    this.call(1, { own_sar: 0x2a << 1, own_sarx: 1, options: HNDS, ...settings });
  }

  get frames(): number[] {
    return this.list('frames', 'frame_count');
  }

  /** IRTR, AASX, AAS and ADZ at each frame. */
  get flags(): number[] {
    return this.list('frame_flags', 'frame_count').map((flags) => flags & (IRTR | AASX | AAS | ADZ));
  }
}
