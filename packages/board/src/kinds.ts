import { InputError, parseDuration, parseFrequency, parseInteger, parseVoltage } from '@h8s/bus';
import { type Kind, type Measure, parseQuantity } from '@h8s/parts';
import { requireName, shown, within } from './names';

export type { Kind };
export type Schema = Record<string, unknown>;

interface Rule {
  /** Takes text as people type it, or a value that is already of this kind. */
  convert(value: unknown): unknown;
  schema: Schema;
  /** Set for a number that is measured rather than counted. */
  unit?: string;
  /** Whether a list is one value of this kind. */
  list?: boolean;
}

const NUMERIC = { type: ['number', 'string'] };
const SCALAR = { type: ['string', 'number', 'boolean'] };
const NUMBERS = { type: ['array', 'number', 'string'], items: NUMERIC };

const BOOLEANS: Record<string, boolean> = { true: true, yes: true, on: true, 1: true };
const LEVELS: Record<string, 0 | 1> = { 0: 0, low: 0, 1: 1, high: 1 };

function scalar(value: unknown, expected: string): number | string {
  if (typeof value === 'number' || typeof value === 'string') return value;
  throw new InputError(`expected ${expected}, not ${shown(value)}`);
}

const word = (value: unknown, expected: string): string => String(scalar(value, expected)).trim().toLowerCase();
// Programs that write JSON may put 72.0 for 72.
const integer = (value: unknown): number =>
  parseInteger(
    typeof value === 'number' ? value : String(scalar(value, 'a whole number')).replace(/^(-?\d+)\.0$/, '$1'),
  );
const text = (value: unknown): string => String(scalar(value, 'text'));

function byte(value: unknown): number {
  const result = integer(value);
  if (result < 0 || result > 0xff) throw new InputError(`${shown(value)} is not a byte`);
  return result;
}

/** A list, or one item, or items with commas or spaces between them. */
function items(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  return typeof value === 'string' ? value.split(/[\s,]+/).filter(Boolean) : [value];
}

const bytes = (value: unknown): number[] | Uint8Array => (value instanceof Uint8Array ? value : items(value).map(byte));

function boolean(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  const typed = word(value, 'true or false');
  if (Object.hasOwn(BOOLEANS, typed)) return true;
  if (['false', 'no', 'off', '0'].includes(typed)) return false;
  throw new InputError(`expected true or false, not ${shown(value)}`);
}

function level(value: unknown): 0 | 1 {
  const typed = word(value, 'a level');
  if (Object.hasOwn(LEVELS, typed)) return LEVELS[typed];
  throw new InputError(`expected 0, 1, low or high, not ${shown(value)}`);
}

function measure(kind: Measure, unit = ''): Rule {
  return { convert: (value) => parseQuantity(scalar(value, 'a number'), kind), schema: NUMERIC, unit };
}

const SHARE = measure('share');

const RULES = {
  integer: { convert: integer, schema: NUMERIC },
  byte: { convert: byte, schema: NUMERIC },
  number: measure('number'),
  share: {
    ...SHARE,
    convert(value) {
      const share = SHARE.convert(value) as number;
      if (share < 0 || share > 1) throw new InputError(`expected 0 to 1, or 0% to 100%, not ${shown(value)}`);
      return share;
    },
  },
  percent: measure('percent', '%'),
  temperature: measure('temperature', ' °C'),
  current: measure('current', ' mA'),
  capacity: measure('capacity', ' mAh'),
  speed: measure('speed', ' rpm'),
  voltage: { convert: (value) => parseVoltage(scalar(value, 'a voltage')), schema: NUMERIC, unit: ' V' },
  frequency: { convert: (value) => parseFrequency(scalar(value, 'a frequency')), schema: NUMERIC, unit: ' Hz' },
  duration: {
    convert: (value) => (value === '0' ? 0 : parseDuration(scalar(value, 'a duration'))),
    schema: { anyOf: [{ type: 'string' }, { const: 0 }] },
    unit: ' ns',
  },
  boolean: { convert: boolean, schema: { enum: [true, false, 'yes', 'no', 'on', 'off', 0, 1] } },
  level: { convert: level, schema: { enum: [0, 1, 'low', 'high'] } },
  text: { convert: text, schema: SCALAR },
  bytes: { convert: bytes, schema: NUMBERS, list: true },
  data: { convert: (value) => (typeof value === 'string' ? value : bytes(value)), schema: NUMBERS, list: true },
  integers: { convert: (value) => items(value).map(integer), schema: NUMBERS, list: true },
  names: {
    convert: (value) => items(value).map(text),
    schema: { type: ['array', ...SCALAR.type], items: SCALAR },
    list: true,
  },
  any: { convert: (value) => value, schema: {} },
} satisfies Record<Extract<Kind, string>, Rule>;

export function ruleOf(kind: Kind): Rule {
  if (typeof kind === 'string')
    return RULES[Object.hasOwn(RULES, kind) ? kind : requireName(kind, Object.keys(RULES) as (typeof kind)[], 'kind')];
  return { convert: (value) => requireName(text(value), kind, 'choice'), schema: { enum: kind } };
}

/** Checks a value, and gives it in the kind's own unit. A complaint begins with `name`. */
export function convert(name: string, kind: Kind, value: unknown): unknown {
  return within(name, () => ruleOf(kind).convert(value));
}
