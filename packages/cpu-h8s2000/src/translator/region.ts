import { type Entry, Status } from '../engine/code-cache';
import type { Core } from '../engine/core';
import { statesOf } from '../isa/form';
import type { Formula } from '../isa/formula';

/** The time that an optimising compiler takes grows faster than the size of a function. */
const ENOUGH_INSTRUCTIONS = 300;
const MOST_INSTRUCTIONS = 2 * ENOUGH_INSTRUCTIONS;
/** A path from a label is cut after this many states, since it can run only if all of them fit before the limit. */
export const LONGEST_PATH = 64;

/**
 * Instructions that are translated together: those that have run, can be reached from hot addresses, and are not
 * behind another region's label. They form trees. The root of each is a label, at which the region can be entered.
 */
export class Region {
  readonly entries = new Set<Entry>();
  readonly labels = new Set<Entry>();
  /** What the interpreter has spent on its trees that did not fit, and whether it has stepwise code for those. */
  tailCost = 0;
  hasSteps = false;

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

  /** The instruction at `address`, if it is translated in line after `from`, which is the only one that leads to it. */
  inlineAfter(from: Entry, address: Formula): Entry | undefined {
    return this.successors(from).find((entry) => entry.address === address && this.isInline(entry));
  }

  private isInline(entry: Entry): boolean {
    return this.entries.has(entry) && !this.labels.has(entry);
  }

  /** Where an instruction itself says that it may go on, calls apart. */
  private successors({ instruction, next }: Entry): Entry[] {
    const { form, target } = instruction!;
    if (!form.steps.includes('target') || (form.operation === 'bcc' && form.condition === 1)) return [next];
    if (target === undefined || form.operation === 'jsr') return [];
    const { memory, addressMask } = this.core;
    const taken = memory.code.at(target & (addressMask - 1));
    return form.jumps ? [taken] : [taken, next];
  }

  private explore(start: Entry, routines: Entry[]): void {
    const { entries, labels } = this;
    const queue = [{ entry: start, isLabel: true }];
    for (const { entry, isLabel } of queue) {
      const met = entries.has(entry);
      if (!met && (entry.status !== Status.Ready || entries.size >= MOST_INSTRUCTIONS)) continue;
      if (met || isLabel) labels.add(entry);
      if (met) continue;
      entries.add(entry);
      const { operation, destination } = entry.instruction!.form;
      const seen = entry.targets ?? [];
      if (operation === 'jsr') routines.push(...seen);
      else for (const target of seen) queue.push({ entry: target, isLabel: true });
      if (operation === 'jsr' || operation === 'trapa') queue.push({ entry: entry.next, isLabel: true });
      // After a detour or a change of the masks, the budget must be checked again.
      const endsTree = entry.detours || destination.kind === 'ccr';
      for (const next of this.successors(entry)) queue.push({ entry: next, isLabel: endsTree });
    }
  }

  private cut(entry: Entry, states: number): void {
    const after = states + statesOf(entry.instruction!.form, this.core.mode);
    for (const next of this.successors(entry)) {
      if (!this.isInline(next)) continue;
      if (after < LONGEST_PATH) this.cut(next, after);
      else this.labels.add(next);
    }
  }
}
