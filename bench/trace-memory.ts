// Traces instructions into a pipe whose reader keeps stopping, and checks that the emulator's memory stays flat.
// Usage: pnpm build:cli && npx tsx bench/trace-memory.ts [MILLIONS] [text|jsonl]
import { assemble } from '@h8s/cpu-h8s2000/asm';
import { writeImage } from '@h8s/image';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const CLI = process.env.H8S_CLI ?? fileURLToPath(new URL('../apps/cli/dist/h8s.cjs', import.meta.url));
const [millions = '50', format = 'text'] = process.argv.slice(2);
const SAMPLES = 10;
/** How long the reader stops before each sample, in milliseconds. */
const STALL = 2000;
const MOST_GROWTH_MB = 16;

const INSTRUCTIONS_A_TURN = 5;
const turns = Math.ceil((Number(millions) * 1e6) / INSTRUCTIONS_A_TURN);
if (!(turns >= 1e5 && turns < 2 ** 31)) throw new Error('give from 0.5 to 10000 millions of instructions');
const instructions = turns * INSTRUCTIONS_A_TURN + 3;
const { segments } = assemble(`
  .long start
  .org 0x200
  start: mov.l #0xffeffc,sp
    mov.l #${turns},er0
  loop: bsr work
    dec.l #1,er0
    bne loop
    sleep
  work: add.l er0,er1
    rts`);

const residentMb = (pid: number): number =>
  Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' })) / 1024;

const folder = mkdtempSync(join(tmpdir(), 'h8s-bench-'));
try {
  const image = join(folder, 'loop.mot');
  writeFileSync(image, writeImage({ segments }, 'srec'));
  const flags = ['--trace', 'instructions', '--trace-format', format, '--trace-file', '/dev/stdout'];
  const child = spawn(process.execPath, [CLI, 'run', image, ...flags], { stdio: ['ignore', 'pipe', 'inherit'] });
  const exit = once(child, 'close');
  const began = performance.now();
  const samples: number[] = [];
  let lines = 0;
  let bytes = 0;
  for await (const chunk of child.stdout as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
    if (samples.length === SAMPLES || lines < (0.95 * instructions * (samples.length + 1)) / SAMPLES) continue;
    await sleep(STALL);
    samples.push(residentMb(child.pid!));
    console.log(`${String(lines).padStart(11)} lines  ${samples.at(-1)!.toFixed(1)} MB`);
  }
  const [status] = (await exit) as [number];
  const seconds = (performance.now() - began - samples.length * STALL) / 1000;
  const growth = Math.max(...samples) - samples[0];
  console.log(`${lines} lines, ${(bytes / 1e9).toFixed(2)} GB, ${(lines / seconds / 1e6).toFixed(2)} million a second`);
  console.log(`memory grew by ${growth.toFixed(1)} MB after the first sample; the limit is ${MOST_GROWTH_MB} MB`);
  if (status !== 0 || lines !== instructions || !(growth <= MOST_GROWTH_MB)) {
    console.error(`failed: exit status ${status}, ${lines} of ${instructions} lines`);
    process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
