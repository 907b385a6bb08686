import type { Borrower, LoanForecast, InterruptPort, LoanEnd, LoanTerms } from '@h8s/bus';
import type { Core } from '../engine/core';
import { Tick, Word } from '../engine/layout';
import { Loan, LOANS_AT, MOST_LOANS, Term } from './layout';

/** A faster timer would leave its handler no time, and could overfill the journal. */
const SHORTEST_PERIOD = 64;
/** Ticks must not overflow. */
const LONGEST_PERIOD = 1 << 27;
/** An interrupt that generated code takes saves about as much as this many loans cost to make and end. */
const GAIN = 2;
/** The first credit must last until all the timers have lent, since an interrupt that is not on loan ends all loans. */
const FIRST_CREDIT = 12;
const MOST_CREDIT = 200;
const LONGEST_WAIT = 4000;
/** How many times to ask for a loan after an interrupt. A timer often cannot lend in the state of an access. */
const MOST_TRIES = 6;

/** The CPU's side of the loans of one vector. Its words are in the shared memory, for generated code to work on. */
export class Account implements Borrower {
  isOpen = false;
  hasBorrowed = false;
  /** How many more times to ask for a loan. */
  tries = 0;
  /** The state of a request that came to light only as the loan ended, or -1. */
  private untoldRequest = -1;
  private readonly words: Int32Array;

  constructor(
    private readonly loans: Loans,
    private readonly core: Core,
    buffer: ArrayBuffer,
    readonly vector: number,
    /** Where its words are. */
    readonly place: number,
  ) {
    this.words = new Int32Array(buffer, place, Loan.Count);
    this.words[Loan.Vector] = vector;
    this.close();
  }

  get reached(): number {
    return this.core.base + this.loans.reached;
  }

  /** The tick at which its next request may show. */
  get due(): number {
    return this.words[Loan.Next] + this.words[Loan.Delay];
  }

  begin(terms: LoanTerms): void {
    const { words } = this;
    words[Loan.Flag] = terms.flag;
    words[Loan.Mask] = terms.mask;
    words[Loan.Armed] = terms.armed;
    words[Loan.Enable] = terms.enable;
    words[Loan.Control] = terms.control;
    words[Loan.ControlFixed] = terms.controlFixed;
    words[Loan.Delay] = terms.delay;
    words[Loan.Linger] = terms.linger;
    words[Loan.Rank] = terms.rank;
    words[Loan.Unmasked] = terms.unmasked;
    words[Loan.Masks] = terms.masks;
    words[Loan.Taken] = 0;
  }

  follow(forecast: LoanForecast, now: number): boolean {
    const { words, loans } = this;
    const { base } = this.core;
    const period = forecast.lap * forecast.divider;
    const next = (forecast.next - base) | 0;
    if (period < SHORTEST_PERIOD || period > LONGEST_PERIOD || next < words[Loan.HiddenAt]) return false;
    // Generated code knows of no request that is still on its way, and cannot go back in time.
    const tick = now - base;
    if (tick >= words[Loan.Next] || tick >= next || (this.isOpen && tick < loans.reached)) return false;
    const until = Math.min(forecast.until - base, Tick.Never);
    words[Loan.Next] = next;
    words[Loan.Period] = period;
    words[Loan.CalmUntil] = until;
    words[Loan.Status] = forecast.status;
    words[Loan.StatusFixed] = forecast.statusFixed;
    words[Term.Until] = Math.min(next - words[Loan.Linger] + 1, until);
    words[Term.Value] = forecast.count;
    words[Term.Since] = next - period;
    words[Term.Shift] = 31 - Math.clz32(forecast.divider);
    words[Term.Lap] = forecast.lap;
    this.isOpen = true;
    loans.review();
    return true;
  }

  end(now: number): LoanEnd {
    const { words, core } = this;
    const next = core.base + words[Loan.Next];
    const enable = words[Loan.Enable];
    let flag = words[Loan.Flag];
    let changesAt = flag !== 0 && enable !== 0 ? now : core.base + words[Loan.HiddenAt];
    if (flag === 0 && next <= now) {
      flag = words[Loan.Mask];
      if (enable !== 0) {
        changesAt = next + words[Loan.Delay];
        this.untoldRequest = next;
      }
    }
    const end = { flag, enable, armed: words[Loan.Armed], changesAt };
    if (words[Loan.Taken] > 0) this.tries = MOST_TRIES;
    if (this.isOpen) this.loans.earn(GAIN * words[Loan.Taken] - 1);
    this.close();
    this.loans.review();
    return end;
  }

  afterEnd(): void {
    const { untoldRequest } = this;
    this.untoldRequest = -1;
    if (untoldRequest >= 0) this.core.late?.('request', this.vector, untoldRequest);
  }

  private close(): void {
    const { words } = this;
    this.isOpen = false;
    words[Loan.Next] = Tick.Never;
    words[Term.Until] = words[Loan.Flag] = words[Loan.HiddenAt] = 0;
  }
}

/** The interrupts that timers have lent to the CPU, which generated code takes by itself: see `loan.ts` of `@h8s/bus`. */
export class Loans {
  /** Whether an account may want a loan. */
  wanted = false;
  /** The latest tick in which generated code may have acted. */
  reached = 0;
  /** Whether the interpreter is running up to `core.end`, which must then come before any request. */
  interpreting = false;
  /** While loans do not pay: how many interrupts to let pass before asking again, and how many the next time. */
  private wait = 0;
  private penalty = 0;
  private credit = FIRST_CREDIT;
  private readonly accounts: Account[] = [];
  /** Null for a vector that cannot be lent. */
  private readonly byVector: (Account | null | undefined)[] = [];

  constructor(
    private readonly core: Core,
    private readonly buffer: ArrayBuffer,
    private readonly interrupts: InterruptPort | undefined,
  ) {}

  accountOf(vector: number): Account | undefined {
    return this.byVector[vector] ?? undefined;
  }

  /** An interrupt has come from the controller. Returns whether it is one that can be lent. */
  noteInterrupt(vector: number): boolean {
    const account = this.byVector[vector] === undefined ? this.open(vector) : this.byVector[vector];
    if (account === null) return false;
    account.tries = MOST_TRIES;
    if (this.wait > 0) this.wait--;
    else this.wanted = true;
    return true;
  }

  /** A loan has ended, or was not to be had. */
  earn(credit: number): void {
    if (this.wait > 0) return;
    this.credit = Math.min(this.credit + credit, MOST_CREDIT);
    this.wanted = this.credit >= 0;
    if (this.credit === MOST_CREDIT) this.penalty = 0;
    if (this.wanted) return;
    this.wait = this.penalty = Math.min(2 * this.penalty + FIRST_CREDIT, LONGEST_WAIT);
    this.credit = FIRST_CREDIT;
  }

  /** There is new code for loans to run on, so they may pay now. */
  stopWaiting(): void {
    this.wait = this.penalty = 0;
  }

  /** Asks for the loans that are wanted. The interrupt controller must be quiet. True if an account has got its first. */
  borrow(): boolean {
    const { accounts } = this;
    let isFirst = false;
    this.reached = this.core.ticks;
    this.wanted = false;
    for (let index = 0; index < accounts.length; index++) {
      const account = accounts[index];
      if (account.tries === 0 || account.isOpen || this.wait > 0) continue;
      account.tries--;
      if (!this.interrupts!.lend!(account.vector, account)) this.earn(-1);
      else if (!account.hasBorrowed) account.hasBorrowed = isFirst = true;
    }
    return isFirst;
  }

  /** A loan has begun, changed or ended. */
  review(): void {
    const { accounts, core } = this;
    let due: number = Tick.Never;
    for (let index = 0; index < accounts.length; index++) due = Math.min(due, accounts[index].due);
    core.words[Word.Due] = due;
    if (due === Tick.Never) core.words[Word.Attention] = core.words[Word.Standing] = 0;
    if (this.interpreting && due < core.end) core.end = due;
  }

  private open(vector: number): Account | null {
    const { accounts, core } = this;
    if (accounts.length === MOST_LOANS || this.interrupts?.mayLend?.(vector) !== true)
      return (this.byVector[vector] = null);
    const place = LOANS_AT + 4 * Loan.Count * accounts.length;
    accounts.push(new Account(this, core, this.buffer, vector, place));
    core.words[Word.LoansEnd] = place + 4 * Loan.Count;
    return (this.byVector[vector] = accounts[accounts.length - 1]);
  }
}
