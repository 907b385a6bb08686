import type { Clock, Level, Line, Pin, Timer } from '@h8s/bus';

/** The boot program's serial line: 8 data bits, no parity, 1 stop bit. */
export interface LinkState {
  /** States in a bit; 0 until the host's rate has been measured. */
  period: number;
  /** Bytes to send, the one on the line first. It grows while the host is faster and waits for no echo. */
  queue: number[];
  /** The next bit to drive. */
  index: number;
  /** The cycle at which RxD fell for the frame that is coming in, or -1. */
  start: number;
  /** Its samples so far, start bit lowest, their number, and the level of RxD since its last edge. */
  levels: number;
  count: number;
  level: number;
}

export function idleLink(): LinkState {
  return { period: 0, queue: [], index: 0, start: -1, levels: 0, count: 0, level: 1 };
}

export interface LinkHost {
  readonly clock: Clock;
  readonly TxD: Pin;
  readonly sending: Line;
  readonly transmitTimer: Timer;
  readonly receiveTimer: Timer;
  state(): LinkState;
  /** RxD was low for this many states, before any rate was set. */
  measured(states: number): void;
  received(byte: number, framed: boolean): void;
  /** The last stop bit is over. */
  drained(): void;
}

/** The position of the stop bit, and so the number of low bits in H'00. */
export const STOP = 9;

export class Link {
  constructor(private readonly host: LinkHost) {}

  send(byte: number): void {
    const link = this.host.state();
    if (link.queue.push(byte) > 1) return;
    link.index = 0;
    this.host.transmitTimer.after(link.period);
  }

  /** Drives the next bit. */
  step(): void {
    const { host } = this;
    const link = host.state();
    if (link.index > STOP) {
      link.queue.shift();
      link.index = 0;
      if (link.queue.length === 0) return host.drained();
    }
    const index = link.index++;
    const levels = (link.queue[0] << 1) | (1 << STOP);
    host.transmitTimer.after(link.period);
    host.TxD.drive(((levels >> index) & 1) as Level);
    host.sending.set(index < STOP);
  }

  edge(level: Level): void {
    const { host } = this;
    const link = host.state();
    const { cycles } = host.clock;
    if (link.period === 0) {
      const { start } = link;
      link.start = level === 0 ? cycles : -1;
      if (level === 1 && start >= 0) host.measured(cycles - start);
      return;
    }
    this.sample();
    link.level = level;
    if (level === 1 || link.start >= 0) return;
    link.start = cycles;
    link.levels = link.count = 0;
    host.receiveTimer.after((STOP + 0.5) * link.period);
  }

  /** Takes the samples that are due, each in the middle of its bit. */
  sample(): void {
    const link = this.host.state();
    while (link.start >= 0 && link.start + (link.count + 0.5) * link.period <= this.host.clock.cycles) {
      link.levels |= link.level << link.count;
      if (link.levels & 1) link.start = -1;
      else if (link.count++ === STOP) {
        link.start = -1;
        this.host.received((link.levels >> 1) & 0xff, link.level === 1);
      }
    }
  }
}
