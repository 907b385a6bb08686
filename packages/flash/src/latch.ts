import { formatHex } from '@h8s/bus';
import type { Report } from './hazards';
import { ERASED, LINE } from './registers';

/** The bytes that the next program pulse writes. */
export interface Latch {
  /** The offset of the line last written, or -1. */
  line: number;
  data: Uint8Array;
  /** 1 for each byte that has been written. */
  written: Uint8Array;
}

export function emptyLatch(): Latch {
  return { line: -1, data: new Uint8Array(LINE).fill(ERASED), written: new Uint8Array(LINE) };
}

export const nameOfLine = (line: number): string => `the line at ${formatHex(line, 4)}`;

export function writeLatch(latch: Latch, offset: number, value: number, report: Report): void {
  const index = offset % LINE;
  const line = offset - index;
  if (latch.line >= 0 && latch.line !== line) {
    report('flash-two-lines', `${formatHex(offset, 4)} is outside ${nameOfLine(latch.line)}`);
  }
  latch.line = line;
  latch.data[index] = value;
  latch.written[index] = 1;
}

/** ANDs the latch into its line, and says whether a cell changed. `retry` is whether the last pulse was on it too. */
export function programLine(
  { line, data, written }: Latch,
  cells: Uint8Array,
  retry: boolean,
  report: Report,
): boolean {
  const count = written.reduce((sum, one) => sum + one, 0);
  if (count < LINE) report('flash-partial-line', `${count} were written`);
  if (line < 0) return false;
  const target = cells.subarray(line, line + LINE);
  const used = target.some((cell) => cell !== ERASED);
  const changes = target.some((cell, i) => (cell & data[i]) !== cell);
  // Cells take at the first pulse, so a later one that changes any brings new data.
  if (used && (changes || !retry)) report('flash-line-not-erased', nameOfLine(line));
  for (let i = 0; i < LINE; i++) target[i] &= data[i];
  return changes;
}
