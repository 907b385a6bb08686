import { type Duration, parseDuration } from '@h8s/bus';

/** Something that may take long, done in slices. Between them the board is at its present, and takes inputs. */
export interface Task<Result> {
  /** Undefined until the task has ended. */
  readonly result: Result | undefined;
  /**
   * Does one slice, and gives the result if that ended the task. A forward run covers `slice` of emulated time at
   * most. A search of the past does some tens of milliseconds' work, whatever `slice` is.
   */
  run(slice?: Duration): Result | undefined;
  /** Does all of it. A forward run that has not stopped `within` so much emulated time is paused. Default 10 s. */
  finish(within?: Duration): Result;
}

export interface Work<Result> {
  /** Does one slice, in which the present may not pass `until`. */
  slice(until: number): Result | undefined;
  /** Ends it early. */
  abandon(): Result;
}

export class RunningTask<Result> implements Task<Result> {
  result: Result | undefined;

  constructor(
    private readonly work: Work<Result>,
    private readonly now: () => number,
  ) {}

  run(slice: Duration = '10ms'): Result | undefined {
    return (this.result ??= this.work.slice(this.after(slice)));
  }

  finish(within: Duration = '10s'): Result {
    const until = this.after(within);
    while (this.result === undefined && this.now() < until) this.result = this.work.slice(until);
    return this.abandon();
  }

  abandon(): Result {
    return (this.result ??= this.work.abandon());
  }

  private after(duration: Duration): number {
    return Math.min(this.now() + parseDuration(duration), Number.MAX_SAFE_INTEGER);
  }
}
