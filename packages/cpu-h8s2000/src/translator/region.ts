import { type Entry, Status } from '../engine/code-cache';
import type { Core } from '../engine/core';
import { BLANK } from '../engine/layout';
import { statesOf } from '../isa/form';
import type { Formula } from '../isa/formula';

/** The time that an optimising compiler takes grows faster than the size of a function. */
const ENOUGH_INSTRUCTIONS = 300;
const MOST_INSTRUCTIONS = 2 * ENOUGH_INSTRUCTIONS;
/** A path from a label is cut after this many states, since it can run only if all of them fit before the limit. */
export const LONGEST_PATH = 64;

/** A place to which this many of a region's routines last returned is its home, of which this much is taken in. */
const LEAST_RETURNS = 3;
const HOME_INSTRUCTIONS = 24;
/** Up to this many instructions cost less to work out in vain than a branch that the host cannot foresee. */
const LONGEST_SKIP = 3;

/**
 * Instructions that are translated together: those that have run, can be reached from hot addresses, and are not
 * behind another region's label. They form trees. The root of each is a label, at which the region can be entered.
 */
export class Region {
  readonly entries = new Set<Entry>();
  readonly labels = new Set<Entry>();
  /**
   * The code to which most of its routines return, such as a loop that calls tasks from a table, in the order found.
   * If another region has that code, this one has a copy, so that it need not be left between one call and the next.
   */
  readonly home: Entry[] = [];
  /** Those copies. Their labels are for the region's own use. */
  readonly guests = new Set<Entry>();
  /** What the interpreter has spent on its trees that did not fit, and whether it has stepwise code for those. */
  tailCost = 0;
  hasSteps = false;
  /** The entries but for those that are only in a skip. */
  private readonly reached = new Set<Entry>();
  private readonly skips = new Map<Entry, Entry[] | undefined>();

  constructor(
    seeds: readonly Entry[],
    private readonly core: Core,
  ) {
    for (const seed of seeds) {
      // A routine is taken whole before those that it calls.
      const routines = [seed];
      for (let index = 0; index < routines.length && this.reached.size < ENOUGH_INSTRUCTIONS; index++) {
        this.explore(routines[index], routines);
      }
    }
    this.takeHome();
    for (const label of this.labels) this.cut(label, 0);
    for (const entry of this.reached) for (const each of [entry, ...(this.skipOf(entry) ?? [])]) this.entries.add(each);
  }

  /**
   * The few instructions, all on registers alone, that a conditional branch passes over. They are translated with the
   * branch, as a choice between values, and the tree goes on at its target.
   */
  skipOf(entry: Entry): readonly Entry[] | undefined {
    if (entry.instruction!.form.condition <= 1) return undefined;
    if (!this.skips.has(entry)) this.skips.set(entry, this.core.memory.timed ? undefined : findSkip(entry));
    return this.skips.get(entry);
  }

  /** The instruction at `address`, if it is translated in line after `from`, which is the only one that leads to it. */
  inlineAfter(from: Entry, address: Formula): Entry | undefined {
    return this.successors(from).find((entry) => entry.address === address && this.isInline(entry));
  }

  private isInline(entry: Entry): boolean {
    return this.reached.has(entry) && !this.labels.has(entry);
  }

  /** Where an instruction itself says that it may go on, calls apart. */
  private successors(entry: Entry): Entry[] {
    const { instruction, next } = entry;
    const { form, target } = instruction!;
    if (!form.steps.includes('target') || (form.operation === 'bcc' && form.condition === 1)) return [next];
    if (target === undefined || form.operation === 'jsr') return [];
    const { memory, addressMask } = this.core;
    const taken = memory.code.at(target & (addressMask - 1));
    return form.jumps || this.skipOf(entry) ? [taken] : [taken, next];
  }

  private explore(start: Entry, routines: Entry[]): void {
    const { reached, labels } = this;
    const queue = [{ entry: start, isLabel: true }];
    for (const { entry, isLabel } of queue) {
      const met = reached.has(entry);
      if (!met && (entry.status !== Status.Ready || isBlank(entry) || reached.size >= MOST_INSTRUCTIONS)) continue;
      if (met || isLabel) labels.add(entry);
      if (met) continue;
      reached.add(entry);
      const { operation } = entry.instruction!.form;
      const seen = entry.targets ?? [];
      if (operation === 'jsr') routines.push(...seen);
      else for (const target of seen) queue.push({ entry: target, isLabel: true });
      if (operation === 'jsr' || operation === 'trapa') queue.push({ entry: entry.next, isLabel: true });
      for (const next of this.successors(entry)) queue.push({ entry: next, isLabel: endsTree(entry) });
    }
  }

  private takeHome(): void {
    const { reached, labels, home, guests } = this;
    const start = this.commonestReturn();
    const queue = start ? [{ entry: start, isLabel: true }] : [];
    for (const { entry, isLabel } of queue) {
      const isNew = !reached.has(entry);
      if (isNew && (entry.status > Status.Label || isBlank(entry) || home.length === HOME_INSTRUCTIONS)) continue;
      // Once there are copies, an instruction that is met again may have a second way in.
      if (isLabel || (!isNew && guests.size > 0)) labels.add(entry);
      if (home.includes(entry) || home.length === HOME_INSTRUCTIONS) continue;
      home.push(entry);
      if (isNew) guests.add(entry);
      reached.add(entry);
      for (const next of this.successors(entry))
        queue.push({ entry: next, isLabel: endsTree(entry) || (!guests.has(entry) && !reached.has(next)) });
    }
  }

  private commonestReturn(): Entry | undefined {
    const counts = new Map<Entry, number>();
    for (const { instruction, target } of this.reached)
      if (instruction!.form.operation === 'rts') counts.set(target, (counts.get(target) ?? 0) + 1);
    const [target, count] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
    return count >= LEAST_RETURNS ? target : undefined;
  }

  private cut(entry: Entry, states: number): void {
    let after = states;
    for (const { instruction } of [entry, ...(this.skipOf(entry) ?? [])])
      after += statesOf(instruction!.form, this.core.mode);
    for (const next of this.successors(entry)) {
      if (!this.isInline(next)) continue;
      if (after < LONGEST_PATH) this.cut(next, after);
      else this.labels.add(next);
    }
  }
}

function findSkip(branch: Entry): Entry[] | undefined {
  const skip: Entry[] = [];
  if (branch.inline === 0) return undefined;
  for (let entry = branch.next; entry.address !== branch.instruction!.target; entry = entry.next) {
    const isPlain = entry.status <= Status.Label && entry.inline !== 0 && entry.instruction!.form.operation !== 'bcc';
    if (!isPlain || skip.push(entry) > LONGEST_SKIP) return undefined;
  }
  return skip;
}

const isBlank = ({ instruction }: Entry): boolean => instruction!.words[0] === BLANK;

/** After a detour or a change of the masks, the budget must be checked again. */
const endsTree = ({ detours, instruction }: Entry): boolean => detours || instruction!.form.destination.kind === 'ccr';
