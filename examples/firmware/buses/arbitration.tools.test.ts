// The long form of the sweeps in two-chips.test.ts. It needs no outside program, only time.
import { describe, test } from 'vitest';
import { range, sweep } from './test/contest';
import { ALSL } from './test/i2c';

/** A step is one state of the slower chip or less, and each range spans the meeting of the two starts. */
const SWEEPS = [
  { clocks: ['10MHz', '10MHz'], offsets: range(-3000, 3000, 100) },
  { clocks: ['10MHz', '9.8304MHz'], offsets: range(-2000, 2000, 70) },
  { clocks: ['7.3728MHz', '10MHz'], offsets: range(0, 8000, 100) },
  { clocks: ['10MHz', '4MHz'], offsets: range(-26_000, -6000, 230) },
];

describe.each(SWEEPS)('two masters at $clocks', ({ clocks, offsets }) => {
  const contests = [0, 4, 15].flatMap((rate) =>
    [0, ALSL].flatMap((options) => [false, true].map((shared) => ({ rate, options, shared }))),
  );

  test.each(contests)('lose no data with %j', (settings) => sweep({ clocks, ...settings }, offsets));
});
