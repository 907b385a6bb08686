import { describe, expect, test } from 'vitest';
import { CHIPS, KINDS, runWild } from '../test/wild-firmware';

describe.each(CHIPS)('the $title', (chip) => {
  test.each(KINDS)('runs random %s to the same end on both engines', (kind) => {
    let shortened = 0;
    for (let seed = 1; seed <= 6; seed++) {
      const { actual, expected, translated, skipped } = runWild(chip, kind, seed);
      expect(actual, `seed ${seed}`).toEqual(expected);
      shortened += translated + skipped;
    }
    expect(shortened).toBeGreaterThan(1000);
  });
});
