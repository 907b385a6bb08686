import { type Device, InputError, type Line, offers, Pin, type Scheduler } from '@h8s/bus';
import { Cpu, type CpuEngine, type Runaway } from '@h8s/cpu-h8s2000';
import { BootLoader, type Flash } from '@h8s/flash';
import { SerialPort } from '@h8s/sci';
import type { ModuleOptions } from '@h8s/system';
import { isBare } from './bare';
import { BareCpu } from './bare-machine';
import { checkDescription, forEachRow, hasSource } from './check-description';
import { coreOf } from './core-2100';
import { CpuRunner, type Wakers } from './cpu-runner';
import type { ChipDescription, CoreContext, Path, TransferRow } from './description';
import { ExternalCycles } from './external-cycles';
import type { HazardLog } from './hazards';
import { Lending } from './lending';
import { BorrowedBus } from './master-port';
import { MemoryMap } from './memory-map';
import type { Supplies } from './options';
import { PinMux } from './pin-mux';
import { TOP } from './regions';
import { RegisterMap } from './register-map';
import type { BusControllerRole, BusMasterRole, InterruptRole, PortsRole, SystemRole } from './roles';
import { reportRunaway } from './runaway';
import { SystemBus } from './system-bus';
import { isCondition, Units } from './units';
import { vectorNames } from './vectors';

/** The pieces of a chip, made and wired as its description says. */
export class ChipParts {
  readonly runner = new CpuRunner();
  readonly bus = new SystemBus();
  readonly cpu: Cpu;
  readonly system: SystemRole;
  readonly intc: InterruptRole;
  readonly ports: PortsRole;
  readonly controller: BusControllerRole | undefined;
  readonly external: ExternalCycles | undefined;
  readonly master: BusMasterRole | undefined;
  readonly flash: Flash;
  readonly boot: BootLoader | undefined;
  readonly console: SerialPort | undefined;
  readonly units: Units;
  readonly memory: MemoryMap;
  readonly registers: RegisterMap;
  readonly mux: PinMux;
  private readonly devices: Record<string, Device> = {};

  constructor(
    private readonly chip: ChipDescription,
    scheduler: Scheduler,
    { hz, subclockHz, avref }: Supplies,
    private readonly hazards: HazardLog,
    probe: () => () => string,
    engine: CpuEngine | undefined,
  ) {
    const { runner, bus, devices } = this;
    const { add: onHazard, report } = hazards;
    const onCpuHazard: typeof onHazard = (hazard) => {
      // The CPU runs ahead, so the report would otherwise bear the time at which its slice began.
      this.system.cpuClock.catchUp(this.cpu.states);
      onHazard(hazard);
    };
    const onRunaway = (runaway: Runaway): void =>
      reportRunaway(hazards, runaway, () => ({
        keepUp: () => runner.keepUp(),
        memory: this.memory,
        mnemonic: this.cpu.instruction?.mnemonic,
        time: runner.time === Infinity ? scheduler.now : runner.time,
        vectorName: (vector) => vectorNames(chip).get(vector) ?? `vector ${vector}`,
      }));
    const cpuOptions = { port: bus, interrupts: runner, onHazard: onCpuHazard, onRunaway, engine };
    const cpu = (this.cpu = isBare(chip) ? new BareCpu(cpuOptions) : new Cpu(cpuOptions));
    const roles = coreOf(chip);
    const system = roles.system({ clock: scheduler.createClock(hz), subclockHz, chip, onHazard });
    devices.system = this.system = system;
    const flash = (this.flash = this.add('flash', {}, (context) => roles.flash(context)));
    for (const [name, unit] of Object.entries(chip.units)) {
      this.add(name, unit, ({ clock, subclock }) => unit.create({ clock, subclock, onHazard }));
    }
    const masterPort = new BorrowedBus();
    const master = chip.dtc && this.add('dtc', {}, (context) => chip.dtc!.create({ ...context, bus: masterPort }));
    const controller = chip.bus && this.add('bsc', {}, (context) => chip.bus!.create(context));
    // These two are reset after the peripherals, so that no edge or request from that is left over.
    this.ports = this.add('ports', {}, (context) => roles.ports(context));
    const intc = (this.intc = this.add('intc', {}, (context) => roles.intc(context)));
    const units = (this.units = new Units(devices));
    const memory = (this.memory = new MemoryMap(chip, cpu, flash));
    checkDescription(chip, units);
    const registers = (this.registers = new RegisterMap(chip, units, report));
    const catchUp = (states: number): boolean => bus.catchUp(states);
    const external = controller && new ExternalCycles({ cpu, controller, memory, report, catchUp });
    [this.master, this.controller, this.external] = [master, controller, external];
    const lending = new Lending(intc, master);
    bus.wire({ cpu, system, intc, external, flash, memory, registers, lending, report });
    masterPort.wire({ cpu, bus, memory, external });
    runner.wire({
      scheduler,
      cpu,
      bus,
      system,
      intc,
      flash,
      master,
      masterPort,
      lending,
      wakers: this.wakers(),
      probe,
    });
    this.mux = new PinMux(chip, units, this.ports, report);
    this.wireCore();
    this.wireRequests(lending);
    this.wireTables();
    if (chip.serial && chip.bootRam)
      this.boot = this.addBootLoader(chip.serial, chip.bootRam.start, chip.bootRam.length);
    if (chip.serial) this.console = this.addConsole(chip.serial, scheduler);
    if (this.mux.pads.AVref) {
      const reference = new Pin();
      reference.driveVolts(avref);
      reference.connect(this.mux.pads.AVref);
    }
  }

  /** Tells the bus which prefetch is an address break. Normal mode does not compare A23 to A16 (manual 5.3.3). */
  readonly aimAddressBreak = (): void => {
    const { intc, memory, bus } = this;
    const { breakAddress = -1 } = intc;
    const address = breakAddress >= 0 && memory.normal ? breakAddress & 0xffff : breakAddress;
    if (address === bus.breakAddress) return;
    bus.breakAddress = address;
    memory.expose(intc, address < 0 ? undefined : { start: address, length: 2 });
  };

  /** Joins the boot loader to its pins for as long as the chip is in boot mode. */
  connectBootLoader(connected: boolean): void {
    const { boot, chip, mux } = this;
    if (!boot || !chip.serial) return;
    for (const name of ['TxD', 'RxD'] as const) {
      const pad = mux.pads[chip.serial.pins[0][name]];
      if (connected) pad.connect(boot.pins[name]);
      else pad.disconnect(boot.pins[name]);
    }
  }

  /** Gives registers the values that the present mode has for them after a reset. */
  applyModeResets(): void {
    const { resets = {} } = this.memory.describeMode();
    for (const [path, value] of Object.entries(resets)) this.units.register(path).write(value);
  }

  private add<Unit extends Device>(name: string, module: ModuleOptions, create: (context: CoreContext) => Unit): Unit {
    if (Object.hasOwn(this.devices, name) || !/^\w+$/.test(name))
      throw new InputError(`a unit cannot be named "${name}"`);
    const { chip, system } = this;
    const { cpuClock, subclock } = system;
    const clock = system.attach(name, module, (kind) => unit.reset(kind));
    const unit = create({ clock, onHazard: this.hazards.add, chip, system, cpuClock, subclock });
    return (this.devices[name] = unit);
  }

  private wakers(): Wakers {
    const { chip, units } = this;
    const standby = coreOf(chip).standbyWake.map(([vector, when]) => ({ vector, when: units.test(when ?? 'true') }));
    const of = (vectors?: readonly number[]): Wakers['watch'] => vectors?.map((vector) => ({ vector })) ?? standby;
    return { 'software-standby': standby, watch: of(chip.wake?.watch), subsleep: of(chip.wake?.subsleep) };
  }

  private wireCore(): void {
    const { chip, units, memory } = this;
    const { links, ramEnabled, addressBreak = [] } = coreOf(chip);
    for (const [from, to] of links) this.link(from, to);
    this.follow(ramEnabled, (holds) => memory.enableRam(holds));
    if (chip.bus) this.follow(chip.bus.enabled, (holds) => memory.enableBus(holds));
    if (chip.hiddenRom) this.follow(chip.hiddenRom.when, (holds) => memory.hideRom(holds));
    units.follow(
      addressBreak.map((path) => units.test(`${path}=0`)),
      this.aimAddressBreak,
    );
  }

  /** Leads each request to its vector, by way of the DTC where that can serve it. */
  private wireRequests(lending: Lending): void {
    const { chip, units, intc } = this;
    const levels = Object.entries(chip.priorities ?? {});
    const requests = chip.vectors.map(([, , request]) => units.line(request));
    chip.vectors.forEach(([vector], row) => lending.add(vector, requests[row]));
    forEachRow(
      chip,
      'dtc.sources',
      chip.dtc?.sources ?? [],
      ([vector, enable]) => `${vector} ${enable}`,
      (source) => {
        const row = chip.vectors.findIndex(([vector]) => vector === source[0]);
        if (row >= 0) requests[row] = this.serve(source, requests[row]);
        else if (hasSource(chip, source[0]))
          intc.routeIrq(source[0] - coreOf(chip).firstIrq, (request) => this.serve(source, request));
      },
    );
    forEachRow(
      chip,
      'vectors',
      chip.vectors,
      ([vector, name]) => `${vector} ${name}`,
      ([vector, , , control], row) => {
        intc.connect(requests[row], vector, control ?? levels.find(([, vectors]) => vectors.includes(vector))?.[0]);
      },
    );
  }

  private serve([vector, enable, flag, data]: TransferRow, request: Line): Line {
    if (flag === undefined) return this.master!.connect({ request, vector, enable });
    const [unit, register, field] = this.units.field(flag);
    const ports = data?.map((path) => this.units.register(path));
    // A record may give either form of an address in normal mode.
    const dataAddresses = ports?.flatMap((port) =>
      this.registers.entries.flatMap((entry) => (entry.port === port ? [TOP + entry.address, entry.address] : [])),
    );
    const acknowledge = (): void => unit.clearFlag(register, field);
    return this.master!.connect({ request, vector, enable, acknowledge, dataAddresses });
  }

  private wireTables(): void {
    const { chip, hazards } = this;
    for (const [from, to] of chip.links ?? []) this.link(from, to);
    for (const [block, condition] of Object.entries(chip.notModelled ?? {})) {
      this.follow(condition, (holds) => holds && hazards.report('not-modelled', block));
    }
  }

  private link(from: string, to: string): void {
    const { units } = this;
    const line = units.line(to);
    if (isCondition(from)) this.follow(from, (holds) => line.set(holds));
    else units.line(from).feed(line);
  }

  private follow(condition: string, apply: (holds: boolean) => unknown): void {
    const test = this.units.test(condition);
    this.units.follow([test], () => apply(test.holds));
  }

  private setField(path: Path, value: number): void {
    const [unit, register, field] = this.units.field(path);
    unit.write(register, { [field]: value });
  }

  private addBootLoader(serial: NonNullable<ChipDescription['serial']>, start: number, capacity: number): BootLoader {
    const { cpu, units, flash, intc, runner } = this;
    const roles = coreOf(this.chip);
    const writeRam = (offset: number, byte: number): void => cpu.memory.load(start + offset, Uint8Array.of(byte));
    // What the boot program leaves behind: the SCI running at the measured rate but disabled, and TxD high.
    const launch = (offset: number, brr: number): void => {
      const { stop } = this.chip.units[serial.unit];
      if (stop !== undefined) this.setField(roles.stopBit(stop), 0);
      units.unit(serial.unit).write('BRR', brr);
      for (const path of roles.outputBits?.(serial.pins[0].TxD) ?? []) this.setField(path, 1);
      intc.reset();
      cpu.pc = start + offset;
      cpu.ccr |= 0x80;
      runner.start();
    };
    return this.add(
      'boot',
      {},
      ({ clock, onHazard }) => new BootLoader({ clock, onHazard, flash, writeRam, launch, capacity }),
    );
  }

  private addConsole({ unit, pins }: NonNullable<ChipDescription['serial']>, scheduler: Scheduler): SerialPort {
    const sci = this.units.unit(unit);
    if (!offers(sci, 'serial') || !offers(sci, 'flow-control'))
      throw new InputError(`the console follows an SCI, which the unit "${unit}" is not`);
    const port = new SerialPort({ scheduler, follow: this.boot ? [sci, this.boot] : sci });
    // An idle console leaves its pin free for other uses.
    port.pins.TxD.setOpenDrain(true);
    for (const { TxD, RxD, when } of pins) {
      this.mux.attach(port.pins.RxD, TxD, when);
      this.mux.attach(port.pins.TxD, RxD, when);
    }
    return port;
  }
}
