import {
  advanceInterruptRequests,
  type Borrower,
  type Clock,
  type InterruptRequests,
  type Lendable,
  Line,
  type LoanEnd,
  type LoanPriority,
  raiseInterruptRequest,
  restoreWithdrawnRequest,
} from '@h8s/bus';

/** A line that does not pulse for a request that is on loan, and so ends the loans before it gets a listener. */
export class ChangeLine extends Line {
  constructor(private readonly recall: () => void) {
    super();
  }

  override onChange(listener: (active: boolean) => void): () => void {
    this.recall();
    return super.onChange(listener);
  }
}

/** Puts the changes on their way in the order of their times and vectors, which loans do not affect. */
export function sortChanges({ changes }: InterruptRequests): void {
  const pairs = changes.flatMap((cycle, n) => (n % 2 === 0 ? [[cycle, changes[n + 1]]] : []));
  changes.splice(0, Infinity, ...pairs.sort((a, b) => a[0] - b[0] || a[1] - b[1]).flat());
}

/** The requests that timers have lent to the CPU. The controller knows nothing of one until its loan ends. */
export class LentRequests {
  /** The vector whose line is being brought up to date after a loan, or -1. That edge is not news. */
  returning = -1;
  private readonly lent: Lendable[] = [];
  private followsClock = false;

  constructor(
    private readonly clock: Clock,
    private readonly requests: () => InterruptRequests,
    private readonly notifyCpu: () => void,
  ) {}

  lend(vector: number, request: Lendable, borrower: Borrower, priority: LoanPriority): boolean {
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
    try {
      raise();
    } finally {
      this.returning = returning;
    }
    if (stands || changesAt > now) this.notifyCpu();
  }
}
