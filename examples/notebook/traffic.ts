// Random use of the notebook, and random faults on its buses, as timed inputs. The same seed gives the same traffic.
import type { Board, Input } from '@h8s/board';
import { EC } from './ec';

const MS = 1e6;
const SECOND = 1e9;

/** An input with its moment, in nanoseconds. */
export interface TimedInput extends Input {
  time: number;
}

/** The two keyboards use different keys, so that a scan code tells where it came from. */
export const MATRIX_KEYS = [
  'Q',
  'W',
  'E',
  'A',
  'S',
  'Z',
  '1',
  'Space',
  'ShiftLeft',
  'F7',
  'ArrowUp',
  'Delete',
] as const;
export const PS2_KEYS = ['O', 'P', 'K', 'L', 'M', '0', 'Enter', 'ShiftRight', 'ControlRight', 'NumpadEnter'] as const;

/** What a source of traffic writes its next few inputs with. */
class Writer {
  readonly inputs: TimedInput[] = [];

  constructor(
    public time: number,
    private seed: number,
  ) {}

  /** A whole number, with both ends included. */
  between(least: number, most: number): number {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
    return least + Math.floor((this.seed / 2 ** 32) * (most - least + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }

  /** In milliseconds. */
  pause(least: number, most: number): void {
    this.time += this.between(least * MS, most * MS);
  }

  do(target: string, action: string, ...args: unknown[]): void {
    this.inputs.push({ time: this.time, target, action, args });
  }
}

/** About ten keys a second, in overlapping pairs. None is held long enough to repeat. */
function typing(w: Writer, target: string, keys: readonly string[]): void {
  const first = w.pick(keys);
  const second = w.pick(keys.filter((key) => key !== first));
  for (const action of ['press', 'release']) {
    for (const key of [first, second]) {
      w.do(target, action, key);
      w.pause(25, 75);
    }
  }
}

const SOURCES = {
  matrix: (w: Writer): void => typing(w, 'matrix', MATRIX_KEYS),

  keyboard: (w: Writer): void => typing(w, 'keyboard', PS2_KEYS),

  /** It always moves right, so that no position comes twice. */
  mouse(w: Writer): void {
    const button = w.pick(['left', 'right', 'middle']);
    for (const action of ['press', 'release']) {
      for (let moves = w.between(1, 8); moves > 0; moves--) {
        w.do('mouse', 'move', w.between(1, 8), w.between(-8, 8));
        w.pause(8, 30);
      }
      w.do('mouse', action, button);
      w.pause(20, 200);
    }
  },

  ec(w: Writer): void {
    const burst = w.between(0, 3) === 0;
    if (burst) w.do('host', 'ecBurst', true);
    w.do('host', 'ecWrite', EC.scratch + w.between(0, 15), w.between(0, 255));
    w.do('host', 'ecRead', EC.scratch + w.between(0, 15));
    w.do('host', 'ecRead', w.pick([EC.temperature, EC.batteryCharge]));
    if (burst) w.do('host', 'ecBurst', false);
    w.pause(1, 150);
  },

  /** The host sets Caps Lock, and switches a port off for a while. */
  host(w: Writer): void {
    w.do('host', 'keyboardCommand', [0xed, w.pick([0, 4])]);
    w.pause(100, 900);
    const off = w.pick([0xa7, 0xad]);
    w.do('host', 'command', [off]);
    w.pause(1, 250);
    w.do('host', 'command', [off + 1]);
    w.pause(100, 900);
  },

  surroundings(w: Writer): void {
    for (const action of ['press', 'release']) {
      w.do('lid', action);
      w.do('sensor', 'setTemperature', w.between(30, 95));
      w.do('battery', 'setCharge', w.between(1, 100));
      w.pause(100, 5000);
    }
  },

  ps2Faults(w: Writer): void {
    const device = w.pick(['keyboard', 'mouse']);
    const fault = w.pick(['badParity', 'badStopBit', 'cutOff']);
    w.do(device, fault, fault === 'cutOff' ? w.between(2, 10) : w.between(1, 2));
    w.pause(50, 500);
  },

  /** The firmware polls on each whole second since power came, so a line is held low about then. */
  smbusFaults(w: Writer): void {
    w.do(w.pick(['battery', 'sensor']), w.pick(['nackAddress', 'nackData']));
    if (w.between(0, 1)) w.do('battery', 'corruptPec');
    w.time = Math.floor(w.time / SECOND + 1) * SECOND;
    w.pause(0, w.pick([1, 6]));
    w.do(w.pick(['battery', 'sensor']), w.pick(['holdSda', 'holdScl']), w.between(1000, w.pick([0.2, 60]) * MS));
    w.pause(100, 500);
  },

  lpcFaults(w: Writer): void {
    w.do('host', 'abort', w.pick([0x60, 0x62, 0x64, 0x66]));
    w.pause(10, 500);
  },
};

export type Source = keyof typeof SOURCES;

export interface TrafficOptions {
  seed: number;
  /** In nanoseconds. What is under way at `until` is finished, so that every key comes up again. */
  from: number;
  until: number;
  /** Default: all. `['matrix']` is typing alone. */
  sources?: readonly Source[];
}

/** The inputs in order of time, made as they are asked for. The mouse needs the host's start-up sequence first. */
export function* traffic({ seed, from, until, sources }: TrafficOptions): Generator<TimedInput> {
  const streams = Object.entries(SOURCES)
    .map(([name, write], n) => ({ name, write, writer: new Writer(from, Math.imul(seed * 16 + n, 0x9e3779b1)) }))
    .filter(({ name }) => sources?.includes(name as Source) ?? true);
  for (;;) {
    let first: TimedInput[] | undefined;
    for (const { write, writer } of streams) {
      const { inputs } = writer;
      if (inputs.length === 0 && writer.time < until) write(writer);
      if (inputs.length > 0 && (!first || inputs[0].time < first[0].time)) first = inputs;
    }
    if (!first) return;
    yield first.shift()!;
  }
}

/** Runs the board to the moment of each input, and applies it. */
export function play(board: Board, inputs: Iterable<TimedInput>): void {
  for (const { time, ...input } of inputs) {
    board.runFor(Math.max(0, time - board.scheduler.now));
    board.apply(input);
  }
}
