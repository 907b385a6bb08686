import { type ComponentState, type Duration, Listeners, type Scheduler } from '@h8s/bus';
import {
  type Bytes,
  checkBoolean,
  checkDuration,
  checkInteger,
  checkMessage,
  type Quantity,
  type WaitOptions,
} from '../options';
import { BOOT_TIME, INTERRUPT_LATENCY } from './assumptions';
import { Driver, type Job } from './driver';
import {
  ACK,
  command,
  controllerReplies,
  DATA,
  type Device,
  deviceCommand,
  deviceReplies,
  FROM_MOUSE,
  gateA20,
  MOUSE_IDS,
  POLLED,
  REFUSED,
  RESEND,
  STATUS,
  WANTS,
} from './i8042-programs';
import { StartUp, type StartUpStep } from './linux';
import { NO_ANSWER, type PortBus } from './port-bus';
import { describeStatus, hex, OBF, PATIENCE, PAUSE, type Program } from './steps';
import { inOrder, log, logCopy } from '../log';

/** A status that keeps changing is still looked at after this many intervals. */
const MOST_INTERVALS = 4;
/** A key that repeats does so at least this often. */
const SLOWEST_REPEAT = 500e6;
/** The number of replies is left to the driver. */
const USUAL = -1;

/** A byte that the host has read from port H'60. */
export interface I8042Byte {
  /** In nanoseconds. */
  time: number;
  byte: number;
  /** Port H'64 just before. */
  status: number;
  /** By bit 5 of the status. */
  from: 'keyboard' | 'mouse';
  /** The interrupt that announced it; null if polling found it. */
  irq: 1 | 12 | null;
  /** Whether a command took it as its reply, so that it went to no queue. */
  reply: boolean;
}

/** What the start-up sequence covers. */
export interface StartUpOptions {
  /** Whether to test the controller and reset the keyboard too, as Linux does on request. Default false. */
  reset?: boolean;
  /** Whether to look for a mouse. Default true. */
  mouse?: boolean;
  /**
   * How long nothing reads port H'60 first, as while a kernel loads, so that keys pile up. Default 1 s if the host is
   * strict or a key is repeating, and otherwise 0.
   */
  bootTime?: Duration;
}

/** For a command to the 8042, the keyboard or the mouse. */
export interface CommandOptions {
  /** How many bytes to expect back, for a command that is not standard. */
  replies?: Quantity;
}

interface State {
  /** The handler is the only reader of port H'60. */
  handler: 'idle' | 'status' | 'data';
  /** Bit n is set from a rise of IRQn until the handler has looked. */
  raised: number;
  /** The status that the handler read last, and the interrupt behind it, or 0. */
  seen: number;
  irq: number;
  /** While a look is owed: the latest time for it. Otherwise 0. */
  lookBy: number;
  pollUntil: number;
  keyboard: number[];
  mouse: number[];
  received: I8042Byte[];
  packetSize: number;
  report: StartUpStep[];
}

/** The host's driver for an 8042 keyboard controller at ports H'60 and H'64. */
export class I8042 extends Driver<State> {
  /** @internal */
  protected override readonly channel = 1;
  private readonly handlerTimer = this.timer('handler', () => this.readStatus());
  private readonly byteListeners = new Listeners<[I8042Byte]>();
  /** The sequence whose program was started last. A restored job starts its program again before it ends. */
  private sequence: StartUp | undefined;

  /** @internal */
  constructor(
    scheduler: Scheduler,
    bus: PortBus,
    private readonly interrupts: boolean,
  ) {
    super(scheduler, bus, 'i8042', {
      handler: 'idle',
      raised: 0,
      seen: NO_ANSWER,
      irq: 0,
      lookBy: 0,
      pollUntil: 0,
      keyboard: [],
      mouse: [],
      received: [],
      packetSize: 3,
      report: [],
    });
    bus.attach('handler', (result) => (this.state.handler === 'status' ? this.onStatus(result) : this.onData(result)));
  }

  /** The keyboard's bytes that `read` has not taken: the last 4096 at most. */
  get keyboardBytes(): number[] {
    return [...inOrder(this.state.keyboard)];
  }

  /** The mouse's bytes that `readMouse` has not taken: the last 4096 at most. */
  get mouseBytes(): number[] {
    return [...inOrder(this.state.mouse)];
  }

  /** The last 4096 bytes from port H'60, replies included. */
  get received(): I8042Byte[] {
    return inOrder(this.state.received).map((entry) => ({ ...entry }));
  }

  /** The steps of the last start-up sequence that has ended. */
  get startUpReport(): StartUpStep[] {
    return this.state.report.map((step) => ({ ...step }));
  }

  /** Listens for each byte from port H'60. Returns a function that stops listening. */
  onByte(listener: (byte: I8042Byte) => void): () => void {
    return this.byteListeners.add(listener);
  }

  /** Queues a controller command: the first byte goes to port H'64, and any others to port H'60. */
  queueCommand(values: Bytes, options: CommandOptions = {}): number {
    return this.queueBytes('controller', values, options);
  }

  /** Queues a command for the keyboard, with its parameters. */
  queueKeyboardCommand(values: Bytes, options: CommandOptions = {}): number {
    return this.queueBytes('keyboard', values, options);
  }

  /** Queues a command for the mouse, with its parameters. */
  queueMouseCommand(values: Bytes, options: CommandOptions = {}): number {
    return this.queueBytes('mouse', values, options);
  }

  /** Queues H'D1, then H'DF or H'DD, then H'FF. */
  queueA20(on: boolean): number {
    return this.enqueue('a20', [+checkBoolean('on', on)], `switching A20 ${on ? 'on' : 'off'}`);
  }

  /** Queues Linux's start-up sequence. It fails if any step does; `startUpReport` has them all. */
  queueStartUp({ reset = false, mouse = true, bootTime }: StartUpOptions = {}): number {
    const time = checkDuration('bootTime', bootTime ?? (this.bus.strict || this.keyRepeating ? BOOT_TIME : 0));
    return this.enqueue(
      'start-up',
      [+checkBoolean('reset', reset), +checkBoolean('mouse', mouse), time],
      'the i8042 start-up sequence',
    );
  }

  /** Also polls for bytes, for this long from now. */
  poll(duration: Duration): void {
    this.state.pollUntil = this.clock.now + checkDuration('duration', duration);
    this.lookSoon();
  }

  /** Empties the keyboard's and the mouse's queues. */
  clear(): void {
    this.state.keyboard = [];
    this.state.mouse = [];
  }

  /** Waits for the keyboard's next byte, and takes it. Default time-out 1 s. */
  read({ within = '1s' }: WaitOptions = {}): number {
    return this.take('keyboard', within);
  }

  /** Waits for the mouse's next byte, and takes it. Default time-out 1 s. */
  readMouse({ within = '1s' }: WaitOptions = {}): number {
    return this.take('mouse', within);
  }

  /** Runs a controller command, and gives its replies. */
  command(values: Bytes, options: CommandOptions & WaitOptions = {}): number[] {
    return this.perform(() => this.queueCommand(values, options), options.within ?? PATIENCE);
  }

  /** Runs a keyboard command, and gives what follows the acknowledgements. */
  keyboardCommand(values: Bytes, options: CommandOptions & WaitOptions = {}): number[] {
    return this.perform(() => this.queueKeyboardCommand(values, options), options.within ?? '10s');
  }

  /** Runs a mouse command, and gives what follows the acknowledgements. */
  mouseCommand(values: Bytes, options: CommandOptions & WaitOptions = {}): number[] {
    return this.perform(() => this.queueMouseCommand(values, options), options.within ?? '10s');
  }

  /** Runs the sequence of `queueA20`. */
  setA20(on: boolean, { within = PATIENCE }: WaitOptions = {}): void {
    this.perform(() => this.queueA20(on), within);
  }

  /** Runs Linux's start-up sequence, and gives its steps. It throws if any of them fails. */
  startUp(options: StartUpOptions & WaitOptions = {}): StartUpStep[] {
    this.perform(() => this.queueStartUp(options), options.within ?? '30s');
    return this.startUpReport;
  }

  override save(): ComponentState {
    const { keyboard, mouse, received } = this.state;
    for (const entries of [keyboard, mouse, received]) inOrder<unknown>(entries);
    return super.save();
  }

  /** @internal IRQ1 or IRQ12 has risen. */
  interrupt(irq: number): void {
    if (this.masked || (!this.interrupts && this.awaited === undefined)) return;
    this.state.raised |= 1 << irq;
    this.lookWithin(INTERRUPT_LATENCY);
  }

  /** @internal The status port would read differently. */
  statusChanged(): void {
    this.pollAgain(this.pollInterval);
    this.lookSoon();
  }

  /** @internal */
  protected override *program({ kind, values }: Job): Program<number[]> {
    if (kind === 'a20') return yield* gateA20(values[0] === 1);
    if (kind === 'start-up') {
      const plan = { reset: values[0] === 1, mouse: values[1] === 1, bootTime: values.at(2) };
      return yield* (this.sequence = new StartUp(plan, this.judge)).run();
    }
    const [replies, ...sent] = values;
    if (kind === 'controller') {
      const results = yield* command(sent, replies === USUAL ? controllerReplies(sent[0]) : replies);
      return results.map((result) => result & 0xff);
    }
    // The packet size changes only as a job ends, so every run of this program sees the same.
    const usual = deviceReplies(kind as Device, sent, this.state.packetSize);
    return yield* deviceCommand(this.judge, kind as Device, sent, replies === USUAL ? usual : replies);
  }

  /** @internal */
  protected override begin(what: string): void {
    if (what === WANTS.empty) this.lookWithin(0);
    else this.lookSoon();
  }

  /** @internal */
  protected override ended({ kind, values }: Job, replies: number[]): void {
    let id;
    if (kind === 'start-up') {
      this.state.report = this.sequence!.steps;
      id = this.sequence!.mouseId;
    } else if (kind === 'mouse' && (values[1] === 0xf2 || values[1] === 0xff)) id = replies.at(-1);
    if (id !== undefined) this.state.packetSize = id === 3 || id === 4 ? 4 : 3;
  }

  private queueBytes(kind: Device | 'controller', values: Bytes, { replies }: CommandOptions): number {
    const sent = checkMessage('bytes', values);
    const count = replies === undefined ? USUAL : checkInteger('replies', replies, 0, 256);
    return this.enqueue(kind, [count, ...sent], `${kind} command ${hex(sent)}`);
  }

  private take(from: Device, within: Duration): number {
    if (this.state[from].length === 0) {
      this.poll(within);
      const stopListening = this.onByte((byte) => byte.from === from && !byte.reply && this.stopScheduler());
      try {
        const seen = (): string => `the host is polling port H'64, ${describeStatus(this.state.seen)}`;
        this.waitFor(`a ${from} byte at port H'60`, within, () => this.state[from].length > 0, seen);
      } finally {
        stopListening();
        this.poll(0);
      }
    }
    return inOrder(this.state[from]).shift()!;
  }

  private get keyRepeating(): boolean {
    const keys = inOrder(this.state.received)
      .filter(({ from, reply }) => from === 'keyboard' && !reply)
      .slice(-4);
    const last = keys.at(-1);
    if (!last || this.clock.now - last.time > SLOWEST_REPEAT) return false;
    const before = keys.at(keys.at(-2)?.byte === 0xe0 && keys.at(-4)?.byte === 0xe0 ? -3 : -2);
    return before?.byte === last.byte;
  }

  private get masked(): boolean {
    return this.state.step[0]?.masked === true;
  }

  private get polling(): boolean {
    const { awaited } = this;
    if (this.masked) return false;
    if (awaited === undefined || awaited === PAUSE) return this.clock.now < this.state.pollUntil;
    return awaited !== WANTS.irq12 && awaited !== WANTS.irq1;
  }

  /** A poll waits for the status to rest, so that it does not get in between a write to ODR and its interrupt. */
  private lookSoon(): void {
    const { state } = this;
    if (!this.polling) return;
    const { now } = this.clock;
    state.lookBy ||= now + MOST_INTERVALS * this.pollInterval;
    this.handlerTimer.at(Math.min(state.lookBy, now + this.pollInterval));
  }

  private lookWithin(time: number): void {
    const { state } = this;
    state.lookBy = Math.min(state.lookBy || Infinity, this.clock.now + time);
    this.handlerTimer.at(Math.min(state.lookBy, this.handlerTimer.deadline));
  }

  private readStatus(): void {
    if (this.state.handler !== 'idle') return this.handlerTimer.after(INTERRUPT_LATENCY);
    this.state.lookBy = 0;
    this.state.handler = 'status';
    this.bus.request({ client: 'handler', op: 'in', port: STATUS, value: 0 });
  }

  private onStatus(status: number): void {
    const { state } = this;
    const [own, other] = status & FROM_MOUSE ? [12, 1] : [1, 12];
    state.irq = state.raised & (1 << own) ? own : state.raised ? other : 0;
    state.raised = 0;
    state.seen = status;
    const full = status !== NO_ANSWER && (status & OBF) !== 0;
    // A look that was owed to polling takes nothing once the polling is over.
    if (full && !this.masked && (state.irq !== 0 || this.polling)) {
      state.handler = 'data';
      return this.bus.request({ client: 'handler', op: 'in', port: DATA, value: 0 });
    }
    state.handler = 'idle';
    if (!full && this.awaited === WANTS.empty) this.finishStep(0);
  }

  private onData(byte: number): void {
    const { state } = this;
    state.handler = 'idle';
    if (byte === NO_ANSWER) return;
    const { seen: status } = state;
    const from = status & FROM_MOUSE ? 'mouse' : 'keyboard';
    const irq = (state.irq || null) as I8042Byte['irq'];
    const { awaited } = this;
    const acknowledges = byte === ACK || byte === RESEND || byte === REFUSED;
    const reply =
      awaited === WANTS.any ||
      awaited === WANTS[from] ||
      (awaited === WANTS.irq12 && irq === 12) ||
      (awaited === WANTS.irq1 && irq === 1 && acknowledges) ||
      (awaited === (from === 'mouse' ? WANTS.mouseAck : WANTS.keyboardAck) && acknowledges) ||
      (awaited === WANTS.mouseAckOrId && from === 'mouse' && (acknowledges || MOUSE_IDS.includes(byte)));
    const entry: I8042Byte = { time: this.clock.now, byte, status, from, irq, reply };
    logCopy(state.received, entry);
    if (reply) this.finishStep(byte | (status << 8) | (irq ? 0 : POLLED));
    else log(state[from], byte);
    this.byteListeners.emit(entry);
  }
}
