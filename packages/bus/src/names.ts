import { InputError } from './quantities';

function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (a[i] === b[j] ? 0 : 1)));
    row = next;
  }
  return row[b.length];
}

/** Finds `name` among `names`, in any case. Otherwise throws an `InputError` that offers the nearest one. */
export function findName<Name extends string>(name: string, names: readonly Name[], kind: string): Name {
  if (names.includes(name as Name)) return name as Name;
  const typed = name.trim().slice(0, 64);
  let nearest: Name | undefined;
  let least = Infinity;
  for (const candidate of names) {
    const steps = distance(typed.toLowerCase(), candidate.toLowerCase());
    if (steps < least) [nearest, least] = [candidate, steps];
  }
  if (nearest !== undefined && least === 0) return nearest;
  const hint = nearest === undefined ? '' : `; the nearest is ${JSON.stringify(nearest)}`;
  throw new InputError(`there is no ${kind} ${JSON.stringify(typed)}${hint}`);
}
