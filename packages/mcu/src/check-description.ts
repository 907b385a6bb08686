import { formatHex, InputError } from '@h8s/bus';
import { onChipRam } from './bare';
import { coreOf } from './core-2100';
import type { ChipDescription, Condition, PinDescription, RegisterRow, TransferRow } from './description';
import { covers, formatRegion, overlap } from './regions';
import { entryOf } from './register-map';
import { isCondition, type Units } from './units';

const checked = new WeakSet<ChipDescription>();

/** `taken` has the name of each register that always answers, by its direction and address. */
function checkRegister(chip: ChipDescription, units: Units, row: RegisterRow, taken: Map<string, string>): void {
  const { name, address, isWord, readable, writable, when } = entryOf(row, chip, units);
  const full = 0xff0000 + address;
  const ram = [...onChipRam(chip), ...(chip.bootRam ? [chip.bootRam] : [])].find((region) => covers(region, full));
  if (ram)
    throw new InputError(
      `${formatHex(full, 6)} lies in the RAM from ${formatRegion(ram)}, which would hide the register`,
    );
  if (chip.bus?.onChip.some((region) => covers(region, full)) === false)
    throw new InputError(`${formatHex(full, 6)} lies outside bus.onChip, so the external bus would hide the register`);
  // Only a description that gives its core is refused for an overlap, since one that does not may be of an earlier release.
  if (!chip.core) return;
  const directions = [...(readable ? ['read'] : []), ...(writable ? ['write'] : [])];
  const places = directions.flatMap((way) => (isWord ? [address, address + 1] : [address]).map((at) => way + at));
  if (places.every((place) => taken.has(place)))
    throw new InputError(`it overlaps ${taken.get(places[0])}, which always answers there first`);
  if (when === undefined) for (const place of places) taken.set(place, name);
}

/** Whether anything requests a vector. A chip that was cut down by hand may have lost the row. */
export function hasSource(chip: ChipDescription, vector: number): boolean {
  const irq = vector - coreOf(chip).firstIrq;
  return (irq >= 0 && irq < 8) || chip.vectors.some(([own]) => own === vector);
}

function checkTransfer(chip: ChipDescription, units: Units, [vector, , flag, data = []]: TransferRow): void {
  if (!hasSource(chip, vector)) {
    if (chip.core) throw new InputError(`no IRQ and no row of vectors has the vector ${vector}`);
    return;
  }
  if (flag === undefined) return;
  const [unit, register, field] = units.field(flag);
  if (unit.registers[register].fields[field].access !== 'clear-after-read')
    throw new InputError(`${flag} is not a flag`);
  for (const path of data) units.register(path);
}

function checkConditions(units: Units, ...conditions: (Condition | undefined)[]): void {
  for (const condition of conditions) if (condition !== undefined) units.test(condition);
}

function checkPin(units: Units, { is, functions = [], inputs = {} }: PinDescription): void {
  if (is) units.pin(is);
  for (const { pin, when, openDrain, forbidden } of functions) {
    if (pin !== undefined) units.pin(pin);
    checkConditions(units, when, openDrain, forbidden);
  }
  for (const input of Object.values(inputs)) {
    units.pin(typeof input === 'string' ? input : input.pin);
    if (typeof input !== 'string') checkConditions(units, input.when);
  }
}

/** Makes a complaint about a row say which table and row it is. Units refuse a bad number with a `RangeError`. */
export function forEachRow<Row>(
  chip: ChipDescription,
  table: string,
  rows: readonly Row[],
  label: (row: Row) => string,
  action: (row: Row, index: number) => unknown,
): void {
  rows.forEach((row, index) => {
    try {
      action(row, index);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof RangeError)) throw error;
      throw new InputError(`${chip.name}: ${table}, row ${index + 1} (${label(row)}): ${error.message}`);
    }
  });
}

/** Looks up every name in a description's tables, so that a complaint can say which table and row it is about. */
export function checkDescription(chip: ChipDescription, units: Units): void {
  if (checked.has(chip)) return;
  const each = <Row>(
    table: string,
    rows: readonly Row[],
    label: (row: Row) => string,
    check: (row: Row) => unknown,
  ): void => forEachRow(chip, table, rows, label, check);
  const core = coreOf(chip);
  const taken = new Map<string, string>();
  const { registers, vectors, links = [], pins = {}, notModelled = {}, watchdogs = [], serial } = chip;
  const nameOf = ([name]: readonly [string, unknown]): string => name;
  each(
    'registers',
    registers,
    ([address, path]) => `${formatHex(address, 4)} ${path}`,
    (row) => checkRegister(chip, units, row, taken),
  );
  each(
    'vectors',
    vectors,
    ([vector, name]) => `${vector} ${name}`,
    ([, , request]) => units.line(request),
  );
  each('pins', Object.entries(pins), nameOf, ([, pin]) => checkPin(units, pin));
  each('ram', chip.core ? onChipRam(chip) : [], formatRegion, (region) => {
    const other = onChipRam(chip).find((each) => each !== region && overlap(each, region).length > 0);
    if (other) throw new InputError(`it overlaps the RAM from ${formatRegion(other)}`);
  });
  for (const [table, rows] of [['core.links', core.links] as const, ['links', links] as const])
    each(table, rows, nameOf, ([from, to]) => [
      isCondition(from) ? units.test(from) : units.line(from),
      units.line(to),
    ]);
  each('core.modes', Object.entries(core.modes), nameOf, ([, { resets = {} }]) =>
    Object.keys(resets).map((path) => units.register(path)),
  );
  each(
    'dtc.sources',
    chip.dtc?.sources ?? [],
    ([vector, enable]) => `${vector} ${enable}`,
    (row) => checkTransfer(chip, units, row),
  );
  each('priorities', Object.entries(chip.priorities ?? {}), nameOf, ([, own]) => {
    const stray = own.find((vector) => !vectors.some(([other]) => other === vector));
    if (stray !== undefined) throw new InputError(`no row of vectors has the vector ${stray}`);
  });
  each('notModelled', Object.entries(notModelled), nameOf, ([, condition]) => units.test(condition));
  each('watchdogs', watchdogs, String, (name) => units.unit(name));
  each('serial', serial ? [serial.unit] : [], String, (name) => units.unit(name));
  each(
    'serial.pins',
    serial?.pins ?? [],
    ({ TxD }) => TxD,
    ({ when }) => checkConditions(units, when),
  );
  checked.add(chip);
}
