import { loadSnapshot, saveSnapshot } from '@h8s/board/snapshot';
import fc from 'fast-check';
import { isDeepStrictEqual } from 'node:util';
import { expect, it } from 'vitest';
import { CHIPS, loadNotebook, type Notebook } from './notebook';
import { boot } from './test/boot';
import { play, type TimedInput, traffic } from './traffic';

const MS = 1e6;
const FUTURE = 40 * MS;

function runUntil(board: Notebook, inputs: readonly TimedInput[], from: number, until: number): void {
  const due = inputs.filter(({ time }) => time >= from && time < until);
  play(board, due);
  board.scheduler.runUntil(until);
}

/** Every edge on every pin of the chip, and the board's whole state at the end. */
function future(board: Notebook, inputs: readonly TimedInput[], from: number) {
  const edges: string[] = [];
  const stops = Object.entries(board.mcu.pins).map(([name, pin]) =>
    pin.onChange((level) => edges.push(`${board.scheduler.now} ns: ${name} = ${level}`)),
  );
  runUntil(board, inputs, from, from + FUTURE);
  for (const stop of stops) stop();
  return { edges, states: board.mcu.states, board: board.save() };
}

/** Where two values first differ. A full comparison by `toEqual` takes minutes to describe the chip's memory. */
function difference(found: any, expected: any, path = ''): string | undefined {
  if (isDeepStrictEqual(found, expected)) return undefined;
  const keys = [found, expected].every((value) => value instanceof Object) ? Object.keys(expected) : [];
  const key = keys.find((key) => !isDeepStrictEqual(found[key], expected[key]));
  if (key !== undefined) return difference(found[key], expected[key], `${path}.${key}`);
  return `${path} is ${found} instead of ${expected}`.slice(0, 500);
}

it.each(CHIPS)('goes on from a snapshot in a fresh board just as the %s that was saved', async (chip) => {
  const seed = CHIPS.indexOf(chip) + 1;
  const { board, i8042 } = await boot(chip, { checkRam: false });
  i8042.startUp();
  const end = 2500 * MS;
  const inputs = [...traffic({ seed, from: board.scheduler.now, until: end })];
  inputs.push(
    { time: end + 6000 * MS, target: 'host', action: 'suspend', args: [] },
    { time: end + 7000 * MS, target: 'matrix', action: 'tap', args: ['A'] },
    { time: end + 7020 * MS, target: 'host', action: 'wake', args: [] },
  );

  // Most of the time nothing is under way, so each moment is soon after an input, or after a second's SMBus poll.
  const anchors = fc.sample(fc.constantFrom(...inputs.map(({ time }) => time)), { seed, numRuns: 5 });
  anchors.push(2000 * MS, end + 6998 * MS);
  const delays = fc.sample(fc.noBias(fc.integer({ min: 0, max: 2 * MS })), { seed, numRuns: anchors.length });
  const moments = anchors.map((anchor, n) => anchor + delays[n]).sort((a, b) => a - b);

  let now = 0;
  let edges = 0;
  for (const wanted of moments) {
    const moment = Math.max(wanted, now);
    runUntil(board, inputs, now, moment);
    const fresh = await loadNotebook(chip);
    loadSnapshot(fresh, saveSnapshot(board));

    const expected = future(board, inputs, moment);
    expect(difference(future(fresh, inputs, moment), expected), `saved at ${moment} ns`).toBeUndefined();
    edges += expected.edges.length;
    now = moment + FUTURE;
  }
  expect(edges).toBeGreaterThan(1000);
});
