import { formatDuration, formatHex } from '@h8s/bus';
import { NO_ANSWER } from './port-bus';

// Bits of every status port.
export const OBF = 0x01;
export const IBF = 0x02;

/** How long Linux waits for either flag. */
export const PATIENCE = 500e6;

/**
 * One thing that a driver does, as plain data. Each gives a number. `poll` gives the last status that it read, and
 * `own` is whatever its driver makes of `what`; it gives `NO_ANSWER` when its time is up.
 */
export type Step = (
  | { op: 'in' | 'out' | 'abort'; port: number; value: number }
  | { op: 'poll'; port: number; mask: number; want: number; within: number }
  | { op: 'own'; what: string; within: number }
) & {
  /** Whether the driver's interrupt handler is kept out meanwhile. */
  masked?: true;
};

/**
 * A sequence of steps. A generator cannot be saved: a driver saves only the results so far, and after a restore runs the
 * program afresh over them to find the next step. So a program depends on nothing but its arguments and those results.
 */
export type Program<Value> = Generator<Step, Value, number>;

/** Ends a program. */
export class Failure {
  constructor(
    readonly message: string,
    readonly timedOut = false,
  ) {}
}

export function describePoll(mask: number, port: number): string {
  return `${mask === IBF ? 'IBF to be 0' : 'OBF to be 1'} at port ${formatHex(port)}`;
}

export function describeStatus(status: number): string {
  return status === NO_ANSWER ? 'where nothing answers' : `which reads ${formatHex(status)}`;
}

export function* cycle(op: 'in' | 'out', port: number, value = 0): Program<number> {
  const result = yield { op, port, value };
  if (result === NO_ANSWER) throw new Failure(`nothing answers at port ${formatHex(port)}`);
  return result;
}

/** Waits until IBF is 0, or until OBF is 1. Gives the status. */
export function* ready(port: number, mask: typeof IBF | typeof OBF): Program<number> {
  const want = mask & OBF;
  const status = yield { op: 'poll', port, mask, want, within: PATIENCE };
  if (status !== NO_ANSWER && (status & mask) === want) return status;
  throw new Failure(
    `waited ${formatDuration(PATIENCE)} for ${describePoll(mask, port)}, ${describeStatus(status)}`,
    true,
  );
}

/** Writes once the byte before has been taken. */
export function* put(statusPort: number, port: number, value: number): Program<void> {
  yield* ready(statusPort, IBF);
  yield* cycle('out', port, value);
}

/** Gives undefined in place of a failure. */
export function* attempt<Value>(program: Program<Value>): Program<Value | undefined> {
  try {
    return yield* program;
  } catch (failure) {
    if (failure instanceof Failure) return undefined;
    throw failure;
  }
}

export const PAUSE = 'time to pass';

export function* pause(within: number): Program<void> {
  yield { op: 'own', what: PAUSE, within };
}

export const hex = (values: readonly number[]): string => values.map((value) => formatHex(value)).join(' ');
