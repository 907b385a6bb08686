import type { HazardListener, InterruptPort, MemoryPort } from '@h8s/bus';
import type { Runaway } from './engine/core';
import type { CpuMode } from './isa/form';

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
  /** Called in mid-instruction at each sign that the program has run away. */
  readonly onRunaway?: (runaway: Runaway) => void;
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
  /**
   * With this, the CPU may report an `exception` or a `return` here instead, soon after it came at `states`, which is
   * faster. The `request` of such an exception comes here too. The CPU's state is no longer that of the event.
   */
  lateEvent?(event: 'request' | 'exception' | 'return', vector: number, states: number): void;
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
  /** The external area that the last bus cycle read, which an idle state may follow. Left out if there is none. */
  lastRead?: number;
}
