import type { Entry } from '../engine/code-cache';
import type { Core } from '../engine/core';
import { Fuel, Op } from '../engine/fast-path';
import { Interpreter } from '../engine/interpreter';
import type { IdleLoops } from '../idle/idle-loops';
import { CCR_AT, LOWEST_STACK_AT, PC_AT, Stop } from './layout';
import type { WasmMemory } from './module';
import { Translations } from './translations';

// Time is reckoned in interpreted instructions. Translating waits until as much has been spent as it would cost itself.
const FIRST_COST = 100_000;
const REGION_COST = 50_000;
const INSTRUCTION_COST = 400;
/** Leaving generated code, and coming back. */
const DETOUR_COST = 20;
/** An address that has cost less than one part in this many is not hot. */
const RAREST_SEED = 500;

// Stretches start short after the general path has run, so that an idle loop is noticed soon, and then grow.
const FIRST_STRETCH = 0x100;
const LONGEST_STRETCH = 0x7000;

/** Runs hot code as WebAssembly, and interprets the rest. It stops before the same instructions as the interpreter. */
export class Translator extends Interpreter {
  /** Scales the costs above. Tests lower it. */
  patience = 1;
  private spent = 0;
  private due = FIRST_COST;
  /** What has been spent from each address that lacks a label. */
  private readonly seeds = new Map<number, number>();
  private translations: Translations | undefined = undefined;
  private forbidden = false;
  private readonly words: Int32Array;

  constructor(
    core: Core,
    private readonly shared: WasmMemory,
    private readonly idle: IdleLoops,
  ) {
    super(core);
    this.words = new Int32Array(shared.buffer);
  }

  /** Whether the host lets code be generated. Asking tries it. */
  get works(): boolean {
    if (this.translations === undefined && !this.forbidden) {
      try {
        this.translations = new Translations(this.core, this.shared);
      } catch {
        this.forbidden = true;
      }
    }
    return !this.forbidden;
  }

  protected override advance(): void {
    const { core } = this;
    const first = core.instructions;
    let stretch = FIRST_STRETCH;
    let end = Math.min(core.limit, core.states + stretch);
    let wanted = false;
    for (;;) {
      const entry = this.prepare();
      if (entry === undefined || entry.op === Op.General) return;
      if (entry.op !== Op.Translated) {
        if (!this.explore(entry, end, wanted || (core.instructions === first && entry.copies === 0))) return;
        wanted = false;
      } else {
        const stop = this.runTranslated(Math.ceil(end - core.states));
        if (stop & Stop.General) return;
        wanted = stop === 0;
        if (stop & Stop.Budget && end < core.limit) end = core.states;
        else if (stop & Stop.Budget && core.states < end && !this.finish(end)) return;
      }
      if (core.states >= end) {
        core.prefetched = core.memory.view.getUint16(core.pc);
        if (core.states >= core.limit || this.idle.consider(stretch)) return;
        stretch = Math.min(4 * stretch, LONGEST_STRETCH);
        end = Math.min(core.limit, core.states + stretch);
      }
    }
  }

  /** Interprets, and translates if that has become worth while. `wanted` says that a label here would be of use. */
  private explore(entry: Entry, end: number, wanted: boolean): boolean {
    const { core, seeds } = this;
    const before = core.instructions;
    const goesOn = this.interpret(entry, end);
    if (core.instructions === before || this.forbidden || !(wanted || entry.copies === 0)) return goesOn;
    const cost = core.instructions - before + DETOUR_COST;
    if (wanted) seeds.set(entry.address, (seeds.get(entry.address) ?? 0) + cost);
    this.spent += cost;
    if (this.spent >= this.due * this.patience && this.works) this.translate(entry);
    return goesOn;
  }

  /** Grows a region from the addresses that cost most, or from `latest` if the time has gone elsewhere. */
  private translate(latest: Entry): void {
    const { code } = this.core.memory;
    const costly = [...this.seeds].filter(([, cost]) => cost >= this.spent / RAREST_SEED).sort((a, b) => b[1] - a[1]);
    const seeds = costly.map(([address]) => code.at(address));
    if (costly.reduce((sum, [, cost]) => sum + cost, 0) < this.spent / 2) seeds.push(latest);
    this.seeds.clear();
    this.spent = 0;
    try {
      this.due = REGION_COST + INSTRUCTION_COST * this.translations!.add(seeds);
    } catch (error) {
      // The host has no room for more code, or allows only small modules.
      if (!(error instanceof RangeError)) throw error;
      this.forbidden = true;
    }
  }

  /** Interprets from a label that is too near the limit for its tree. */
  private finish(end: number): boolean {
    const entry = this.core.memory.code.at(this.core.pc);
    entry.op = entry.hidden;
    const goesOn = this.interpret(entry, end);
    entry.op = Op.Translated;
    return goesOn;
  }

  private runTranslated(budget: number): number {
    const { core, words } = this;
    words[CCR_AT >> 2] = core.alu.ccr;
    words[LOWEST_STACK_AT >> 2] = core.lowestStack;
    const fuel = this.translations!.enter(core.pc, -budget << Fuel.Shift) as number;
    core.alu.ccr = words[CCR_AT >> 2];
    core.lowestStack = words[LOWEST_STACK_AT >> 2];
    core.states += budget + (fuel >> Fuel.Shift);
    core.instructions += fuel & 0xffff;
    core.pc = words[PC_AT >> 2] & 0xffffff;
    return words[PC_AT >> 2] & ~0xffffff;
  }
}
