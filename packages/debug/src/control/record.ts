import type { Board } from '@h8s/board';
import type { Debugger } from './debugger';
import { firmwareOf, layoutOf, outcomeOf } from './fingerprint';
import { encode, FORMAT, VERSION } from './record-format';
import type { TimedInput } from './tape';

/**
 * Streams a board's inputs from now on as JSON Lines. Give its debugger if it has one, so that going back in time is
 * followed. Returns a function that ends the record.
 */
export function recordInputs(source: Board | Debugger, write: (text: string) => void): () => void {
  const debug = 'board' in source ? source : undefined;
  const board = 'board' in source ? source.board : source;
  const { scheduler } = board;
  const line = (fields: object): void => write(`${JSON.stringify(fields)}\n`);
  const earlier = debug?.history.inputs ?? 0;
  let count = 0;
  const keep = (standing: number): void => {
    if (standing < count) line({ keep: (count = Math.max(0, standing)) });
  };
  const add = ({ time, before, target, action, args }: TimedInput): void => {
    line({ time, before, target, action, args: encode(args) });
    count++;
  };
  line({ format: FORMAT, version: VERSION, board: layoutOf(board), firmware: firmwareOf(board), start: scheduler.now });
  const stop = debug
    ? debug.onInput((input, index) => {
        keep(index - earlier);
        add(input);
      })
    : board.onInput((input) => add({ ...input, time: scheduler.now }));
  return () => {
    stop();
    if (debug) keep(debug.history.inputs - earlier);
    const chips = Object.values(board.chips);
    // An undefined opcode takes no time, so a replay meets it only by going on for a moment.
    const faulted = chips.some(({ halt }) => halt === 'faulted');
    const { time, before } = debug?.moment ?? { time: scheduler.now + (faulted ? 1 : 0) };
    const next = Math.min(...chips.map((mcu) => mcu.time));
    line({ end: time, before, next: next === Infinity ? time : next, outcome: outcomeOf(board) });
  };
}
