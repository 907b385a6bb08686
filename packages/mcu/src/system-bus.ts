import { formatHex, type Lease, type LeaseShape, type MemoryPort } from '@h8s/bus';
import type { Cpu } from '@h8s/cpu-h8s2000';
import type { Flash } from '@h8s/flash';
import { OPEN_BUS } from './assumptions';
import type { Region } from './description';
import type { ExternalCycles } from './external-cycles';
import type { ReportHazard } from './hazards';
import { Leasing } from './leasing';
import type { Lending } from './lending';
import type { MemoryMap } from './memory-map';
import type { Cell, Entry, MappedRegister, RegisterMap } from './register-map';
import type { InterruptRole, SystemRole } from './roles';

/** One bus cycle of the CPU or the DTC that moved data. A longword is two, and a word on an 8-bit bus is two bytes. */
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
  system: SystemRole;
  intc: InterruptRole;
  external: ExternalCycles | undefined;
  flash: Flash;
  memory: MemoryMap;
  registers: RegisterMap;
  lending: Lending;
  report: ReportHazard;
}

/** Everything that the CPU does not reach as plain memory: registers, busy flash, watched memory, external parts and holes. */
export class SystemBus implements MemoryPort {
  /** The address whose prefetch is an address break, or -1. */
  breakAddress = -1;
  /** Set by a reset in mid-instruction, so that the rest of that instruction reaches no register. */
  abandoned = false;
  private parts!: BusParts;
  private leasing!: Leasing;
  private watchers: readonly Watcher[] = [];
  /** The register space as the present mode shows it, with gaps for RAM and the external bus, and its first address. */
  private cells: readonly (Cell | undefined)[] = [];
  private firstCell = 0;
  private readonly byte = new Uint8Array(1);

  /** The CPU is made with its bus, so the bus learns of its parts afterwards. */
  wire(parts: BusParts): void {
    this.parts = parts;
    this.leasing = new Leasing(parts.system.cpuClock, parts.registers, parts.lending);
    parts.memory.layoutListeners.add(() => this.layOut());
    // Most units have no clock in the modes of low power, and cannot be reached.
    parts.system.lines.lowPower.onChange(() => this.leasing.endAll());
  }

  get isWatched(): boolean {
    return this.watchers.length > 0;
  }

  /** Returns a function that stops it. */
  watch(watcher: Watcher): () => void {
    this.leasing.endAll();
    this.parts.intc.recall?.();
    this.watchers = [...this.watchers, watcher];
    return () => void (this.watchers = this.watchers.filter((other) => other !== watcher));
  }

  states(address: number, bytes: 1 | 2): number {
    const cell = this.cellAt(address);
    if (cell === undefined) return this.plainStates(address, bytes);
    return bytes === 1 ? cell.states : this.wordStates(cell, address);
  }

  fetch(address: number): number {
    if (address === this.breakAddress && this.catchUp(0)) this.parts.intc.breakNow!();
    if (this.cellAt(address) !== undefined) return this.read16(address);
    // The word after the last instruction in flash or RAM is prefetched too, so a fetch from a hole is no hazard.
    const external = this.externalAt(address);
    if (external !== undefined) return external.read(address, 2, false);
    return (this.readMemory(address, false) << 8) | this.readMemory(address + 1, false);
  }

  read8(address: number): number {
    const cell = this.cellAt(address);
    return cell === undefined ? this.readPlain(address, 1) : this.readRegister(cell, address, cell.states);
  }

  read16(address: number): number {
    const cell = this.cellAt(address);
    if (cell === undefined) return this.readPlain(address, 2);
    const states = this.wordStates(cell, address);
    const entry = cell.reader;
    if (entry === undefined || entry.isWord === false) return this.readPair(cell, address, states);
    return this.catchUp(states - 1) ? this.reportAccess(address, 2, false, entry.port.read(), entry) : 0xffff;
  }

  write8(address: number, value: number): void {
    const cell = this.cellAt(address);
    if (cell === undefined) this.writePlain(address, 1, value);
    else this.writeRegister(cell, address, value, cell.states);
  }

  write16(address: number, value: number): void {
    const cell = this.cellAt(address);
    if (cell === undefined) return this.writePlain(address, 2, value);
    const states = this.wordStates(cell, address);
    const entry = cell.writer;
    if (entry === undefined || entry.isWord === false) this.writePair(cell, address, value, states);
    else if (this.catchUp(states - 1)) entry.port.write(this.reportAccess(address, 2, true, value, entry));
  }

  peek(address: number): number {
    const { memory, cpu } = this.parts;
    const external = this.externalAt(address);
    if (external !== undefined) return external.peek(address);
    if (address < memory.flashEnd || memory.isRam(address)) return cpu.memory.bytes[address];
    const entry = this.cellAt(address)?.reader;
    return entry ? laneOf(entry, address, entry.port.peek()) : OPEN_BUS;
  }

  /** Whether `poke` would reach a register with this byte. */
  takes(address: number): boolean {
    return this.cellAt(address)?.writer !== undefined;
  }

  /** A debugger's write to a register: it acts as the CPU's would, but takes no time. */
  poke(address: number, value: number, bytes: 1 | 2): boolean {
    const entry = this.cellAt(address)?.writer;
    if (!entry || (bytes === 2 && (!entry.isWord || address & 1))) return false;
    entry.port.write(entry.isWord && bytes === 1 ? merged(entry, address, value) : value);
    return true;
  }

  steadyUntil(address: number, bytes: 1 | 2): number {
    if (this.watchers.length > 0 || this.cellAt(address) === undefined) return 0;
    let time = Infinity;
    for (let n = 0; n < bytes; n++)
      time = Math.min(time, this.cellAt(address + n)?.reader?.port.steadyUntil() ?? Infinity);
    return time === Infinity ? Infinity : this.parts.system.cpuClock.cyclesAt(time);
  }

  lease(address: number, bytes: 1 | 2, write: boolean, tight: boolean, end: () => void): Lease | undefined {
    const cell = this.cellAt(address);
    if (cell === undefined || this.abandoned || this.watchers.some((watcher) => touches(watcher, address, bytes)))
      return undefined;
    return this.leasing.grant(cell, bytes, this.states(address, bytes), write, tight, end);
  }

  leaseShape(address: number): LeaseShape {
    const { cells, first } = this.parts.registers;
    // The shape outlasts the present layout, so it goes by the low 16 bits.
    const cell: Cell | undefined = cells[(address & 0xffff) - first];
    return cell === undefined ? { kind: 'plain', guards: 0 } : this.leasing.shapeOf(cell);
  }

  /** Undefined outside the register space. */
  private cellAt(address: number): Cell | undefined {
    const index = address - this.firstCell;
    return index >= 0 && index < this.cells.length ? this.cells[index] : undefined;
  }

  private layOut(): void {
    const { memory, registers } = this.parts;
    this.leasing.endAll();
    this.leasing.top = memory.top;
    this.firstCell = memory.top + registers.first;
    const isMemory = (address: number): boolean => memory.isRam(address) || memory.external.has(address);
    this.cells = registers.cells.map((cell, index) => (isMemory(this.firstCell + index) ? undefined : cell));
  }

  /** The external bus, if the address leads there. */
  private externalAt(address: number): ExternalCycles | undefined {
    const { external } = this.parts;
    return external !== undefined && external.has(address) ? external : undefined;
  }

  private plainStates(address: number, bytes: 1 | 2): number {
    const external = this.externalAt(address);
    return external === undefined ? 1 : external.states(address, bytes);
  }

  private wordStates(cell: Cell, address: number): number {
    return cell.wordStates > 0 ? cell.wordStates : this.selectedWordStates(cell, address);
  }

  private selectedWordStates(cell: Cell, address: number): number {
    const { wide } = cell.reader ?? this.cellAt(address + 1)!.reader ?? cell.entries[0];
    return wide ? cell.states : 2 * cell.states;
  }

  /** Brings the rest of the chip up to this many states into the bus cycle. Returns false if that reset it. */
  catchUp(states: number): boolean {
    const { system, cpu } = this.parts;
    system.cpuClock.catchUp(cpu.states + states);
    return this.abandoned === false;
  }

  /** The access happens at the start of the last of `states`. */
  private readRegister(cell: Cell, address: number, states: number): number {
    if (!this.catchUp(states - 1)) return OPEN_BUS;
    const entry = cell.reader;
    const value =
      entry !== undefined && entry.isWord === false ? entry.port.read() & 0xff : this.readAmiss(cell, entry, address);
    return this.reportAccess(address, 1, false, value, entry);
  }

  private readAmiss(cell: Cell, entry: Entry | undefined, address: number): number {
    const { registers, report } = this.parts;
    if (entry) report('bus-byte-access', `read of ${entry.name}`);
    else registers.explainMiss(cell, false, address);
    return entry ? laneOf(entry, address, entry.port.read()) : OPEN_BUS;
  }

  private writeRegister(cell: Cell, address: number, value: number, states: number): void {
    if (!this.catchUp(states - 1)) return;
    const entry = cell.writer;
    this.reportAccess(address, 1, true, value, entry);
    if (entry !== undefined && entry.guarded === false) entry.port.write(value);
    else if (!entry?.actsAtEnd || this.catchUp(states)) this.writeGuarded(cell, entry, address, value);
  }

  private readPair(cell: Cell, address: number, states: number): number {
    const high = this.readRegister(cell, address, cell.states);
    return (high << 8) | this.readRegister(this.cellAt(address + 1)!, address + 1, states);
  }

  private writePair(cell: Cell, address: number, value: number, states: number): void {
    this.writeRegister(cell, address, value >> 8, cell.states);
    this.writeRegister(this.cellAt(address + 1)!, address + 1, value & 0xff, states);
  }

  private writeGuarded(cell: Cell, entry: Entry | undefined, address: number, value: number): void {
    const { registers, report } = this.parts;
    if (entry === undefined) return registers.explainMiss(cell, true, address);
    const { port } = entry;
    const { spare, reset, byteWrites } = port.declaration;
    if (entry.isWord) {
      report('bus-byte-access', `write to ${entry.name}`);
      if (byteWrites === 'merged') port.write(merged(entry, address, value));
      return;
    }
    const read = entry.readable ? undefined : cell.reader;
    if (read && this.inBitInstruction) report('bus-shared-address', `read ${read.name}, wrote ${entry.name}`);
    if (entry.locked?.holds && value !== port.stored) report('bus-changed-in-use', entry.name);
    if ((value ^ reset) & spare) report('bus-reserved-bit', `${formatHex(value)} written to ${entry.name}`);
    port.write(value);
  }

  private get inBitInstruction(): boolean {
    return this.parts.cpu.instruction?.category === 'bit';
  }

  private readPlain(address: number, bytes: 1 | 2): number {
    const external = this.externalAt(address);
    if (external !== undefined)
      return this.reportAccess(address, bytes, false, external.read(address, bytes, true), undefined);
    const first = this.readMemory(address, true);
    return this.reportAccess(
      address,
      bytes,
      false,
      bytes === 1 ? first : (first << 8) | this.readMemory(address + 1, true),
      undefined,
    );
  }

  private writePlain(address: number, bytes: 1 | 2, value: number): void {
    const external = this.externalAt(address);
    if (external !== undefined) external.write(address, bytes, value);
    else {
      if (bytes === 2) this.writeMemory(address, value >> 8);
      this.writeMemory(address + bytes - 1, value & 0xff);
    }
    this.reportAccess(address, bytes, true, value, undefined);
  }

  private readMemory(address: number, isData: boolean): number {
    const { memory, flash, cpu, report } = this.parts;
    if (address < memory.flashEnd) {
      return flash.lines.active.active && this.catchUp(0) ? flash.readArray(address) : cpu.memory.bytes[address];
    }
    if (memory.isRam(address)) {
      if (memory.ramEnabled) return cpu.memory.bytes[address];
      if (this.catchUp(0)) report('bus-ram-disabled', `read of ${formatHex(address, 6)}`);
    } else if (isData && this.catchUp(0)) report('bus-unmapped', `read of ${formatHex(address, 6)}`);
    return OPEN_BUS;
  }

  private writeMemory(address: number, value: number): void {
    const { memory, flash, cpu, report } = this.parts;
    const isRam = memory.isRam(address);
    if (isRam && memory.ramEnabled) {
      this.byte[0] = value;
      cpu.memory.load(address, this.byte);
    } else if (!this.catchUp(0)) return;
    else if (address < memory.flashEnd) flash.writeArray(address, value);
    else report(isRam ? 'bus-ram-disabled' : 'bus-unmapped', `write to ${formatHex(address, 6)}`);
  }

  private reportAccess(
    address: number,
    bytes: 1 | 2,
    write: boolean,
    value: number,
    register: Entry | undefined,
  ): number {
    if (this.watchers.length > 0) this.notifyWatchers(address, bytes, write, value, register);
    return value;
  }

  private notifyWatchers(
    address: number,
    bytes: 1 | 2,
    write: boolean,
    value: number,
    register: Entry | undefined,
  ): void {
    for (const watcher of this.watchers) {
      if (touches(watcher, address, bytes)) watcher.listener({ address, bytes, write, value, register });
    }
  }
}

const touches = ({ start, length }: Region, address: number, bytes: number): boolean =>
  address < start + length && address + bytes > start;

function laneOf({ isWord }: Entry, address: number, value: number): number {
  return (isWord && !(address & 1) ? value >> 8 : value) & 0xff;
}

function merged({ port }: Entry, address: number, value: number): number {
  const word = port.peek();
  return address & 1 ? (word & 0xff00) | value : (value << 8) | (word & 0xff);
}
