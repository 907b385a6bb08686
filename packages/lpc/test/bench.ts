import { type Level, Pin, Scheduler } from '@h8s/bus';
import { Lpc } from '../src';

/** An interface with a host that works its pins by hand, one LCLK period at a time. */
export function setUp(HICR0 = 0xe0) {
  const scheduler = new Scheduler();
  const hazards: string[] = [];
  const lpc = new Lpc({ clock: scheduler.clock, onHazard: ({ code }) => hazards.push(code) });
  const pins = Object.fromEntries(Object.keys(lpc.pins).map((name) => [name, new Pin()])) as Lpc['pins'];
  for (const [name, pin] of Object.entries(pins)) pin.connect(lpc.pins[name as keyof Lpc['pins']]);
  pins.LCLK.drive(0);
  lpc.write('HICR0', HICR0);
  const lad = ['LAD0', 'LAD1', 'LAD2', 'LAD3'] as const;

  /** Gives what the chip drives during this clock: LAD as a hex digit, and SERIRQ, each Z if released. */
  function clock({
    nibble = 'Z',
    frame = 1,
    serirq = null,
  }: {
    nibble?: string;
    frame?: Level;
    serirq?: Level | null;
  }) {
    lad.forEach((name, n) => pins[name].drive(nibble === 'Z' ? null : (((parseInt(nibble, 16) >> n) & 1) as Level)));
    pins.LFRAME.drive(frame);
    pins.SERIRQ.drive(serirq);
    const driven = lad.reduce((all, name, n) => all | (lpc.pins[name].output! << n), 0);
    const seen = {
      lad: lpc.pins.LAD0.output === null ? 'Z' : driven.toString(16).toUpperCase(),
      serirq: String(lpc.pins.SERIRQ.output ?? 'Z'),
    };
    pins.LCLK.drive(1);
    pins.LCLK.drive(0);
    return seen;
  }

  /** Drives a nibble a clock, with LFRAME low for the first `framed`. Gives the chip's nibbles. */
  const play = (nibbles: string, framed = 1) =>
    [...nibbles].map((nibble, n) => clock({ nibble, frame: n < framed ? 0 : 1 }).lad).join('');

  /** A SERIRQ cycle of which `begun` start clocks are over. Gives what the chip drove in each slot. */
  function serirqCycle(stop: 2 | 3, begun = 0, frames = 17) {
    const run = (levels: (Level | null)[]) => levels.map((serirq) => clock({ serirq }).serirq).join('');
    run([...Array(4 - begun).fill(0), 1, null]);
    const slots = Array.from({ length: frames }, () => run([null, null, null]));
    run([null, ...Array(stop).fill(0), 1, null]);
    return slots;
  }

  return { scheduler, lpc, pins, hazards, clock, play, serirqCycle };
}

const digits = (value: number, count: number) => value.toString(16).padStart(count, '0');

/** The host's nibbles in a read and in a write. */
export const readOf = (address: number) => `00${digits(address, 4)}FZZZZZZ`;
export const writeOf = (address: number, value: number) =>
  `02${digits(address, 4)}${digits(value & 15, 1)}${digits(value >> 4, 1)}FZZZZ`;

export const levelsOf = (slots: string[]) =>
  slots.slice(0, 16).reduce((all, slot, n) => all | (+(slot === 'ZZZ') << n), 0);
