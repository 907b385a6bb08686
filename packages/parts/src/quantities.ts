import { InputError } from '@h8s/bus';

/** A number in the stated unit, or text with a unit such as `'4.4 Ah'`. */
export type Quantity = number | string;

/** What `parseQuantity` reads: a plain number, a share of 1, %, °C, mA, mAh or rpm. */
export type Measure = 'number' | 'share' | 'percent' | 'temperature' | 'current' | 'capacity' | 'speed';

/** The unit of a bare number, an example, and the size of each unit in lower case. */
const MEASURES: Readonly<Record<Measure, readonly [string, string, Record<string, number>]>> = {
  number: ['', '2.5', {}],
  share: ['', '50% or 0.5', { '%': 0.01 }],
  percent: ['%', '80%', { '%': 1 }],
  temperature: ['°C', '25 °C', { '°c': 1, ºc: 1, '℃': 1, c: 1, degc: 1 }],
  current: ['mA', '500 mA', { ma: 1, a: 1000 }],
  capacity: ['mAh', '4400 mAh', { mah: 1, ah: 1000 }],
  speed: ['rpm', '3000 rpm', { rpm: 1 }],
};

export const unitOf = (measure: Measure): string => MEASURES[measure][0];

/** A number in the measure's own unit, from text such as `'-1.5 A'`. Throws an `InputError` for any other unit. */
export function parseQuantity(quantity: Quantity, measure: Measure): number {
  const [, example, sizes] = MEASURES[measure];
  const typed = String(quantity).trim().toLowerCase();
  const match = typed.length <= 64 && /^([+\-−]?)((?:\d[\d_]*(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*(\D*)$/.exec(typed);
  const size = match && (match[3] === '' ? 1 : Object.hasOwn(sizes, match[3]) && sizes[match[3]]);
  const amount = match && size ? Number(match[2].replaceAll('_', '')) * size : NaN;
  if (!match || !Number.isFinite(amount)) {
    const shown = typeof quantity === 'string' ? JSON.stringify(quantity.slice(0, 64)) : quantity;
    throw new InputError(`expected a number such as ${example}, not ${shown}`);
  }
  return match[1] === '' || match[1] === '+' ? amount : 0 - amount;
}
