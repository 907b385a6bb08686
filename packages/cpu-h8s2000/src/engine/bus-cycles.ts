import type { MemoryPort } from '@h8s/bus';
import { addressMask } from '../isa/form';
import type { WordSource } from '../isa/instruction';
import type { Entry } from './code-cache';
import { Area, Page } from './layout';
import { Memory } from './memory';

/** `prefetched` when no word has been fetched for `pc`. */
export const NO_WORD = -1;

/** An instruction that reads the port this many times running, with no other doing so, may be a poll. */
const enum Poll {
  Reads = 3,
}

/** Hears of all that instructions do beyond the registers. */
export interface BusWatch {
  /** After the bus cycle. */
  portRead(address: number, bytes: 1 | 2): void;
  /** Before a byte of RAM is written. */
  storing(address: number): void;
  /** Any other use of the port, or a hazard. */
  spoil(): void;
}

/**
 * The CPU's side of the bus: its count of states, its prefetch, and single bus cycles. Each cycle drops the address
 * bits that the mode does not have, and bit 0 for a word.
 */
export class BusCycles implements WordSource {
  readonly memory: Memory;
  /** The instruction in progress, or between instructions the next one. */
  pc = 0;
  /** The word at `pc` as it was fetched, which memory may no longer hold. */
  prefetched = NO_WORD;
  addressMask = addressMask('advanced');
  /** The states since `base`. Adding to a small integer is several times as fast as adding to a double. */
  ticks = 0;
  /** It starts as a double and is then zeroed, or V8 would drop all its optimised code as it passed 2 ** 31. */
  base = Infinity;
  /** The engines start no instruction at or after this tick. 0 makes them hand back to `Cpu.run`. */
  end = 0;
  watch: BusWatch | undefined = undefined;
  /** The instruction that last read the port, and how many times running. */
  lastReader = -1;
  private reads = 0;
  /** Counts the reads and writes of the port, for whoever last set it to 0. */
  portAccesses = 0;
  /** The last external read: its area, and the tick at which it ended. So other cycles need not cancel it. */
  private readArea = 0;
  private readEnd = -1;

  constructor(
    buffer: ArrayBuffer,
    readonly port: MemoryPort,
  ) {
    this.base = 0;
    this.memory = new Memory(buffer);
  }

  /** The external area that was read in the bus cycle that has just ended, or 0. */
  get lastRead(): number {
    return this.readEnd === this.ticks ? this.readArea : 0;
  }

  set lastRead(area: number) {
    this.readArea = area;
    this.readEnd = this.ticks;
  }

  /** Whether the next instruction is in direct memory, just as it stands there. */
  get isPrefetchCurrent(): boolean {
    const { memory, pc, prefetched } = this;
    return memory.isReadable(pc) && (prefetched === NO_WORD || prefetched === memory.view.getUint16(pc));
  }

  /** Looks at a word of code with no bus cycle. */
  peekWord(address: number): number {
    address &= this.addressMask;
    if (this.memory.isReadable(address)) return this.memory.view.getUint16(address);
    return ((this.port.peek(address) & 0xff) << 8) | (this.port.peek(address + 1) & 0xff);
  }

  fetchNext(entry: Entry): void {
    if (entry.nextWord < 0) this.prefetched = this.fetch(entry.following);
    else {
      this.ticks += 1;
      this.prefetched = entry.nextWord;
    }
  }

  /** Prefetches the instruction at an even `address`, and gives its entry. */
  jump(from: Entry, address: number): Entry {
    this.prefetched = this.fetch(address);
    const { target } = from;
    return target.address === address ? target : this.memory.code.follow(from, address);
  }

  fetch(address: number): number {
    address &= this.addressMask - 1;
    const { memory } = this;
    const page = memory.pages[address >> Page.Bits];
    if ((page & (Page.Area | Page.Readable)) !== Page.Readable) return this.fetchSlowly(address, page);
    this.ticks += 1;
    return memory.view.getUint16(address);
  }

  // `entry` is the instruction that makes the cycle.

  read8(entry: Entry, address: number): number {
    address &= this.addressMask;
    const { memory } = this;
    const page = memory.pages[address >> Page.Bits];
    if (page === 0) return this.readPort8(entry, address);
    if (page & Page.Area) return this.readExternal(entry, address, 1, page);
    this.ticks += 1;
    return memory.bytes[address];
  }

  read16(entry: Entry, address: number): number {
    address &= this.addressMask - 1;
    const { memory } = this;
    const page = memory.pages[address >> Page.Bits];
    if (page === 0) return this.readPort16(entry, address);
    if (page & Page.Area) return this.readExternal(entry, address, 2, page);
    this.ticks += 1;
    return memory.view.getUint16(address);
  }

  read32(entry: Entry, address: number): number {
    return (this.read16(entry, address) << 16) | this.read16(entry, address + 2);
  }

  write8(entry: Entry, address: number, byte: number): void {
    address &= this.addressMask;
    const page = this.memory.pages[address >> Page.Bits];
    if (page & Page.Area) return this.writeExternal(entry, address, 1, byte, page);
    if (!(page & Page.Ram)) return this.writePort8(entry, address, byte);
    this.store(address, byte);
    this.ticks += 1;
  }

  write16(entry: Entry, address: number, word: number): void {
    address &= this.addressMask - 1;
    const page = this.memory.pages[address >> Page.Bits];
    if (page & Page.Area) return this.writeExternal(entry, address, 2, word, page);
    if (!(page & Page.Ram)) return this.writePort16(entry, address, word);
    if (page & Page.Writable && this.watch === undefined) this.memory.view.setUint16(address, word);
    else {
      this.store(address, word >> 8);
      this.store(address + 1, word & 0xff);
    }
    this.ticks += 1;
  }

  write32(entry: Entry, address: number, longword: number): void {
    this.write16(entry, address, longword >>> 16);
    this.write16(entry, address + 2, longword & 0xffff);
  }

  private fetchSlowly(address: number, page: number): number {
    const { memory } = this;
    const area = this.startCycle(page, false);
    if (page & Page.Readable) this.ticks += memory.statesIn(area, 2);
    const word = page & Page.Readable ? memory.view.getUint16(address) : this.fetchFromPort(address);
    this.lastRead = area;
    return word;
  }

  private readExternal(entry: Entry, address: number, bytes: 1 | 2, page: number): number {
    const { memory } = this;
    const area = this.startCycle(page, false);
    let value: number;
    if (page & Page.Readable) {
      this.ticks += memory.statesIn(area, bytes);
      entry.dataArea = area;
      value = bytes === 1 ? memory.bytes[address] : memory.view.getUint16(address);
    } else value = bytes === 1 ? this.readPort8(entry, address) : this.readPort16(entry, address);
    this.lastRead = area;
    return value;
  }

  private writeExternal(entry: Entry, address: number, bytes: 1 | 2, value: number, page: number): void {
    const area = this.startCycle(page, true);
    if (!(page & Page.Ram))
      return bytes === 1 ? this.writePort8(entry, address, value) : this.writePort16(entry, address, value);
    if (bytes === 2) this.store(address, value >> 8);
    this.store(address + bytes - 1, value & 0xff);
    this.ticks += this.memory.statesIn(area, bytes);
    entry.dataArea = area;
  }

  /** Adds any idle states, and gives the page's area. */
  private startCycle(page: number, write: boolean): number {
    const area = page >> Area.Shift;
    this.ticks += this.memory.idleStates(this.lastRead, area, write);
    return area;
  }

  private fetchFromPort(address: number): number {
    const states = this.port.states(address, 2);
    this.watch?.spoil();
    const word = this.port.fetch(address);
    this.ticks += states;
    return word & 0xffff;
  }

  private readPort8(entry: Entry, address: number): number {
    const { port } = this;
    const states = port.states(address, 1);
    const byte = port.read8(address) & 0xff;
    this.afterRead(entry, address, 1, states);
    return byte;
  }

  private readPort16(entry: Entry, address: number): number {
    const { port } = this;
    const states = port.states(address, 2);
    const word = port.read16(address) & 0xffff;
    this.afterRead(entry, address, 2, states);
    return word;
  }

  private afterRead(entry: Entry, address: number, bytes: 1 | 2, states: number): void {
    this.ticks += states;
    this.portAccesses = (this.portAccesses + 1) & 0xffff;
    if (this.watch !== undefined) this.watch.portRead(address, bytes);
    if (entry.address !== this.lastReader) {
      entry.detours = true;
      entry.portAddress = address;
      this.lastReader = entry.address;
      this.reads = 1;
      // The engine hands back, which gives the search for idle loops a chance.
    } else if (this.reads < Poll.Reads && ++this.reads === Poll.Reads) this.end = 0;
  }

  private writePort8(entry: Entry, address: number, byte: number): void {
    const { port } = this;
    const states = port.states(address, 1);
    port.write8(address, byte);
    this.afterWrite(entry, address, states);
  }

  private writePort16(entry: Entry, address: number, word: number): void {
    const { port } = this;
    const states = port.states(address, 2);
    port.write16(address, word);
    this.afterWrite(entry, address, states);
  }

  private afterWrite(entry: Entry, address: number, states: number): void {
    this.ticks += states;
    this.portAccesses = (this.portAccesses + 1) & 0xffff;
    entry.detours = true;
    entry.portAddress = address;
    if (this.watch !== undefined) this.watch.spoil();
  }

  private store(address: number, byte: number): void {
    if (this.watch !== undefined) this.watch.storing(address);
    this.memory.store(address, byte);
  }
}
