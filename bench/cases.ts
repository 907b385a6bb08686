import { buildSync } from 'esbuild';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, node, ROOT, type Sample } from './measure';

export type Engine = 'translator' | 'interpreter';

/** Runs once, checks the result, and says what it took. */
export type Case = (engine: Engine, work: string) => Sample;

/** Compiled C, which also runs on the host and on MAME. */
export const WORKLOADS = ['crc', 'sort', 'hash', 'filter', 'bytecode', 'text', 'sprawl'];

const CLI = process.env.H8S_CLI ?? join(ROOT, 'apps/cli/dist/h8s.cjs');

export const imageOf = (name: string): string => `bench/firmware/images/${name}.bin`;

const lines = (count: number, line: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => `${line(n)}\n`).join('');

/** `h8s run`, which must print `expected`. The translator runs with the default settings. */
export function h8s(image: string, expected: string, ...flags: string[]): Case {
  let counts: Pick<Sample, 'emulated' | 'instructions'> | undefined;
  return (engine, work) => {
    const args = [CLI, 'run', image, ...flags];
    if (counts === undefined) {
      // A report gathers statistics, so it has a run of its own, which also warms the file cache.
      const file = join(work, 'report.json');
      node([...args, '--report', file]);
      const { time, instructions, hazards } = JSON.parse(readFileSync(file, 'utf8'));
      check(`the count of hazards in ${image}`, hazards.length, 0);
      counts = { emulated: time / 1e9, instructions };
    }
    const sample = node(engine === 'translator' ? args : [...args, '--engine', engine]);
    check(`${image} on the ${engine}`, sample.stdout, expected);
    return { ...sample, ...counts };
  };
}

const sleeping = (minutes: number): Case =>
  h8s(
    imageOf('sleep'),
    lines(minutes, (n) => String(n + 1)),
    '--for',
    `${60 * minutes + 1}s`,
  );

function notebook(seconds: number, traffic: string): Case {
  return (engine, work) => {
    const outfile = join(work, 'notebook.mjs');
    const banner = {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    };
    const entryPoints = [join(ROOT, 'bench/notebook.ts')];
    if (!existsSync(outfile))
      buildSync({ entryPoints, outfile, banner, bundle: true, format: 'esm', platform: 'node' });
    const sample = node([outfile, engine, String(seconds), traffic]);
    const { time, instructions } = JSON.parse(sample.stdout);
    return { ...sample, emulated: time / 1e9, instructions };
  };
}

/** The chip with its peripherals at work. Those that end in `-x10` show whether memory grows with the length of a run. */
export const SYSTEMS: Record<string, Case> = {
  // 400,000 compare matches 500 states apart, and two more timers at 400.
  storm: h8s(imageOf('storm'), String(400_000 + 2 * 500_000)),
  serial: h8s(
    imageOf('serial'),
    lines(10_000, (n) => `this is line number ${n.toString(16).toUpperCase().padStart(4, '0')}`),
  ),
  sleep: sleeping(60),
  'sleep-x10': sleeping(600),
  'notebook-idle': notebook(3600, 'idle'),
  'notebook-typing': notebook(600, 'typing'),
  'notebook-typing-x10': notebook(6000, 'typing'),
  'notebook-all': notebook(300, 'all'),
};
