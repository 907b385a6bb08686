import { expect, test } from 'vitest';
import { dump, fixture, read } from '../test/files';
import { exercise, FUZZED, mutate, seeded } from '../test/mutate';

test.each(FUZZED)('each mutation of %s loads or is refused', (name) => {
  const random = seeded(1);
  const bytes = fixture(name);
  const loaded = Array.from({ length: 250 }, () => exercise(mutate(bytes, random))).filter((image) => image);
  if (/mot|hex/.test(name)) expect(loaded.filter((image) => image!.format === 'binary')).toEqual([]);
  else expect(loaded.length).toBeGreaterThan(0);
});

test.each(['advanced.mot', 'advanced.hex'])('no flipped bit changes the data of %s unnoticed', (name) => {
  const clean = fixture(name);
  const wanted = dump(read(clean));
  for (let bit = 0; bit < 8 * 100; bit++) {
    const bytes = Buffer.from(clean);
    bytes[bit >> 3] ^= 1 << (bit & 7);
    const image = exercise(bytes);
    // The checksum of an S-record leaves out its type.
    if (image && clean[(bit >> 3) - 1] !== 0x53) expect(dump(image)).toEqual(wanted);
  }
});
