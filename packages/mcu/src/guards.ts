import type { Cell, Entry, RegisterMap } from './register-map';
import type { Comparison } from './units';

const MOST_GUARDS = 2;

/** A select bit that the CPU can test by itself, in the register `key`. */
export interface Guard extends Comparison {
  readonly key: Entry;
}

const contradicts = (a: Comparison, b: Comparison): boolean =>
  a.port === b.port && ((a.value ^ b.value) & a.mask & b.mask) !== 0;

/** The comparisons that hold just while `entry` is the register at its address. Undefined if the CPU cannot make them. */
export function guardsOf({ entries }: Cell, entry: Entry, registers: RegisterMap): readonly Guard[] | undefined {
  const comparisons = entry.selected?.equalities;
  if (comparisons === undefined || comparisons.length > MOST_GUARDS) return undefined;
  const excludes = ({ selected }: Entry): boolean =>
    selected?.equalities?.some((theirs) => comparisons.some((ours) => contradicts(ours, theirs))) === true;
  if (!entries.every((other) => other === entry || excludes(other))) return undefined;
  const guards: Guard[] = [];
  for (const comparison of comparisons) {
    const { port, mask } = comparison;
    const key = registers.entries.find((each) => each.port === port);
    if (!key?.readable || key.isWord || mask & ~port.declaration.masks['read-write']) return undefined;
    guards.push({ port, mask, value: comparison.value, key });
  }
  return guards;
}
