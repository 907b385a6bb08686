import type { Level } from '@h8s/bus';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COLUMN, EdgeRing, Log } from './ring';

test('a ring agrees with a plain list of its last edges, through overflows and rewinds', () => {
  const steps = fc.array(
    fc.oneof({ weight: 6, arbitrary: fc.nat(30) }, { weight: 1, arbitrary: fc.integer({ min: -80, max: -1 }) }),
    { maxLength: 80, size: 'max' },
  );
  fc.assert(
    fc.property(steps, (moves) => {
      const ring = new EdgeRing(8);
      ring.restart(0, 1);
      let [now, edges] = [0, [] as number[]];
      const levelAt = (time: number) => (1 - (edges.filter((edge) => edge <= time).length % 2)) as Level;
      for (const move of moves) {
        now = Math.max(0, now + move);
        edges = move < 0 ? edges.filter((edge) => edge <= now) : [...edges, now];
        ring[move < 0 ? 'rewind' : 'push'](now, levelAt(now));
      }
      if (moves.every((move) => move >= 0)) expect(ring.since).toBe(edges.at(-9) ?? 0);
      const times = Array.from({ length: now - ring.since + 1 }, (_, n) => ring.since + n);
      expect(times.map((time) => ring.levelAt(time))).toEqual(times.map(levelAt));
      expect(times.map((time) => ring.neighbour(time, 1))).toEqual(
        times.map((time) => edges.find((edge) => edge > time)),
      );
    }),
    { seed: 8, numRuns: 200 },
  );
});

test('columns tell a level, one edge, many edges and what is not known', () => {
  const ring = new EdgeRing(8);
  ring.restart(15, 0);
  [25, 41, 42, 43].forEach((time, n) => ring.push(time, n % 2 ? 0 : 1));
  const { unknown, edge, busy } = COLUMN;
  expect([...ring.columns(0, 80, 8, 65)]).toEqual([unknown, 0, edge | 1, 1, busy, 0, 0, unknown]);
  expect([ring.neighbour(41, -1), ring.neighbour(25, -1)]).toEqual([25, undefined]);
});

test('a log keeps its latest items, and never twice its capacity', () => {
  const log = new Log<number>(10);
  for (let n = 1; n <= 1000; n++) {
    log.push(n);
    expect(log.items.length).toBeLessThan(20);
    expect(log.items.at(-Math.min(n, 10))).toBe(Math.max(1, n - 9));
  }
});
