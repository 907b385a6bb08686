/** How many entries a log keeps, and how many stimuli may wait their turn. */
export const LIMIT = 4096;

/** For a log that has wrapped round, the place of its oldest entry. Moving all its entries up each time is slow. */
const oldest = new WeakMap<unknown[], number>();

/** The place of a new entry, which in a full log is that of the oldest. */
function claim(entries: unknown[]): number {
  if (entries.length < LIMIT) return entries.length;
  const place = oldest.get(entries) ?? 0;
  oldest.set(entries, (place + 1) % entries.length);
  return place;
}

/** Adds to a log, which forgets its oldest entry when it is full. Read, shorten or save the log only after `inOrder`. */
export function log(entries: number[], entry: number): void {
  entries[claim(entries)] = entry;
}

/** The same for a copy of a record. A full log fills its oldest record anew, so that it makes no long-lived garbage. */
export function logCopy<Entry extends object>(entries: Entry[], entry: Entry): void {
  const place = claim(entries);
  if (place < entries.length) Object.assign(entries[place], entry);
  else entries.push({ ...entry });
}

/** Puts a log's oldest entry first, and gives the log. */
export function inOrder<Entry>(entries: Entry[]): Entry[] {
  entries.push(...entries.splice(0, oldest.get(entries) ?? 0));
  oldest.delete(entries);
  return entries;
}
