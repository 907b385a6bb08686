import {
  Component,
  type ComponentState,
  type Duration,
  hazardOf,
  InputError,
  Listeners,
  type Scheduler,
  TimeoutError,
} from '@h8s/bus';
import { checkDuration } from '../options';
import { type Judge, PC_HOST_HAZARDS } from './hazards';
import { NO_ANSWER, type PortBus } from './port-bus';
import { describePoll, describeStatus, Failure, type Program, type Step } from './steps';
import { inOrder, LIMIT, logCopy } from '../log';

/** How one of the host's operations ended. */
export interface HostResult {
  /** What the method that queued it returned. */
  id: number;
  /** In words, such as "a read of EC address H'10". */
  operation: string;
  /** In nanoseconds. */
  time: number;
  /** What was read or replied. */
  bytes: number[];
  /** Why it failed, or null. */
  error: string | null;
  /** Whether the failure was that of a wait which ran out. */
  timedOut: boolean;
}

export interface Job {
  /** 0 for the driver's own work, which is reported only if it fails. */
  id: number;
  operation: string;
  kind: string;
  values: number[];
}

export interface DriverState {
  /** The first is under way. */
  jobs: Job[];
  /** What its steps have given so far. */
  given: number[];
  /** The step under way, in a list of at most one. */
  step: Step[];
  deadline: number;
  /** Whether a poll's read is on the bus, and whether the status has changed since that read was asked for. */
  reading: boolean;
  stale: boolean;
  /** What a poll read last. */
  status: number;
  lastId: number;
  results: HostResult[];
}

/** Runs operations one after another, each a program of steps. */
export abstract class Driver<Own extends object = object> extends Component<DriverState & Own> {
  /** @internal The LPC channel that it talks to, if it keeps to one. */
  protected readonly channel: 1 | 2 | undefined = undefined;
  private readonly waiter = this.timer('step', () => this.onTimer());
  private readonly resultListeners = new Listeners<[HostResult]>();
  /** Whether the program is going over steps that it has been through before. */
  #replaying = false;
  /** The program that waits for the step under way, and the `state.given` of its job, which a restore replaces. */
  #waiting: { program: Program<number[]>; given: number[] } | undefined;

  /** @internal */
  constructor(
    private readonly scheduler: Scheduler,
    /** @internal */
    protected readonly bus: PortBus,
    private readonly client: string,
    own: Own,
  ) {
    const idle = { jobs: [], given: [], step: [], deadline: 0, reading: false, stale: false, status: 0 };
    super(scheduler.nanoseconds, { ...idle, lastId: 0, results: [], ...own });
    bus.attach(client, (result) => this.onCycle(result));
  }

  /** Whether an operation is under way. */
  get busy(): boolean {
    return this.state.jobs.length > 0;
  }

  /** A line for each setting that keeps its channel from answering, with when and where that last changed. */
  get obstacles(): string[] {
    return (this.channel && this.bus.silence?.history(this.channel)) ?? [];
  }

  /** How the last 4096 operations ended, oldest first. */
  get results(): HostResult[] {
    return inOrder(this.state.results).map((result) => ({ ...result, bytes: [...result.bytes] }));
  }

  /** Listens for the end of each operation. Returns a function that stops listening. */
  onResult(listener: (result: HostResult) => void): () => void {
    return this.resultListeners.add(listener);
  }

  override save(): ComponentState {
    inOrder(this.state.results);
    return super.save();
  }

  /** @internal */
  protected abstract program(job: Job): Program<number[]>;
  /** @internal Starts an `own` step. */
  protected begin?(what: string): void;
  /** @internal Called as a job ends, before anyone is told. */
  protected ended?(job: Job, bytes: number[]): void;

  /** @internal For programs, where they get over something that Linux would not. */
  protected get judge(): Judge {
    return (code, detail) => {
      const hazard = hazardOf(PC_HOST_HAZARDS, code, detail);
      if (this.bus.strict) throw new Failure(hazard.message);
      if (!this.#replaying) this.bus.onHazard?.(hazard);
    };
  }

  /** @internal What the `own` step under way is, if there is one. */
  protected get awaited(): string | undefined {
    const [step] = this.state.step;
    return step?.op === 'own' ? step.what : undefined;
  }

  /** @internal */
  protected enqueue(kind: string, values: number[], operation: string, own = false): number {
    const { state } = this;
    if (!own && state.jobs.length >= LIMIT) throw new InputError(`at most ${LIMIT} operations can wait their turn`);
    const id = own ? 0 : ++state.lastId;
    state.jobs.push({ id, operation, kind, values });
    if (state.step.length === 0) this.advance();
    return id;
  }

  /** @internal Queues an operation, and runs the scheduler until it ends. Gives its bytes, or throws its error. */
  protected perform(queue: () => number, within: Duration): number[] {
    const time = checkDuration('within', within);
    const id = queue();
    const { operation } = this.state.jobs.at(-1)!;
    let ending: HostResult | undefined;
    const stopListening = this.onResult((result) => {
      if (result.id !== id) return;
      ending = result;
      this.scheduler.stop();
    });
    try {
      this.waitFor(
        operation,
        time,
        () => ending !== undefined,
        () => this.progress(),
      );
    } finally {
      stopListening();
    }
    const { error, timedOut, bytes } = ending!;
    if (error !== null)
      throw new (timedOut ? TimeoutError : Error)([`${operation} failed: ${error}`, ...this.obstacles].join('\n'));
    return bytes;
  }

  /** @internal Like `Scheduler.waitFor` with `stops`, but a time-out also says what the host had seen. */
  protected waitFor(what: string, within: Duration, done: () => boolean, seen: () => string): void {
    try {
      this.scheduler.waitFor(what, within, done, { stops: true });
    } catch (error) {
      if (!(error instanceof TimeoutError)) throw error;
      const [first, ...rest] = error.message.split('\n');
      throw new TimeoutError([`${first}: ${seen()}`, ...this.obstacles, ...rest].join('\n'));
    }
  }

  /** @internal */
  protected stopScheduler(): void {
    this.scheduler.stop();
  }

  /** @internal Polls that would read the same again are left out: a poll looks again only `after` it is told of a change. */
  protected pollAgain(after: number): void {
    const { state } = this;
    if (state.step[0]?.op !== 'poll') return;
    state.stale = true;
    if (!state.reading) this.waiter.at(Math.min(this.waiter.deadline, this.clock.now + after));
  }

  /** @internal Between two looks of a poll. */
  protected get pollInterval(): number {
    return 50_000;
  }

  /** @internal Ends the step under way. */
  protected finishStep(result: number): void {
    this.waiter.cancel();
    this.state.given.push(result);
    this.state.step = [];
    this.advance();
  }

  /** Why its channel does not answer, as the end of a message. */
  private causes(): string {
    const { bus, channel } = this;
    if (!channel) return '';
    const causes = bus.awake ? (bus.silence?.causes(channel) ?? []) : ['the host is suspended or in reset'];
    return causes.length === 0 ? '' : `, because ${causes.join(' and ')}`;
  }

  private progress(): string {
    const { step, status } = this.state;
    const [now] = step;
    if (now.op === 'poll')
      return `the host is waiting for ${describePoll(now.mask, now.port)}, ${describeStatus(status)}`;
    return now.op === 'own' ? `the host is waiting for ${now.what}` : 'the host is in a bus cycle';
  }

  private advance(): void {
    const { state } = this;
    while (state.jobs.length > 0 && state.step.length === 0) {
      const { given } = state;
      const waiting = this.#waiting?.given === given ? this.#waiting : undefined;
      const program = waiting?.program ?? this.program(state.jobs[0]);
      this.#waiting = undefined;
      let next;
      try {
        next = waiting ? program.next(given[given.length - 1]) : this.#replay(program, given);
      } catch (failure) {
        if (!(failure instanceof Failure)) throw failure;
        this.end([], failure);
        continue;
      }
      if (next.done) this.end(next.value);
      else {
        this.#waiting = waiting ?? { program, given };
        this.start(next.value);
      }
    }
  }

  /** Takes a new program over the steps that have given their results. */
  #replay(program: Program<number[]>, given: readonly number[]): IteratorResult<Step, number[]> {
    this.#replaying = given.length > 0;
    let next = program.next();
    for (let n = 0; n < given.length; n++) {
      this.#replaying = n < given.length - 1;
      next = program.next(given[n]);
    }
    return next;
  }

  private end(bytes: number[], failure?: Failure): void {
    const { state } = this;
    const job = state.jobs.shift()!;
    state.given = [];
    const { id, operation } = job;
    const [error, timedOut] = failure ? [failure.message + this.causes(), failure.timedOut] : [null, false];
    const result = { id, operation, time: this.clock.now, bytes, error, timedOut };
    if (id !== 0 || failure) logCopy(state.results, result);
    this.ended?.(job, bytes);
    if (id !== 0 || failure) this.resultListeners.emit({ ...result, bytes: [...bytes] });
  }

  private start(step: Step): void {
    const { state } = this;
    state.step = [step];
    if (step.op === 'own') {
      this.waiter.after(step.within);
      this.begin?.(step.what);
    } else if (step.op === 'poll') {
      state.deadline = this.clock.now + step.within;
      this.readPort(step.port);
    } else this.bus.request({ client: this.client, ...step });
  }

  private readPort(port: number): void {
    this.state.reading = true;
    this.state.stale = false;
    this.bus.request({ client: this.client, op: 'in', port, value: 0 });
  }

  private onTimer(): void {
    const [step] = this.state.step;
    if (step.op === 'poll') this.readPort(step.port);
    else this.finishStep(NO_ANSWER);
  }

  private onCycle(result: number): void {
    const { state } = this;
    const [step] = state.step;
    const { now } = this.clock;
    if (step.op !== 'poll') return this.finishStep(result);
    state.reading = false;
    state.status = result;
    if ((result !== NO_ANSWER && (result & step.mask) === step.want) || now >= state.deadline) this.finishStep(result);
    else this.waiter.at(Math.min(state.deadline, state.stale ? now + this.pollInterval : Infinity));
  }
}
