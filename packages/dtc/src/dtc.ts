import { Device, type DeviceOptions, formatHex, Line, quietly, type RegisterPort, type ResetKind } from '@h8s/bus';
import { INTERNAL_STATES, LAST_ACCESS_CLEARS, VECTOR_TABLE } from './assumptions';
import { HAZARDS } from './hazards';
import { CHNE, CHNS, DISEL, MODE, RECORD_BYTES, TransferRecord } from './record';
import { type Digit, FIVE_ENABLES, type Letter, SIX_ENABLES } from './registers';

/** The DTCER bit that gives a source's requests to the DTC. */
export type DtcEnableBit = `DTCE${Letter}${Digit}`;

/** The bus as the DTC masters it. Each bus cycle starts in state `cycle` of the DTC's clock. Words are at even addresses. */
export interface DtcPort {
  read(address: number, bytes: 1 | 2, cycle: number): { value: number; states: number };
  /** Returns the states that the bus cycle took. */
  write(address: number, bytes: 1 | 2, value: number, cycle: number): number;
}

/** How to make a `Dtc`. */
export interface DtcOptions extends DeviceOptions {
  bus: DtcPort;
  /** The part of on-chip RAM where records may lie. Its start also gives the upper byte of their addresses. */
  records: { start: number; length: number };
  /** Default 6, which is DTCERA to DTCERF. The H8S/2161B has 5. */
  enableRegisters?: 5 | 6;
  /** Whether records have the bit CHNS, which is the default. On the H8S/2161B they do not. */
  chns?: boolean;
}

/** An interrupt source that can activate the DTC. */
export interface DtcSource {
  request: Line;
  vector: number;
  enable: DtcEnableBit;
  /** Clears the source's flag. Leave it out if any read of the source's data does that. */
  acknowledge?: () => void;
  /** For a flag that only the DTC's access to a data register clears, such as TDRE: the addresses of that register. */
  dataAddresses?: readonly number[];
}

interface Connection extends DtcSource {
  readonly register: RegisterPort;
  readonly mask: number;
  readonly toCpu: Line;
}

interface State {
  /** Whether a software activation has ended and left SWDTE at 1. */
  softwareEnded: boolean;
}

const { SWDTE, DTVEC } = SIX_ENABLES.DTVECR.fields;

/**
 * The data transfer controller. It stands between the units' requests and the interrupt controller.
 *
 *     connect(source) --> |     | --> the requests that are left for the CPU, SWDTEND
 *             stopped --> | DTC | --> busRequest
 *          activate() --> |     | <-> bus
 */
export class Dtc extends Device<typeof SIX_ENABLES, State, typeof HAZARDS> {
  override readonly requests = { SWDTEND: new Line() };
  override readonly lines = { stopped: new Line(() => this.askForBus()), busRequest: new Line() };
  private readonly bus: DtcPort;
  private readonly records: DtcOptions['records'];
  private readonly chns: number;
  /** In the order of priority, which is that of the vectors. */
  private readonly sources: Connection[] = [];

  // These three have a meaning only during `activate`.
  /** The state in which the next bus cycle starts. */
  private cycle = 0;
  private dataAddresses: readonly number[] | undefined;
  private dataAccess: 'read' | 'write' | undefined;

  constructor({ bus, records, enableRegisters = 6, chns = true, ...options }: DtcOptions) {
    const registers = enableRegisters === 5 ? (FIVE_ENABLES as typeof SIX_ENABLES) : SIX_ENABLES;
    super(options, { registers, state: { softwareEnded: false }, hazards: HAZARDS });
    this.bus = bus;
    this.records = records;
    this.chns = chns ? CHNS : 0;
    for (const name of Object.keys(registers) as (keyof typeof SIX_ENABLES)[]) {
      if (name === 'DTVECR') this.on(name, { write: (value, previous) => this.onDtvecrWrite(value, previous) });
      else this.on(name, { write: () => this.checkEnables(this.port(name)) });
    }
  }

  /** Whether any request would start it. */
  get armed(): boolean {
    return !this.lines.stopped.active && (this.startedBySoftware || this.sources.some(isEnabled));
  }

  /** Whether the request with this vector goes to the DTC, and not to the CPU. */
  serves(vector: number): boolean {
    return this.sources.some((source) => source.vector === vector && isEnabled(source));
  }

  /** Puts the DTC in the way of a request. Returns the request as the interrupt controller should see it. */
  connect(source: DtcSource): Line {
    const { enable, request } = source;
    const name = `DTCER${enable[4]}` as 'DTCERA';
    if (!/^DTCE[A-F][0-7]$/.test(enable) || !(name in this.registers)) {
      throw new RangeError(`${enable} is not a bit of this DTC's enable registers`);
    }
    if (this.sources.some((other) => other.enable === enable)) throw new RangeError(`${enable} already has a source`);
    const connection = { ...source, register: this.port(name), mask: 1 << Number(enable[5]), toCpu: new Line() };
    this.sources.push(connection);
    this.sources.sort((a, b) => a.vector - b.vector);
    request.onChange((active) => (isEnabled(connection) ? this.askForBus() : connection.toCpu.set(active)));
    this.update();
    return connection.toCpu;
  }

  /**
   * Grants the bus from state `cycle` on, for the one activation that has the highest priority. Returns the states
   * for which the DTC kept the bus, which is 0 unless `busRequest` is active.
   */
  activate(cycle: number = this.clock.cycles): number {
    if (!this.lines.busRequest.active) return 0;
    const source = this.startedBySoftware ? undefined : this.firstWaiting();
    this.dataAddresses = source?.dataAddresses;
    this.dataAccess = undefined;
    this.cycle = cycle + INTERNAL_STATES.vector;
    let address = this.locate(this.readBus(VECTOR_TABLE + 2 * (source?.vector ?? this.reg.DTVECR.DTVEC), 2));
    this.cycle += INTERNAL_STATES.record;
    for (let first = true, chains = true; chains; first = false, address += RECORD_BYTES) {
      const record = this.readRecord(address);
      if (first) this.cycle += INTERNAL_STATES.data;
      this.moveData(record);
      const ranOut = record.count();
      // A chain that nothing ends stops at the top of the address space.
      const isRoom = (address & 0xffff) + 2 * RECORD_BYTES <= 0x10000;
      chains = (record.MRB & CHNE) !== 0 && (ranOut || !(record.MRB & this.chns)) && isRoom;
      if (!chains) this.finish(source, (record.MRB & DISEL) !== 0 || (ranOut && record.mode !== MODE.repeat));
      this.writeRecord(address, record);
    }
    return this.cycle - cycle;
  }

  /** The lines that `connect` gave follow from the rest, so they are no part of the saved state. */
  override resume(): void {
    quietly(() => this.update());
  }

  protected override update(): void {
    for (const source of this.sources) source.toCpu.set(source.request.active && !isEnabled(source));
    this.requests.SWDTEND.set(this.state.softwareEnded);
    this.askForBus();
  }

  protected override initialise(kind: ResetKind): void {
    if (kind === 'power-on' || kind === 'reset') this.state.softwareEnded = false;
  }

  private get startedBySoftware(): boolean {
    return this.reg.DTVECR.SWDTE === 1 && !this.state.softwareEnded;
  }

  private firstWaiting(): Connection | undefined {
    return this.sources.find((source) => source.request.active && isEnabled(source));
  }

  private askForBus(): void {
    const { busRequest, stopped } = this.lines;
    busRequest.set(!stopped.active && (this.startedBySoftware || this.firstWaiting() !== undefined));
  }

  private onDtvecrWrite(written: number, previous: number): void {
    const { DTVECR } = this.reg;
    if (previous & SWDTE.mask) DTVECR.DTVEC = previous & DTVEC.mask;
    if (written & SWDTE.mask) DTVECR.SWDTE = 1;
    if (!DTVECR.SWDTE) this.state.softwareEnded = false;
  }

  private checkEnables(port: RegisterPort): void {
    const used = this.sources.reduce((all, { register, mask }) => (register === port ? all | mask : all), 0);
    if (port.stored & ~used) this.hazard('dtc-reserved-enable', `${port.name} is ${formatHex(port.stored)}`);
  }

  /** The address of the record that a DTC vector points to. */
  private locate(vector: number): number {
    const address = (this.records.start & 0xff0000) | vector;
    if (address & 3) this.hazard('dtc-misplaced-record', formatHex(address, 6));
    return address & ~3;
  }

  /** A record moves over a 32-bit path of its own, at one state for each two words. */
  private readRecord(address: number): TransferRecord {
    const { start, length } = this.records;
    if (address < start || address + RECORD_BYTES > start + length) {
      this.hazard('dtc-misplaced-record', formatHex(address, 6));
    }
    const words: number[] = [];
    for (let i = 0; i < RECORD_BYTES / 2; i++) {
      words.push(this.bus.read((address + 2 * i) & 0xffffff, 2, this.cycle + (i >> 1)).value);
    }
    this.cycle += RECORD_BYTES / 4;
    const record = new TransferRecord(words);
    if (record.mode === MODE.reserved) this.hazard('dtc-reserved-mode', `record at ${formatHex(address, 6)}`);
    if (record.bytes === 2 && (record.SAR | record.DAR) & 1) {
      this.hazard('dtc-odd-address', `record at ${formatHex(address, 6)}`);
    }
    return record;
  }

  private writeRecord(address: number, { words }: TransferRecord): void {
    words.forEach((word, i) => this.bus.write((address + 2 * i) & 0xffffff, 2, word, this.cycle + (i >> 1)));
    this.cycle += RECORD_BYTES / 4;
  }

  private moveData(record: TransferRecord): void {
    const { bytes } = record;
    for (let left = record.length; left > 0; left--) {
      const from = record.SAR & -bytes;
      const to = record.DAR & -bytes;
      const value = this.readBus(from, bytes);
      this.cycle += this.bus.write(to, bytes, value, this.cycle);
      if (this.dataAddresses?.includes(to)) this.dataAccess = 'write';
      else if (this.dataAddresses?.includes(from)) this.dataAccess ??= 'read';
      record.step();
    }
  }

  private readBus(address: number, bytes: 1 | 2): number {
    const { value, states } = this.bus.read(address, bytes, this.cycle);
    this.cycle += states;
    return value;
  }

  /** In the last state of the last datum, the source is either acknowledged or handed to the CPU. */
  private finish(source: Connection | undefined, interrupts: boolean): void {
    this.clock.catchUp(this.cycle - 1);
    if (source) {
      const { dataAccess } = this;
      const cleared = dataAccess ? !interrupts || LAST_ACCESS_CLEARS[dataAccess] : !interrupts && !source.dataAddresses;
      if (cleared) source.acknowledge?.();
      if (interrupts) this.reg[source.register.name as 'DTCERA'].value &= ~source.mask;
    } else if (interrupts) this.state.softwareEnded = true;
    else this.reg.DTVECR.SWDTE = 0;
    this.update();
  }
}

const isEnabled = ({ register, mask }: Connection): boolean => (register.stored & mask) !== 0;
