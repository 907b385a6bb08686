import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** A wrong result or a missing tool. */
export class BenchError extends Error {}

/** One run of one process. Times are in seconds. */
export interface Sample {
  wall: number;
  cpu: number;
  megabytes: number;
  /** What the emulator says it did. */
  emulated: number;
  instructions: number;
}

export function spawn(
  command: string,
  args: readonly string[],
  options: SpawnSyncOptions = {},
): { wall: number; status: number | null; output: string[] } {
  const start = performance.now();
  const stdio = ['ignore', 'pipe', 'pipe', 'pipe'] as SpawnSyncOptions['stdio'];
  const { error, status, output } = spawnSync(command, args, { cwd: ROOT, stdio, maxBuffer: 1 << 26, ...options });
  if (error) throw new BenchError(`cannot run ${command}: ${error.message}`);
  return { wall: (performance.now() - start) / 1000, status, output: output.map(String) };
}

/** Runs a program that must succeed. */
export function run(command: string, args: readonly string[]): ReturnType<typeof spawn> {
  const result = spawn(command, args);
  if (result.status !== 0)
    throw new BenchError(
      `${command} ${args.join(' ')} ${result.status === null ? 'was killed' : 'failed'}:\n${result.output[2]}`,
    );
  return result;
}

/** Runs Node, from start to exit. */
export function node(args: readonly string[]): Sample & { stdout: string } {
  const { wall, output } = run(process.execPath, ['--require', `${ROOT}bench/usage.cjs`, ...args]);
  return { wall, emulated: 0, instructions: 0, ...JSON.parse(output[3]), stdout: output[1] };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median of each figure. */
export function repeat(count: number, measure: () => Sample): Sample {
  const samples = Array.from({ length: count }, measure);
  const of = (key: keyof Sample): number => median(samples.map((sample) => sample[key]));
  return { ...samples[0], wall: of('wall'), cpu: of('cpu'), megabytes: of('megabytes') };
}

export function check(what: string, actual: unknown, expected: unknown): void {
  if (actual === expected) return;
  throw new BenchError(`${what} gave ${String(actual).slice(0, 60)}, not ${String(expected).slice(0, 60)}`);
}
