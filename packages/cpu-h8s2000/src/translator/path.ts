import { Word } from '../engine/layout';
import { add, type Formula, isAtom, leftShiftOf, Operator, or, select, shl, shr, type Term } from '../isa/formula';
import type { Machine, Part } from '../isa/machine';
import { ZERO } from '../isa/registers';
import { type Code, get, set } from './code';
import { loadWord, storeWord } from './layout';

/** The locals of a region's function. */
export const enum Local {
  Label,
  Fuel,
  Pc,
  /** The rest hold values. Each is set once, and is used again only when nothing refers to it. */
  Values,
}

/** How many locals the paths of one function have needed. */
export interface Frame {
  locals: number;
  /** The first that may hold a value. */
  readonly reserved: number;
}

/**
 * The code for one way through a tree, and what is known along it. At a label all state is in memory. From there on
 * registers stay in locals and flags are only formulas, so what is overwritten before the path ends is never stored.
 */
export class Path {
  code: Code[] = [];
  /** The fuel of the instructions so far, which is not yet added. */
  cost = 0;
  compared: Machine['compared'] = undefined;
  /** For each register that was last set in part, that part. */
  parts: (Part | undefined)[] = [];
  /** The CPU's words by number, as far as they are known. */
  private values: (Formula | undefined)[] = Array<undefined>(Word.LastRead + 1).fill(undefined);
  /** A bit for each word that memory does not hold yet. */
  private changed = 0;
  private busy: boolean[] = [];
  /** The locals that another path still needs. */
  private spared: readonly boolean[] = [];

  constructor(private readonly frame: Frame) {
    this.values[ZERO] = 0;
  }

  /** A path that knows the same, and has no code yet. */
  fork(): Path {
    const copy = new Path(this.frame);
    copy.cost = this.cost;
    copy.compared = this.compared;
    copy.parts = this.parts.slice();
    copy.values = this.values.slice();
    copy.changed = this.changed;
    return copy;
  }

  /** A path whose code follows this one's, and leaves all that this one knows, and `condition`, good for `join`. */
  beside(condition: Formula): Path {
    const other = this.fork();
    other.code = this.code;
    other.changed = 0;
    this.begin();
    this.claim(condition);
    other.spared = this.busy;
    return other;
  }

  /** Takes on what `other` knows, unless `condition` holds. */
  join(other: Path, condition: Formula): void {
    other.begin();
    this.busy = other.busy;
    if (this.compared !== other.compared) this.compared = undefined;
    other.values.forEach((theirs, number) => {
      const ours = this.values[number];
      if (theirs === ours) return;
      if (!(other.changed & (1 << number))) return void (this.values[number] = theirs);
      const [part, theirPart] = [this.parts[number], other.parts[number]];
      if (part && part.rest === theirPart?.rest && part.shift === theirPart.shift && part.pad === theirPart.pad) {
        const value = this.keep(select(condition, part.value, theirPart.value));
        this.parts[number] = { ...part, value };
        this.setWord(number, or(part.rest, shr(value, part.shift)));
      } else {
        this.parts[number] = undefined;
        this.setWord(number, select(condition, ours ?? loadWord(number), theirs!));
      }
    });
  }

  /** Starts an instruction. What is known now stays good all through it, so it can be refused at any point. */
  begin(): void {
    this.busy = this.spared.slice();
    for (const value of this.values) this.claim(value);
    for (const part of this.parts) {
      this.claim(part?.value);
      this.claim(part?.rest);
    }
    for (const value of this.compared ?? []) this.claim(value);
  }

  keep(value: Formula): Formula {
    if (isAtom(value)) return value;
    // The shift stays in view, since the next one may undo it.
    const shift = leftShiftOf(value);
    if (shift !== 0) return shl(this.keep((value as Term).inputs[0]), shift);
    let local = this.frame.reserved;
    while (this.busy[local]) local++;
    this.busy[local] = true;
    this.frame.locals = Math.max(this.frame.locals, local + 1);
    this.code.push(set(local, value));
    return get(local);
  }

  word(number: number): Formula {
    return (this.values[number] = this.keep(this.values[number] ?? loadWord(number)));
  }

  /** The formula is worked out only if something needs it. */
  setWord(number: number, value: Formula): void {
    if (value === this.values[number]) return;
    this.values[number] = value;
    this.changed |= 1 << number;
  }

  /** Code that brings memory and the fuel up to date, as they must be at a label. */
  settle(): Code {
    const code: Code[] = [];
    for (let number = 0; this.changed >> number !== 0; number++) {
      if (this.changed & (1 << number)) code.push(storeWord(number, this.values[number]!));
    }
    if (this.cost !== 0) code.push(set(Local.Fuel, add(get(Local.Fuel), this.cost)));
    return code;
  }

  private claim(value: Formula | undefined): void {
    if (typeof value !== 'object') return;
    if (value.opcode === Operator.Variable) this.busy[value.detail!] = true;
    else for (const input of value.inputs) this.claim(input);
  }
}
