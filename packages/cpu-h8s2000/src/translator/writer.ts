import { type Entry, Status } from '../engine/code-cache';
import type { Core } from '../engine/core';
import { COUNTS_AT, Word } from '../engine/layout';
import { add, atMost, equal, type Formula, select, sub } from '../isa/formula';
import {
  block,
  branch,
  branchIf,
  branchTable,
  callHost,
  type Code,
  get,
  increment,
  type Label,
  load,
  loop,
  set,
  when,
} from './code';
import { Emitter, type Ending, REFUSED } from './emitter';
import { Fuel, LABEL_OF_AT, loadWord, Stop } from './layout';
import type { Leases } from './leases';
import type { Source } from './module';
import { type Frame, Local, Path } from './path';
import { LONGEST_PATH, type Region } from './region';

/** Leaves the region with `Local.Pc`. */
const EXIT: Label = Symbol();
/** Goes to `Local.Label` if that is in this region, and otherwise leaves with `Local.Pc`. */
const DISPATCH: Label = Symbol();
/** The start of the tree in progress. */
const AGAIN: Label = Symbol();
/** The end of an instruction that was not refused. */
const DONE: Label = Symbol();
/** The RTS at `Local.Pc`. Its code is long, so a region has one copy. */
const RETURN: Label = Symbol();

/**
 * Writes the function for a region: `(label, fuel) => [pc, fuel]`. Its trees stand in the order of their addresses, each
 * after the end of a block, so that a branch forward or to its own root is direct. Others go through one jump table.
 *
 * Given `steps`, it writes stepwise code for those instructions instead. Each is then a tree of its own, which is slower,
 * but can start and stop anywhere.
 */
export class Writer {
  /** The region's labels, which are numbered from `firstLabel` in this order. */
  readonly labels: readonly Entry[];
  private readonly frame: Frame = { locals: Local.Values, reserved: Local.Values };
  private readonly indexOf: ReadonlyMap<number, number>;
  private readonly blocks: readonly Label[];
  /** The trees of the region's home come last, after the RTS, so that a return there is a branch forward. */
  private readonly firstAtHome: number;
  private readonly stepwise: boolean;
  private tree = 0;
  /** In the tree in progress, the most states that can pass before an instruction starts, and whether it is a loop. */
  private latestStart = 0;
  private loops = false;
  private anyReturn: Entry | undefined = undefined;
  private inReturn = false;

  constructor(
    private readonly core: Core,
    private readonly leases: Leases,
    private readonly region: Region,
    private readonly firstLabel: number,
    steps?: readonly Entry[],
  ) {
    const stepwise = (this.stepwise = steps !== undefined);
    const home = stepwise ? [] : region.home.filter((entry) => region.labels.has(entry));
    const others = [...(steps ?? region.labels)].filter((entry) => !home.includes(entry));
    this.labels = [...others.sort((a, b) => a.address - b.address), ...home];
    this.firstAtHome = others.length;
    this.indexOf = new Map(this.labels.map(({ address }, index) => [address, index]));
    this.blocks = this.labels.map(() => Symbol());
  }

  write(): Source {
    let code = branchTable(sub(get(Local.Label), this.firstLabel), [...this.blocks, EXIT]);
    for (this.tree = 0; this.tree <= this.labels.length; this.tree++) {
      if (this.tree === this.firstAtHome && this.anyReturn) {
        const path = new Path(this.frame);
        this.inReturn = true;
        this.translate(path, this.anyReturn, get(Local.Pc));
        this.inReturn = false;
        code = [block(RETURN, code), path.code];
      }
      if (this.tree < this.labels.length)
        code = [block(this.blocks[this.tree], code), this.writeTree(this.labels[this.tree])];
    }
    return { body: [block(EXIT, loop(DISPATCH, code)), get(Local.Pc), get(Local.Fuel)], locals: this.frame.locals };
  }

  private writeTree(root: Entry): Code {
    const path = new Path(this.frame);
    this.latestStart = 0;
    this.loops = false;
    this.follow(path, root);
    // The tree's first bus cycle may have idle states before it.
    if (!this.stepwise) this.latestStart += Math.max(this.core.memory.betweenAreas, this.core.memory.beforeWrite);
    const check = when(atMost(-this.latestStart << Fuel.Shift, get(Local.Fuel)), stop(root.address, Stop.Budget));
    return this.loops ? loop(AGAIN, [check, path.code]) : [check, path.code];
  }

  /** Translates an instruction and all that is in line after it. */
  private follow(path: Path, entry: Entry): void {
    this.latestStart = Math.max(this.latestStart, path.cost >> Fuel.Shift);
    if (
      entry.instruction!.form.operation !== 'rts' ||
      entry.detours ||
      this.tree >= this.firstAtHome ||
      this.core.memory.timed ||
      this.core.counts.users > 0
    )
      return this.translate(path, entry, entry.address);
    this.anyReturn = entry;
    path.code.push(path.settle(), set(Local.Pc, entry.address), branch(RETURN));
  }

  private translate(path: Path, entry: Entry, address: Formula, leases: Leases | null = this.leases): void {
    const { code } = path;
    const before = path.fork();
    const start = code.length;
    const emitter = new Emitter(this.core, path, entry, entry.instruction!.form, leases ?? undefined);
    const ending = emitter.emit();
    // A lease holds only before the limit, so all of the instruction must fit.
    if (emitter.leased && this.stepwise) emitter.refuseIf(atMost(loadWord(Word.Limit), emitter.time));
    else if (emitter.leased) this.latestStart = Math.max(this.latestStart, (path.cost + ending.fuel) >> Fuel.Shift);
    if (emitter.refuses !== 'never') {
      const body = code.splice(start);
      if (emitter.refuses === 'always') return void code.push(this.detour(before, entry));
      code.push(block(DONE, [block(REFUSED, [body, branch(DONE)]), this.refusal(before, entry, address, emitter)]));
    }
    code.push(emitter.stores);
    const skip = this.stepwise ? undefined : this.region.skipOf(entry);
    if (skip) return this.goOn(path, entry, this.passOver(path, skip, emitter, ending));
    if (emitter.taken) {
      const taken = path.fork();
      taken.code.push(this.count(entry, 1));
      this.goOn(taken, entry, emitter.taken);
      code.push(when(emitter.taken.condition, taken.code));
    }
    // A condition may be known already, and then its way is the only one.
    code.push(this.count(entry, emitter.branches ? 1 : 0));
    this.goOn(path, entry, ending);
  }

  /** Works out what a branch may skip, keeps the results if it does not, and gives the ending that both ways share. */
  private passOver(path: Path, skip: readonly Entry[], { taken, branches }: Emitter, ending: Ending): Ending {
    const condition = path.keep(taken?.condition ?? Number(branches));
    const through = path.beside(condition);
    let { next, fuel } = ending;
    for (const entry of branches ? [] : skip) {
      this.latestStart = Math.max(this.latestStart, (path.cost + fuel) >> Fuel.Shift);
      fuel += new Emitter(this.core, through, entry, entry.instruction!.form).emit().fuel;
      next = entry.following;
    }
    path.join(through, condition);
    // The path counts the most states and the fewest instructions, so that no correction borrows from the other count.
    const extra = fuel - (taken?.fuel ?? fuel);
    const instructions = extra & Fuel.Instructions;
    if (taken)
      path.code.push(set(Local.Fuel, add(get(Local.Fuel), select(condition, instructions - extra, instructions))));
    return { ...ending, next, fuel: fuel - instructions };
  }

  /** What to do in place of an instruction that has been refused. */
  private refusal(before: Path, entry: Entry, address: Formula, { guesses }: Emitter): Code {
    if (guesses) {
      // The pointer may lead to memory this time.
      this.translate(before, entry, address, null);
      return before.code;
    }
    if (entry.detours || entry.instruction!.form.operation === 'rte') return this.detour(before, entry);
    return [before.settle(), stop(address, Stop.Refused)];
  }

  private count(entry: Entry, taken: 0 | 1): Code {
    const { counts } = this.core;
    return counts.users > 0 ? increment(COUNTS_AT + 8 * (counts.counterAt(entry.address) + taken)) : [];
  }

  /** Has the interpreter run an instruction. If anything must be looked at after it, that leaves no fuel to go on with. */
  private detour(before: Path, entry: Entry): Code {
    const after = new Path(this.frame);
    after.code.push(before.settle(), set(Local.Fuel, callHost(entry.address, get(Local.Fuel))));
    if (entry.instruction!.form.steps.includes('target')) this.jumpIndirectly(after, after.keep(loadWord(Word.Pc)));
    else this.jump(after, entry.following);
    return after.code;
  }

  private goOn(path: Path, from: Entry, { next, label, fuel, lastRead }: Ending): void {
    path.cost += fuel;
    if (this.core.memory.timed) path.setWord(Word.LastRead, lastRead);
    const entry = this.stepwise ? undefined : this.region.inlineAfter(from, next);
    if (entry) this.follow(path, entry);
    else if (typeof next === 'number') this.jump(path, next);
    else this.jumpIndirectly(path, next, label);
  }

  private jumpIndirectly(path: Path, address: Formula, label: Formula = load(2, LABEL_OF_AT, address)): void {
    const { code } = path;
    const home: Entry | undefined = this.labels[this.firstAtHome];
    code.push(path.settle());
    if (this.inReturn && home) code.push(branchIf(equal(address, home.address), this.blocks[this.firstAtHome]));
    code.push(set(Local.Pc, address), set(Local.Label, label), branch(DISPATCH));
  }

  private jump(path: Path, address: number): void {
    const { code } = path;
    code.push(path.settle());
    const index = this.indexOf.get(address);
    const leave = [set(Local.Pc, address), branch(EXIT)];
    if (this.stepwise && index !== undefined && this.labels[index].status === Status.Label)
      code.push(when(atMost(get(Local.Fuel), -LONGEST_PATH << Fuel.Shift), leave));
    if (index === undefined) code.push(leave);
    else if (index < this.tree) code.push(set(Local.Label, this.firstLabel + index), branch(DISPATCH));
    else code.push(branch(index === this.tree ? AGAIN : this.blocks[index]));
    this.loops ||= index === this.tree;
  }
}

function stop(address: Formula, reason: Stop): Code {
  return [set(Local.Pc, add(address, reason)), branch(EXIT)];
}
