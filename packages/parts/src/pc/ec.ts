import { type ComponentState, formatHex, Listeners, type Scheduler } from '@h8s/bus';
import { checkBoolean, checkInteger, type Quantity, type WaitOptions } from '../options';
import { BURST_POLL, INTERRUPT_LATENCY } from './assumptions';
import { Driver, type Job } from './driver';
import {
  BD_EC,
  BE_EC,
  BURST,
  BURST_ACK,
  QR_EC,
  RD_EC,
  readWord,
  SCI_EVT,
  STATUS,
  transact,
  WR_EC,
} from './ec-programs';
import { NO_ANSWER, type PortBus } from './port-bus';
import { Failure, type Program } from './steps';
import { inOrder, log } from '../log';

/** Linux's time between two looks at the status, when no SCI comes. */
const POLL = 550_000;
/** Longer than all the tries of a command. */
const WITHIN = '3s';

interface State {
  /** Whether the status is owed a look for SCI_EVT. */
  signalled: boolean;
  burst: boolean;
  events: number[];
  interrupts: number;
}

/** The host's driver for an ACPI embedded controller at ports H'62 and H'66. */
export class AcpiEc extends Driver<State> {
  /** @internal */
  protected override readonly channel = 2;
  private readonly handler = this.timer('handler', () => this.serve());
  private readonly eventListeners = new Listeners<[number]>();

  /** @internal */
  constructor(
    scheduler: Scheduler,
    bus: PortBus,
    private readonly interrupts: boolean,
  ) {
    super(scheduler, bus, 'ec', { signalled: false, burst: false, events: [], interrupts: 0 });
  }

  /** The event numbers that the driver has queried by itself and `nextEvent` has not taken: the last 4096 at most. */
  get events(): number[] {
    return [...inOrder(this.state.events)];
  }

  /** Whether BURST was 1 as the last command ended. */
  get inBurst(): boolean {
    return this.state.burst;
  }

  /** How many SCIs have come. */
  get sciCount(): number {
    return this.state.interrupts;
  }

  /** Listens for each event that the driver queries by itself. Returns a function that stops listening. */
  onEvent(listener: (event: number) => void): () => void {
    return this.eventListeners.add(listener);
  }

  /** Queues RD_EC. Like each `queue` method, it returns the id that `onResult` will give. */
  queueRead(address: Quantity): number {
    const at = checkInteger('address', address, 0, 0xff);
    return this.enqueue('read', [RD_EC, at], `a read of EC address ${formatHex(at)}`);
  }

  /** Queues the reads of a word's two bytes, low byte first, in one burst as Linux makes them. */
  queueReadWord(address: Quantity): number {
    const at = checkInteger('address', address, 0, 0xfe);
    return this.enqueue('word', [at], `a read of the word at EC address ${formatHex(at)}`);
  }

  /** Queues WR_EC. */
  queueWrite(address: Quantity, value: Quantity): number {
    const values = [WR_EC, checkInteger('address', address, 0, 0xff), checkInteger('value', value, 0, 0xff)];
    return this.enqueue('write', values, `a write of ${formatHex(values[2])} to EC address ${formatHex(values[1])}`);
  }

  /** Queues QR_EC. */
  queueQuery(): number {
    return this.enqueue('query', [QR_EC], 'an EC query');
  }

  /** Queues BE_EC or BD_EC. */
  queueBurst(on: boolean): number {
    return checkBoolean('on', on)
      ? this.enqueue('burst', [BE_EC], 'entering EC burst mode')
      : this.enqueue('write', [BD_EC], 'leaving EC burst mode');
  }

  /** Reads one byte of the EC's address space. Default time-out 3 s, as for the next four. */
  read(address: Quantity, { within = WITHIN }: WaitOptions = {}): number {
    return this.perform(() => this.queueRead(address), within)[0];
  }

  /** Reads a word of the EC's address space in one burst. */
  readWord(address: Quantity, { within = WITHIN }: WaitOptions = {}): number {
    const [low, high] = this.perform(() => this.queueReadWord(address), within);
    return low | (high << 8);
  }

  /** Writes one byte of the EC's address space. */
  write(address: Quantity, value: Quantity, { within = WITHIN }: WaitOptions = {}): void {
    this.perform(() => this.queueWrite(address, value), within);
  }

  /** Gives the number of a waiting event, or 0. */
  query({ within = WITHIN }: WaitOptions = {}): number {
    return this.perform(() => this.queueQuery(), within)[0];
  }

  /** Enters or leaves burst mode. */
  setBurst(on: boolean, { within = WITHIN }: WaitOptions = {}): void {
    this.perform(() => this.queueBurst(on), within);
  }

  /** Waits for the next event, and takes it. Default time-out 1 s. */
  nextEvent({ within = '1s' }: WaitOptions = {}): number {
    const before = this.sciCount;
    const stopListening = this.onEvent(() => this.stopScheduler());
    try {
      const seen = (): string => `the host saw ${this.sciCount === before ? 'no SCI' : 'SCI, but got no event number'}`;
      this.waitFor('an EC event', within, () => this.state.events.length > 0, seen);
    } finally {
      stopListening();
    }
    return inOrder(this.state.events).shift()!;
  }

  override save(): ComponentState {
    inOrder(this.state.events);
    return super.save();
  }

  /** @internal SCI has become active. */
  interrupt(): void {
    this.state.interrupts++;
    this.woken();
  }

  /** @internal The status port would read differently. */
  statusChanged(): void {
    this.pollAgain(this.pollInterval);
  }

  /** @internal Looks at the status soon, as after an SCI. */
  woken(): void {
    this.state.signalled = this.interrupts;
    if (this.handler.deadline === Infinity) this.handler.after(INTERRUPT_LATENCY);
  }

  /** @internal */
  protected override get pollInterval(): number {
    return this.state.burst || this.state.jobs[0]?.kind === 'word' ? BURST_POLL : POLL;
  }

  /** @internal */
  protected override *program({ kind, values }: Job): Program<number[]> {
    if (kind === 'event') {
      const status = yield { op: 'in', port: STATUS, value: 0 };
      if (status === NO_ANSWER || !(status & SCI_EVT)) return [];
    }
    const results = yield* kind === 'word'
      ? readWord(this.judge, values[0], this.state.burst, this.bus.strict)
      : transact(this.judge, values, kind !== 'write');
    const status = results.pop()!;
    if (kind === 'burst' && (results[0] !== BURST_ACK || !(status & BURST))) {
      throw new Failure(
        `the EC answered ${formatHex(results[0])} with status ${formatHex(status)}, not H'90 with BURST`,
      );
    }
    // No step follows, so this is reached only once.
    this.state.burst = (status & BURST) !== 0;
    const noEvent = kind === 'event' && results[0] === 0;
    if (status & SCI_EVT && !noEvent) this.state.signalled = this.interrupts;
    return results;
  }

  /** @internal */
  protected override ended({ kind }: Job, [event]: number[]): void {
    if (this.state.signalled) this.woken();
    if (kind !== 'event' || !event) return;
    log(this.state.events, event);
    this.eventListeners.emit(event);
  }

  private serve(): void {
    const { state } = this;
    this.pollAgain(0);
    if (!state.signalled || state.jobs.some((job) => job.kind === 'event')) return;
    state.signalled = false;
    this.enqueue('event', [QR_EC], 'the query after an SCI', true);
  }
}
