// Today's build must do what the release does, to the state, in each engine, however it is sliced and watched.
//
//   H8S_SEEDS=500 runs the random firmware of seeds 1 to 500, and H8S_SEEDS=37-37 that of seed 37 alone.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import type { Patch } from '../../scripts/commits';
import { loadRelease, loadToday, type Product } from './builds';
import {
  corrected,
  type Correction,
  CORRECTIONS,
  LATE_MODULE_STOP,
  newHazards,
  PULSES_OF_NO_WIDTH,
} from './corrections';
import { EXAMPLES } from './examples';
import { randomScenario, timerScenario } from './random-scenario';
import { comparable, type Outcome, play, type Scenario, type Way } from './run';
import { differences, type Trace } from './trace';
import { type Usage, usageOf } from './usage';

const REFERENCE: Way = { engine: 'interpreter', watch: 'accesses' };
const WAYS: readonly Way[] = [
  { engine: 'translator' },
  { engine: 'translator', hurried: true, sliced: true },
  { engine: 'translator', hurried: true, watch: 'events' },
  { engine: 'translator', hurried: true, sliced: true, watch: 'accesses' },
  { engine: 'translator', hurried: true, sliced: true, watch: 'fitfully' },
  { engine: 'interpreter', sliced: true },
  { engine: 'interpreter', sliced: true, watch: 'accesses' },
];
const USUAL_SEEDS = 24;

function seedsOf(text = String(USUAL_SEEDS)): number[] {
  const [, first = 1, last] = /^(?:(\d+)-)?(\d+)$/.exec(text) ?? [];
  if (!(Number(last) >= Number(first))) throw new Error(`H8S_SEEDS is a count or a range such as 30-40, not "${text}"`);
  return Array.from({ length: Number(last) - Number(first) + 1 }, (_, n) => Number(first) + n);
}

let release: Product;
let today: Product;
beforeAll(async () => {
  release = await loadRelease(CORRECTIONS.flatMap(({ patches = [] }) => patches));
  today = await loadToday();
}, 900_000);

/** Says how each way first differs from the reference. A way that sees more names a moment nearer to the cause. */
function compare(
  h8s: Product,
  scenario: Scenario,
  reference: Outcome,
  ways = WAYS,
  corrections = CORRECTIONS,
): string[] {
  const expected = corrected(reference.trace, corrections);
  const firsts = ways.flatMap((way) => {
    const [first] = differences(corrected(play(h8s, scenario, way, reference).trace, corrections), expected);
    return first ? [{ ...first, way }] : [];
  });
  return firsts
    .sort((a, b) => a.time - b.time)
    .map(({ time, text, way }) => `${JSON.stringify(way)} first differs at ${time} ns, in ${text}`);
}

test.each(Object.keys(EXAMPLES))('%s runs as in the release', (name) => {
  const example = { seed: 1, ...EXAMPLES[name](release) };
  const reference = play(release, example, REFERENCE);
  expect(example.isDone(reference.board), 'the example did its work').toBe(true);
  const found = compare(today, example, reference);
  if (found.length > 0) expect.fail(found.join('\n'));
});

/** What the release did with each seed's firmware. */
const usage = new Map<number, Usage>();

function playReference(scenario: Scenario): Outcome {
  const outcome = play(release, scenario, REFERENCE);
  usage.set(scenario.seed, usageOf(outcome));
  return outcome;
}

test.each(seedsOf(process.env.H8S_SEEDS))('the random firmware of seed %i runs as in the release', (seed) => {
  const scenario = randomScenario(release, seed);
  const found = compare(today, scenario, playReference(scenario));
  if (found.length === 0) return;
  const file = join(mkdtempSync(join(tmpdir(), 'h8s-exactness-')), `seed-${seed}.s`);
  writeFileSync(file, scenario.source);
  expect.fail([`seed ${seed}: ${file} on ${scenario.board}`, ...found].join('\n'));
});

test.each(seedsOf(process.env.H8S_SEEDS))('the timer firmware of seed %i runs as in the release', (seed) => {
  const scenario = timerScenario(seed);
  const reference = play(release, scenario, REFERENCE);
  expect(usageOf(reference).interrupts).toBeGreaterThan(100);
  // Whoever watches the registers or the exceptions keeps the timers from lending.
  const ways = WAYS.filter(({ engine, watch }) => engine === 'translator' && (!watch || watch === 'fitfully'));
  const found = compare(today, scenario, reference, ways);
  if (found.length > 0) expect.fail(found.join('\n'));
});

describe('the random firmware', () => {
  test('uses every unit, nests interrupts, and goes through the power modes and both kinds of reset', () => {
    for (const seed of seedsOf()) if (!usage.has(seed)) playReference(randomScenario(release, seed));
    const usages = seedsOf().map((seed) => usage.get(seed)!);
    const all = (key: 'units' | 'sources' | 'modes') => new Set(usages.flatMap((one) => one[key]));
    const mean = (key: 'accesses' | 'interrupts' | 'nested' | 'watchdogResets') =>
      usages.reduce((sum, one) => sum + one[key], 0) / usages.length;
    const chips = [release.CHIPS.h8s2111b, comparable(release.CHIPS.h8s2161b)];
    const units = chips.flatMap((chip) =>
      new release.Mcu(chip).registers.filter(({ writable }) => writable).map(({ unit }) => unit),
    );
    expect(units.filter((unit) => !all('units').has(unit))).toEqual([]);
    expect(all('sources')).toEqual(new Set('adc frt iic kbc lpc sci tmr wdt'.split(' ')));
    expect(['medium-speed', 'sleep', 'software-standby', 'reset'].filter((mode) => !all('modes').has(mode))).toEqual(
      [],
    );
    expect(mean('accesses')).toBeGreaterThan(50_000);
    expect(mean('interrupts')).toBeGreaterThan(2000);
    expect(mean('nested')).toBeGreaterThan(200);
    expect(mean('watchdogResets')).toBeGreaterThan(0.5);
  });

  test('is hot enough to be translated with no hurrying', () => {
    const modulesFor = (length: number): number => {
      const scenario = randomScenario(release, 4);
      const made = vi.spyOn((globalThis as any).WebAssembly, 'Instance');
      play(today, { ...scenario, length: length * scenario.length }, { engine: 'translator' });
      const count = made.mock.calls.length;
      made.mockRestore();
      return count;
    };
    expect(modulesFor(1)).toBeGreaterThan(modulesFor(0.001));
  });
});

describe('the comparison', () => {
  /** What it says of the first few seeds when the release, with these changes, stands for today's build. */
  async function judge(
    patches: readonly Patch[],
    way: Way,
    corrections: readonly Correction[] = [],
    seeds = '6',
  ): Promise<string | undefined> {
    const [plain, changed] = [await loadRelease(), await loadRelease(patches)];
    for (const seed of seedsOf(seeds)) {
      const scenario = randomScenario(plain, seed);
      const [found] = compare(changed, scenario, play(plain, scenario, REFERENCE), [way], corrections);
      if (found) return found;
    }
    return undefined;
  }

  const inBus = (from: string, to: string): Patch[] => [{ file: 'packages/mcu/src/system-bus.ts', from, to }];
  const NEW_HAZARD = inBus(
    "report('bus-byte-access', `read of",
    "report('bus-ram-unwritten', 'x'), report('bus-byte-access', `read of",
  );

  test.each<[string, readonly Patch[], Way, RegExp]>([
    [
      'a read that is one state early, with nothing watching',
      inBus('if (!this.arrive(end - 1)) return OPEN_BUS;', 'if (!this.arrive(end - 2)) return OPEN_BUS;'),
      { engine: 'translator' },
      /in mcu: (the state|hazards)/,
    ],
    [
      'a fault in generated code alone',
      [{ file: 'packages/cpu-h8s2000/src/translator/translator.ts', from: 'fuel & 0xffff;', to: 'fuel & 0xfffe;' }],
      { engine: 'translator' },
      /first differs at \d+ ns/,
    ],
    ['a module that stops one state later', LATE_MODULE_STOP.patches!, REFERENCE, /first differs at \d+ ns/],
  ])('finds %s', async (_, patches, way, message) => {
    expect(await judge(patches, way)).toMatch(message);
  });

  test('finds one more hazard, unless a correction names it', async () => {
    const judgeWith = (code: string) =>
      judge(NEW_HAZARD, { engine: 'interpreter' }, [newHazards('A test.', code)], '2-2');
    expect(await judgeWith('bus-unmapped')).toMatch(/hazards, number \d+\s+here: .*bus-ram-unwritten/);
    expect(await judgeWith('bus-ram-unwritten')).toBeUndefined();
  });

  test('finds an edge that is a nanosecond late, and passes over a pulse of no width only if told to', () => {
    const edges = (...times: number[]): Trace =>
      new Map([['mcu: edges of P10', { fields: ['level'], events: times.map((time, n) => [time, n % 2]) }]]);
    const lenient = (trace: Trace): Trace => corrected(trace, [PULSES_OF_NO_WIDTH]);
    expect(differences(lenient(edges(100, 201)), edges(100, 200))).toMatchObject([{ time: 200 }]);
    expect(differences(edges(100, 200), edges(100, 150, 150, 200))).toMatchObject([{ time: 150 }]);
    expect(differences(edges(100, 200), lenient(edges(100, 150, 150, 200)))).toEqual([]);
  });
});
