import { type Entry, ZERO } from '../engine/code-cache';
import { Bit, Fuel, Op } from '../engine/fast-path';
import type { Core } from '../engine/core';

/** The time that an optimising compiler takes grows faster than the size of a function. */
const ENOUGH_INSTRUCTIONS = 300;
const MOST_INSTRUCTIONS = 2 * ENOUGH_INSTRUCTIONS;
/** A path from a label is cut after this many states, since it can run only if all of them fit before the limit. */
const LONGEST_PATH = 64;

/**
 * Instructions that are translated together: those that have run, can be reached from hot addresses, and are not
 * behind another region's label. They form trees. The root of each is a label, at which the region can be entered.
 */
export class Region {
  readonly entries = new Set<Entry>();
  readonly labels = new Set<Entry>();

  constructor(
    seeds: readonly Entry[],
    private readonly core: Core,
  ) {
    for (const seed of seeds) {
      // A routine is taken whole before those that it calls.
      const routines = [seed];
      for (let index = 0; index < routines.length && this.entries.size < ENOUGH_INSTRUCTIONS; index++) {
        this.explore(routines[index], routines);
      }
    }
    for (const label of this.labels) this.cut(label, 0);
  }

  /** Whether the general path is known to be needed, as it is for a register at an absolute address. */
  isGeneral({ op, s, d, k, mask }: Entry): boolean {
    const absolute = op === Op.Bit ? (mask & Bit.InMemory) !== 0 && d === ZERO : isAccess(op) && s === ZERO;
    return op === Op.General || (absolute && !this.core.memory.isReadable(k & this.core.addressMask));
  }

  /** Whether the instruction is translated in line, after the only one that leads to it. */
  isInline(entry: Entry): boolean {
    return this.entries.has(entry) && !this.labels.has(entry);
  }

  private explore(start: Entry, routines: Entry[]): void {
    const { entries, labels } = this;
    const queue = [{ entry: start, isLabel: true }];
    for (const { entry, isLabel } of queue) {
      const { op, next, target } = entry;
      const met = entries.has(entry);
      // A note must stay with its instruction, and stands for no address.
      if (!met && op !== Op.NoteStack && (op >= Op.Translated || entries.size >= MOST_INSTRUCTIONS)) continue;
      const general = this.isGeneral(entry);
      if ((met || isLabel) && !general) labels.add(entry);
      if (met) continue;
      entries.add(entry);
      if (op === Op.Call) routines.push(...(entry.s === ZERO ? [target] : entry.targets!));
      else if (op === Op.Jump) for (const seen of entry.targets!) queue.push({ entry: seen, isLabel: true });
      else if (isConditional(op)) queue.push({ entry: target, isLabel: false });
      if (general) queue.push({ entry: next.op === Op.NoteStack ? next.next : next, isLabel: true });
      else if (op !== Op.Jump && op !== Op.Return) queue.push({ entry: next, isLabel: op === Op.Call });
    }
  }

  private cut(entry: Entry, states: number): void {
    const { op, next, target } = entry;
    if (this.isGeneral(entry) || isTransfer(op)) return;
    const after = states + (entry.cost >> Fuel.Shift);
    for (const following of isConditional(op) ? [next, target] : [next]) {
      if (!this.isInline(following)) continue;
      if (after < LONGEST_PATH || this.isGeneral(following)) this.cut(following, after);
      else this.labels.add(following);
    }
  }
}

export const isConditional = (op: Op): boolean => op > Op.Go && op <= Op.IfLessOrEqual;
export const isTransfer = (op: Op): boolean => op >= Op.Jump && op <= Op.Return;
export const isAccess = (op: Op): boolean => op >= Op.Load8 && op <= Op.Store32;
