import { formatHex, type HazardListener, hazardOf, type InterruptPort, type MemoryPort } from '@h8s/bus';
import { CCR_AT_POWER_ON } from '../assumptions';
import { CPU_HAZARDS } from '../hazards';
import { Alu } from '../isa/alu';
import { addressMask, type CpuMode } from '../isa/form';
import type { WordSource } from '../isa/instruction';
import { registerShift, SP, topMask } from '../isa/registers';
import { Memory, PAGE_BITS, RAM, REGISTERS_AT } from './memory';

/** `prefetched` when no word has been fetched for `pc`. */
export const NO_WORD = -1;

export const EXR_RESET = 0x7f;
/** The bits of EXR that always read 1. */
export const EXR_ONES = 0x78;

/** Hears of all that the general path does beyond the registers. */
export interface BusWatch {
  /** After the bus cycle. */
  portRead(address: number, bytes: 1 | 2): void;
  /** Before a byte of RAM is written. */
  storing(address: number): void;
  /** Any other use of the port, or a hazard. */
  spoil(): void;
}

/** The state that every engine shares, and single bus cycles on it. */
export class Core implements WordSource {
  readonly memory: Memory;
  /** ER0 to ER7, then spares that always hold 0. */
  readonly registers: Int32Array;
  /** Holds CCR. */
  readonly alu = new Alu();
  exr = EXR_RESET;
  /** The instruction in progress, or between instructions the next one. */
  pc = 0;
  /** The word at `pc` as it was fetched, which memory may no longer hold. */
  prefetched = NO_WORD;
  mode: CpuMode = 'advanced';
  addressMask = addressMask('advanced');
  // The counts start as doubles and are then zeroed, or V8 would drop all its optimised code as each passed 2 ** 31.
  states = Infinity;
  instructions = Infinity;
  lateMaskUntil = Infinity;
  /** Nothing starts at or after this state. */
  limit = Infinity;
  sleeping = false;
  resetPending = true;
  /** No interrupt is taken until one more instruction has run (manual 4.3.2 and 5.8.2). */
  held = false;
  /** The interrupt controller is to be asked at the next boundary that allows it. */
  mustAsk = true;
  /** Mask bits just set in CCR, which the interrupt controller does not see before the state `lateMaskUntil`. */
  lateMask = 0;
  lowestStack = 0;
  watch: BusWatch | undefined = undefined;

  constructor(
    buffer: ArrayBuffer,
    readonly port: MemoryPort,
    readonly interrupts: InterruptPort | undefined,
    private readonly onHazard: HazardListener | undefined,
  ) {
    this.states = this.instructions = this.lateMaskUntil = 0;
    this.memory = new Memory(buffer);
    this.registers = new Int32Array(buffer, REGISTERS_AT, 16);
    this.alu.ccr = CCR_AT_POWER_ON;
  }

  /** Whether the next instruction is in direct memory, just as it stands there. */
  get isPrefetchCurrent(): boolean {
    const { memory, pc, prefetched } = this;
    return memory.isReadable(pc) && (prefetched === NO_WORD || prefetched === memory.view.getUint16(pc));
  }

  setMode(mode: CpuMode): void {
    if (mode !== this.mode) this.memory.flushCode();
    this.mode = mode;
    this.addressMask = addressMask(mode);
    this.pc &= this.addressMask;
  }

  /** The vector that the interrupt controller wants taken now, or -1. */
  pendingInterrupt(): number {
    if (this.states >= this.lateMaskUntil) this.lateMask = 0;
    return this.interrupts === undefined ? -1 : this.interrupts.pending(this.alu.ccr & ~this.lateMask);
  }

  hazard(code: keyof typeof CPU_HAZARDS, label?: string, address = 0): void {
    this.watch?.spoil();
    this.onHazard?.(hazardOf(CPU_HAZARDS, code, label && `${label} ${formatHex(address & this.addressMask, 4)}`));
  }

  noteStack(): void {
    const sp = this.registers[SP] & this.addressMask;
    if (sp < this.lowestStack) this.lowestStack = sp;
  }

  /** A general register, top-aligned as the ALU wants it. */
  register(number: number, bits: number): number {
    return (this.registers[number & 7] << registerShift(number, bits)) & topMask(bits);
  }

  setRegister(number: number, bits: number, value: number): void {
    this.registers[number & 7] ^= (this.register(number, bits) ^ value) >>> registerShift(number, bits);
  }

  /** Looks at a word of code with no bus cycle. */
  peekWord(address: number): number {
    address &= this.addressMask;
    if (this.memory.isReadable(address)) return this.memory.view.getUint16(address);
    return ((this.port.peek(address) & 0xff) << 8) | (this.port.peek(address + 1) & 0xff);
  }

  // Each of the rest is one bus cycle. It drops the address bits that the mode does not have, and bit 0 for a word.

  fetch(address: number): number {
    address &= this.addressMask - 1;
    if (this.memory.isReadable(address)) {
      this.states += 1;
      return this.memory.view.getUint16(address);
    }
    const states = this.port.states(address, 2);
    this.watch?.spoil();
    const word = this.port.fetch(address);
    this.states += states;
    return word & 0xffff;
  }

  read8(address: number): number {
    address &= this.addressMask;
    if (this.memory.isReadable(address)) {
      this.states += 1;
      return this.memory.bytes[address];
    }
    const states = this.port.states(address, 1);
    const byte = this.port.read8(address);
    this.states += states;
    this.watch?.portRead(address, 1);
    return byte & 0xff;
  }

  read16(address: number): number {
    address &= this.addressMask - 1;
    if (this.memory.isReadable(address)) {
      this.states += 1;
      return this.memory.view.getUint16(address);
    }
    const states = this.port.states(address, 2);
    const word = this.port.read16(address);
    this.states += states;
    this.watch?.portRead(address, 2);
    return word & 0xffff;
  }

  write8(address: number, byte: number): void {
    address &= this.addressMask;
    if (this.memory.pages[address >> PAGE_BITS] & RAM) {
      this.store(address, byte);
      this.states += 1;
      return;
    }
    const states = this.port.states(address, 1);
    this.watch?.spoil();
    this.port.write8(address, byte);
    this.states += states;
  }

  write16(address: number, word: number): void {
    address &= this.addressMask - 1;
    if (this.memory.pages[address >> PAGE_BITS] & RAM) {
      this.store(address, word >> 8);
      this.store(address + 1, word & 0xff);
      this.states += 1;
      return;
    }
    const states = this.port.states(address, 2);
    this.watch?.spoil();
    this.port.write16(address, word);
    this.states += states;
  }

  private store(address: number, byte: number): void {
    this.watch?.storing(address);
    this.memory.store(address, byte);
  }
}
