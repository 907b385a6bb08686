import type { Level, Pin } from '@h8s/bus';
import { type Channels, NO_TARGET, type Target } from './channels';
import type { Registers } from './registers';

// The clocks of an I/O cycle, counted from 1 at the start field (manual figure 15.2).
const START = 1;
const TYPE = 2;
const LAST_ADDRESS = 6;
const READ_SYNC = 9;
const WRITE_SYNC = 11;
const TURN_AROUND = 12;
const LAST = 13;

export interface DecoderState {
  /** The clock that was sampled last; 0 outside a cycle, and in one that is not ours. */
  clock: number;
  write: boolean;
  address: number;
  target: Target;
  data: number;
}

/** Follows I/O cycles on LAD and LFRAME. It samples as LCLK rises and drives as LCLK falls. */
export class Decoder {
  constructor(
    private readonly reg: Registers,
    private readonly channels: Channels,
    private readonly lad: readonly Pin[],
    private readonly lframe: Pin,
    private readonly owner: () => DecoderState,
  ) {}

  /** Returns true if a flag or a data register may have changed. */
  rise(): boolean {
    const state = this.owner();
    if (this.lframe.level === 0) {
      const aborted = this.reg.HICR1.LPCBSY === 1;
      if (aborted) this.reg.HICR2.ABRT = 1;
      this.clear();
      if (this.sample() === 0) state.clock = START;
      return aborted;
    }
    if (state.clock === 0) return false;
    const clock = ++state.clock;
    if (clock === TYPE) {
      const type = this.sample();
      state.write = (type & 2) !== 0;
      state.address = 0;
      if (type >> 2 !== 0) state.clock = 0;
    } else if (clock <= LAST_ADDRESS) {
      state.address = (state.address << 4) | this.sample();
      if (clock === LAST_ADDRESS) this.match(state);
    } else if (clock === TURN_AROUND) {
      if (!state.write) return this.channels.finishRead(state.target);
      this.channels.write(state.target, state.data);
      return true;
    } else if (clock === LAST) {
      this.clear();
    } else if (!state.write) {
      if (clock === READ_SYNC) state.data = this.channels.peek(state.target);
    } else if (clock <= LAST_ADDRESS + 2) {
      state.data = (state.data >> 4) | (this.sample() << 4);
    }
    return false;
  }

  fall(): void {
    const { clock, write, data } = this.owner();
    const next = clock + 1;
    const sync = write ? WRITE_SYNC : READ_SYNC;
    if (next < sync) return;
    if (next === sync) this.drive(0);
    else if (next < TURN_AROUND) this.drive(next === sync + 1 ? data : data >> 4);
    else this.drive(next === TURN_AROUND ? 15 : null);
  }

  /** Leaves any cycle and lets go of LAD. */
  clear(): void {
    this.owner().clock = 0;
    this.reg.HICR1.LPCBSY = 0;
    this.drive(null);
  }

  private match(state: DecoderState): void {
    state.target = this.channels.decode(state.address);
    if (state.target === NO_TARGET) state.clock = 0;
    else this.reg.HICR1.LPCBSY = 1;
  }

  private sample(): number {
    const { lad } = this;
    return lad[0].level | (lad[1].level << 1) | (lad[2].level << 2) | (lad[3].level << 3);
  }

  private drive(nibble: number | null): void {
    for (let n = 0; n < 4; n++) this.lad[n].drive(nibble === null ? null : (((nibble >> n) & 1) as Level));
  }
}
