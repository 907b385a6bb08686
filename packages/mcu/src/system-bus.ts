import { formatHex, type MemoryPort } from '@h8s/bus';
import type { Cpu } from '@h8s/cpu-h8s2000';
import type { Flash } from '@h8s/flash';
import type { Intc } from '@h8s/intc';
import type { System } from '@h8s/system';
import { OPEN_BUS } from './assumptions';
import type { Region } from './description';
import type { ReportHazard } from './hazards';
import { covers, type Memory } from './memory';
import type { Entry, MappedRegister, RegisterMap } from './register-map';

/** One bus cycle of the CPU that moved data. A longword is two, and a word on an 8-bit bus is two bytes. */
export interface BusAccess {
  readonly address: number;
  readonly bytes: 1 | 2;
  readonly write: boolean;
  readonly value: number;
  /** The register that it reached, if any. */
  readonly register: MappedRegister | undefined;
}

export interface Watcher extends Region {
  readonly listener: (access: BusAccess) => void;
}

export interface BusParts {
  cpu: Cpu;
  system: System;
  intc: Intc;
  flash: Flash;
  memory: Memory;
  registers: RegisterMap;
  threeStates: Region | undefined;
  report: ReportHazard;
}

/** Everything that the CPU does not reach as plain memory: registers, busy flash, watched RAM and holes. */
export class SystemBus implements MemoryPort {
  watchers: readonly Watcher[] = [];
  /** The address whose prefetch is an address break, or -1. */
  breakAddress = -1;
  /** Set by a reset in mid-instruction, so that the rest of that instruction reaches no register. */
  abandoned = false;
  private parts!: BusParts;
  private readonly byte = new Uint8Array(1);

  /** The CPU is made with its bus, so the bus learns of its parts afterwards. */
  wire(parts: BusParts): void {
    this.parts = parts;
  }

  states(address: number, bytes: 1 | 2): number {
    if (!this.isIo(address)) return 1;
    const states = this.byteStates(address);
    return bytes === 1 || this.parts.registers.isWide(address & 0xffff) ? states : 2 * states;
  }

  fetch(address: number): number {
    const { intc, cpu } = this.parts;
    if (address === this.breakAddress && this.arrive(cpu.states)) intc.breakNow();
    if (this.isIo(address)) return this.read16(address);
    // The word after the last instruction in flash or RAM is prefetched too, so a fetch from a hole is no hazard.
    return (this.readMemory(address, false) << 8) | this.readMemory(address + 1, false);
  }

  read8(address: number): number {
    if (this.isIo(address)) return this.readRegister(address, this.parts.cpu.states + this.byteStates(address));
    return this.tell(address, 1, false, this.readMemory(address, true), undefined);
  }

  read16(address: number): number {
    if (!this.isIo(address)) {
      return this.tell(
        address,
        2,
        false,
        (this.readMemory(address, true) << 8) | this.readMemory(address + 1, true),
        undefined,
      );
    }
    const { cpu, registers } = this.parts;
    const end = cpu.states + this.states(address, 2);
    const entry = registers.find(address & 0xffff, false);
    if (entry?.isWord) return this.arrive(end - 1) ? this.tell(address, 2, false, entry.port.read(), entry) : 0xffff;
    return (
      (this.readRegister(address, cpu.states + this.byteStates(address)) << 8) | this.readRegister(address + 1, end)
    );
  }

  write8(address: number, value: number): void {
    if (this.isIo(address)) return this.writeRegister(address, value, this.parts.cpu.states + this.byteStates(address));
    this.writeMemory(address, value);
    this.tell(address, 1, true, value, undefined);
  }

  write16(address: number, value: number): void {
    if (!this.isIo(address)) {
      this.writeMemory(address, value >> 8);
      this.writeMemory(address + 1, value & 0xff);
      this.tell(address, 2, true, value, undefined);
      return;
    }
    const { cpu, registers } = this.parts;
    const end = cpu.states + this.states(address, 2);
    const entry = registers.find(address & 0xffff, true);
    if (!entry?.isWord) {
      this.writeRegister(address, value >> 8, cpu.states + this.byteStates(address));
      this.writeRegister(address + 1, value & 0xff, end);
    } else if (this.arrive(end - 1)) {
      this.tell(address, 2, true, value, entry);
      entry.port.write(value);
    }
  }

  peek(address: number): number {
    const { memory, registers, cpu } = this.parts;
    if (address < memory.flashEnd || memory.isRam(address)) return cpu.memory.bytes[address];
    const entry = this.isIo(address) ? registers.find(address & 0xffff, false) : undefined;
    return entry ? laneOf(entry, address, entry.port.peek()) : OPEN_BUS;
  }

  /** Whether `poke` would reach a register with this byte. */
  takes(address: number): boolean {
    return this.isIo(address) && this.parts.registers.find(address & 0xffff, true) !== undefined;
  }

  /** A debugger's write to a register: it acts as the CPU's would, but takes no time. */
  poke(address: number, value: number, bytes: 1 | 2): boolean {
    const entry = this.isIo(address) ? this.parts.registers.find(address & 0xffff, true) : undefined;
    if (!entry || (bytes === 2 && (!entry.isWord || address & 1))) return false;
    entry.port.write(entry.isWord && bytes === 1 ? merged(entry, address, value) : value);
    return true;
  }

  steadyUntil(address: number, bytes: 1 | 2): number {
    if (this.watchers.length > 0 || !this.isIo(address)) return 0;
    const { registers, system } = this.parts;
    let time = Infinity;
    for (let n = 0; n < bytes; n++) {
      const entry = registers.find((address + n) & 0xffff, false);
      if (entry) time = Math.min(time, entry.port.steadyUntil());
    }
    return time === Infinity ? Infinity : system.cpuClock.cyclesAt(time);
  }

  private isIo(address: number): boolean {
    const { memory, registers } = this.parts;
    return address >= memory.top + registers.first && !memory.isRam(address);
  }

  private byteStates(address: number): number {
    const { threeStates } = this.parts;
    return threeStates && covers(threeStates, address & 0xffff) ? 3 : 2;
  }

  /** Brings the rest of the chip up to the start of `state`. Returns false if that reset it. */
  private arrive(state: number): boolean {
    this.parts.system.cpuClock.catchUp(state);
    return !this.abandoned;
  }

  private readRegister(address: number, end: number): number {
    if (!this.arrive(end - 1)) return OPEN_BUS;
    const { registers, report } = this.parts;
    const entry = registers.find(address & 0xffff, false);
    if (!entry) {
      registers.explainMiss(address & 0xffff, false, address);
      return this.tell(address, 1, false, OPEN_BUS, undefined);
    }
    if (entry.isWord) report('bus-byte-access', `read of ${entry.name}`);
    return this.tell(address, 1, false, laneOf(entry, address, entry.port.read()), entry);
  }

  private writeRegister(address: number, value: number, end: number): void {
    if (!this.arrive(end - 1)) return;
    const { registers, report } = this.parts;
    const entry = registers.find(address & 0xffff, true);
    this.tell(address, 1, true, value, entry);
    if (!entry) return registers.explainMiss(address & 0xffff, true, address);
    const { port } = entry;
    const { spare, reset, byteWrites } = port.declaration;
    if (entry.isWord) {
      report('bus-byte-access', `write to ${entry.name}`);
      if (byteWrites === 'merged') port.write(merged(entry, address, value));
      return;
    }
    const read = !entry.readable && this.isBitInstruction() && registers.find(address & 0xffff, false);
    if (read) report('bus-shared-address', `read ${read.name}, wrote ${entry.name}`);
    if (entry.locked?.holds && value !== port.stored) report('bus-changed-in-use', entry.name);
    if ((value ^ reset) & spare) report('bus-reserved-bit', `${formatHex(value)} written to ${entry.name}`);
    port.write(value);
  }

  /** Every bit instruction that writes memory starts with H'7D, H'7F, H'6A18 or H'6A38. */
  private isBitInstruction(): boolean {
    const address = this.parts.cpu.instructionAddress;
    const first = this.peek(address);
    return first === 0x7d || first === 0x7f || (first === 0x6a && (this.peek(address + 1) & 0xdf) === 0x18);
  }

  private readMemory(address: number, isData: boolean): number {
    const { memory, flash, cpu, report } = this.parts;
    if (address < memory.flashEnd) {
      return flash.lines.active.active && this.arrive(cpu.states)
        ? flash.readArray(address)
        : cpu.memory.bytes[address];
    }
    if (memory.isRam(address)) {
      if (memory.ramEnabled) return cpu.memory.bytes[address];
      if (this.arrive(cpu.states)) report('bus-ram-disabled', `read of ${formatHex(address, 6)}`);
    } else if (isData && this.arrive(cpu.states)) report('bus-unmapped', `read of ${formatHex(address, 6)}`);
    return OPEN_BUS;
  }

  private writeMemory(address: number, value: number): void {
    const { memory, flash, cpu, report } = this.parts;
    const isRam = memory.isRam(address);
    if (isRam && memory.ramEnabled) {
      this.byte[0] = value;
      cpu.memory.load(address, this.byte);
    } else if (!this.arrive(cpu.states)) return;
    else if (address < memory.flashEnd) flash.writeArray(address, value);
    else report(isRam ? 'bus-ram-disabled' : 'bus-unmapped', `write to ${formatHex(address, 6)}`);
  }

  private tell(address: number, bytes: 1 | 2, write: boolean, value: number, register: Entry | undefined): number {
    const { watchers } = this;
    for (let i = 0; i < watchers.length; i++) {
      const { start, length, listener } = watchers[i];
      if (address < start + length && address + bytes > start) listener({ address, bytes, write, value, register });
    }
    return value;
  }
}

function laneOf({ isWord }: Entry, address: number, value: number): number {
  return (isWord && !(address & 1) ? value >> 8 : value) & 0xff;
}

function merged({ port }: Entry, address: number, value: number): number {
  const word = port.peek();
  return address & 1 ? (word & 0xff00) | value : (value << 8) | (word & 0xff);
}
