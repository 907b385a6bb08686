import type { Entry } from './code-cache';
import { type Core, NO_WORD } from './core';
import { createFastPath, Fuel, Op } from './fast-path';
import { Predecoder } from './predecoder';

/** Runs as much as it can on the fast path, decoding code as it first meets it. */
export class Interpreter {
  breakpoints: ReadonlySet<number> = new Set();
  private readonly predecoder: Predecoder;
  private readonly fastPath: (first: Entry, budget: number) => void;

  constructor(private readonly core: Core) {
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
    const { memory } = core;
    if (!memory.isReadable(core.pc)) return;
    if (core.prefetched !== NO_WORD && core.prefetched !== memory.view.getUint16(core.pc)) return;
    const before = core.instructions;
    let stoppedEarly = false;
    while (core.states < core.limit) {
      if (memory.code.isFull) memory.flushCode();
      const entry = memory.code.at(core.pc);
      if (entry.op === Op.Empty) {
        if (!this.predecoder.decode(entry, this.breakpoints.has(core.pc))) break;
      } else if (stoppedEarly || entry.op === Op.General) break;
      const start = core.states;
      const budget = Math.min(Math.ceil(core.limit - start), Fuel.MostStates) | 0;
      this.fastPath(entry, budget);
      stoppedEarly = core.states - start < budget;
    }
    // The fast path fetches only from readable pages, and never stores to those it fetches from.
    if (core.instructions !== before) core.prefetched = memory.view.getUint16(core.pc);
  }
}
