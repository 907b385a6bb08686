import { CHIPS } from '@h8s/board';
import { type Level, Pin } from '@h8s/bus';
import { type Image, readImage } from '@h8s/image';
import { formatHazard, Mcu, type McuOptions } from '@h8s/mcu';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Nanoseconds in a state at 10 MHz. */
export const STATE = 100;

export const FOLDER = fileURLToPath(new URL('..', import.meta.url));

export const imagePath = (name: string, mode = 2) =>
  `${FOLDER}images/${mode === 3 ? name.replace('.', '-mode3.') : name}`;

export const loadImage = (name: string, mode = 2) => readImage(readFileSync(imagePath(name, mode)));

/** The flash that a programmer would leave. */
export function flashOf({ segments }: Image, size = 0x10000) {
  const bytes = Buffer.alloc(size, 0xff);
  for (const { address, data } of segments) bytes.set(data, address);
  return bytes;
}

export interface Edge {
  time: number;
  level: Level;
}

/** How long each whole stretch at `level` lasted, in states. */
export const widths = (edges: Edge[], level: Level) =>
  edges.slice(0, -1).flatMap((edge, n) => (edge.level === level ? [(edges[n + 1].time - edge.time) / STATE] : []));

/** The states between one time and the next. */
export const gaps = (events: { time: number }[]) =>
  events.slice(1).map(({ time }, n) => (time - events[n].time) / STATE);

export const distinct = <T>(values: T[]) => [...new Set(values)];

/** A chip on the bench, with a committed image (or any other) and a console. */
export function bench(image: string | Image, options: McuOptions & { chip?: keyof typeof CHIPS } = {}) {
  const mcu = new Mcu(CHIPS[options.chip ?? 'h8s2111b'], options);
  const { scheduler } = mcu;
  mcu.load(typeof image === 'string' ? loadImage(image, options.mode) : image);
  let text = '';
  let awaited: string | undefined;
  const times: number[] = [];
  mcu.console.onData((byte) => {
    text += String.fromCharCode(byte);
    times.push(scheduler.now);
    if (awaited && text.endsWith(awaited)) scheduler.stop();
  });
  /** When the console had the whole of `words`. */
  const timeOf = (words: string) => {
    if (!text.includes(words)) throw new Error(`${JSON.stringify(words)} is not in:\n${text}`);
    return times[text.indexOf(words) + words.length - 1];
  };
  return {
    mcu,
    scheduler,
    timeOf,
    text: () => text,
    hazards: () => mcu.hazards.map(formatHazard),
    /** Runs until the firmware has just printed `words`. */
    until(words: string, within = '1s') {
      awaited = words;
      scheduler.waitFor(JSON.stringify(words), within, () => text.includes(words));
      awaited = undefined;
    },
    /** Runs until the CPU sleeps for good and its last byte is out. */
    finish(within = '5s') {
      scheduler.waitFor('the end', within, () => mcu.dormant);
      scheduler.runFor('2ms');
    },
    /** Another end of the named pin's wire. */
    wire(name: string) {
      const pin = new Pin();
      pin.connect(mcu.pin(name));
      return pin;
    },
    /** Starts to record a pin. What it returns gives the edges, or those between two pieces of output. */
    record(name: string) {
      const edges: Edge[] = [];
      mcu.pin(name).onChange((level) => edges.push({ time: scheduler.now, level }));
      return (from?: string, to?: string) => {
        const [start, end] = [from ? timeOf(from) : 0, to ? timeOf(to) : Infinity];
        return edges.filter(({ time }) => time >= start && time <= end);
      };
    },
  };
}

/** What language/main.c prints when all is well. */
export const LANGUAGE_PASSED = [
  ...['8 bits', '16 bits', '32 bits', '64 bits'],
  ...['bit fields', 'switches', 'recursion', 'varargs', 'structures'],
]
  .map((stage) => `${stage}: ok\n`)
  .join('');

/** The duties in units/pwm.c, in 256ths of high time; PW7 is inverted. */
export const PWM_DUTIES = [0x40, 0x80, 0xc0, 0x7f, 0x81, 0x01, 0xff, 256 - 0x30];
