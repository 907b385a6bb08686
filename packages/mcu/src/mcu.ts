import { findName, hexDigits, InputError, Listeners, type Pin, quietly, Scheduler } from '@h8s/bus';
import { type Cpu, decode, type DecodedInstruction, disassemble } from '@h8s/cpu-h8s2000';
import type { BootLoader, Flash } from '@h8s/flash';
import type { Intc } from '@h8s/intc';
import type { SerialPort } from '@h8s/sci';
import type { OperatingMode, PowerMode } from '@h8s/system';
import { POWER_ON_FILL } from './assumptions';
import type { Attachment } from './attachments';
import { BareCpu, BareMachine } from './bare-machine';
import { ChipParts } from './chip-parts';
import { coreOf } from './core-2100';
import type { ChipDescription, Region, WithUnits } from './description';
import { isDormant } from './dormant';
import { formatPlace, HazardLog, type HazardReport } from './hazards';
import { loadSegments } from './load';
import { checkOptions, type McuOptions } from './options';
import { poke } from './poke';
import { startProbe } from './probe';
import { RamCheck } from './ram-check';
import type { MappedRegister } from './register-map';
import type { InterruptRole } from './roles';
import type { BusAccess } from './system-bus';
import type { AnyUnits, Firmware, Halt, McuState, NamedRegion, Observer, Symbols, UnitsByName } from './types';
import { vectorNames } from './vectors';

/** A running microcontroller, made from a chip's description. It comes out of reset when its scheduler first runs. */
export class Mcu<out Units = AnyUnits> {
  readonly scheduler: Scheduler;
  readonly cpu: Cpu;
  /** The interrupt controller, as far as all chips have it. */
  readonly interrupts: InterruptRole;
  /** The same unit by its class on the H8S/2111B's family. On another chip it has only what `interrupts` has. */
  readonly intc: Intc;
  /** The on-chip ROM. It has no bytes on a chip with none. */
  readonly flash: Flash;
  /** By their names in the description, with `system`, `intc`, `ports`, `flash` and `boot`. */
  readonly units: UnitsByName<Units>;
  /** By their own names, such as `P52` and `NMI`. */
  readonly pins: Readonly<Record<string, Pin>>;
  readonly registers: readonly MappedRegister[];
  /** The calls to the host and the ending of a program, if this is a bare machine. */
  readonly bare: BareMachine | undefined;
  /** The names that messages use. `load` sets them from the firmware. */
  symbols: Symbols | undefined;
  private readonly parts: ChipParts;
  private readonly log: HazardLog;
  private readonly ramCheck: RamCheck | undefined;
  private entry = 0;
  private observers: readonly Observer[] = [];
  private readonly modeListeners = new Listeners<[mode: PowerMode]>();

  constructor(
    readonly chip: ChipDescription & WithUnits<Units>,
    private readonly options: McuOptions = {},
  ) {
    const supplies = checkOptions(chip, options);
    const scheduler = (this.scheduler = options.scheduler ?? new Scheduler({ hz: supplies.hz }));
    const pc = (): number => (this.parts.runner.executing ? this.cpu.instructionAddress : this.cpu.pc);
    this.log = new HazardLog(
      () => ({ time: scheduler.now, pc: pc(), symbol: this.symbols?.describe(pc()) ?? null }),
      pc,
      // A call to the host has an odd vector and no use for the stack, and neither is a mistake.
      () => this.bare?.calling === true && this.parts.runner.executing,
    );
    const parts = (this.parts = new ChipParts(chip, scheduler, supplies, this.log, () => this.probe(), options.engine));
    ({ cpu: this.cpu, intc: this.interrupts, flash: this.flash } = parts);
    this.intc = parts.intc as Intc;
    this.units = parts.units.all as UnitsByName<Units>;
    this.pins = parts.mux.pads;
    this.registers = parts.registers.entries;
    this.ramCheck = options.checkRam ? new RamCheck(parts, this.log.report) : undefined;
    if (this.cpu instanceof BareCpu) this.bare = new BareMachine(this, this.cpu, this.store.bind(this));
    const { mode = coreOf(chip).defaultMode, boot = false, fill = POWER_ON_FILL } = options;
    parts.system.strap(boot ? 'boot' : mode);
    parts.memory.setMode(boot ? 'boot' : mode);
    parts.memory.fillRam(fill);
    parts.applyModeResets();
    this.cpu.reset(parts.memory.normal ? 'normal' : 'advanced');
    this.cpu.er.fill(fill * 0x01010101);
    parts.system.lines.modeChanged.onChange((active) => active && this.followMode());
    this.log.muted = false;
  }

  /** A terminal on the chip's serial pins, which follows the firmware's bit rate and format. */
  get console(): SerialPort {
    if (!this.parts.console) throw new InputError(`the ${this.chip.title} has no serial console`);
    return this.parts.console;
  }

  /** The program that runs in boot mode, on a chip that has one. */
  get bootLoader(): BootLoader | undefined {
    return this.parts.boot;
  }

  /** The rate of φ at high speed. */
  get hz(): number {
    return this.parts.system.clock.hz;
  }

  /** The CPU's mode by the H8S/2111B's numbers, on any chip: 2 is advanced and 3 is normal. */
  get mode(): OperatingMode {
    const { mode, normal } = this.parts.memory;
    return mode === 'boot' ? mode : normal ? 3 : 2;
  }

  /** The mode by this chip's own numbers, such as 4 to 7 on the H8S/2329. */
  get operatingMode(): number | 'boot' {
    return this.parts.memory.mode;
  }

  /** The address bits that the present mode has. */
  get addressMask(): number {
    return this.parts.memory.normal ? 0xffff : 0xffffff;
  }

  get powerMode(): PowerMode {
    return this.parts.system.mode;
  }

  /** Why the CPU is not running, or null if it is. */
  get halt(): Halt | null {
    return this.parts.runner.halt;
  }

  /** CPU states since power came, sleep included. They do not count in standby or watch mode. */
  get states(): number {
    return this.parts.runner.states;
  }

  /** The CPU's own time in nanoseconds, which runs ahead of the scheduler's between events. Infinity while it is halted. */
  get time(): number {
    return this.parts.runner.time;
  }

  /** The undefined opcode that stopped the CPU, in words. */
  get fault(): string | undefined {
    if (this.halt !== 'faulted') return undefined;
    const bytes = Array.from(this.peek(this.cpu.pc, 4), (byte) => hexDigits(byte, 2).toUpperCase());
    return `undefined opcode at ${this.describe(this.cpu.pc)}: ${bytes.join(' ')}`;
  }

  /** Whether the CPU sleeps so that only the NMI, RES and STBY pins could wake it. */
  get dormant(): boolean {
    return isDormant(this.chip, this.parts);
  }

  /** Flash and RAM as the present mode has them, and then the memories on the external bus. */
  get regions(): NamedRegion[] {
    return this.parts.memory.regions;
  }

  /** Each hazard met so far, once for each code and site. */
  get hazards(): readonly HazardReport[] {
    return this.log.reports;
  }

  /** Fits a memory or a device to the external bus. Do so before loading firmware into it, or restoring a state. */
  attach(attachment: Attachment): void {
    const { memory, controller } = this.parts;
    if (!controller) throw new InputError(`the ${this.chip.title} has no external bus`);
    memory.attach(attachment, controller.areas);
  }

  /** Puts firmware in flash as a programmer would, and in RAM and external memories where it says so. */
  load({ segments, symbols, entry }: Firmware): void {
    loadSegments(this.chip, this.parts, segments, (address, data) => this.store(address, data));
    this.entry = entry ?? segments[0]?.address ?? 0;
    // A snapshot from before the first instruction has no other record of where to start.
    if (this.bare && this.halt === 'held') this.cpu.pc = this.entry;
    if (symbols && 'describe' in symbols) this.symbols = symbols;
  }

  /** Resets the chip as a pulse on RES would, in no time. */
  reset(): void {
    this.parts.system.restart();
  }

  /** A pin by its own name or a signal's, in any case: `P70`, `an0`. */
  pin(name: string): Pin {
    return this.pins[this.pinName(name)];
  }

  pinName(name: string): string {
    return this.parts.mux.nameOf(name);
  }

  /** The peripheral function that has a pin at present, such as `TxD1`; undefined while its port has it. */
  pinFunction(name: string): string | undefined {
    return this.parts.mux.functionOf(this.pinName(name));
  }

  /** A register by its name on this chip, in any case. */
  register(name: string): MappedRegister {
    const names = this.registers.map((register) => register.name);
    return this.registers[names.indexOf(findName(name, names, 'register'))];
  }

  /** Memory and registers as a debugger sees them, with no side effect. */
  peek(address: number, length = 1): Uint8Array {
    return Uint8Array.from({ length }, (_, n) => this.parts.bus.peek(this.wrap(address + n)));
  }

  /** A debugger's write. Flash and ROM take it as a programmer's, and a register as the CPU's. If any byte would meet nothing, it writes none and returns false. */
  poke(address: number, data: ArrayLike<number>): boolean {
    return poke(
      this.parts,
      (n) => this.wrap(address + n),
      data,
      (at, bytes) => this.store(at, bytes),
    );
  }

  /** A debugger's change of PC, which also ends a fault, and a sleep as an interrupt would. */
  jump(address: number): void {
    const { runner, system } = this.parts;
    this.cpu.pc = this.wrap(address) & ~1;
    if (runner.halt !== 'asleep' && runner.halt !== 'faulted') return;
    runner.start();
    system.wake();
  }

  /** The instruction at `address` as data. Undefined if its code is. */
  decode(address: number): DecodedInstruction | undefined {
    return decode((at) => this.parts.bus.peek(this.wrap(at)), address, { mode: this.cpu.mode });
  }

  disassemble(address: number): ReturnType<typeof disassemble> {
    const read = (at: number): number => this.parts.bus.peek(this.wrap(at));
    return disassemble(read, address, { mode: this.cpu.mode, symbol: (at) => this.symbols?.describe(at) });
  }

  /** An address with its symbol, such as `H'000124 (main+0x4)`. */
  describe(address: number): string {
    return formatPlace(address, this.symbols?.describe(address));
  }

  vectorName(vector: number): string {
    return vectorNames(this.chip).get(vector) ?? `vector ${vector}`;
  }

  /** Starts to note what the CPU does. The function that it returns stops that, and says where it ran and what it polled. */
  probe(): () => string {
    return startProbe(this);
  }

  // Each of the following returns a function that undoes it. None changes the timing of a run.

  onHazard(listener: (hazard: HazardReport) => void): () => void {
    return this.log.listeners.add(listener);
  }

  onPowerMode(listener: (mode: PowerMode) => void): () => void {
    return this.modeListeners.add(listener);
  }

  /** Hears that the scheduler was stopped at one of the CPU's breakpoints, or by an observer. */
  onBreak(listener: () => void): () => void {
    return this.parts.runner.breakListeners.add(listener);
  }

  observe(observer: Observer): () => void {
    this.setObservers([...this.observers, observer]);
    return () => this.setObservers(this.observers.filter((other) => other !== observer));
  }

  /** Hears of each data access by the CPU that touches `region`, in mid-instruction. */
  watch(region: Region, listener: (access: BusAccess) => void): () => void {
    const watcher = { start: region.start, length: region.length, listener };
    const remove = this.parts.bus.watch(watcher);
    this.parts.memory.expose(watcher, watcher);
    return () => {
      remove();
      this.parts.memory.expose(watcher, undefined);
    };
  }

  /** Hears of each access by the CPU to a register. */
  watchRegisters(listener: (access: BusAccess) => void): () => void {
    return this.parts.bus.watch({
      start: 0,
      length: 1 << 24,
      listener: (access) => access.register && listener(access),
    });
  }

  /** Call it between runs. */
  save(): McuState {
    const { runner, memory, console } = this.parts;
    return {
      cpu: this.cpu.save(),
      halt: runner.halt,
      ram: memory.saveRam(),
      written: this.ramCheck?.written.slice() ?? new Uint8Array(0),
      units: Object.fromEntries(Object.entries(this.units).map(([name, unit]) => [name, unit.save()])),
      console: console?.save() ?? null,
      hazards: [...this.log.reports],
    };
  }

  /** Takes back what `save` gave, after `scheduler.restore`. Call `resume` once everything on the timeline is restored. */
  restore(saved: McuState): void {
    const { parts, log } = this;
    const { system, runner } = parts;
    log.muted = true;
    quietly(() => {
      for (const [name, unit] of Object.entries(this.units)) unit.restore(saved.units[name]);
      if (saved.console) parts.console?.restore(saved.console);
      this.layOut(this.modeOf(saved));
      parts.memory.restoreRam(saved.ram);
      parts.mux.holdInReset(system.mode === 'reset' || system.mode === 'hardware-standby');
      parts.units.refresh();
    });
    log.muted = false;
    log.restore(saved.hazards);
    parts.external?.refresh();
    runner.followControlMode();
    this.cpu.restore(saved.cpu);
    runner.halt = saved.halt;
    if (this.bare && saved.halt === 'held') this.entry ||= saved.cpu.pc;
    parts.bus.abandoned = saved.halt === 'held';
    // RAM whose history is unknown counts as written.
    this.ramCheck?.written.fill(0xff).set(saved.written);
  }

  resume(): void {
    for (const unit of Object.values(this.units)) unit.resume();
  }

  /** Until the first reset ends, however late, memory is laid out as the options ask and not as `system` says. */
  private modeOf({ cpu, halt }: McuState): number | 'boot' {
    const { options, parts } = this;
    if (options.boot && halt === 'held' && cpu.resetPending && cpu.mode !== 'normal') return 'boot';
    const { operatingMode } = parts.system;
    const fits = (mode: number | 'boot'): boolean =>
      (parts.memory.describeMode(mode).normal ?? false) === (cpu.mode === 'normal');
    return [operatingMode, ...Object.keys(coreOf(this.chip).modes).map(Number)].find(fits) ?? operatingMode;
  }

  private store(address: number, bytes: Uint8Array): void {
    this.cpu.memory.load(address, bytes);
    this.ramCheck?.mark(address, bytes.length);
  }

  private wrap(address: number): number {
    return address & this.addressMask;
  }

  private layOut(mode: number | 'boot'): void {
    const { parts } = this;
    parts.memory.setMode(mode);
    parts.aimAddressBreak();
    parts.connectBootLoader(mode === 'boot');
  }

  private followMode(): void {
    const { system, runner, mux, ports } = this.parts;
    const { mode } = system;
    if (mode === 'reset' || mode === 'hardware-standby') {
      runner.hold();
      mux.holdInReset(true, () => ports.reset());
      if (this.options.boot && system.operatingMode === 'boot')
        system.strap(this.options.mode ?? coreOf(this.chip).defaultMode);
    } else if (runner.halt === 'held') runner.whenIdle(() => this.leaveReset());
    this.modeListeners.emit(mode);
    if (runner.halt !== null || runner.executing) runner.checkInterrupts();
  }

  private leaveReset(): void {
    const { system, runner, boot } = this.parts;
    const mode = system.operatingMode;
    this.parts.mux.holdInReset(false);
    this.layOut(mode);
    this.parts.applyModeResets();
    this.cpu.reset(this.parts.memory.normal ? 'normal' : 'advanced');
    if (this.bare) this.cpu.pc = this.entry;
    if (mode === 'boot') boot?.start();
    else runner.start();
  }

  private setObservers(observers: readonly Observer[]): void {
    this.observers = observers;
    const instruction = (address: number): boolean => {
      let stop = false;
      for (let i = 0; i < observers.length; i++) stop = observers[i].instruction?.(address) === true || stop;
      return stop;
    };
    const exception = (vector: number): void => observers.forEach((observer) => observer.exception?.(vector));
    const exceptionReturn = (): void => observers.forEach((observer) => observer.exceptionReturn?.());
    const steps = observers.some((observer) => observer.instruction) ? { instruction } : {};
    const lateEvent: Observer['lateEvent'] = (event, vector, states) => {
      for (let i = 0; i < observers.length; i++) observers[i].lateEvent?.(event, vector, states);
    };
    const lateness = observers.every((observer) => observer.lateEvent) ? { lateEvent } : {};
    this.cpu.observer = observers.length > 0 ? { ...steps, ...lateness, exception, exceptionReturn } : undefined;
  }
}
