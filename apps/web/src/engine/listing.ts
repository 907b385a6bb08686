import type { Mcu } from '@h8s/mcu';
import { symbolsOf } from './places';

export type CodeRow =
  | { kind: 'label'; address: number; text: string }
  | { kind: 'instruction'; address: number; bytes: string; mnemonic: string; operands: string; target: number | null };

const LONGEST_INSTRUCTION = 10;
/** How far back a function's start is still used to find where instructions begin, in bytes. */
const REACH = 2048;

/** A window on the disassembly, which moves only when it must. */
export class Listing {
  /** The instruction that the user has picked. */
  selected: number | null = null;
  private top = 0;
  private rows = 20;

  constructor(private readonly mcu: Mcu) {}

  /** Brings an address into the window, a third of the way down if it is not in it yet. */
  show(address: number): void {
    const place = this.read(this.rows).findIndex((row) => row.kind === 'instruction' && row.address === address);
    if (place >= 0 && place < this.rows - 2) return;
    this.top = address & ~1;
    this.scroll(-Math.floor(this.rows / 3));
  }

  scroll(instructions: number): void {
    for (let n = 0; n < Math.abs(instructions); n++) this.top = this.beside(this.top, instructions);
  }

  /** Moves the selection by some instructions, and the window with it. */
  select(instructions: number): void {
    const shown = (): number[] => this.read(this.rows - 1).map(({ address }) => address);
    let at = [this.selected, this.mcu.cpu.pc].find((each) => shown().includes(each!)) ?? this.top;
    for (let n = 0; n < Math.abs(instructions); n++) at = this.beside(at, instructions);
    this.selected = at;
    if (at < this.top) this.top = at;
    for (let n = 0; n <= 2 * this.rows && this.top < at && !shown().slice(0, -1).includes(at); n++) this.scroll(1);
  }

  window(rows: number): CodeRow[] {
    this.rows = rows;
    return this.read(rows);
  }

  private read(count: number): CodeRow[] {
    const { mcu } = this;
    const rows: CodeRow[] = [];
    for (let address = this.top; rows.length < count && address <= mcu.addressMask;) {
      if (symbolsOf(mcu)?.at(address)?.offset === 0)
        rows.push({ kind: 'label', address, text: mcu.symbols!.describe(address)! });
      const { text, length, target = null } = mcu.disassemble(address);
      const bytes = Array.from(mcu.peek(address, length), (byte) => byte.toString(16).padStart(2, '0')).join('');
      const [mnemonic] = text.split(' ', 1);
      const operands = this.nameRegisters(text.slice(mnemonic.length + 1));
      rows.push({ kind: 'instruction', address, bytes: bytes.toUpperCase(), mnemonic, operands, target });
      // Data in the code may have put the listing out of step with the PC.
      const { pc } = mcu.cpu;
      address = pc > address && pc < address + length ? pc : address + length;
    }
    return rows.slice(0, count);
  }

  /** Registers that share an address are all named, since the one that is meant depends on the moment. */
  private nameRegisters(operands: string): string {
    return operands.replace(/@0x([\da-f]+):(8|16|32)/g, (whole, digits: string, size: string) => {
      const value = parseInt(digits, 16);
      if (size === '32' && (value & this.mcu.addressMask) >>> 16 !== this.mcu.addressMask >>> 16) return whole;
      const address = size === '8' ? 0xff00 | (value & 0xff) : value & 0xffff;
      const names = new Set(this.mcu.registers.flatMap((each) => (each.address === address ? each.name : [])));
      return names.size === 0 ? whole : `@${[...names].join('/')}:${size}`;
    });
  }

  private beside(address: number, direction: number): number {
    const { mcu } = this;
    if (direction > 0) return Math.min(address + mcu.disassemble(address).length, mcu.addressMask - 1);
    // Instructions differ in length, so go forward from somewhere earlier, and take the first way that arrives.
    const enclosing = symbolsOf(mcu)?.at(address - 2);
    const starts = enclosing && enclosing.offset < REACH ? [enclosing.symbol.address] : [];
    for (let back = 3 * LONGEST_INSTRUCTION; back > 0; back -= 2) starts.push(address - back);
    for (let at of starts.filter((start) => start >= 0)) {
      while (at + mcu.disassemble(at).length < address) at += mcu.disassemble(at).length;
      if (at + mcu.disassemble(at).length === address) return at;
    }
    return Math.max(0, address - 2);
  }
}
