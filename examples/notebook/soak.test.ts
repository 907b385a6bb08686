import { it } from 'vitest';
import { CHIPS } from './notebook';
import { soak } from './test/soak';

it.each(CHIPS)('loses and reorders nothing in twenty seconds of traffic and faults, on the %s', async (chip) => {
  await soak(chip, { seed: CHIPS.indexOf(chip) + 1, seconds: 20 });
});
