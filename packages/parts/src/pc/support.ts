import { InputError } from '@h8s/bus';
import { checkBytes, checkInteger, type Quantity } from '../basic/options';

/** How many entries a log keeps, and how many stimuli may wait their turn. */
export const LIMIT = 4096;

/** Appends to a log, which forgets its oldest entry when it is full. */
export function log<T>(entries: T[], entry: T): void {
  if (entries.push(entry) > LIMIT) entries.shift();
}

/** One byte or a list of them, as numbers or as people write them. */
export type Bytes = Quantity | readonly Quantity[];

export function checkMessage(name: string, value: Bytes): number[] {
  if (typeof value !== 'object') return [checkInteger(name, value, 0, 0xff)];
  const bytes = checkBytes(name, value, 256);
  if (bytes.length === 0) throw new InputError(`${name}: expected at least one byte`);
  return bytes;
}
