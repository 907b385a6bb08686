import type { Level } from '@h8s/bus';

/** A cycle that never comes. Unlike Infinity, it survives JSON. */
export const NEVER = Number.MAX_SAFE_INTEGER;

/** A level counts once two samples agree (manual 13.4.8). */
export const FILTER_STATES = 2;

/** One input behind its two latches. It is worked out from edges, so it needs no event for a sample. */
export interface NoiseCanceller {
  /** The level that the logic sees. */
  level: Level;
  /** The cycle at which the other level will count. */
  due: number;
  /** The cycle of the last edge, and `due` as that cycle began: a pulse between two samples must leave no trace. */
  edgeAt: number;
  dueBefore: number;
}

export function settledAt(level: Level): NoiseCanceller {
  return { level, due: NEVER, edgeAt: -1, dueBefore: NEVER };
}

/** Takes in an edge on the pin. Whatever was due by `cycle` must have been accepted. */
export function noteEdge(input: NoiseCanceller, level: Level, cycle: number): void {
  if (cycle !== input.edgeAt) input.dueBefore = input.due;
  input.edgeAt = cycle;
  input.due = level === input.level ? NEVER : Math.min(input.dueBefore, cycle + FILTER_STATES);
}

/** Passes the other level on to the logic. */
export function accept(input: NoiseCanceller): void {
  input.level = input.level ? 0 : 1;
  input.due = input.dueBefore = NEVER;
}
