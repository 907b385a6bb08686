import type { Lease, LeaseShape } from './lease';
import type { Borrower } from './loan';

/**
 * All that a CPU cannot reach as plain one-state memory. Word addresses are even. During each call the CPU's count of
 * states stands at the start of that bus cycle, and afterwards it adds what `states` says.
 */
export interface MemoryPort {
  /** How many states a bus cycle of `bytes` bytes takes here. It is asked before each cycle. */
  states(address: number, bytes: 1 | 2): number;
  /** An instruction fetch, a discarded prefetch included. */
  fetch(address: number): number;
  read8(address: number): number;
  read16(address: number): number;
  write8(address: number, value: number): void;
  write16(address: number, value: number): void;
  /** A byte as a debugger sees it: no time passes and nothing changes. */
  peek(address: number): number;
  /**
   * Asked straight after a read: the CPU state before which a bus cycle must end to read the same again with no
   * effect, provided that nothing is written and the run's limit is not passed. 0 if that cannot be promised.
   */
  steadyUntil(address: number, bytes: 1 | 2): number;
  /**
   * Asked after a read or a `write`: leave to make the next bus cycles here alone, before the run's limit, until the
   * port calls `end`. Its cycles are the CPU's states at the start of a bus cycle. It may be brief only if `tight`.
   */
  lease?(address: number, bytes: 1 | 2, write: boolean, tight: boolean, end: () => void): Lease | undefined;
  /** Asked once for each address, before `lease`. Without it, leases are `timed` and may have two guards. */
  leaseShape?(address: number, bytes: 1 | 2): LeaseShape;
}

/** What a CPU knows of its interrupt controller. */
export interface InterruptPort {
  /** The vector to take now, given the masks in `ccr` and `exr`, or -1. Asking changes nothing. */
  pending(ccr: number, exr?: number): number;
  /** Exception handling for `vector` starts, TRAPA included. Returns the CCR bits to set. */
  accept(vector: number): number;
  /** Interrupt control mode 2, in which exceptions stack EXR and its bit T traces. A change must shorten the CPU's run. */
  readonly stacksExr?: boolean;
  /** In that mode, asked after `accept`: the mask level that `vector` gives to EXR, or -1 to keep the present one. */
  levelOf?(vector: number): number;
  /**
   * Whether `pending` would give -1 at the CPU's present `states` whatever the masks, and will until the CPU's run is shortened or reaches its limit.
   * The CPU then does not ask, and a change of its masks costs nothing.
   */
  isQuiet?(states: number): boolean;
  /** Whether the interrupt with this vector is one that a timer could lend. It does not change. */
  mayLend?(vector: number): boolean;
  /** Asked between instructions while it is quiet. It must end every loan before it stops being quiet. */
  lend?(vector: number, borrower: Borrower): boolean;
  /** Ends every loan. */
  recall?(): void;
}
