/** How many entries a log keeps, and how many stimuli may wait their turn. */
export const LIMIT = 4096;

/** Appends to a log, which forgets its oldest entry when it is full. */
export function log<T>(entries: T[], entry: T): void {
  if (entries.push(entry) > LIMIT) entries.shift();
}
