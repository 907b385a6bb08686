import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { bench, widths } from './bench';

const range = (length: number) => Array.from({ length }, (_, n) => n);
const steps = (n: number): number => (n === 1 ? 0 : 1 + steps(n % 2 ? 3 * n + 1 : n / 2));

test.each([2, 3] as const)(
  'in mode %i, three tasks that never yield take turns of 1 ms and get their sums right',
  (mode) => {
    const { record, finish, text, hazards } = bench('tasks.mot', { mode, fill: 0xa5 });
    const pins = ['P21', 'P22', 'P23'].map(record);
    finish();
    const lines = [...text().matchAll(/^\w+ (\d+) in (\d+) turns$/gm)];
    expect(lines.map((line) => Number(line[1]))).toEqual([
      430, // The primes below 3000.
      crc32(Uint8Array.from(range(2048))),
      range(300).reduce((sum, n) => sum + steps(n + 1), 0),
    ]);
    pins.forEach((edges, n) => {
      const turns = widths(edges(), 1);
      expect(turns.length).toBe(Number(lines[n][2]));
      expect(turns.length).toBeGreaterThan(10);
      // A switch takes some 100 states, and the last turn ends early.
      for (const turn of turns.slice(0, -1)) expect(Math.abs(turn - 10_100)).toBeLessThan(100);
    });
    expect(hazards()).toEqual([]);
  },
);
