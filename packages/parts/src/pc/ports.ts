import { type Duration, formatHex, type Pin, type Scheduler } from '@h8s/bus';
import { checkBoolean, checkDuration, checkInteger, type Quantity, type WaitOptions } from '../options';
import { CLOCK_TO_POWER_UP, POWER_UP_TO_RUN, SUSPEND_TO_CLOCK_STOP } from './assumptions';
import { Driver, type Job } from './driver';
import { NO_ANSWER, type PortBus } from './port-bus';
import type { Program, Step } from './steps';

/** The phases of a reset, a suspend and a wake-up. */
const PHASES = {
  reset: 'the end of the LPC reset',
  powerDown: 'LCLK to stop',
  asleep: 'the suspend',
  clockRunning: 'LPCPD to rise',
  clockRunningInReset: 'LPCPD to rise, with LRESET low',
  poweredUp: 'the end of the wake-up',
  running: 'the bus to start',
} as const;

const phase = (name: keyof typeof PHASES, within: number): Step => ({ op: 'own', what: PHASES[name], within });
const port = (value: Quantity): number => checkInteger('port', value, 0, 0xffff);

/** Raw port I/O, and the host's resets and suspends. They take their turns in one queue. */
export abstract class PortDriver<Own extends object> extends Driver<Own> {
  declare readonly pins: Readonly<Record<'LRESET' | 'LPCPD', Pin>>;

  /** @internal */
  constructor(scheduler: Scheduler, bus: PortBus, own: Own) {
    super(scheduler, bus, 'ports', own);
  }

  /** Whether LPCPD is low. */
  get suspended(): boolean {
    return this.pins.LPCPD.output === 0;
  }

  /** Queues a read of an I/O port. One that nothing answers gives H'FF. */
  queueIn(address: Quantity): number {
    return this.enqueue('in', [port(address)], `a read of port ${formatHex(port(address))}`);
  }

  /** Queues a write to an I/O port. */
  queueOut(address: Quantity, value: Quantity): number {
    const values = [port(address), checkInteger('value', value, 0, 0xff)];
    return this.enqueue('out', values, `a write of ${formatHex(values[1])} to port ${formatHex(values[0])}`);
  }

  /** Fault: queues a cycle that the host aborts after its address. */
  queueAbort(address: Quantity): number {
    return this.enqueue('abort', [port(address)], `an aborted cycle at port ${formatHex(port(address))}`);
  }

  /** Queues a pulse on LRESET. It also ends a suspend. */
  reset(duration: Duration = '1ms'): number {
    return this.enqueue('reset', [checkDuration('duration', duration)], 'an LPC reset');
  }

  /** Queues a suspend: LPCPD falls and LCLK stops. Until `wake`, no cycle is run and no interrupt is taken. */
  suspend(): number {
    return this.enqueue('suspend', [], 'a suspend');
  }

  /** Queues the end of a suspend, with LRESET low meanwhile unless `reset` is false (manual figure 15.5). */
  wake({ reset = true }: { reset?: boolean } = {}): number {
    return this.enqueue('wake', [+checkBoolean('reset', reset)], 'a wake-up');
  }

  /** Reads an I/O port, after whatever is queued. Default time-out 1 s. */
  inb(address: Quantity, { within = '1s' }: WaitOptions = {}): number {
    return this.perform(() => this.queueIn(address), within)[0];
  }

  /** Writes an I/O port, after whatever is queued. Default time-out 1 s. */
  outb(address: Quantity, value: Quantity, { within = '1s' }: WaitOptions = {}): void {
    this.perform(() => this.queueOut(address, value), within);
  }

  /** @internal Called when the bus runs again. */
  protected abstract woken(): void;

  /** @internal */
  protected override *program({ kind, values: [first, value = 0] }: Job): Program<number[]> {
    if (kind === 'in' || kind === 'out' || kind === 'abort') {
      const result = yield { op: kind, port: first, value };
      return kind === 'in' ? [result === NO_ANSWER ? 0xff : result] : [];
    }
    if (kind === 'suspend') {
      yield phase('powerDown', SUSPEND_TO_CLOCK_STOP);
      yield phase('asleep', 0);
      return [];
    }
    if (kind === 'reset') yield phase('reset', first);
    else {
      yield phase(first ? 'clockRunningInReset' : 'clockRunning', CLOCK_TO_POWER_UP);
      yield phase('poweredUp', POWER_UP_TO_RUN);
    }
    yield phase('running', 0);
    return [];
  }

  /** @internal */
  protected override begin(what: string): void {
    const { LRESET, LPCPD } = this.pins;
    const running = what === PHASES.running;
    if (!running) this.bus.setAwake(false);
    this.bus.holdClock?.(!running && what !== PHASES.asleep && what !== PHASES.reset);
    if (what === PHASES.powerDown) LPCPD.drive(0);
    if (what === PHASES.reset || what === PHASES.clockRunningInReset) LRESET.drive(0);
    if (what === PHASES.reset || what === PHASES.poweredUp) LPCPD.drive(1);
    if (!running) return;
    LRESET.drive(1);
    this.bus.setAwake(true);
    this.woken();
  }
}
