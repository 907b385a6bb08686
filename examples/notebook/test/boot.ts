import { expect, onTestFinished } from 'vitest';
import { EC, EVENT, FLAG } from '../ec';
import { type Chip, loadNotebook, type Notebook } from '../notebook';

/** A notebook that has started and read its battery. The test fails if the firmware ever raises a hazard. */
export async function boot(chip: Chip, { checkRam = true } = {}) {
  const board = await loadNotebook(chip, { checkRam });
  onTestFinished(() => expect(board.mcu.hazards).toEqual([]));
  const { host } = board.parts;
  expect(host.ec.nextEvent({ within: '20ms' })).toBe(EVENT.battery);
  return { board, ...board.parts, ...hostView(board) };
}

function hostView(board: Notebook) {
  const { i8042, ec } = board.parts.host;

  /** Lets time pass, and takes all that has come to port H'60 from one device. */
  const arrivals = (queue: 'keyboardBytes' | 'mouseBytes', time: string): number[] => {
    board.runFor(time);
    const bytes = i8042[queue];
    i8042.clear();
    return bytes;
  };

  return {
    i8042,
    ec,
    scanCodes: (time = '100ms') => arrivals('keyboardBytes', time),
    mouseBytes: (time = '100ms') => arrivals('mouseBytes', time),
    readWord: (address: number) => ec.read(address) | (ec.read(address + 1) << 8),

    /** The names of the flags that are set. */
    flags(): string[] {
      const value = ec.read(EC.flags);
      return Object.entries(FLAG).flatMap(([name, bit]) => (value & bit ? [name] : []));
    },
  };
}
