import type { Entry } from './code-cache';
import type { Core } from './core';
import { createFastPath, Fuel, Op } from './fast-path';
import { Predecoder } from './predecoder';

/** Runs as much as it can on the fast path, decoding code as it first meets it. */
export class Interpreter {
  breakpoints: ReadonlySet<number> = new Set();
  private readonly predecoder: Predecoder;
  private readonly fastPath: (first: Entry, budget: number) => Entry;

  constructor(protected readonly core: Core) {
    this.predecoder = new Predecoder(core);
    this.fastPath = createFastPath(core);
  }

  setBreakpoints(addresses: ReadonlySet<number>): void {
    const { code } = this.core.memory;
    for (const address of this.breakpoints) if (!addresses.has(address)) code.dropAround(address);
    for (const address of addresses) if (!this.breakpoints.has(address)) code.dropAround(address);
    this.breakpoints = addresses;
  }

  /** Runs until `core.limit`, or until the next instruction is one for the general path. */
  run(): void {
    const { core } = this;
    if (!core.isPrefetchCurrent) return;
    const before = core.instructions;
    this.advance();
    // The fast path fetches only from readable pages, and never stores to those it fetches from.
    if (core.instructions !== before) core.prefetched = core.memory.view.getUint16(core.pc);
  }

  protected advance(): void {
    const { core } = this;
    while (core.states < core.limit) {
      const entry = this.prepare();
      if (entry === undefined || entry.op === Op.General || !this.interpret(entry, core.limit)) return;
    }
  }

  /** The entry for `pc`, decoded; undefined if it cannot be. */
  protected prepare(): Entry | undefined {
    const { memory, pc } = this.core;
    if (memory.code.isFull) memory.flushCode();
    const entry = memory.code.at(pc);
    return entry.op !== Op.Empty || this.predecoder.decode(entry, this.breakpoints.has(pc)) ? entry : undefined;
  }

  /** Runs one stretch, no further than the state `end`. False if it met an instruction for the general path. */
  protected interpret(entry: Entry, end: number): boolean {
    const { core } = this;
    const start = core.states;
    const budget = Math.min(Math.ceil(end - start), Fuel.MostStates) | 0;
    const { op } = this.fastPath(entry, budget);
    return core.states - start >= budget || op >= Op.Translated;
  }
}
