import {
  type Duration,
  InputError,
  parseDuration,
  parseFrequency,
  parseInteger,
  parseVoltage,
  type Scheduler,
} from '@h8s/bus';

/** What every part is made with. */
export interface PartOptions {
  /** The timeline that the part lives on. */
  scheduler: Scheduler;
}

/** A number in the stated unit, or text with a unit such as `'4.4 Ah'`. */
export type Quantity = number | string;

function shown(value: unknown): string {
  return (typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing')).slice(0, 64);
}

/** Parses `value`, and puts the name of the option or argument before any complaint. */
function named<T>(name: string, value: Quantity, parse: (value: Quantity) => T): T {
  try {
    if (typeof value !== 'number' && typeof value !== 'string') {
      throw new InputError(`expected a number or text, not ${shown(value)}`);
    }
    return parse(value);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

function inRange(name: string, value: number, least: number, most: number, unit = ''): number {
  if (value >= least && value <= most) return value;
  throw new InputError(`${name}: expected ${least} to ${most}${unit && ` ${unit}`}, not ${value}`);
}

export function checkInteger(name: string, value: Quantity, least: number, most: number): number {
  return inRange(name, named(name, value, parseInteger), least, most);
}

export function checkDuration(name: string, value: Duration, least = 0): number {
  const ns = named(name, value, parseDuration);
  if (ns < least) throw new InputError(`${name}: expected at least ${least} ns, not ${ns} ns`);
  return ns;
}

export function checkFrequency(name: string, value: Quantity, least: number, most: number): number {
  return inRange(name, named(name, value, parseFrequency), least, most, 'Hz');
}

export function checkVoltage(name: string, value: Quantity, least: number, most: number): number {
  return inRange(name, named(name, value, parseVoltage), least, most, 'V');
}

/** The size of each unit, the first being 1 and the unit of a bare number. */
type Units = Readonly<Record<string, number>>;

export const CELSIUS: Units = { '°C': 1, C: 1 };
export const MILLIAMPS: Units = { mA: 1, A: 1000 };
export const MILLIAMP_HOURS: Units = { mAh: 1, Ah: 1000 };
export const PERCENT: Units = { '%': 1 };
export const RPM: Units = { rpm: 1 };

export function checkQuantity(name: string, value: Quantity, units: Units, least: number, most: number): number {
  const names = Object.keys(units);
  const amount = named(name, value, (text) => {
    if (typeof text === 'number') return text;
    const match = text.length <= 64 && /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))\s*(\D*)$/.exec(text.trim());
    const unit = match && names.find((unit) => unit.toLowerCase() === (match[2] || names[0]).toLowerCase());
    if (!match || !unit) throw new InputError(`${shown(text)} is not a number in ${names.join(' or ')}`);
    return Number(match[1]) * units[unit];
  });
  return inRange(name, amount, least, most, names[0]);
}

export function checkBoolean(name: string, value: boolean): boolean {
  if (typeof value !== 'boolean') throw new InputError(`${name}: expected true or false, not ${shown(value)}`);
  return value;
}

export function checkBytes(name: string, bytes: ArrayLike<Quantity>, most: number): number[] {
  if (!Array.isArray(bytes) && !(bytes instanceof Uint8Array)) {
    throw new InputError(`${name}: expected a list of bytes, not ${shown(bytes)}`);
  }
  if (bytes.length > most) throw new InputError(`${name}: expected at most ${most} bytes, not ${bytes.length}`);
  return Array.from(bytes as ArrayLike<Quantity>, (byte, index) => checkInteger(`${name}[${index}]`, byte, 0, 0xff));
}
