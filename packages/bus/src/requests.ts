import { WITHDRAWAL_STATES } from './assumptions';

/** The requests on their way through priority resolution, as plain data. */
export interface InterruptRequests {
  /** For each vector, how many of its sources are asking. */
  asking: Uint8Array;
  /** The vectors that the CPU can see, in rising order. */
  visible: number[];
  /** Pairs of a cycle and a vector that appears then, or the complement of one that disappears then. */
  changes: number[];
}

/** An empty queue for the vectors below `vectors`. */
export function noInterruptRequests(vectors: number): InterruptRequests {
  return { asking: new Uint8Array(vectors), visible: [], changes: [] };
}

/** One more source asks for `vector`. If it is the first, the CPU sees it from `cycle`. */
export function raiseInterruptRequest(requests: InterruptRequests, vector: number, cycle: number): void {
  if (requests.asking[vector]++ > 0) return;
  // A request that comes back before it was gone has never been away.
  if (!cancel(requests, ~vector)) requests.changes.push(cycle, vector);
}

/** One source stops asking. Returns whether that showed a request that was still on its way. */
export function withdrawInterruptRequest(requests: InterruptRequests, vector: number, now: number): boolean {
  if (--requests.asking[vector] > 0) return false;
  // A request that arose during the instruction that disables it is still taken (manual 5.8.1).
  const early = cancel(requests, vector);
  if (early) show(requests.visible, vector);
  requests.changes.push(now + WITHDRAWAL_STATES, ~vector);
  return early;
}

/** A request that the queue never had has been withdrawn, and the CPU sees it until `cycle`. */
export function restoreWithdrawnRequest({ visible, changes }: InterruptRequests, vector: number, cycle: number): void {
  show(visible, vector);
  changes.push(cycle, ~vector);
}

/** Applies the changes that are due, and returns the cycle at which the next vector appears. */
export function advanceInterruptRequests(requests: InterruptRequests, now: number): number {
  const { changes } = requests;
  let next = Infinity;
  for (let i = changes.length - 2; i >= 0; i -= 2) {
    if (changes[i] <= now) apply(requests, i);
    else if (changes[i + 1] >= 0 && changes[i] < next) next = changes[i];
  }
  return next;
}

/** For a stopped clock: what has been withdrawn is gone, and all the rest will be seen together, from `cycle` at the soonest. */
export function regroupInterruptRequests({ asking, visible, changes }: InterruptRequests, cycle: number): void {
  for (let i = 0; i < changes.length; i += 2) if (changes[i + 1] >= 0) cycle = Math.max(cycle, changes[i]);
  visible.length = changes.length = 0;
  for (let vector = 0; vector < asking.length; vector++) if (asking[vector] > 0) changes.push(cycle, vector);
}

function cancel({ changes }: InterruptRequests, change: number): boolean {
  for (let i = 0; i < changes.length; i += 2) {
    if (changes[i + 1] !== change) continue;
    removeChange(changes, i);
    return true;
  }
  return false;
}

function apply({ changes, visible }: InterruptRequests, index: number): void {
  // An array that holds times gives every number as a double.
  const vector = changes[index + 1] | 0;
  removeChange(changes, index);
  if (vector >= 0) show(visible, vector);
  else hide(visible, ~vector);
}

// These do what `splice` does, without the array that it allocates.

function show(visible: number[], vector: number): void {
  let i = visible.push(vector) - 1;
  for (; i > 0 && visible[i - 1] > vector; i--) visible[i] = visible[i - 1];
  visible[i] = vector;
}

function hide(visible: number[], vector: number): void {
  for (let i = 1; i < visible.length; i++) if (visible[i] > vector) visible[i - 1] = visible[i];
  visible.pop();
}

function removeChange(changes: number[], index: number): void {
  for (let i = index + 2; i < changes.length; i++) changes[i - 2] = changes[i];
  changes.pop();
  changes.pop();
}
