// A timer can lend its interrupt to the CPU. For as long as the loan lasts, the CPU sets the flag on time, takes the
// interrupt and serves the handler's accesses by itself, with no event and no call. The timer and the interrupt
// controller end the loan before anyone else can see what the CPU holds. Times are in the states of the CPU.
import type { Clock } from './clock';
import type { RegisterPort } from './register';

/** What the interrupt controller would do with a request. */
export interface LoanPriority {
  /** The states from the flag to the first boundary at which the CPU sees the request. */
  readonly delay: number;
  /** Of two requests, the one with the lower rank is taken first. */
  readonly rank: number;
  /** Bit `ccr >> 6` is set if those masks let it through. */
  readonly unmasked: number;
  /** The bits of CCR that its entry sets. They shut out every loan. */
  readonly masks: number;
}

/** The flag, its enable bit, and which bits of the status register have been read as 1. A bit is its mask or 0. */
export interface FlagState {
  readonly flag: number;
  readonly enable: number;
  readonly armed: number;
}

export interface LoanTerms extends FlagState, LoanPriority {
  /** The place of the flag in the status register, and of its enable bit in the control register. */
  readonly mask: number;
  /** The rest of the control register, and the bits in which a write must agree with that. */
  readonly control: number;
  readonly controlFixed: number;
  /** The states for which the CPU still sees a request after the write that withdraws it. */
  readonly linger: number;
}

/** What the timer will do if it is left alone. */
export interface LoanForecast {
  /** The flag is next set in this state, and then after each `lap` counts of `divider` states, a power of two. */
  readonly next: number;
  readonly lap: number;
  readonly divider: number;
  /** The counter as the flag is set. It goes to 0 as it comes to `lap`. */
  readonly count: number;
  /** The rest of the status register before the state `until`, and the bits in which a write must agree with that. */
  readonly status: number;
  readonly statusFixed: number;
  readonly until: number;
}

export interface LoanEnd extends FlagState {
  /** The state at which the CPU comes to see a request that stands, or stops seeing one that does not. */
  readonly changesAt: number;
}

/** The CPU's side of a loan. */
export interface Borrower {
  /** The latest state in which it may have acted on the loan. */
  readonly reached: number;
  begin(terms: LoanTerms): void;
  /** Goes by the last forecast up to `now`, and from there by this one. False if it cannot, and the loan must end. */
  follow(forecast: LoanForecast, now: number): boolean;
  end(now: number): LoanEnd;
  /** The timer and the controller have taken everything back, so others may look again. */
  afterEnd(): void;
}

/** The interrupt controller's side of a loan. */
export interface LoanRoute {
  /** The CPU's clock. */
  readonly clock: Clock;
  readonly priority: LoanPriority;
  /** The loan has ended. This must call `raise`, which makes the request's line active if the request stands. */
  takeBack(end: LoanEnd, raise: () => void): void;
}

/** An interrupt request that can be lent. */
export interface Lendable {
  /** The registers that a handler may access under the loan. */
  readonly ports: Readonly<Record<'status' | 'control' | 'counter', RegisterPort>>;
  readonly isLent: boolean;
  /** False if it cannot be lent at present. */
  lend(borrower: Borrower, route: LoanRoute): boolean;
  /** Ends the loan, if there is one. */
  recall(): void;
}
