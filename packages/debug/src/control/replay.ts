import type { Board } from '@h8s/board';
import { formatDuration, InputError } from '@h8s/bus';
import { firmwareOf, layoutOf, outcomeOf } from './fingerprint';
import type { InputRecord } from './record-format';
import { compare, Tape } from './tape';

/** How far a CPU is let run ahead of the end of a record, in nanoseconds. */
const LONGEST_LEAD = 1e9;

/** Throws an `InputError` unless the board stands as it did when the record began, and has each input's action. */
export function checkInputRecord(record: InputRecord, board: Board): void {
  const { name, start, inputs, end } = record;
  const layout = layoutOf(board);
  const theirs = record.board.find((fact) => !layout.includes(fact));
  const ours = layout.find((fact) => !record.board.includes(fact));
  if (theirs ?? ours) {
    const differences = [theirs && `there ${theirs}`, ours && `here ${ours}`].filter(Boolean);
    throw new InputError(`${name} was recorded on another board: ${differences.join(', and ')}`);
  }
  const { now } = board.scheduler;
  if (start !== now) throw new InputError(`${name} starts at ${formatDuration(start)}, not ${formatDuration(now)}`);
  if (record.firmware !== firmwareOf(board))
    throw new InputError(`${name} was recorded with other firmware, or with other contents of RAM`);
  const stranger = [...inputs, end].find(({ before }) => before !== undefined && !Object.hasOwn(board.chips, before));
  if (stranger) throw new InputError(`${name} names a chip ${stranger.before}, which the board lacks`);
  for (const input of inputs) {
    try {
      board.checkInput(input);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { target, action, time } = input;
      throw new InputError(`${name} has a bad input ${target}.${action} at ${formatDuration(time)}: ${error.message}`);
    }
  }
}

/** Runs a board through a record of inputs. */
export class Replay {
  private readonly tape: Tape;
  private same: boolean | undefined;

  /** Refuses a record of another board or other firmware. */
  constructor(
    private readonly board: Board,
    private readonly record: InputRecord,
  ) {
    checkInputRecord(record, board);
    this.tape = new Tape(board);
    this.tape.inputs = [...record.inputs];
  }

  /** Whether the CPUs ended as they did in the recorded run. Undefined until the end of the record. */
  get faithful(): boolean | undefined {
    return this.same;
  }

  /** Runs up to `time`, or to the end of the record. Returns false if a fault or `scheduler.stop` cut that short. */
  runUntil(time = Infinity): boolean {
    const { tape, board, record } = this;
    const { end, next, outcome } = record;
    const whole = tape.play([end, { time: Math.ceil(time) }]);
    if (this.same !== undefined || compare(tape.at, end) < 0) return whole;
    // A run that was stopped from inside an instruction had its CPU ahead of its time.
    if (outcomeOf(board) !== outcome) tape.play([{ time: next }, { time: end.time + LONGEST_LEAD }]);
    this.same = outcomeOf(board) === outcome;
    return whole;
  }
}
