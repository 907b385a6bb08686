import { formatDuration, formatHex } from '@h8s/bus';
import type { Entry } from '../file/entry';
import { CHECK_FIELDS, keysOf } from '../file/format';
import { type Kind, ruleOf } from '../kinds';
import { matchName } from '../names';
import { tailOf } from '../waits';
import type { Check } from './steps';

export type CheckEntries = Partial<Record<keyof typeof CHECK_FIELDS, Entry>>;

/** A measurement counts as equal within this share of what is expected. */
const TOLERANCE = 0.005;
const MOST_SHOWN = 32;

export function showBytes(bytes: ArrayLike<number>): string {
  const first = Array.from({ length: Math.min(bytes.length, MOST_SHOWN) }, (_, n) => formatHex(bytes[n]));
  return bytes.length === 0 ? 'nothing' : first.join(' ') + (bytes.length > MOST_SHOWN ? ' …' : '');
}

export const packBytes = (bytes: ArrayLike<number>): string =>
  Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

/** The bytes of a stream, for a message. */
export function showPacked(packed: string, text: boolean): string {
  const bytes = Uint8Array.from(packed.slice(-1000), (character) => character.charCodeAt(0));
  if (text && packed !== '') return tailOf(new TextDecoder().decode(bytes));
  return (bytes.length > MOST_SHOWN ? '… ' : '') + showBytes(bytes.subarray(-MOST_SHOWN));
}

function show(kind: Kind, value: unknown): string {
  if (kind === 'level') return value ? 'high' : 'low';
  if (kind === 'bytes') return showBytes(value as number[]);
  if (typeof value === 'string') return tailOf(value);
  if (typeof value !== 'number') return String(JSON.stringify(value)).slice(0, 200);
  if (kind === 'duration') return formatDuration(value);
  if (kind === 'share') return `${Number((100 * value).toFixed(2))}%`;
  const { unit } = ruleOf(kind);
  if (unit !== undefined) return Number(value.toFixed(3)) + unit;
  return value > 9 ? `${value} (${formatHex(value)})` : String(value);
}

const same = (a: unknown, b: unknown): boolean =>
  a === b || (typeof a === 'string' && typeof b === 'string' && matchName(a, [b]) !== undefined);

function holds(kind: Kind, value: unknown, wanted: unknown): boolean {
  if (typeof value === 'string') return value.includes(wanted as string);
  if (kind === 'bytes') return packBytes(value as number[]).includes(packBytes(wanted as number[]));
  return (wanted as unknown[]).every((item) => (value as unknown[]).some((other) => same(item, other)));
}

function equals(kind: Kind, value: unknown, wanted: unknown): boolean {
  if (!ruleOf(kind).list) return value === wanted;
  return (value as unknown[]).length === (wanted as unknown[]).length && holds(kind, value, wanted);
}

/** The check that a step's keys describe, if they describe one. */
export function compileCheck(name: string, kind: Kind, fields: CheckEntries): Check | undefined {
  const { unit, list } = ruleOf(kind);
  const counted = kind === 'integer' || kind === 'byte';
  const numeric = counted || unit !== undefined;
  const suits = {
    is: true,
    not: true,
    above: numeric,
    below: numeric,
    tolerance: numeric,
    mask: counted,
    contains: list || kind === 'text',
  };
  for (const key of keysOf(CHECK_FIELDS)) {
    if (!suits[key]) fields[key]?.fail(`${key} does not apply to ${name}; use is${numeric ? ', above or below' : ''}`);
  }
  const mask = fields.mask?.as<number>('mask', 'integer');
  const tolerance = fields.tolerance?.as<number>('tolerance', kind);
  const near = (value: unknown, wanted: unknown): boolean => {
    if (!numeric) return equals(kind, value, wanted);
    const slack = tolerance ?? (counted ? 0 : Math.abs(wanted as number) * TOLERANCE);
    return Math.abs((value as number) - (wanted as number)) <= slack + 1e-9;
  };
  const rules = {
    is: ['be', near],
    not: ['differ from', (value: unknown, wanted: unknown) => !near(value, wanted)],
    above: ['be above', (value: unknown, wanted: unknown) => (value as number) > (wanted as number)],
    below: ['be below', (value: unknown, wanted: unknown) => (value as number) < (wanted as number)],
    contains: ['contain', (value: unknown, wanted: unknown) => holds(kind, value, wanted)],
  } as const;
  const terms = keysOf(rules).flatMap((key) => (fields[key] ? [{ key, wanted: fields[key].as(key, kind) }] : []));
  if (terms.length === 0)
    return (fields.mask ?? fields.tolerance)?.fail('say what to expect, with is, not, above or below');
  const words = terms.map(({ key, wanted }) => `to ${rules[key][0]} ${show(kind, wanted)}`).join(' and ');
  return {
    wanted: mask === undefined ? words : `${words} under the mask ${formatHex(mask)}`,
    passes(value) {
      const masked = mask === undefined ? value : ((value as number) & mask) >>> 0;
      return terms.every(({ key, wanted }) => rules[key][1](masked, wanted));
    },
    show: (value) => show(kind, value),
  };
}
