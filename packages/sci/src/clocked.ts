import type { Level, Timer } from '@h8s/bus';
import { byteWaits, type Core, examineTdre, loadTsr, NONE, takeTsr } from './core';
import { lineOrder } from './frame';
import { type Generator, SYNCHRONOUS_BIT } from './generator';
import { ERRORS } from './registers';

const EDGES = 16;

/** Clocked synchronous mode (manual 12.6): TxD changes as SCK falls, and RxD is sampled as it rises. */
export class ClockedShifter {
  constructor(
    private readonly core: Core,
    private readonly generator: Generator,
    private readonly timer: Timer,
  ) {}

  /** Whether a character may start. With the internal clock and TE = 1, the transmitter paces both directions. */
  private get wanted(): boolean {
    const { core } = this;
    const { SCR, SSR } = core.reg;
    if (SSR.value & ERRORS) return false;
    return byteWaits(core) || (SCR.RE === 1 && (!SCR.TE || core.state().external));
  }

  /** Follows a register write. */
  plan(): void {
    const { core, generator, timer } = this;
    const { clocked, external } = core.state();
    if (!core.reg.SCR.TE) clocked.out = NONE;
    if (!core.reg.SCR.RE) clocked.in = NONE;
    if (clocked.out === NONE && clocked.in === NONE && clocked.edges > 0) this.abort();
    if (external) {
      // TSR does not wait for a clock that may be long in coming.
      if (clocked.out === NONE && (core.reg.SSR.value & ERRORS) === 0) loadTsr(core);
    } else if (clocked.edges === 0) {
      timer.at(this.wanted ? generator.after(generator.now, SYNCHRONOUS_BIT) : Infinity);
    }
  }

  abort(): void {
    const { clocked } = this.core.state();
    clocked.edges = 0;
    clocked.out = clocked.in = NONE;
    this.timer.cancel();
  }

  /** The next edge of the internal clock. */
  step(): void {
    this.edge((this.core.state().clocked.edges & 1) as Level);
  }

  edge(level: Level): void {
    const { core } = this;
    const { clocked, external } = core.state();
    if (level !== (clocked.edges & 1) || (clocked.edges === 0 && !this.begin())) return;
    const index = clocked.edges++ >> 1;
    if (level === 1 && clocked.in !== NONE) clocked.in |= core.pins.RxD.level << index;
    if (clocked.edges === EDGES - 1 && clocked.out !== NONE) examineTdre(core);
    if (clocked.edges === EDGES) this.end();
    else if (!external) this.timer.after(clocked.period);
    if (!external) core.pins.SCK.drive(level);
    if (level === 0 && clocked.out !== NONE) core.pins.TxD.drive(((clocked.out >> index) & 1) as Level);
    core.signal();
  }

  private begin(): boolean {
    if (!this.wanted) return false;
    const { core } = this;
    const { clocked } = core.state();
    clocked.shape = core.shape();
    clocked.period = (this.generator.half * SYNCHRONOUS_BIT) / 2;
    clocked.out = byteWaits(core) ? lineOrder(clocked.shape, takeTsr(core)) : NONE;
    clocked.in = core.reg.SCR.RE ? 0 : NONE;
    return true;
  }

  private end(): void {
    const { SSR, RDR } = this.core.reg;
    const { clocked } = this.core.state();
    if (clocked.in !== NONE) {
      if (SSR.RDRF) SSR.ORER = 1;
      else RDR.value = lineOrder(clocked.shape, clocked.in);
      SSR.RDRF = 1;
    }
    this.abort();
    this.plan();
  }
}
