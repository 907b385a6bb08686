import { type Entry, Status } from '../engine/code-cache';
import type { Core } from '../engine/core';
import { Interpreter } from '../engine/interpreter';
import { Quiet, Word } from '../engine/layout';
import type { IdleLoops } from '../idle/idle-loops';
import { JournalReader } from './journal';
import { Fuel, JOURNAL_AT, Stop } from './layout';
import { Leases } from './leases';
import { Loans } from './loans';
import type { WasmMemory } from './module';
import { Translations } from './translations';

// Time is reckoned in interpreted instructions. Translating waits until as much has been spent as it would cost itself.
const FIRST_COST = 100_000;
const REGION_COST = 50_000;
const INSTRUCTION_COST = 400;
/** Stepwise code is simpler, and also serves the return from an interrupt and lets timers lend theirs. */
const STEPS_COST = 1000;
const STEP_COST = 5;
/** Leaving generated code, and coming back. */
const EXIT_COST = 20;
/** An access to a register, which a lease may save. */
const ACCESS_COST = 150;
/** An interrupt that comes from the controller, beyond one that is on loan. */
const INTERRUPT_COST = 1500;
/** An address that has cost less than one part in this many is not hot. */
const RAREST_SEED = 500;

/** Runs hot code as WebAssembly, and interprets the rest. */
export class Translator extends Interpreter {
  /** Scales the costs above. Tests lower it. */
  patience = 1;
  private spent = 0;
  private due = FIRST_COST;
  /** What has been spent from each address that lacks a label. */
  private readonly seeds = new Map<number, number>();
  private translations: Translations | undefined = undefined;
  private readonly leases: Leases;
  private readonly loans: Loans;
  private readonly journal: JournalReader;
  /** Whether the last interrupt could have been on loan, and no code has been blamed for it yet. */
  private missedLoan = false;
  private lastDetour = -1;
  private forbidden = false;
  /** The tick at which generated code last started or went on. */
  private startedAt = 0;

  constructor(
    core: Core,
    private readonly shared: WasmMemory,
    private readonly idle: IdleLoops,
  ) {
    super(core);
    this.loans = new Loans(core, shared.buffer, core.interrupts);
    this.leases = new Leases(core, shared.buffer, this.loans);
    this.journal = new JournalReader(core, shared.buffer);
  }

  /** Whether the host lets code be generated. Asking tries it. */
  get works(): boolean {
    if (this.translations === undefined && !this.forbidden) {
      try {
        this.translations = new Translations(this.core, this.shared, this.leases, (address, fuel) =>
          this.detour(address, fuel),
        );
      } catch {
        this.forbidden = true;
      }
    }
    return !this.forbidden;
  }

  override run(): boolean {
    const { core, idle } = this;
    const start = core.ticks;
    core.end = idle.nextChance();
    const goesOn = this.advance();
    idle.pass(Math.max(0, core.ticks - start));
    return goesOn;
  }

  override noteInterrupt(vector: number): void {
    this.missedLoan = this.loans.noteInterrupt(vector);
  }

  private advance(): boolean {
    const { core } = this;
    let entry = this.prepare();
    // A run may start anywhere, and a label in the middle of a tree would only cut it short. A handler deserves one.
    let wanted = entry !== undefined && entry.address === core.handler;
    for (; entry !== undefined && entry.status !== Status.Breakpoint; entry = this.prepare()) {
      if (entry.status === Status.Ready && (entry.copies === 0 || !this.translations!.hasStepAt(entry.address))) {
        if (this.mayInterpret()) this.explore(entry, wanted);
        wanted = false;
      } else {
        const fuel = this.runTranslated();
        const stop = core.words[Word.Pc] & (Stop.Refused | Stop.Budget);
        const isChance = stop === Stop.Budget && core.words[Word.EmptyAt] === core.end && core.end < core.lastTick;
        if (core.ticks >= core.end || isChance) return true;
        const next = core.memory.code.at(core.pc);
        if (stop === Stop.Budget) this.interpretTail(next);
        else if (stop === Stop.Refused && this.mayInterpret()) this.interpret(next, Status.Ready);
        // An interrupt, too, returns into the middle of a tree.
        wanted = stop === 0 && ((fuel & Fuel.Instructions) !== 0 || next.copies === 0);
      }
      if (core.ticks >= core.end) return true;
    }
    return false;
  }

  /** The interpreter knows nothing of loans, so it must stop before one needs a look. */
  private mayInterpret(): boolean {
    const { core, loans } = this;
    const isClear = core.mayInterpret();
    loans.interpreting = true;
    if (core.words[Word.Due] < core.end) core.end = core.words[Word.Due];
    return isClear || core.ticks < core.end;
  }

  /** Runs a tree that may not fit, up to the limit. Once that has cost enough, its region gets stepwise code. */
  private interpretTail(root: Entry): void {
    const { core } = this;
    const region = this.translations!.regionAt(root.address);
    const before = core.executed;
    core.portAccesses = 0;
    if (this.mayInterpret()) this.interpret(root, Status.Label);
    if (region === undefined || region.hasSteps) return;
    region.tailCost += this.costSince(before);
    const isWorthIt = region.tailCost >= (STEPS_COST + STEP_COST * region.entries.size) * this.patience;
    // The tail may have changed the code.
    if (isWorthIt && region === this.translations!.regionAt(root.address))
      this.generate(() => {
        this.translations!.addSteps(region);
        this.loans.stopWaiting();
      });
  }

  /** Interprets, and translates if that has become worth while. `wanted` says that a label here would be of use. */
  private explore(entry: Entry, wanted: boolean): void {
    const { core, seeds } = this;
    const before = core.executed;
    core.portAccesses = 0;
    this.interpret(entry, Status.Ready);
    if (this.forbidden || !(wanted || entry.copies === 0)) return;
    const cost = this.costSince(before);
    if (wanted) seeds.set(entry.address, (seeds.get(entry.address) ?? 0) + cost);
    this.spent += cost;
    if (this.spent >= this.due * this.patience && this.works) this.translate(entry);
  }

  /** What the interpreter has cost since it had completed so many instructions. */
  private costSince(executed: number): number {
    const { core, missedLoan } = this;
    this.missedLoan = false;
    const extra = ACCESS_COST * core.portAccesses + (missedLoan ? INTERRUPT_COST : 0);
    return Math.max(0, core.executed - executed) + EXIT_COST + extra;
  }

  /** Grows a region from the addresses that cost most, or from `latest` if the time has gone elsewhere. */
  private translate(latest: Entry): void {
    const { code } = this.core.memory;
    const costly = [...this.seeds].filter(([, cost]) => cost >= this.spent / RAREST_SEED).sort((a, b) => b[1] - a[1]);
    const seeds = costly.map(([address]) => code.at(address));
    if (costly.reduce((sum, [, cost]) => sum + cost, 0) < this.spent / 2) seeds.push(code.at(latest.address));
    this.seeds.clear();
    this.spent = 0;
    this.generate(() => (this.due = REGION_COST + INSTRUCTION_COST * this.translations!.add(seeds)));
  }

  private generate(action: () => void): void {
    if (this.forbidden) return;
    try {
      action();
    } catch (error) {
      // The host has no room for more code, or allows only small modules.
      if (!(error instanceof RangeError)) throw error;
      this.forbidden = true;
    }
  }

  /** Gives the fuel that is left, which counts the instructions since the last detour. */
  private runTranslated(): number {
    const { core, loans } = this;
    loans.interpreting = false;
    if (loans.wanted) this.borrow();
    this.journal.open();
    const fuel = this.translations!.enter(core.pc, this.refuel()) as number;
    this.account(core.words[Word.Pc] & Stop.Address, fuel);
    // Generated code fetches only from pages of code, and never stores to them.
    if (core.ticks !== this.startedAt) core.prefetched = core.memory.view.getUint16(core.pc);
    return fuel;
  }

  /** Called by generated code to run one instruction, such as an access to a register. */
  private detour(address: number, fuel: number): number {
    const { core } = this;
    this.account(address, fuel);
    const entry = core.memory.code.at(address);
    core.words[Word.Pc] = this.execute(entry).address;
    if (this.loans.wanted) this.borrow();
    if (entry.slot >= 0) this.leases.renew(entry.slot, entry.writes, address === this.lastDetour);
    this.lastDetour = address;
    return this.refuel();
  }

  /** The entry sequence in generated code knows of no external area. */
  private borrow(): void {
    const { core } = this;
    if (core.ticks >= core.end || core.memory.timed || !core.isQuiet() || !(core.words[Word.Quiet] & Quiet.Return))
      return;
    this.generate(this.prepareAttendant);
    if (!this.forbidden && this.loans.borrow()) this.leases.retryTimers();
  }

  private readonly prepareAttendant = (): void => this.translations!.prepareAttendant();

  private refuel(): number {
    const { core } = this;
    const { ticks, words } = core;
    const end = core.end > ticks ? core.end : ticks;
    const due = words[Word.Attention] !== 0 || words[Word.Due] < ticks ? ticks : words[Word.Due];
    const emptyAt = due < end ? due : end;
    if (core.memory.timed) words[Word.LastRead] = core.lastRead;
    words[Word.EmptyAt] = emptyAt;
    words[Word.End] = end;
    words[Word.Limit] = core.lastTick;
    words[Word.HeldAt] = core.held ? ticks : -1;
    this.startedAt = ticks;
    return (ticks - emptyAt) << Fuel.Shift;
  }

  /** Brings the CPU's counts up to where generated code is. */
  private account(pc: number, fuel: number): void {
    const { core } = this;
    const { words } = core;
    const ticks = words[Word.EmptyAt] + (fuel >> Fuel.Shift);
    core.pc = pc;
    core.ticks = ticks;
    core.executed += fuel & Fuel.Instructions;
    core.held = words[Word.HeldAt] === ticks;
    if (ticks !== this.startedAt) this.loans.reached = ticks < words[Word.End] ? ticks : words[Word.End] - 1;
    if (core.memory.timed) core.lastRead = words[Word.LastRead];
    if (words[Word.Posted] !== 0 || this.leases.brief !== undefined) this.leases.settle();
    if (words[Word.Journal] > JOURNAL_AT) this.journal.deliver();
  }
}
