// Runs the benchmarks, checks their results, and prints medians and ratios. See docs/performance.md.
//
//   pnpm bench [FILTER...] [--runs 3] [--peer-runs 1] [--no-mame] [--no-interpreter] [--cpu-time]
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Case, h8s, imageOf, SYSTEMS, WORKLOADS } from './cases';
import { BenchError, check, median, node, repeat, type Sample } from './measure';
import { onHost, onMame } from './peers';

const HELLO = 'Hello from the H8S/2111B, in mode 2.\n';
const COLUMNS = ['Time, s', 'CPU, s', 'MB', 'MIPS', '× real time', '× interpreter', '× MAME', 'Host is ×'];

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new BenchError(`a count of runs is a whole number from 1, not ${text}`);
  return Number(text);
}

function printRow(name: string, cells: readonly (string | number | undefined)[]): void {
  const texts = COLUMNS.map((title, n) => {
    const cell = cells[n] ?? '';
    return (typeof cell === 'string' ? cell : cell >= 100 ? cell.toFixed(0) : cell.toPrecision(3)).padStart(
      Math.max(6, title.length),
    );
  });
  console.log(`| ${name.padEnd(20)} | ${texts.join(' | ')} |`);
}

function geometricMean(values: readonly (number | undefined)[]): number | undefined {
  if (values.includes(undefined)) return undefined;
  return Math.exp(values.reduce<number>((sum, value) => sum + Math.log(value!), 0) / values.length);
}

function main(work: string): void {
  const { values, positionals: filters } = parseArgs({
    allowPositionals: true,
    options: {
      runs: { type: 'string', default: '3' },
      'peer-runs': { type: 'string', default: '1' },
      'no-mame': { type: 'boolean' },
      'no-interpreter': { type: 'boolean' },
      'cpu-time': { type: 'boolean' },
    },
  });
  const [runs, peerRuns] = [values.runs, values['peer-runs']].map(count);
  const names = [...WORKLOADS, ...Object.keys(SYSTEMS), 'start-up'];
  const stray = filters.find((filter) => filter !== 'workloads' && !names.some((name) => name.includes(filter)));
  if (stray) throw new BenchError(`nothing matches "${stray}": choose from workloads, ${names.join(', ')}`);
  const chosen = (name: string): boolean =>
    filters.length === 0 ||
    filters.some((filter) => (filter === 'workloads' ? WORKLOADS.includes(name) : name.includes(filter)));
  const time = (sample: Sample): number => (values['cpu-time'] ? sample.cpu : sample.wall);

  /** Prints a row, and gives its three ratios. */
  function measure(name: string, once: Case, mame?: number, host?: number): (number | undefined)[] {
    const ours = repeat(runs, () => once('translator', work));
    const alone = values['no-interpreter'] || name.endsWith('-x10');
    const interpreted = alone ? undefined : repeat(peerRuns, () => once('interpreter', work));
    const seconds = time(ours);
    const ratios = [interpreted && time(interpreted) / seconds, mame && mame / seconds, host && seconds / host];
    printRow(name, [
      ours.wall,
      ours.cpu,
      ours.megabytes,
      ours.instructions / seconds / 1e6,
      ours.emulated / seconds,
      ...ratios,
    ]);
    return ratios;
  }

  console.log(
    `${cpus()[0]?.model}, ${cpus().length} threads, Node ${process.version}; medians of ${runs}, and of ${peerRuns} for the peers\n`,
  );
  printRow('Benchmark', COLUMNS);
  console.log(
    `| ${'-'.repeat(20)} | ${COLUMNS.map((title) => ':'.padStart(Math.max(6, title.length), '-')).join(' | ')} |`,
  );
  const ratios = WORKLOADS.filter(chosen).map((name) => {
    const host = onHost(name, work, runs);
    const mame = Array.from({ length: values['no-mame'] ? 0 : peerRuns }, () => onMame(name, work));
    for (const { result } of mame) check(`${name} on MAME`, result, host.result);
    const once = h8s(imageOf(name), String(host.result));
    return measure(name, once, mame.length > 0 ? median(mame.map(({ seconds }) => seconds)) : undefined, host.seconds);
  });
  const means = [0, 1, 2].map((column) => geometricMean(ratios.map((row) => row[column])));
  if (ratios.length > 1) printRow('geometric mean', [...Array<undefined>(5), ...means]);
  for (const [name, once] of Object.entries(SYSTEMS)) if (chosen(name)) measure(name, once);
  if (!chosen('start-up')) return;

  const bare = repeat(5 * runs, () => node(['-e', '0']));
  const hello = h8s('examples/firmware/images/hello.mot', HELLO);
  const tiny = repeat(5 * runs, () => hello('translator', work));
  printRow('node -e 0', [bare.wall, bare.cpu, bare.megabytes]);
  printRow('start-up', [tiny.wall, tiny.cpu, tiny.megabytes]);
  console.log(`\nStart-up takes ${(time(tiny) / time(bare)).toFixed(2)} times as long as node -e 0.`);
}

const work = mkdtempSync(join(tmpdir(), 'h8s-bench-'));
try {
  main(work);
} catch (error) {
  if (!(error instanceof BenchError) && !(error as NodeJS.ErrnoException).code?.startsWith('ERR_PARSE_ARGS'))
    throw error;
  console.error(`bench: ${(error as Error).message}`);
  process.exitCode = 1;
} finally {
  rmSync(work, { recursive: true, force: true });
}
