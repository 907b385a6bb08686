import { Component, type Scheduler } from '@h8s/bus';
import { Kbc } from '@h8s/kbc';
import type { Ps2Device } from '../src/ps2';

interface State {
  phase: 'receive' | 'inhibit' | 'low' | 'high' | 'acknowledge';
  bits: number[];
  since: number;
  /** Whether to leave KBF set, which inhibits the device. */
  full: boolean;
  /** Bytes, with H'100 added for a bad frame; H'200 stands for a byte that the device did not take. */
  inbox: number[];
}

/** A register-level driver for a `Kbc`, by the flowcharts of manual 14.4. It polls every 10 µs. */
export class Ps2Port extends Component<State> {
  readonly kbc: Kbc;
  readonly hazards: string[] = [];
  private readonly poller = this.timer('poll', () => this.poll());

  constructor(scheduler: Scheduler, device?: Ps2Device) {
    super(scheduler.nanoseconds, { phase: 'receive', bits: [], since: 0, full: false, inbox: [] });
    this.kbc = new Kbc({ clock: scheduler.clock, onHazard: ({ code }) => this.hazards.push(code) });
    device?.pins.clock.connect(this.kbc.pins.KCLK);
    device?.pins.data.connect(this.kbc.pins.KD);
    this.kbc.write('KBCRH', { KBIOE: 1 });
    this.kbc.write('KBCRL', { KBE: 1 });
    this.poller.after(10_000);
  }

  get inbox(): number[] {
    return this.state.inbox;
  }

  set full(full: boolean) {
    this.state.full = full;
  }

  halt(): void {
    this.poller.cancel();
  }

  /** Returns false while a frame is too far on to abort. */
  send(byte: number, { parity = 0, stop = 1 } = {}): boolean {
    const { kbc, state } = this;
    if (state.phase !== 'receive' || (kbc.read('KBCRL') & 15) >= 9) return false;
    this.take();
    const bits = [0, 1, 2, 3, 4, 5, 6, 7].map((n) => (byte >> n) & 1);
    state.bits = [...bits, bits.reduce((odd, bit) => odd ^ bit, 1 ^ parity), ...(stop ? [1] : [0, 0, 1])];
    kbc.write('KBCRL', { KCLKO: 0 });
    kbc.write('KBCRL', { KBE: 0 });
    this.enter('inhibit');
    return true;
  }

  private enter(phase: State['phase']): void {
    this.state.phase = phase;
    this.state.since = this.clock.now;
  }

  private take(): void {
    const status = this.kbc.read('KBCRH');
    if (!(status & 4)) return;
    this.state.inbox.push(this.kbc.read('KBBR') | ((status & 3) === 1 ? 0 : 0x100));
    this.kbc.write('KBCRH', { KBF: 0, PER: 0 });
  }

  private poll(): void {
    const { kbc, state } = this;
    this.poller.after(10_000);
    if (state.phase === 'receive') return state.full ? undefined : this.take();
    const status = kbc.read('KBCRH');
    const waited = this.clock.now - state.since;
    if (state.phase === 'inhibit') {
      if (waited < 100_000) return;
      kbc.write('KBCRL', { KDO: 0 });
      kbc.write('KBCRL', { KCLKO: 1 });
      this.enter('low');
    } else if (waited > 15e6) {
      kbc.write('KBCRL', { KDO: 1, KBE: 1 });
      state.inbox.push(0x200);
      this.enter('receive');
    } else if (state.phase === 'high') {
      if (status & 0x40) this.enter(state.bits.length > 0 ? 'low' : 'acknowledge');
    } else if (status & 0x40) {
      return;
    } else if (state.phase === 'low') {
      kbc.write('KBCRL', { KDO: state.bits.shift()! });
      this.enter('high');
    } else {
      if (status & 0x20) state.inbox.push(0x200);
      kbc.write('KBCRL', { KBE: 1 });
      this.enter('receive');
    }
  }
}

export const hex = (bytes: readonly number[]) =>
  bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ');

/** Set 2 codes in the order of their set 1 codes. */
export const SET2_BY_SET1 =
  `00 76 16 1E 26 25 2E 36 3D 3E 46 45 4E 55 66 0D 15 1D 24 2D 2C 35 3C 43 44 4D 54 5B 5A 14 1C 1B
  23 2B 34 33 3B 42 4B 4C 52 0E 12 5D 1A 22 21 2A 32 31 3A 41 49 4A 59 7C 11 29 58 05 06 04 0C 03
  0B 83 0A 01 09 77 7E 6C 75 7D 7B 6B 73 74 79 69 72 7A 70 71 7F 60 61 78 07`
    .split(/\s+/)
    .map((code) => parseInt(code, 16));

/** Talks to a device through a port. */
export function talk(scheduler: Scheduler, port: Ps2Port) {
  const heard = (time = '10ms') => (scheduler.runFor(time), hex(port.inbox.splice(0)));
  const ask = (bytes: string) =>
    bytes
      .split(' ')
      .map((byte) => (port.send(parseInt(byte, 16)), heard('8ms')))
      .join(' ');
  return { heard, ask };
}
