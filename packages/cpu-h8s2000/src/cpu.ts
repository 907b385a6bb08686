import { type HazardListener, InputError, type InterruptPort, type MemoryPort } from '@h8s/bus';
import { Core, EXR_ONES, EXR_RESET, NO_WORD } from './engine/core';
import { Interpreter } from './engine/interpreter';
import { type CpuMemory, SHARED_SIZE } from './engine/memory';
import { Sequencer } from './engine/sequencer';
import { IdleLoops } from './idle/idle-loops';
import type { CpuMode } from './isa/form';
import { I, UI } from './isa/registers';
import { TRANSLATOR_SIZE } from './translator/layout';
import { createMemory } from './translator/module';
import { Translator } from './translator/translator';

/** Both give the same results. The translator compiles hot code to WebAssembly and jumps over idle loops. */
export type CpuEngine = 'translator' | 'interpreter';

/** What a CPU is connected to. */
export interface CpuOptions {
  /** Serves every bus cycle that `memory` does not. */
  readonly port: MemoryPort;
  /** With none, there are no interrupts and TRAPA sets only I. */
  readonly interrupts?: InterruptPort;
  /** The default is `advanced`. */
  readonly mode?: CpuMode;
  /** The default is `translator`, which gives way to the interpreter where the host forbids generated code. */
  readonly engine?: CpuEngine;
  readonly onHazard?: HazardListener;
}

/** Why `Cpu.run` returned. */
export type CpuStop = 'limit' | 'sleep' | 'undefined-opcode' | 'break';

/** Follows a run, with no effect on its timing. All public state is exact during each call. */
export interface CpuObserver {
  /** Called before each instruction, which makes the run slow. Returning true stops it as a breakpoint does. */
  instruction?(address: number): boolean | void;
  /** Called after the entry sequence of a reset (vector 0), an interrupt or TRAPA, with `pc` at the handler. */
  exception?(vector: number): void;
  /** Called after RTE, with `pc` at the return address. */
  exceptionReturn?(): void;
}

/** All of a CPU but its memory and breakpoints, as plain data. */
export interface CpuState {
  mode: CpuMode;
  er: number[];
  pc: number;
  ccr: number;
  exr: number;
  /** The word at `pc` as it was fetched, or -1 if none was. */
  prefetched: number;
  states: number;
  instructions: number;
  sleeping: boolean;
  resetPending: boolean;
  /** One more instruction runs before any interrupt. */
  interruptsHeld: boolean;
  /** Mask bits of CCR that are set but not yet in force, and for how many more states. */
  lateMask: number;
  lateMaskStates: number;
  /** The last run stopped at `pc` for a break, and the next goes on past it. */
  atBreak: boolean;
}

/** The H8S/2000 CPU. A new one has a reset pending. */
export class Cpu {
  readonly memory: CpuMemory;
  /** ER0 to ER7. */
  readonly er: Int32Array;
  /** While there is one with an `instruction`, every instruction takes the slower general path. */
  observer: CpuObserver | undefined = undefined;
  private readonly core: Core;
  private readonly sequencer: Sequencer;
  private readonly interpreter: Interpreter;
  private readonly idle: IdleLoops | undefined;
  private atBreak = false;

  constructor(options: CpuOptions) {
    const { engine = 'translator' } = options;
    if (engine !== 'translator' && engine !== 'interpreter') {
      throw new InputError(`The engine is 'translator' or 'interpreter', not '${String(engine)}'.`);
    }
    const shared = engine === 'translator' ? createMemory(TRANSLATOR_SIZE) : undefined;
    this.core = new Core(
      shared?.buffer ?? new ArrayBuffer(SHARED_SIZE),
      options.port,
      options.interrupts,
      options.onHazard,
    );
    this.sequencer = new Sequencer(this.core);
    this.idle = shared && new IdleLoops(this.core);
    this.interpreter = shared ? new Translator(this.core, shared, this.idle!) : new Interpreter(this.core);
    this.memory = this.core.memory;
    this.er = this.core.registers.subarray(0, 8);
    this.reset(options.mode);
  }

  /** The engine in use, which is not the one asked for if the host forbids generated code. */
  get engine(): CpuEngine {
    return this.interpreter instanceof Translator && this.interpreter.works ? 'translator' : 'interpreter';
  }

  /** The next instruction. Setting it drops the prefetched word, ends sleep and cancels a pending reset sequence. */
  get pc(): number {
    return this.core.pc;
  }

  set pc(address: number) {
    const { core } = this;
    const pc = address & (core.addressMask - 1);
    if (pc !== core.pc) this.atBreak = false;
    core.pc = pc;
    core.prefetched = NO_WORD;
    core.sleeping = core.resetPending = false;
  }

  get ccr(): number {
    return this.core.alu.ccr;
  }

  set ccr(value: number) {
    this.core.alu.ccr = value & 0xff;
    this.core.lateMask &= value;
  }

  /** Has no effect on this CPU. Bits 6 to 3 read 1. */
  get exr(): number {
    return this.core.exr;
  }

  set exr(value: number) {
    this.core.exr = (value & 0xff) | EXR_ONES;
  }

  /** The CPU's clock, which the host moves on over sleep and reset. In a port call, the start of that bus cycle. */
  get states(): number {
    return this.core.states;
  }

  set states(value: number) {
    this.core.states = value;
  }

  /** How many instructions have been completed. */
  get instructions(): number {
    return this.core.instructions;
  }

  set instructions(value: number) {
    this.core.instructions = value;
  }

  /** In a port or hazard call, the start of the instruction in progress, or the return address of an interrupt. */
  get instructionAddress(): number {
    return this.core.pc;
  }

  /**
   * The lowest address that SP has held after a push, a call, an exception's entry or an instruction with SP as its
   * destination, since this was last set. It starts at 0, which nothing is below: set it to `Infinity` (which reads as
   * 2 ** 24) to begin measuring. It is no part of the saved state.
   */
  get lowestStack(): number {
    return this.core.lowestStack;
  }

  set lowestStack(address: number) {
    const { core } = this;
    // Code that was prepared while nothing could be lower does not look.
    if (core.lowestStack === 0 && address > 0) core.memory.flushCode();
    core.lowestStack = Math.max(0, Math.min(address, 2 ** 24)) | 0;
  }

  get mode(): CpuMode {
    return this.core.mode;
  }

  get sleeping(): boolean {
    return this.core.sleeping;
  }

  /** Makes the next run start with the reset sequence, which fetches the vector. The general registers are kept. */
  reset(mode: CpuMode = this.core.mode): void {
    const { core } = this;
    core.setMode(checkMode(mode));
    core.resetPending = true;
    core.sleeping = core.held = this.atBreak = false;
    core.lateMask = 0;
    core.alu.ccr |= I;
    core.exr = EXR_RESET;
  }

  /**
   * Runs the instructions and exception sequences that start while `states` is below `limit`.
   *
   * - `sleep`: SLEEP has just completed, or the CPU is asleep and no interrupt is pending.
   * - `undefined-opcode`: `pc` is at it, and it took no time.
   * - `break`: `pc` is at a breakpoint, or the observer said so. The next run goes on past it.
   *
   * The interrupt port is asked at the first boundary of a run, after a change of the masks, after an exception
   * sequence and between the bytes of EEPMOV.W. So the host must call `shorten` whenever the answer may change.
   */
  run(limit: number): CpuStop {
    const { core, sequencer, interpreter, idle } = this;
    idle?.stop();
    core.limit = limit;
    core.mustAsk = true;
    while (core.states < core.limit) {
      if (core.resetPending) {
        idle?.stop();
        sequencer.reset();
        this.observer?.exception?.(0);
        continue;
      }
      if (core.mustAsk && !core.held) {
        core.mustAsk = false;
        const vector = core.pendingInterrupt();
        if (vector >= 0) {
          this.atBreak = false;
          idle?.stop();
          sequencer.interrupt(vector);
          this.observer?.exception?.(vector);
          continue;
        }
      }
      if (core.sleeping) return 'sleep';
      if (!this.atBreak) {
        if (this.observer?.instruction !== undefined) idle?.stop();
        else if (!core.held && !idle?.watching) {
          interpreter.run();
          if (core.states >= core.limit) break;
          if (idle?.watching === false) idle.consider();
        }
        const { breakpoints } = interpreter;
        if (this.observer?.instruction?.(core.pc) === true || (breakpoints.size > 0 && breakpoints.has(core.pc))) {
          this.atBreak = true;
          return 'break';
        }
      }
      this.atBreak = false;
      if (!sequencer.execute()) return 'undefined-opcode';
      if (idle?.watching) idle.after(sequencer.instruction);
      if (sequencer.entered >= 0) this.observer?.exception?.(sequencer.entered);
      else if (sequencer.returned) this.observer?.exceptionReturn?.();
      if (core.sleeping && !core.resetPending) return 'sleep';
    }
    return 'limit';
  }

  /** Lowers the limit of the run in progress. For use in port, interrupt, hazard and observer calls. */
  shorten(limit: number): void {
    if (limit < this.core.limit) this.core.limit = limit;
  }

  /** Replaces the addresses before which `run` returns `break`. They change neither memory nor timing. */
  setBreakpoints(addresses: Iterable<number>): void {
    this.interpreter.setBreakpoints(new Set(addresses));
  }

  /** The state between two runs. */
  save(): CpuState {
    const { core } = this;
    const lateMaskStates = core.lateMask === 0 ? 0 : Math.max(0, core.lateMaskUntil - core.states);
    return {
      mode: core.mode,
      er: Array.from(this.er),
      pc: core.pc,
      ccr: core.alu.ccr,
      exr: core.exr,
      prefetched: core.prefetched,
      states: core.states,
      instructions: core.instructions,
      sleeping: core.sleeping,
      resetPending: core.resetPending,
      interruptsHeld: core.held,
      lateMask: lateMaskStates === 0 ? 0 : core.lateMask,
      lateMaskStates,
      atBreak: this.atBreak,
    };
  }

  /** Goes back to a saved state. Memory is restored apart from this, through `memory.load`. */
  restore(state: CpuState): void {
    const { core } = this;
    if (state.er.length !== 8) throw new InputError(`A saved CPU has 8 general registers, not ${state.er.length}.`);
    core.setMode(checkMode(state.mode));
    this.er.set(state.er);
    this.pc = state.pc;
    this.ccr = state.ccr;
    this.exr = state.exr;
    core.prefetched = state.prefetched < 0 ? NO_WORD : state.prefetched & 0xffff;
    core.states = state.states;
    core.instructions = state.instructions;
    core.sleeping = state.sleeping;
    core.resetPending = state.resetPending;
    core.held = state.interruptsHeld && !state.sleeping;
    core.lateMask = state.lateMask & (I | UI);
    core.lateMaskUntil = state.states + state.lateMaskStates;
    this.atBreak = state.atBreak;
  }
}

function checkMode(mode: CpuMode): CpuMode {
  if (mode === 'advanced' || mode === 'normal') return mode;
  throw new InputError(`The CPU's mode is 'advanced' or 'normal', not '${String(mode)}'.`);
}
