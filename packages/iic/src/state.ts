import type { Level } from '@h8s/bus';
import { ICDR_RESET } from './assumptions';
import { NEVER, type NoiseCanceller, settledAt } from './noise-canceller';

export type Command = 'start' | 'stop';

/** An output latch: the level that it takes at cycle `at`. */
export interface Output {
  level: Level;
  at: number;
}

/** What ICE = 0 and DDCSWR initialise (manual 13.4.9). Times are cycles. */
interface Sequencer {
  sclOut: Output;
  sdaOut: Output;

  /**
   * The master's clock generator, `off` unless this channel owns the bus. `rising` has released SCL and waits to see it
   * high; `starting` has pulled SDA low for a start condition; `stopping` has released it and waits to see the stop.
   */
  phase: 'off' | 'low' | 'rising' | 'high' | 'starting' | 'stopping';
  /** What the present SCL pulse is for. */
  goal: 'bit' | Command;
  phaseEnd: number;
  fellAt: number;
  releasedAt: number;
  /** Half the period and the rise allowance, latched for each pulse. */
  half: number;
  allowance: number;
  /** Whether another device made the present pulse late. */
  stretched: boolean;
  /** Commands that wait for the end of a frame, or of the command before. */
  command: Command | 'none';
  nextCommand: Command | 'none';

  /** `address` listens to a first frame; `party` is the master or an addressed slave. */
  role: 'bystander' | 'address' | 'party';
  /**
   * Where the frame stands: `gap` holds SCL before it, `data` lasts to rise 8, `eighth` to fall 8, `wait` until IRIC is
   * cleared, `acknowledge` to rise 9, and `end` from there, or from a start condition, to the next fall.
   */
  part: 'gap' | 'data' | 'eighth' | 'wait' | 'acknowledge' | 'end';
  /** Data bits clocked in this frame. */
  count: number;
  firstFrame: boolean;
  /** Whether the next frame may begin. */
  ready: boolean;
  /** Whether a write to TRS acts at once (manual 13.6, note 12). */
  turnable: boolean;
  /** Whether ICDRT holds a byte to send. */
  unsent: boolean;
  /** Whether ICDRS holds a byte that found ICDRR full. */
  unmoved: boolean;
}

export interface State extends Sequencer {
  scl: NoiseCanceller;
  sda: NoiseCanceller;
  /** When the last stop condition was on the bus. */
  stoppedAt: number;
  /** ICDRT is the value stored in ICDR. */
  ICDRS: number;
  ICDRR: number;
  /** TRS as it is in effect. */
  transmit: boolean;
  /** The acknowledge received. The one to send is the value stored in ACKB. */
  acknowledge: Level;
  /** The bits of ICCR that hardware has changed, and that software cannot change until it has read them. */
  locked: number;
}

export function idleSequencer(): Sequencer {
  return {
    sclOut: { level: 1, at: NEVER },
    sdaOut: { level: 1, at: NEVER },
    phase: 'off',
    goal: 'bit',
    phaseEnd: NEVER,
    fellAt: 0,
    releasedAt: 0,
    half: 0,
    allowance: 0,
    stretched: false,
    command: 'none',
    nextCommand: 'none',
    role: 'bystander',
    part: 'end',
    count: 0,
    firstFrame: false,
    ready: false,
    turnable: true,
    unsent: false,
    unmoved: false,
  };
}

export function initialState(): State {
  return {
    ...idleSequencer(),
    scl: settledAt(1),
    sda: settledAt(1),
    stoppedAt: -NEVER,
    ICDRS: 0,
    ICDRR: ICDR_RESET,
    transmit: false,
    acknowledge: 0,
    locked: 0,
  };
}
