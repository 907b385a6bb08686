import { InputError } from '@h8s/bus';
import { countInstructions, type InstructionCounter } from './count-instructions';
import { describe } from './decode';
import { NO_WORD } from './engine/bus-cycles';
import { Core, EXR_ONES, EXR_RESET, NO_EXCEPTION, RETURNED } from './engine/core';
import { Interpreter } from './engine/interpreter';
import { Quiet, SHARED_SIZE, Word } from './engine/layout';
import type { CpuMemory } from './engine/memory';
import { IdleLoops } from './idle/idle-loops';
import type { DecodedInstruction } from './isa/decoded';
import type { CpuMode } from './isa/form';
import { I, UI } from './isa/registers';
import { SEQUENCES } from './isa/table';
import { TRANSLATOR_SIZE } from './translator/layout';
import { createMemory } from './translator/module';
import { Translator } from './translator/translator';
import type { CpuEngine, CpuObserver, CpuOptions, CpuState, CpuStop } from './types';

const TRACE_VECTOR = 5;

/** The H8S/2000 CPU. A new one has a reset pending. */
export class Cpu {
  readonly memory: CpuMemory;
  /** ER0 to ER7. */
  readonly er: Int32Array;
  private readonly core: Core;
  private readonly interpreter: Interpreter;
  private readonly idle: IdleLoops | undefined;
  private follower: CpuObserver | undefined = undefined;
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
      options.onRunaway,
    );
    this.idle = shared && new IdleLoops(this.core);
    this.interpreter = shared ? new Translator(this.core, shared, this.idle!) : new Interpreter(this.core);
    this.memory = this.core.memory;
    this.er = this.core.words.subarray(0, 8);
    this.reset(options.mode);
  }

  /** The engine in use, which is not the one asked for if the host forbids generated code. */
  get engine(): CpuEngine {
    return this.interpreter instanceof Translator && this.interpreter.works ? 'translator' : 'interpreter';
  }

  /** While there is one with an `instruction`, the CPU runs one instruction at a time, which is slower. */
  get observer(): CpuObserver | undefined {
    return this.follower;
  }

  set observer(observer: CpuObserver | undefined) {
    const { core } = this;
    core.endLoans();
    this.follower = observer;
    core.observed = observer !== undefined;
    core.late = observer?.instruction ? undefined : observer?.lateEvent?.bind(observer);
    core.words[Word.Quiet] &= ~Quiet.Return;
    core.end = 0;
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
    core.end = 0;
  }

  get ccr(): number {
    return this.core.ccr;
  }

  set ccr(value: number) {
    this.core.ccr = value & 0xff;
    this.core.lateMask &= value;
  }

  /** It has an effect only in interrupt control mode 2. Bits 6 to 3 read 1. */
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
    if (value === this.core.states) return;
    this.core.states = value;
    this.core.lastRead = 0;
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

  /** In a port or hazard call, the instruction in progress. Undefined in the sequence of a reset or an interrupt. */
  get instruction(): DecodedInstruction | undefined {
    const { core } = this;
    const instruction = this.interpreter.current;
    return instruction && (instruction.decoded ??= describe(instruction, core.mode));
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
    core.endLoans();
    core.setMode(checkMode(mode));
    core.resetPending = true;
    core.sleeping = core.held = this.atBreak = false;
    core.lateMask = 0;
    core.ccr |= I;
    core.exr = EXR_RESET;
    core.end = 0;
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
    const { core, interpreter, idle } = this;
    if (core.watch !== undefined) idle!.stop();
    core.setLimit(limit);
    core.mustAsk = true;
    core.lastReader = -1;
    while (core.hasTime()) {
      if (core.resetPending) this.runReset();
      else if (!core.mustAsk || core.held || !this.takeInterrupt()) {
        if (core.sleeping) return 'sleep';
        // `mustAsk` is still set only if one instruction must run first.
        const single =
          core.mustAsk ||
          core.tracing ||
          !core.counts.isNew ||
          this.atBreak ||
          core.watch !== undefined ||
          (core.observed && this.follower!.instruction !== undefined);
        if (single || !interpreter.run()) {
          if (!core.held && !core.mayInterpret()) continue;
          const stop = this.step();
          if (stop !== undefined) return stop;
        }
        if (core.tracing) this.trace();
      }
      if (core.exception !== NO_EXCEPTION) this.tellException();
      if (core.sleeping && !core.resetPending) return 'sleep';
    }
    return 'limit';
  }

  /** Lowers the limit of the run in progress. For use in port, interrupt, hazard and observer calls. */
  shorten(limit: number): void {
    const { core } = this;
    if (limit < core.limit) core.setLimit(limit);
  }

  /** Starts to count how often each instruction runs, at a small cost in speed. What is run again after a `restore` counts once. */
  countInstructions(): InstructionCounter {
    this.idle?.stop();
    return countInstructions(this.core);
  }

  /** Replaces the addresses before which `run` returns `break`. They change neither memory nor timing. */
  setBreakpoints(addresses: Iterable<number>): void {
    this.interpreter.setBreakpoints(new Set(addresses));
  }

  /** The state between two runs. */
  save(): CpuState {
    const { core } = this;
    const { lateMaskStates } = core;
    return {
      mode: core.mode,
      er: Array.from(this.er),
      pc: core.pc,
      ccr: core.ccr,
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
      ...(core.lastRead !== 0 && { lastRead: core.lastRead }),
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
    core.lateMaskStates = state.lateMaskStates;
    core.lastRead = (state.lastRead ?? 0) & 15;
    this.atBreak = state.atBreak;
  }

  private runReset(): void {
    const { core } = this;
    this.idle?.stop();
    core.resetPending = core.sleeping = false;
    core.held = core.mustAsk = true;
    core.lateMask = 0;
    core.ccr |= I;
    core.exr = EXR_RESET;
    core.vector = 0;
    this.interpreter.enter(SEQUENCES.reset, 0);
    core.exception = 0;
  }

  private takeInterrupt(): boolean {
    const { core } = this;
    core.mustAsk = false;
    const vector = core.pendingInterrupt();
    if (vector < 0) return false;
    const { sleeping } = core;
    core.sleeping = this.atBreak = false;
    if (core.watch !== undefined) this.idle!.stop();
    this.interpreter.enter(sleeping ? SEQUENCES.wake : SEQUENCES.interrupt, vector);
    core.noteStack();
    if (!sleeping) this.interpreter.noteInterrupt?.(vector);
    return true;
  }

  /** The trace exception is one with its instruction, so no run ends between the two. */
  private trace(): void {
    const { core } = this;
    if (core.hasJustReturned || core.sleeping || core.resetPending) return;
    this.idle?.stop();
    core.held = false;
    this.interpreter.enter(SEQUENCES.interrupt, TRACE_VECTOR);
    core.noteStack();
  }

  /** Runs one instruction, unless something stops the run before it. */
  private step(): CpuStop | undefined {
    const { core, interpreter, idle, follower } = this;
    const { breakpoints } = interpreter;
    if (follower?.instruction !== undefined) idle?.stop();
    if (
      !this.atBreak &&
      (follower?.instruction?.(core.pc) === true || (breakpoints.size > 0 && breakpoints.has(core.pc)))
    ) {
      this.atBreak = true;
      return 'break';
    }
    this.atBreak = false;
    const instruction = interpreter.step();
    if (instruction === undefined) return 'undefined-opcode';
    if (idle?.watching) idle.after(instruction);
    return undefined;
  }

  private tellException(): void {
    const { core } = this;
    const { exception } = core;
    core.exception = NO_EXCEPTION;
    if (exception === RETURNED) this.follower?.exceptionReturn?.();
    else this.follower?.exception?.(exception);
  }
}

function checkMode(mode: CpuMode): CpuMode {
  if (mode === 'advanced' || mode === 'normal') return mode;
  throw new InputError(`The CPU's mode is 'advanced' or 'normal', not '${String(mode)}'.`);
}
