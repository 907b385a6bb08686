import { type ComponentState, type Duration, findName, InputError, Listeners } from '@h8s/bus';
import {
  type Bytes,
  checkBoolean,
  checkDuration,
  checkFrequency,
  checkInteger,
  checkMessage,
  type PartOptions,
  type Quantity,
} from '../options';
import { inOrder, LIMIT, logCopy } from '../log';
import { CLOCK_HZ, REPLY_DELAY, SELF_TEST } from './assumptions';
import { idleLink, type LinkState, Ps2Link } from './link';

export const ACK = 0xfa;
export const RESEND = 0xfe;
export const RESET = 0xff;
export const SELF_TEST_PASSED = 0xaa;

/** What a keyboard and a mouse have in common. */
export interface Ps2DeviceOptions extends PartOptions {
  /** The rate of the clock line, from 1 to 50 kHz; the protocol allows 10 to 16.7 kHz. Default 12.5 kHz. */
  rate?: Quantity;
  /** From a command to its reply. Default 1 ms. */
  replyDelay?: Duration;
  /** From power-on or a reset command to H'AA. Default 500 ms. */
  selfTest?: Duration;
  /** Whether it begins with its self-test, rather than with that already over. Default false. */
  coldStart?: boolean;
  /** What is sent again after the host aborts a frame: the whole scan code or packet (default), or that byte. */
  retransmit?: 'packet' | 'byte';
}

/** One byte that has crossed the cable. */
export interface Ps2Transfer {
  /** In nanoseconds. */
  time: number;
  from: 'device' | 'host';
  byte: number;
  /** False for bad parity, a bad stop bit or a frame that was cut off. */
  good: boolean;
}

/** Bytes that belong together, and how many of them have gone. */
interface Packet {
  bytes: number[];
  sent: number;
}

export interface DeviceState {
  link: LinkState;
  /** Replies go before reports, which are scan codes and movement packets. */
  replies: Packet[];
  reports: Packet[];
  /** Whether the frame on the wire is a reply. */
  replying: boolean;
  /** The packet that the last byte came from, with `sent` counting that byte. */
  last: Packet;
  /** The command that waits for its parameter, or 0. */
  command: number;
  testing: boolean;
  transfers: Ps2Transfer[];
}

/** A PS/2 device: its output buffer, resending, the self-test and the faults that can be injected. */
export abstract class Ps2Device<Own extends object = object> extends Ps2Link<DeviceState & Own> {
  /** @internal */
  protected readonly retransmit: 'packet' | 'byte';
  private readonly replyDelay: number;
  private readonly selfTest: number;
  private readonly tester = this.timer('selfTest', () => this.passSelfTest());
  private readonly listeners = new Listeners<[Ps2Transfer]>();

  /** @internal */
  protected constructor(
    options: Ps2DeviceOptions,
    own: Own,
    /** What it sends when its self-test is over. */
    private readonly greeting: readonly number[],
  ) {
    const { scheduler, rate = CLOCK_HZ, coldStart = false, retransmit = 'packet' } = options;
    const state: DeviceState = {
      link: idleLink(),
      replies: [],
      reports: [],
      replying: false,
      last: { bytes: [...greeting], sent: greeting.length },
      command: 0,
      testing: checkBoolean('coldStart', coldStart),
      transfers: [],
    };
    super(
      scheduler.nanoseconds,
      { ...state, ...own },
      Math.round(1e9 / 4 / checkFrequency('rate', rate, 1000, 50_000)),
    );
    this.retransmit = findName(String(retransmit), ['packet', 'byte'], 'kind of retransmission');
    this.replyDelay = checkDuration('replyDelay', options.replyDelay ?? REPLY_DELAY);
    this.selfTest = checkDuration('selfTest', options.selfTest ?? SELF_TEST);
    if (coldStart) this.tester.after(this.selfTest);
  }

  /** The last 4096 bytes that crossed the cable, oldest first. */
  get transfers(): Ps2Transfer[] {
    return inOrder(this.state.transfers).map((transfer) => ({ ...transfer }));
  }

  /** Whether bytes are waiting to be sent. */
  get pending(): boolean {
    return this.state.replies.length + this.state.reports.length > 0;
  }

  /** Listens for each byte that crosses the cable. Returns a function that stops listening. */
  onTransfer(listener: (transfer: Ps2Transfer) => void): () => void {
    return this.listeners.add(listener);
  }

  /** Starts afresh with the self-test, as when it is plugged in. */
  powerOn(): void {
    this.state.replies = [];
    this.startSelfTest();
    this.endFrame();
  }

  /** Sends any bytes as one packet, after those that are waiting. */
  send(values: Bytes): void {
    if (this.state.reports.length >= LIMIT) throw new InputError(`at most ${LIMIT} packets can wait to be sent`);
    this.report(checkMessage('bytes', values));
  }

  /** Fault: the next frames have the wrong parity. */
  badParity(frames: Quantity = 1): void {
    this.state.link.badParity = checkInteger('frames', frames, 0, 1e9);
  }

  /** Fault: the next frames have a stop bit of 0. */
  badStopBit(frames: Quantity = 1): void {
    this.state.link.badStop = checkInteger('frames', frames, 0, 1e9);
  }

  /** Fault: the next frame ends after 1 to 10 clocks. The device takes it as sent, and sends nothing for `pause`. */
  cutOff(clocks: Quantity = 5, pause: Duration = '5ms'): void {
    const cutPause = checkDuration('pause', pause);
    Object.assign(this.state.link, { cutAfter: checkInteger('clocks', clocks, 1, 10), cutPause });
  }

  /** Fault: a line is stuck low until `unstick`. */
  stick(line: 'clock' | 'data'): void {
    const name = findName(String(line), ['clock', 'data'], 'PS/2 line');
    this.state.link.stuck[name] = true;
    this.pull(name, this.state.link.low[name]);
  }

  /** Frees both lines. */
  unstick(): void {
    for (const name of ['data', 'clock'] as const) {
      this.state.link.stuck[name] = false;
      this.pull(name, this.state.link.low[name]);
    }
    this.plan();
  }

  override save(): ComponentState {
    inOrder(this.state.transfers);
    return super.save();
  }

  /** @internal Carries out a good byte from the host. */
  protected abstract obey(byte: number): void;
  /** @internal Takes the settings of power-on. */
  protected abstract restart(): void;
  /** @internal Called when the last report has gone. */
  protected drained?(): void;

  /** @internal Queues replies, each a byte or a packet. */
  protected reply(...packets: (number | number[])[]): void {
    for (const packet of packets) this.state.replies.push({ bytes: [packet].flat(), sent: 0 });
  }

  /** @internal */
  protected report(values: number[]): void {
    this.state.reports.push({ bytes: values, sent: 0 });
    if (this.state.link.activity === 'idle') this.plan();
  }

  /** @internal Whether a resend command is answered with the last packet rather than the last byte. */
  protected get resendsPackets(): boolean {
    return false;
  }

  /** @internal Whether this byte is the resend command rather than data. */
  protected asksAgain(byte: number): boolean {
    return byte === RESEND;
  }

  /** @internal */
  protected override nextByte(): number | undefined {
    const { state } = this;
    state.replying = state.replies.length > 0;
    const packet = state.replying ? state.replies[0] : state.command === 0 ? state.reports[0] : undefined;
    return packet?.bytes[packet.sent];
  }

  /** @internal */
  protected override sent(byte: number, good: boolean): void {
    const { state } = this;
    const queue = state.replying ? state.replies : state.reports;
    const packet = queue[0];
    if (++packet.sent === packet.bytes.length) queue.shift();
    // Its own request to resend is never what a device sends again.
    if (!state.replying || packet.bytes[0] !== RESEND) state.last = { ...packet };
    if (state.reports.length === 0) this.drained?.();
    this.record('device', byte, good);
  }

  /** @internal */
  protected override aborted(): void {
    const { replying, replies, reports } = this.state;
    if (this.retransmit === 'packet') (replying ? replies : reports)[0].sent = 0;
  }

  /** @internal */
  protected override received(byte: number, good: boolean): void {
    const { state } = this;
    state.link.silentUntil = this.clock.now + this.replyDelay;
    if (!good) state.replies.unshift({ bytes: [RESEND], sent: 0 });
    else if (this.asksAgain(byte)) this.resend();
    else if (byte === RESET) {
      state.replies = [];
      this.reply(ACK);
      this.startSelfTest();
    } else if (!state.testing) {
      state.replies = [];
      this.obey(byte);
    }
    this.record('host', byte, good);
  }

  private resend(): void {
    const { last, replies, reports } = this.state;
    if (!this.resendsPackets) return void replies.unshift({ bytes: [last.bytes[last.sent - 1]], sent: 0 });
    const unfinished = [replies[0], reports[0]].find((packet) => packet?.sent > 0);
    if (unfinished) unfinished.sent = 0;
    else replies.unshift({ bytes: last.bytes, sent: 0 });
  }

  private startSelfTest(): void {
    const { state } = this;
    state.reports = [];
    state.command = 0;
    state.testing = true;
    this.tester.after(this.selfTest);
    this.restart();
  }

  private passSelfTest(): void {
    this.state.testing = false;
    this.reply([...this.greeting]);
    this.plan();
  }

  private record(from: Ps2Transfer['from'], byte: number, good: boolean): void {
    const transfer = { time: this.clock.now, from, byte, good };
    logCopy(this.state.transfers, transfer);
    this.listeners.emit(transfer);
  }
}
