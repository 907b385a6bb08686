import { WITHDRAWAL_STATES } from './assumptions';
import type { Clock } from './clock';
import { cycleAfterCounts } from './counting';
import { Line } from './line';
import type { Borrower, Lendable, LoanRoute } from './loan';
import type { Register } from './register';
import type { RegisterLatch } from './view';

/** A counter that goes from 0 to `lap` - 1 again and again, one count for each `divider` states. */
export interface CounterLaps {
  /** The state in which it has the value of its latch. */
  readonly cycle: number;
  readonly divider: number;
  readonly lap: number;
}

export interface LenderOptions {
  clock: Clock;
  /** An enable bit has the place in `control` that its flag has in `status`. */
  status: RegisterLatch;
  control: RegisterLatch;
  counter: RegisterLatch;
  /** For each flag that the counter sets, the value that it does so on leaving. */
  matches: readonly (readonly [flag: number, value: Pick<RegisterLatch, 'stored'>])[];
  /** Undefined unless the counter will do nothing but such laps, if no edge comes and nothing is written. */
  laps(): CounterLaps | undefined;
  /** The device's own. */
  sync(): void;
  update(): void;
}

interface OpenLoan {
  readonly flag: number;
  readonly borrower: Borrower;
  readonly route: LoanRoute;
  /** What to add to a cycle of the timer to get the CPU's. */
  readonly offset: number;
}

const keepStep = (a: Clock, b: Clock): boolean => a.hz === b.hz && a.timeOf(a.cycles) === b.timeOf(b.cycles);

/** A request that ends its loan before anyone looks at it. */
class LendableLine extends Line implements Lendable {
  constructor(
    private readonly lender: Lender,
    private readonly flag: number,
    readonly ports: Lendable['ports'],
  ) {
    super();
  }

  get isLent(): boolean {
    return this.lender.lentFlag === this.flag;
  }

  override get active(): boolean {
    this.recall();
    return super.active;
  }

  override onChange(listener: (active: boolean) => void): () => void {
    this.recall();
    return super.onChange(listener);
  }

  lend(borrower: Borrower, route: LoanRoute): boolean {
    // The one listener is the wiring to the interrupt controller. Any other would miss the edges of a loan.
    return this.listenerCount === 1 && this.lender.lend(this.flag, borrower, route);
  }

  recall(): void {
    if (this.isLent) this.lender.recall();
  }
}

/**
 * Lends the interrupts of one counter, one at a time: see `loan.ts`. During a loan the enable bit is 0 in its latch, so
 * the device needs no other code to leave that request alone. It only calls `review` at the end of each `update`.
 */
export class Lender {
  private loan: OpenLoan | undefined = undefined;
  private readonly status: Register;
  private readonly control: Register;
  private followsClock = false;

  constructor(private readonly options: LenderOptions) {
    this.status = options.status as Register;
    this.control = options.control as Register;
  }

  /** @internal */
  get lentFlag(): number {
    return this.loan === undefined ? 0 : this.loan.flag;
  }

  /** Makes the request line for one of `matches`. */
  request(flag: number): Line {
    const { status, control } = this;
    return new LendableLine(this, flag, { status, control, counter: this.options.counter as Register });
  }

  /** Tells the CPU what has become of the counter, or ends the loan. */
  review(): void {
    if (this.loan !== undefined && !this.forecast(this.loan)) this.recall();
  }

  /** @internal */
  lend(flag: number, borrower: Borrower, route: LoanRoute): boolean {
    const { status, control, options } = this;
    const { clock } = options;
    if (this.loan !== undefined || !keepStep(clock, route.clock)) return false;
    if (status.isFollowed(flag) || control.isFollowed(flag)) return false;
    options.sync();
    if (status.stored & control.stored & flag) return false;
    if (!this.followsClock) clock.onRateChange(this.recall);
    this.followsClock = true;
    const { delay, rank, unmasked, masks } = route.priority;
    borrower.begin({
      flag: status.stored & flag,
      enable: control.stored & flag,
      armed: status.armed,
      mask: flag,
      control: control.stored & ~flag,
      controlFixed: control.declaration.masks['read-write'] & ~flag,
      linger: WITHDRAWAL_STATES,
      delay,
      rank,
      unmasked,
      masks,
    });
    const loan = { flag, borrower, route, offset: route.clock.cycles - clock.cycles };
    if (!this.forecast(loan)) {
      borrower.end(route.clock.cycles);
      return false;
    }
    this.loan = loan;
    status.recallLoan = control.recallLoan = this.recall;
    control.storeBits(flag, 0);
    options.update();
    return this.loan !== undefined;
  }

  /** @internal */
  readonly recall = (): void => {
    const { loan, status, control, options } = this;
    if (loan === undefined) return;
    const { flag, borrower, route } = loan;
    this.loan = status.recallLoan = control.recallLoan = undefined;
    route.clock.catchUp(borrower.reached);
    const end = borrower.end(route.clock.cycles);
    try {
      options.sync();
    } finally {
      // Even if a pin's listener has thrown, the enable bit must not be lost.
      status.storeBits(flag, end.flag);
      status.armed = end.armed & status.stored & status.declaration.masks['clear-after-read'];
      control.storeBits(flag, end.enable);
      route.takeBack(end, options.update);
    }
    borrower.afterEnd();
  };

  private forecast({ flag, borrower, route, offset }: OpenLoan): boolean {
    const { counter, matches } = this.options;
    const laps = this.options.laps();
    const from = counter.stored;
    if (laps === undefined || from >= laps.lap) return false;
    const { cycle, divider, lap } = laps;
    const { stored, declaration } = this.status;
    let next = Infinity;
    let until = Infinity;
    let count = 0;
    for (let i = 0; i < matches.length; i++) {
      const bit = matches[i][0];
      const value = matches[i][1].stored;
      if (value >= lap || (bit !== flag && stored & bit)) continue;
      const at = offset + cycleAfterCounts(divider, cycle, value - from + (value < from ? lap : 0) + 1);
      if (bit === flag) {
        next = at;
        count = value + 1 === lap ? 0 : value + 1;
      } else if (at < until) until = at;
    }
    const status = stored & ~flag;
    // A write of 0 to another flag that is set might clear it.
    const statusFixed = declaration.masks['read-write'] | (status & declaration.masks['clear-after-read']);
    const forecast = { next, lap, divider, count, status, statusFixed, until };
    return next !== Infinity && borrower.follow(forecast, route.clock.cycles);
  }
}
