import type { Entry } from '../engine/code-cache';
import type { Core } from '../engine/core';
import { Fuel, Op } from '../engine/fast-path';
import { bitOperation, move, moveGroup, noteStack, transfer } from './accesses';
import { atMost, block, branch, branchTable, type Code, get, type Label, load, loop, set, sub, when } from './code';
import { LABEL_OF_AT, Stop } from './layout';
import { condition, operate } from './operations';
import { EXIT, Local, Path } from './path';
import { isAccess, isConditional, isTransfer, type Region } from './region';

/** Goes to `Local.Label` if that is in this region, and otherwise leaves with `Local.Pc`. */
const DISPATCH: Label = Symbol();
/** The start of the tree in progress. */
const AGAIN: Label = Symbol();
/** The RTS at `Local.Pc`. Its code is long, so a region has one copy. */
const RETURN: Label = Symbol();

/**
 * Writes the function for a region: `(label, fuel) => [pc, fuel]`. Its trees stand in the order of their addresses, each
 * after the end of a block, so that a branch forward or to its own root is direct. Others go through one jump table.
 */
export class Writer {
  /** The region's labels, which are numbered from `firstLabel` in this order. */
  readonly labels: readonly Entry[];
  private readonly indexOf: ReadonlyMap<number, number>;
  private readonly blocks: readonly Label[];
  private tree = 0;
  /** In the tree in progress, the most states that can pass before an instruction starts, and whether it is a loop. */
  private latestStart = 0;
  private loops = false;
  private anyReturn: Entry | undefined = undefined;

  constructor(
    private readonly core: Core,
    private readonly region: Region,
    private readonly firstLabel: number,
  ) {
    this.labels = [...region.labels].sort((a, b) => a.address - b.address);
    this.indexOf = new Map(this.labels.map(({ address }, index) => [address, index]));
    this.blocks = this.labels.map(() => Symbol());
  }

  write(): Code {
    let code = branchTable(sub(get(Local.Label), this.firstLabel), [...this.blocks, EXIT]);
    for (this.tree = 0; this.tree < this.labels.length; this.tree++) {
      code = [block(this.blocks[this.tree], code), this.writeTree(this.labels[this.tree])];
    }
    if (this.anyReturn) code = [block(RETURN, code), this.writeReturn(this.anyReturn)];
    return [block(EXIT, loop(DISPATCH, code)), get(Local.Pc), get(Local.Fuel)];
  }

  private writeTree(root: Entry): Code {
    const path = new Path(this.core.addressMask);
    path.begin(root.address);
    const stop = path.stop(Stop.Budget);
    this.latestStart = 0;
    this.loops = false;
    this.follow(path, root);
    const code = [when(atMost(-this.latestStart << Fuel.Shift, get(Local.Fuel)), stop), path.code];
    return this.loops ? loop(AGAIN, code) : code;
  }

  private writeReturn(entry: Entry): Code {
    const path = new Path(this.core.addressMask);
    path.begin(get(Local.Pc));
    const address = transfer(path, entry, false);
    path.cost = entry.cost;
    this.jump(path, address);
    return path.code;
  }

  /** Translates an instruction and all that is in line after it. */
  private follow(path: Path, entry: Entry): void {
    const { op } = entry;
    path.begin(entry.address);
    this.latestStart = Math.max(this.latestStart, path.cost >> Fuel.Shift);
    if (this.region.isGeneral(entry)) return void path.code.push(path.stop(Stop.General));
    if (op === Op.Return) {
      this.anyReturn = entry;
      return void path.code.push(path.settle(), set(Local.Pc, entry.address), branch(RETURN));
    }
    let address: Code | undefined;
    if (op <= Op.AddPointer) operate(path, entry);
    else if (isAccess(op)) move(path, entry);
    else if (op === Op.Bit) bitOperation(path, entry);
    else if (op === Op.PushGroup || op === Op.PopGroup) moveGroup(path, entry);
    else if (op === Op.NoteStack) noteStack(path);
    else if (isTransfer(op)) address = transfer(path, entry, this.core.lowestStack > 0);
    path.cost += entry.cost;
    if (address !== undefined) return this.jump(path, address);
    if (isConditional(op)) {
      const taken = path.fork();
      this.goOn(taken, entry.target);
      path.code.push(when(condition(path, op), taken.code));
    }
    this.goOn(path, entry.next);
  }

  private goOn(path: Path, entry: Entry): void {
    if (this.region.isInline(entry)) this.follow(path, entry);
    else this.jump(path, entry.address);
  }

  private jump(path: Path, address: Code): void {
    const { code } = path;
    code.push(path.settle());
    if (typeof address !== 'number') {
      code.push(set(Local.Pc, address), set(Local.Label, load(2, LABEL_OF_AT, address)), branch(DISPATCH));
      return;
    }
    const index = this.indexOf.get(address);
    if (index === undefined) code.push(set(Local.Pc, address), branch(EXIT));
    else if (index < this.tree) code.push(set(Local.Label, this.firstLabel + index), branch(DISPATCH));
    else code.push(branch(index === this.tree ? AGAIN : this.blocks[index]));
    this.loops ||= index === this.tree;
  }
}
