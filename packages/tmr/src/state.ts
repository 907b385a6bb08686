import type { Level } from '@h8s/bus';
import { OUTPUT_RESET } from './assumptions';

// A clock source is a divider of φ, or one of these.
export const STOPPED = 0;
export const CASCADE = -1;
export const RISING_EDGES = -2;
export const FALLING_EDGES = -3;
export const BOTH_EDGES = -4;

// The two halves of a capture.
export const RISE = 1;
export const FALL = 2;

export interface ChannelState {
  source: number;
  output: Level;
  /** When the clock input and the reset input last changed, in nanoseconds. A pin that is both uses the first. */
  lastEdges: (number | null)[];

  // The rest is about the state in progress.
  /** The source that was selected when it began. */
  tap: number;
  /** TCNT as it was before a write, or -1. */
  overwritten: number;
  /** The flags of the matches that a write has disabled. */
  disabled: number;
  /** Whether the external clock had an edge that counts. */
  clocked: boolean;
  /** Whether the reset input asked for a clear. */
  cleared: boolean;
}

export interface State {
  /** The state in progress: all before it have been counted. */
  cycle: number;
  /** Whether anything came from outside in that state. Conflicts are settled as it ends. */
  touched: boolean;
  /** The upper channel, then the lower. */
  channels: ChannelState[];
  capture: {
    /** Whether the input has risen since ICST was set. */
    risen: boolean;
    /** RISE and FALL, as they came in the state in progress. */
    edges: number;
    /** Whether TICRR or TICRF was read in it. */
    read: boolean;
    /** The edges that a read put off from the state before. */
    late: number;
  };
}

export function initialState(cycle: number): State {
  const channel = (): ChannelState => ({
    source: STOPPED,
    output: OUTPUT_RESET,
    lastEdges: [null, null],
    tap: STOPPED,
    overwritten: -1,
    disabled: 0,
    clocked: false,
    cleared: false,
  });
  return {
    cycle,
    touched: false,
    channels: [channel(), channel()],
    capture: { risen: false, edges: 0, read: false, late: 0 },
  };
}
