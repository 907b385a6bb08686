import { type Borrower, type InterruptPort, Line, Listeners, type Processor, type Scheduler } from '@h8s/bus';
import type { Cpu } from '@h8s/cpu-h8s2000';
import type { Flash } from '@h8s/flash';
import type { PowerMode } from '@h8s/system';
import type { Lending } from './lending';
import type { BorrowedBus } from './master-port';
import type { BusMasterRole, InterruptRole, SystemRole } from './roles';
import type { SystemBus } from './system-bus';
import type { Halt } from './types';
import type { Test } from './units';

/** For each mode with no main clock, the vectors that end it. */
export type Wakers = Partial<Record<PowerMode, readonly { vector: number; when?: Test }[]>>;

export interface RunnerParts {
  scheduler: Scheduler;
  cpu: Cpu;
  bus: SystemBus;
  system: SystemRole;
  intc: InterruptRole;
  flash: Flash;
  master: BusMasterRole | undefined;
  masterPort: BorrowedBus;
  lending: Lending;
  wakers: Wakers;
  probe: () => () => string;
}

/** Runs the CPU on the timeline, puts it to sleep and wakes it, and lends its bus to the DTC. */
export class CpuRunner implements Processor, InterruptPort {
  halt: Halt | null = 'held';
  /** Whether the CPU is inside an instruction, or the DTC has the bus. */
  executing = false;
  stacksExr = false;
  readonly breakListeners = new Listeners();
  /** Whether nothing depends on the timers' events but the CPU, so that loans may do away with them. */
  private alone = false;
  /** The time at which the present run was to end as it began. */
  private until = Infinity;
  private parts!: RunnerParts;
  private busRequest = new Line();
  /** What a reset that came in mid-instruction has to do once that is over. */
  private pendingReset: (() => void) | undefined;

  /** The CPU is made with its interrupt port, so this learns of its parts afterwards. */
  wire(parts: RunnerParts): void {
    this.parts = parts;
    const { scheduler, intc, flash, master } = parts;
    if (intc.stacksExr !== undefined) intc.lines.changed.onChange(() => this.followControlMode());
    if (master) this.busRequest = master.lines.busRequest;
    this.busRequest.onChange((active) => active && this.askForBus());
    intc.lines.changed.onChange((active) => active && this.checkInterrupts());
    flash.lines.pulsing.onChange(() => {
      this.recall();
      this.checkInterrupts();
    });
    scheduler.addProcessor(this);
  }

  get time(): number {
    const { system, cpu } = this.parts;
    // The DTC works while the CPU sleeps.
    if (this.halt !== null && (this.busRequest.active === false || this.halt !== 'asleep')) return Infinity;
    return system.cpuClock.timeOf(cpu.states);
  }

  /** The CPU's count of states, which goes on while it is halted and its clock runs. */
  get states(): number {
    const { system, cpu } = this.parts;
    return this.halt ? Math.max(cpu.states, system.cpuClock.cycles) : cpu.states;
  }

  run(until: number, alone = false): void {
    if (this.alone && !alone) this.recall();
    this.alone = alone;
    this.until = until;
    if (this.busRequest.active === true) return this.lendBus();
    const { cpu, bus, system, scheduler, flash } = this.parts;
    let reason: ReturnType<Cpu['run']>;
    this.executing = true;
    try {
      reason = cpu.run(this.limitFor(until));
    } finally {
      this.executing = false;
    }
    if (reason === 'sleep') system.cpuClock.catchUp(cpu.states);
    if (bus.abandoned) this.finishReset();
    else if (reason === 'sleep' && cpu.sleeping) {
      this.halt = 'asleep';
      flash.disturb('sleep');
      system.sleep();
    } else if (reason === 'break' || reason === 'undefined-opcode') {
      system.cpuClock.catchUp(cpu.states);
      if (reason === 'undefined-opcode') this.halt = 'faulted';
      scheduler.stop();
      if (reason === 'break') this.breakListeners.emit();
    }
  }

  /** Brings the present up to the CPU in mid-instruction, but fires no event and stays within the run. */
  keepUp(): void {
    const { system, cpu, scheduler } = this.parts;
    if (!this.executing) return;
    system.cpuClock.catchUp(Math.min(cpu.states, this.limitFor(Math.min(this.until, scheduler.nextEvent)) - 1));
  }

  endRun(): void {
    this.recall();
  }

  shorten(until: number): void {
    if (this.executing) this.parts.cpu.shorten(this.limitFor(until));
  }

  probe(): () => string {
    return this.parts.probe();
  }

  pending(ccr: number, exr?: number): number {
    const { system, cpu, bus, flash, intc } = this.parts;
    system.cpuClock.catchUp(cpu.states);
    // No interrupt is taken during a program or erase pulse (manual 18.10).
    return bus.abandoned || flash.lines.pulsing.active ? -1 : intc.pending(ccr, exr);
  }

  levelOf(vector: number): number {
    const { intc } = this.parts;
    return intc.levelOf === undefined ? -1 : intc.levelOf(vector);
  }

  /** Call it after a restore, too. */
  followControlMode(): void {
    this.stacksExr = this.parts.intc.stacksExr === true;
  }

  isQuiet(states: number): boolean {
    return this.parts.intc.isQuiet(states);
  }

  mayLend(vector: number): boolean {
    return this.parts.lending.has(vector);
  }

  lend(vector: number, borrower: Borrower): boolean {
    const { bus, flash, lending } = this.parts;
    // A watcher of memory sees the time of the last event, which a loan would leave far behind.
    if (!this.alone || !this.executing || bus.isWatched || flash.lines.pulsing.active) return false;
    return bus.catchUp(0) && lending.lend(vector, borrower);
  }

  recall(): void {
    this.parts.intc.recall?.();
  }

  accept(vector: number): number {
    const { flash, intc } = this.parts;
    if (flash.lines.pulsing.active) flash.disturb('exception');
    return intc.accept(vector);
  }

  /** The chip has gone into reset or hardware standby. */
  hold(): void {
    this.recall();
    this.halt = 'held';
    this.parts.bus.abandoned = true;
    this.pendingReset = undefined;
    this.shorten(0);
  }

  /** Runs `action` now, or as soon as the instruction that a reset cut into is over. */
  whenIdle(action: () => void): void {
    if (this.executing) this.pendingReset = action;
    else action();
  }

  /** Lets the CPU go on from the next whole state. */
  start(): void {
    const { bus, scheduler } = this.parts;
    this.skipToPresent();
    this.halt = null;
    bus.abandoned = false;
    scheduler.reschedule();
  }

  /** An interrupt may have become acceptable, or the power mode has changed. */
  checkInterrupts(): void {
    if (this.halt !== 'asleep') return this.shorten(0);
    const { system, intc, cpu, flash } = this.parts;
    const { ccr, exr } = cpu;
    const wakers = this.parts.wakers[system.mode];
    if (wakers) {
      for (const { vector, when } of wakers) {
        if (intc.isRequested(vector) && intc.accepts(vector, ccr, exr) && when?.holds !== false) return system.wake();
      }
    } else if (!flash.lines.pulsing.active && intc.pending(ccr, exr) >= 0) {
      this.start();
      system.wake();
    }
  }

  /** Moves a halted CPU's count on to the next whole state. */
  private skipToPresent(): void {
    const { cpu, system, scheduler } = this.parts;
    const { cpuClock } = system;
    const { cycles } = cpuClock;
    cpu.states = Math.max(cpu.states, cpuClock.timeOf(cycles) < scheduler.now ? cycles + 1 : cycles);
  }

  private finishReset(): void {
    const { pendingReset } = this;
    this.pendingReset = undefined;
    pendingReset?.();
  }

  /** The DTC gets the bus at the end of the present instruction, or at once from a CPU that sleeps. */
  private askForBus(): void {
    if (this.executing) return this.shorten(0);
    if (this.halt !== 'asleep') return;
    this.skipToPresent();
    this.parts.scheduler.reschedule();
  }

  private lendBus(): void {
    const { cpu, bus, master, masterPort } = this.parts;
    const start = cpu.states;
    this.executing = true;
    try {
      masterPort.grant();
      cpu.states = start + master!.activate(start);
    } finally {
      this.executing = false;
    }
    if (bus.abandoned) this.finishReset();
  }

  /** The first state that starts at or after `until`. */
  private limitFor(until: number): number {
    if (until === Infinity) return Number.MAX_SAFE_INTEGER;
    return until > 0 ? this.parts.system.cpuClock.cyclesAt(until - 1) + 1 : 0;
  }
}
