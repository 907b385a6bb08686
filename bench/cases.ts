import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle, ROOT } from '../scripts/commits';
import { underGdb } from './gdb';
import { check, checkNear, node, type NodeSample, type Sample } from './measure';
import { compileForHost, onMame } from './peers';

export type Engine = 'translator' | 'interpreter';

/** This checkout, or an earlier commit. Both run this checkout's firmware and drivers. */
export interface Build {
  root: string;
  command: string;
}

export interface Setting {
  /** A folder for the files that cases make. */
  work: string;
  /** Multiplies the length of each case that can have another. */
  scale: number;
  ours: Build;
}

/** What the emulator says that a run did. */
interface Counts {
  /** In nanoseconds. */
  time: number;
  instructions: number;
}

/** Each function runs once, checks the result, and says what it took. */
export interface Case {
  once(build: Build, engine: Engine): Promise<Sample>;
  /** Known after the first run. */
  counts(): Counts;
  /** A folder that an earlier commit must have, or it is left out of the row. */
  needs?: string;
  mame?(): Promise<Sample>;
  host?(): Promise<Sample>;
  /** The same run with a tool attached, by the name of its row. */
  tools?: Record<string, () => Promise<Sample>>;
}

type Prepare = (setting: Setting) => Case | Promise<Case>;

const imageOf = (name: string): string => join(ROOT, `bench/firmware/images/${name}.bin`);

const scaled = (length: number, scale: number): number => Math.max(1, Math.round(length * scale));

const lines = (count: number, line: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => `${line(n)}\n`).join('');

const prints =
  (expected: string) =>
  ({ stdout }: NodeSample): void =>
    check('the firmware', stdout, expected);

/** `h8s run`. The translator runs with the default settings. */
async function h8s(
  { work, ours }: Setting,
  flags: string[],
  verify: (sample: NodeSample, command: string) => void,
): Promise<Case> {
  // A report gathers statistics, so it has a run of its own, which also warms the file cache.
  const file = join(work, 'report.json');
  verify(await node([ours.command, 'run', ...flags, '--report', file]), ours.command);
  const report = JSON.parse(readFileSync(file, 'utf8'));
  check('the count of hazards', report.hazards.length, 0);
  return {
    counts: () => report,
    async once({ command }, engine) {
      const sample = await node([command, 'run', ...flags, ...(engine === 'translator' ? [] : ['--engine', engine])]);
      verify(sample, command);
      return sample;
    },
  };
}

/** A run ends with status 1 if any expectation of the board's script fails. */
async function controller(setting: Setting): Promise<Case> {
  const { work, scale, ours } = setting;
  const [parts, round] = readFileSync(join(ROOT, 'bench/firmware/controller.yaml'), 'utf8').split('\nscript:\n');
  const firmware = JSON.stringify(join(ROOT, 'bench/firmware/images/controller.coff'));
  const board = join(work, 'controller.yaml');
  // With no pause between rounds, reading the script's thousand steps would be a large part of the run.
  const script = `${`${round}  - wait: 2s\n`.repeat(scaled(14, scale))}  - note: passed\n`;
  writeFileSync(board, `${parts.replace(/^firmware: .*/m, () => `firmware: ${firmware}`)}\nscript:\n${script}`);
  const flags = ['--board', board];
  const verify = (sample: NodeSample): NodeSample => {
    check('the end of the script', /\bpassed\n$/.test(sample.stderr) || sample.stderr, true);
    return sample;
  };
  const args = [ours.command, 'run', ...flags];
  return {
    ...(await h8s(setting, flags, verify)),
    tools: {
      'controller --report': () => node([...args, '--report', join(work, 'report.json')]).then(verify),
      'controller --gdb': () => underGdb(args).then(verify),
    },
  };
}

/** Both emulators must give the host's checksum, and take about as many interrupts as the other. */
async function portable(setting: Setting): Promise<Case> {
  const { work, scale } = setting;
  const laps = scaled(150_000, scale);
  const withLaps = (name: string): Buffer => {
    const image = readFileSync(imageOf(name));
    image.writeUInt32BE(laps, image.indexOf('LAPS') + 4);
    return image;
  };
  const sources = ['main', 'housekeeping', 'pins', 'portable'].map((name) => `bench/firmware/controller/${name}.c`);
  const { result } = await (await compileForHost(join(work, 'portable'), sources))({ LAPS: String(laps) });
  const image = join(work, 'portable.bin');
  writeFileSync(image, withLaps('controller-portable'));
  let ticks: number[] = [];
  const ours = await h8s(setting, [image], ({ stdout }, command) => {
    const [checksum, ...counts] = stdout.split(' ').map(Number);
    check('the checksum', checksum, result);
    if (ticks.length === 0) ticks = counts;
    else if (command === setting.ours.command) check('the count of interrupts', counts.join(), ticks.join());
    // The first release acts on a write to MSTPCR a state early, which moves its counts by a few in a million.
    else counts.forEach((count, n) => checkNear('the count of interrupts', count, ticks[n], 1e-4));
  });
  checkNear('the 10 kHz timer', ticks[0], ours.counts().time / 1e5, 0.02);
  return {
    ...ours,
    async mame() {
      const sample = await onMame(withLaps('controller-portable-mame'), work);
      const [checksum, ...counts] = sample.results;
      check("MAME's checksum", checksum, result);
      // MAME gives a register access one state, not two, so its laps are some 5% shorter.
      counts.forEach((count, n) => checkNear("MAME's count of interrupts", count, ticks[n], 0.1));
      return sample;
    },
  };
}

/** A loop that never ends. The states and instructions of a lap are from the manual's tables. */
function loop(name: string, seconds: number, lap: { states: number; instructions: number }): Prepare {
  return async (setting) => {
    const milliseconds = scaled(1000 * seconds, setting.scale);
    const result = await h8s(setting, [imageOf(name), '--for', `${milliseconds}ms`], ({ stderr }) =>
      check('the end of the run', stderr.startsWith('h8s: stopped after') || stderr, true),
    );
    const laps = (milliseconds * 10_000) / lap.states;
    checkNear('the count of instructions', result.counts().instructions, laps * lap.instructions, 0.001);
    return result;
  };
}

function workload(name: string): Prepare {
  return async (setting) => {
    const { work } = setting;
    const host = await compileForHost(join(work, name), ['bench/firmware/main.c', `bench/firmware/${name}.c`]);
    const { result } = await host();
    return {
      ...(await h8s(setting, [imageOf(name)], prints(String(result)))),
      host,
      async mame() {
        const sample = await onMame(readFileSync(imageOf(`${name}-mame`)), work);
        check('MAME', sample.results[0], result);
        return sample;
      },
    };
  };
}

/** A workload on the H8S/2329: in its own memories, or in external ones with wait states. */
function onH8s2329(name: string, place: '2329' | 'external'): Prepare {
  return async (setting) => {
    const sources = ['bench/firmware/main.c', `bench/firmware/${name}.c`];
    const { result } = await (await compileForHost(join(setting.work, name), sources))();
    const machine = place === '2329' ? ['--chip', 'h8s2329'] : ['--board', join(ROOT, 'bench/firmware/external.yaml')];
    const run = await h8s(setting, [imageOf(`${name}-${place}`), ...machine], prints(String(result)));
    return { ...run, needs: 'packages/chip-h8s2329' };
  };
}

function sleeping(length: number): Prepare {
  return (setting) => {
    const minutes = scaled(length, setting.scale);
    const expected = lines(minutes, (n) => String(n + 1));
    return h8s(setting, [imageOf('sleep'), '--for', `${60 * minutes + 1}s`], prints(expected));
  };
}

function notebook(seconds: number, traffic: string): Prepare {
  return ({ work, scale, ours }) => {
    let counts: Counts;
    return {
      counts: () => counts,
      async once(build, engine) {
        const driver = join(work, build === ours ? 'notebook.mjs' : 'notebook-earlier.mjs');
        if (!existsSync(driver)) await bundle(join(ROOT, 'bench/notebook.ts'), build.root, driver);
        const sample = await node([driver, engine, String(scaled(seconds, scale)), traffic]);
        if (build === ours) counts = JSON.parse(sample.stdout);
        return sample;
      },
    };
  };
}

/** `h8s info` and `h8s analyse` on 128 KB that are all code: copies of the largest workload. */
async function analysis({ work, ours }: Setting): Promise<Case> {
  const image = join(work, 'large.bin');
  writeFileSync(image, Buffer.alloc(128 << 10, readFileSync(imageOf('sprawl'))));
  const flags = [image, '--chip', 'h8s2161b'];
  const outputs = ['write-symbols', 'listing', 'elf'].flatMap((flag) => [`--${flag}`, join(work, flag)]);
  const analyse = async (more: string[]): Promise<Sample> => {
    const sample = await node([ours.command, 'analyse', ...flags, '--for', '0s', ...more]);
    // There are more than two whole copies of its 256 handlers.
    check('the count of functions', Number(/^functions: +(\d+)/m.exec(sample.stdout)?.[1]) > 512, true);
    return sample;
  };
  return {
    counts: () => ({ time: 0, instructions: 0 }),
    once: ({ command }) => node([command, 'info', ...flags]),
    tools: { analyse: () => analyse([]), 'analyse, all outputs': () => analyse(outputs) },
  };
}

/** Compiled C that touches no register. */
export const WORKLOADS = ['crc', 'sort', 'hash', 'filter', 'bytecode', 'text', 'sprawl'];

/** Those that end in `-x10` show whether memory grows with the length of a run. */
export const CASES: Record<string, Prepare> = {
  controller,
  'controller-portable': portable,
  'loop-feed': loop('loop-feed', 20, { states: 6, instructions: 2 }),
  'loop-frc': loop('loop-frc', 40, { states: 11, instructions: 4 }),
  'loop-toggle': loop('loop-toggle', 20, { states: 8, instructions: 2 }),
  ...Object.fromEntries(WORKLOADS.map((name) => [name, workload(name)])),
  'crc-2329': onH8s2329('crc', '2329'),
  'crc-external': onH8s2329('crc', 'external'),
  'sort-2329': onH8s2329('sort', '2329'),
  'sort-external': onH8s2329('sort', 'external'),
  // 400,000 compare matches 500 states apart, and two more timers at 400.
  storm: (setting) => h8s(setting, [imageOf('storm')], prints(String(400_000 + 2 * 500_000))),
  serial: (setting) =>
    h8s(
      setting,
      [imageOf('serial')],
      prints(lines(10_000, (n) => `this is line number ${n.toString(16).toUpperCase().padStart(4, '0')}`)),
    ),
  sleep: sleeping(60),
  'sleep-x10': sleeping(600),
  'notebook-idle': notebook(3600, 'idle'),
  'notebook-typing': notebook(600, 'typing'),
  'notebook-typing-x10': notebook(6000, 'typing'),
  'notebook-all': notebook(300, 'all'),
  info: analysis,
  'start-up': (setting) =>
    h8s(setting, ['examples/firmware/images/hello.mot'], prints('Hello from the H8S/2111B, in mode 2.\n')),
};
