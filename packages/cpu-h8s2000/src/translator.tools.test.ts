import { expect, test } from 'vitest';
import { MODES } from './test/rig';
import { compareEngines } from './test/world';

test.each(MODES)('in %s mode, many more random programs run the same on both engines', (mode) => {
  const { instructions, translated } = compareEngines(mode, 1000, 1000);
  expect(translated).toBeGreaterThan(instructions / 2);
});
