import type { Clock, Level } from '@h8s/bus';
import { A20_END_COMMAND, CHANNEL3_MASK, TWR_INVERTED_BIT } from './assumptions';
import { CD, IBF, OBF, type RegisterName, type Registers } from './registers';

/**
 * What a host address selects: 0 to 15 are TWR0 to TWR15, and from `PORTS` on come the data port and the command
 * port of each channel in turn.
 */
export type Target = number;
export const NO_TARGET = -1;
const PORTS = 16;

/** Address bit 2 tells a channel's command port from its data port. */
const COMMAND = 4;
const A20_COMMAND = 0xd1;

export interface ChannelState {
  /** `armed` after the A20 command, and `done` after its data. */
  a20Phase: 'idle' | 'armed' | 'done';
  ga20: Level;
  /** DBU37 to DBU34, in place. */
  dbu3: number;
  /** The state in which the CPU claimed TWR. */
  claimedIn: number;
}

/** The three channels and TWR as the host reaches them. Whole cycles and the pin-level decoder both end here. */
export class Channels {
  private readonly channels;
  private readonly twr: { value: number }[];

  constructor(
    private readonly reg: Registers,
    private readonly clock: Clock,
    private readonly owner: () => ChannelState,
  ) {
    this.channels = ([1, 2, 3] as const).map((n) => ({
      IDR: reg[`IDR${n}`],
      ODR: reg[`ODR${n}`],
      STR: reg[`STR${n}`] as { value: number },
    }));
    this.twr = Array.from({ length: 16 }, (_, n) => reg[n === 0 ? 'TWR0MW' : (`TWR${n}` as RegisterName)]);
  }

  /** Whether bits 7 to 4 of STR3 are DBU bits rather than the flags of TWR. */
  get hasDbu3(): boolean {
    return this.reg.HISEL.SELSTR3 > this.reg.LADR3L.TWRE;
  }

  /** A status register as both sides read it. `index` counts from 0. */
  status(index: number): number {
    const { value } = this.channels[index].STR;
    return index === 2 && this.hasDbu3 ? (value & 0x0f) | this.owner().dbu3 : value;
  }

  decode(address: number): Target {
    const { HICR0, LADR3H, LADR3L } = this.reg;
    const base = address & ~COMMAND;
    const port = PORTS + (address & COMMAND ? 1 : 0);
    if (base === 0x60 && HICR0.LPC1E) return port;
    if (base === 0x62 && HICR0.LPC2E) return port + 2;
    if (!HICR0.LPC3E) return NO_TARGET;
    const ladr3 = (LADR3H.value << 8) | LADR3L.value;
    if (base === (ladr3 & CHANNEL3_MASK)) return port + 4;
    return LADR3L.TWRE && address >> 4 === (ladr3 ^ TWR_INVERTED_BIT) >> 4 ? address & 15 : NO_TARGET;
  }

  /** What a host read returns. `finishRead` has its side effects. */
  peek(target: Target): number {
    if (target === 0 && !this.reg.STR3.MWMF) return this.reg.TWR0SW.value;
    if (target < PORTS) return this.twr[target].value;
    const index = (target - PORTS) >> 1;
    return target & 1 ? this.status(index) : this.channels[index].ODR.value;
  }

  /** Returns false if the read changes nothing. */
  finishRead(target: Target): boolean {
    if (target === 15) this.reg.STR3.OBF3B = this.reg.STR3.SWMF = 0;
    else if (target >= PORTS && !(target & 1)) this.channels[(target - PORTS) >> 1].STR.value &= ~OBF;
    else return false;
    return true;
  }

  write(target: Target, value: number): void {
    if (target < PORTS) return this.writeTwr(target, value);
    const index = (target - PORTS) >> 1;
    const command = (target & 1) === 1;
    if (index === 0 && this.reg.HICR0.FGA20E && this.gateA20(command, value)) return;
    const { IDR, STR } = this.channels[index];
    IDR.value = value;
    STR.value = (STR.value & ~CD) | (command ? CD : 0) | IBF;
  }

  private writeTwr(n: number, value: number): void {
    const { STR3 } = this.reg;
    if (n === 0) {
      const tie = this.clock.hz !== 0 && this.clock.cycles === this.owner().claimedIn;
      if (STR3.SWMF && !tie) return;
      STR3.SWMF = 0;
      STR3.MWMF = 1;
    } else if (n === 15) STR3.IBF3B = 1;
    this.twr[n].value = value;
  }

  /** The fast A20 gate (manual 15.4.3). Returns true for a byte that it keeps from firmware. */
  private gateA20(command: boolean, value: number): boolean {
    const state = this.owner();
    const phase = state.a20Phase;
    if (command && value === A20_COMMAND) {
      state.a20Phase = 'armed';
    } else if (!command && phase === 'armed') {
      state.a20Phase = 'done';
      state.ga20 = value & 2 ? 1 : 0;
    } else {
      state.a20Phase = 'idle';
      return command && phase === 'done' && value === A20_END_COMMAND;
    }
    return true;
  }
}
