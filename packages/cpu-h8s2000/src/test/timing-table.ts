import { readFileSync } from 'node:fs';

export interface TimingRow {
  form: string;
  example: string;
  bytes: string;
  states_advanced: string;
  states_normal: string;
  bus_order: string;
}

const [header, ...lines] = readFileSync(new URL('fixtures/cpu-timing.csv', import.meta.url), 'utf8')
  .trim()
  .split(/\r?\n/)
  .map((line) => Array.from(line.matchAll(/"([^"]*)"|[^,]+/g), (match) => match[1] ?? match[0]));

/** States and bus order of every form, from tables 2.1, 2.5 and 2.6 of the H8S/2600, H8S/2000 Software Manual. */
export const TIMING = lines.map((cells) =>
  Object.fromEntries(cells.map((cell, at) => [header[at], cell])),
) as unknown as TimingRow[];
