import { it } from 'vitest';
import { CHIPS } from './notebook';
import { soak } from './test/soak';

it.each(CHIPS)('loses and reorders nothing in ten minutes of traffic and faults, on the %s', async (chip) => {
  await soak(chip, { seed: CHIPS.indexOf(chip) + 11, seconds: 600 });
});
