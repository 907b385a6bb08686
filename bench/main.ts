// Runs the benchmarks, checks their results, and prints medians and ratios. See docs/performance.md.
//
//   pnpm bench [FILTER...] [--against COMMIT] [--scale 0.1] [--runs 3] [--peer-runs N]
//              [--no-mame] [--no-interpreter] [--cpu-time]
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildCommit, BuildError, ROOT } from '../scripts/commits';
import { type Build, type Case, CASES, WORKLOADS } from './cases';
import { BenchError, type Contender, interleave, node, type Sample } from './measure';
import { Table } from './table';

const COMMAND = 'apps/cli/dist/h8s.cjs';
/** A peer is not run again once it has taken this many seconds of a row. */
const PEER_ALLOWANCE = 8;
const RATIOS = ['earlier', 'interpreter', 'mame', 'host'] as const;

type Row = Partial<Record<keyof Sample | 'mips' | 'realTime' | 'plain' | (typeof RATIOS)[number], number>>;

interface Options {
  names: string[];
  against: string | undefined;
  scale: number;
  runs: number;
  peerRuns: number | undefined;
  mame: boolean;
  interpreter: boolean;
  clock: 'wall' | 'cpu';
}

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new BenchError(`a count of runs is a whole number from 1, not ${text}`);
  return Number(text);
}

/** A whole name means that case alone. Anything else means each case whose name has it. */
function choose(filters: readonly string[]): string[] {
  const names = Object.keys(CASES);
  const chosen = filters.flatMap((filter) => {
    if (filter === 'workloads') return WORKLOADS;
    const found = names.includes(filter) ? [filter] : names.filter((name) => name.includes(filter));
    if (found.length > 0) return found;
    throw new BenchError(`nothing matches "${filter}": choose from workloads, ${names.join(', ')}`);
  });
  return names.filter((name) => filters.length === 0 || chosen.includes(name));
}

function readOptions(): Options {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      against: { type: 'string' },
      scale: { type: 'string', default: '1' },
      runs: { type: 'string', default: '3' },
      'peer-runs': { type: 'string' },
      'no-mame': { type: 'boolean' },
      'no-interpreter': { type: 'boolean' },
      'cpu-time': { type: 'boolean' },
    },
  });
  const scale = Number(values.scale);
  if (!(scale >= 0.01 && scale <= 3)) throw new BenchError(`a scale is a number from 0.01 to 3, not ${values.scale}`);
  return {
    names: choose(positionals),
    against: values.against,
    scale,
    runs: count(values.runs),
    peerRuns: values['peer-runs'] === undefined ? undefined : count(values['peer-runs']),
    mame: !values['no-mame'],
    interpreter: !values['no-interpreter'],
    clock: values['cpu-time'] ? 'cpu' : 'wall',
  };
}

/** Measures a case beside its peers. Gives its row, and those that belong under it. */
async function measure(
  name: string,
  subject: Case,
  [ours, earlier]: readonly Build[],
  options: Options,
): Promise<Record<string, Row>> {
  const { peerRuns, clock } = options;
  const [isStart, isLong] = [name === 'start-up', name.endsWith('-x10')];
  const runs = isLong ? 1 : isStart ? 5 * options.runs : options.runs;
  const peer = (once: false | undefined | Contender['once']): Contender | undefined => {
    if (!once || isLong) return undefined;
    return peerRuns && !isStart ? { once, runs: peerRuns } : { once, runs, allowance: PEER_ALLOWANCE };
  };
  const tools = Object.entries(subject.tools ?? {});
  const samples = await interleave({
    ours: { once: () => subject.once(ours, 'translator'), runs },
    earlier: peer(
      earlier && existsSync(join(earlier.root, subject.needs ?? '')) && (() => subject.once(earlier, 'translator')),
    ),
    interpreter: peer(options.interpreter && name !== 'info' && (() => subject.once(ours, 'interpreter'))),
    mame: peer(options.mame && subject.mame),
    host: peer(subject.host),
    node: peer(isStart && (() => node(['-e', '0']))),
    ...Object.fromEntries(tools.map(([tool, once]) => [tool, { once, runs }])),
  });

  const seconds = samples.ours![clock];
  const timesOurs = (side: string): number | undefined => samples[side] && samples[side][clock] / seconds;
  const { time, instructions } = subject.counts();
  const rowOf = (sample: Sample): Row =>
    isStart || instructions === 0
      ? sample
      : { ...sample, mips: instructions / sample[clock] / 1e6, realTime: time / sample[clock] / 1e9 };
  const rows: Record<string, Row> = {
    [name]: {
      ...rowOf(samples.ours!),
      earlier: timesOurs('earlier'),
      interpreter: timesOurs('interpreter'),
      mame: timesOurs('mame'),
      host: samples.host && seconds / samples.host[clock],
    },
  };
  for (const [tool] of tools) rows[tool] = { ...rowOf(samples[tool]!), plain: timesOurs(tool) };
  if (samples.node) rows['node -e 0'] = samples.node;
  return rows;
}

function geometricMean(rows: readonly Row[]): Row {
  const mean = (column: keyof Row): number | undefined =>
    rows[0][column] && Math.exp(rows.reduce((sum, row) => sum + Math.log(row[column]!), 0) / rows.length);
  return Object.fromEntries(RATIOS.map((column) => [column, mean(column)]));
}

async function main(work: string): Promise<void> {
  const options = readOptions();
  const { names, against, scale, runs } = options;
  const ours = { root: ROOT, command: process.env.H8S_CLI ?? join(ROOT, COMMAND) };
  const builds = [ours];
  if (against !== undefined) {
    const root = buildCommit(against);
    builds.push({ root, command: join(root, COMMAND) });
  }

  const method = `medians of ${runs}${scale === 1 ? '' : `, at ${scale} times the length`}`;
  console.log(`${cpus()[0]?.model}, ${cpus().length} threads, Node ${process.version}; ${method}\n`);
  const table = new Table<keyof Row>({
    wall: 'Time, s',
    cpu: 'CPU, s',
    megabytes: 'MB',
    mips: 'MIPS',
    realTime: '× real time',
    ...(against === undefined ? {} : { earlier: `× ${against}` }),
    interpreter: '× interpreter',
    mame: '× MAME',
    host: 'Host is ×',
    plain: 'Time ÷ plain',
  });
  const workloads: Row[] = [];
  for (const name of names) {
    try {
      const rows = await measure(name, await CASES[name]({ work, scale, ours }), builds, options);
      for (const [title, row] of Object.entries(rows)) table.add(title, row);
      if (WORKLOADS.includes(name)) workloads.push(rows[name]);
    } catch (error) {
      throw error instanceof BenchError ? new BenchError(`${name}: ${error.message}`) : error;
    }
    const isLastWorkload = name === names.findLast((other) => WORKLOADS.includes(other));
    if (isLastWorkload && workloads.length > 1) table.add('geometric mean of C', geometricMean(workloads));
  }
}

const work = mkdtempSync(join(tmpdir(), 'h8s-bench-'));
try {
  await main(work);
} catch (error) {
  const isUsage = (error as NodeJS.ErrnoException).code?.startsWith('ERR_PARSE_ARGS');
  if (!(error instanceof BenchError || error instanceof BuildError || isUsage)) throw error;
  console.error(`bench: ${(error as Error).message}`);
  process.exitCode = 1;
} finally {
  rmSync(work, { recursive: true, force: true });
}
