import {
  type Duration,
  InputError,
  parseDuration,
  parseFrequency,
  parseInteger,
  parseVoltage,
  type Scheduler,
} from '@h8s/bus';
import { type Measure, parseQuantity, type Quantity, unitOf } from './quantities';

export type { Quantity };

/** What every part is made with. */
export interface PartOptions {
  /** The timeline that the part lives on. */
  scheduler: Scheduler;
}

/** For a method that runs the scheduler until something has happened. */
export interface WaitOptions {
  /** The emulated time after which it throws a `TimeoutError`. Default 1 s, unless the method says otherwise. */
  within?: Duration;
}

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

export function checkQuantity(name: string, value: Quantity, measure: Measure, least: number, most: number): number {
  const amount = named(name, value, (typed) => parseQuantity(typed, measure));
  return inRange(name, amount, least, most, unitOf(measure));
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

/** One byte or a list of them, as numbers or as people write them. */
export type Bytes = Quantity | readonly Quantity[];

export function checkMessage(name: string, value: Bytes): number[] {
  if (typeof value !== 'object') return [checkInteger(name, value, 0, 0xff)];
  const bytes = checkBytes(name, value, 256);
  if (bytes.length === 0) throw new InputError(`${name}: expected at least one byte`);
  return bytes;
}
