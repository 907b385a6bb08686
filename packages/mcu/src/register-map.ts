import { type Clock, formatHex, InputError, type RegisterPort } from '@h8s/bus';
import type { ChipDescription, Condition, RegisterRow } from './description';
import type { ReportHazard } from './hazards';
import type { Test, Units } from './units';

/** A register at its place on a chip. */
export interface MappedRegister {
  /** Its name on this chip, such as `SCR_1`. */
  readonly name: string;
  readonly unit: string;
  /** The low 16 bits. */
  readonly address: number;
  readonly port: RegisterPort;
  readonly readable: boolean;
  readonly writable: boolean;
  /** What selects it, module stop apart. */
  readonly when: Condition | undefined;
  /** The module-stop bit that gates it. */
  readonly stop: number | undefined;
}

export interface Entry extends MappedRegister {
  readonly wide: boolean;
  readonly isWord: boolean;
  readonly selected: Test | undefined;
  readonly locked: Test | undefined;
  readonly stopBit: Test | undefined;
  /** Its unit's clock, where a stop of that clock shuts it off. */
  readonly clock: Clock | undefined;
}

const NONE: readonly Entry[] = [];

const isRunning = ({ stopBit, clock }: Entry): boolean => (clock ? clock.hz > 0 : !stopBit?.holds);

/** Which register an address reaches at present. */
export class RegisterMap {
  readonly entries: readonly Entry[];
  /** The low 16 bits of the first address that has a register. */
  readonly first: number;
  private readonly byAddress: (readonly Entry[])[];

  constructor(
    chip: ChipDescription,
    units: Units,
    private readonly report: ReportHazard,
  ) {
    this.entries = chip.registers.map((row) => entryOf(row, chip, units));
    const names = new Set<string>();
    const twice = this.entries.find(({ name }) => names.has(name) || !names.add(name));
    if (twice) throw new InputError(`two registers are named ${twice.name}: give one of them a "name"`);
    this.first = Math.min(0xffff, ...this.entries.map(({ address }) => address));
    this.byAddress = new Array<readonly Entry[]>(0x10000 - this.first).fill(NONE);
    for (const entry of this.entries) {
      const index = entry.address - this.first;
      for (const at of entry.isWord ? [index, index + 1] : [index]) this.byAddress[at] = [...this.byAddress[at], entry];
    }
  }

  /** Every register at `address`, which is `first` or above. */
  at(address: number): readonly Entry[] {
    return this.byAddress[address - this.first];
  }

  find(address: number, write: boolean): Entry | undefined {
    const entries = this.at(address);
    for (let i = 0; i < entries.length; i++) {
      const entry = entries[i];
      if ((write ? entry.writable : entry.readable) && entry.selected?.holds !== false && isRunning(entry))
        return entry;
    }
    return undefined;
  }

  isWide(address: number): boolean {
    const entries = this.at(address);
    if (entries.length < 2) return entries.length > 0 && entries[0].wide;
    return (this.find(address, false) ?? this.find(address | 1, false) ?? entries[0]).wide;
  }

  /** Reports why `find` found nothing. A write to a read-only register is harmless. */
  explainMiss(address: number, write: boolean, fullAddress: number): void {
    const entries = this.at(address);
    const access = write ? 'write to' : 'read of';
    const selected = entries.filter((entry) => entry.selected?.holds !== false);
    if (entries.length === 0) this.report('bus-unmapped', `${access} ${formatHex(fullAddress, 6)}`);
    else if (selected.length === 0) {
      this.report('bus-deselected', entries.map(({ name, when }) => `${name} needs ${when}`).join('; '));
    } else if (!selected.some(isRunning))
      this.report('bus-module-stopped', `${access} ${selected[0].name}, MSTP${selected[0].stop}`);
    else if (!write) this.report('bus-write-only', selected[0].name);
  }
}

function entryOf([address, path, options = {}]: RegisterRow, chip: ChipDescription, units: Units): Entry {
  const port = units.register(path);
  const unit = path.split('.')[0];
  const { readable, writable, width } = port.declaration;
  if (!Number.isInteger(address) || address < 0xe000 || address > 0xffff || (width === 16 && address & 1)) {
    throw new InputError(`${path} needs an address from H'E000 to H'FFFF${width === 16 ? ' that is even' : ''}`);
  }
  const stop = options.stop === undefined ? chip.units[unit]?.stop : (options.stop ?? undefined);
  return {
    name: options.name ?? port.name,
    unit,
    address,
    port,
    readable: readable && options.only !== 'write',
    writable: writable && options.only !== 'read',
    when: options.when,
    stop,
    wide: options.wide ?? false,
    isWord: width === 16,
    selected: options.when === undefined ? undefined : units.test(options.when),
    locked: options.lockedWhile === undefined ? undefined : units.test(options.lockedWhile),
    stopBit: stop === undefined ? undefined : units.test(`system.MSTPCR${stop < 8 ? 'L' : 'H'}.MSTP${stop}=1`),
    clock: stop !== undefined && options.stop === undefined ? units.unit(unit).clock : undefined,
  };
}
