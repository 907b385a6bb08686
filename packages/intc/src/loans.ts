import {
  advanceInterruptRequests,
  type Borrower,
  type Clock,
  type InterruptRequests,
  type Lendable,
  type LoanEnd,
  type Priority,
  raiseInterruptRequest,
  restoreWithdrawnRequest,
} from '@h8s/bus';

/** The requests that timers have lent to the CPU. The controller knows nothing of one until its loan ends. */
export class Loans {
  /** The vector whose line is being brought up to date after a loan, or -1. That edge is not news. */
  returning = -1;
  private readonly lent: Lendable[] = [];
  private followsClock = false;

  constructor(
    private readonly clock: Clock,
    private readonly requests: () => InterruptRequests,
    private readonly notifyCpu: () => void,
  ) {}

  lend(vector: number, request: Lendable, borrower: Borrower, priority: Priority): boolean {
    const { clock, lent } = this;
    if (!this.followsClock) clock.onRateChange(() => this.recall());
    this.followsClock = true;
    const takeBack = (end: LoanEnd, raise: () => void): void => this.takeBack(vector, end, raise);
    if (!request.lend(borrower, { clock, priority, takeBack })) return false;
    if (!lent.includes(request)) lent.push(request);
    return true;
  }

  /** Ends them all. */
  recall(): void {
    while (this.lent.length > 0) this.lent.pop()!.recall();
  }

  private takeBack(vector: number, { flag, enable, changesAt }: LoanEnd, raise: () => void): void {
    const { returning } = this;
    const requests = this.requests();
    const now = this.clock.cycles;
    const stands = flag !== 0 && enable !== 0;
    advanceInterruptRequests(requests, now);
    if (stands) raiseInterruptRequest(requests, vector, changesAt);
    else if (changesAt > now) restoreWithdrawnRequest(requests, vector, changesAt);
    this.returning = vector;
    raise();
    this.returning = returning;
    if (stands || changesAt > now) this.notifyCpu();
  }
}
