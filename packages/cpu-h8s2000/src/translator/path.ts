import { ZERO } from '../engine/code-cache';
import { REGISTERS_AT } from '../engine/memory';
import { add, and, branch, type Code, get, type Label, load, or, set, shl, shr, store, when } from './code';
import { Flag, FLAGS_AT, Stop } from './layout';

/** The locals of a region's function. */
export const enum Local {
  Label,
  Fuel,
  Pc,
  /** Three that are good for one instruction. */
  Scratch,
  Registers = Scratch + 3,
  /** Sets of three, for operands and a result. Each lasts until no flag is worked out from it. */
  Banks = Registers + 8,
  Count = Banks + 3 * (Flag.Count + 1),
}

/** Leaves the region with `Local.Pc`. */
export const EXIT: Label = Symbol();

/**
 * The code for one way through a tree, and what is known along it. At a label all state is in memory. From there on
 * registers stay in locals and flags are only formulas, so what is overwritten before the path ends is never stored.
 */
export class Path {
  code: Code[] = [];
  /** The instruction being translated. */
  address: Code = 0;
  /** The fuel of those before it, which is not yet added. */
  cost = 0;
  /** The operands of the subtraction that N, Z, V and C all come from, if they do. */
  compared: readonly [Code, Code] | undefined = undefined;
  // Sets, with a bit for each register or flag.
  private loaded = 0;
  private changed = 0;
  private unsavedFlags = 0;
  private flags: (Code | undefined)[] = Array<undefined>(Flag.Count).fill(undefined);
  private bankOfFlag = Array<number>(Flag.Count).fill(-1);
  private bank = 0;
  private kept = 0;

  constructor(readonly addressMask: number) {}

  /** A path that knows the same, for the other side of a branch. */
  fork(): Path {
    const copy = Object.assign(new Path(this.addressMask), this);
    copy.code = [];
    copy.flags = this.flags.slice();
    copy.bankOfFlag = this.bankOfFlag.slice();
    return copy;
  }

  begin(address: Code): void {
    this.address = address;
    this.kept = this.bank = 0;
    while (this.bankOfFlag.includes(this.bank)) this.bank++;
  }

  /** Works a value out once, and keeps it for as long as this instruction's flags last. There is room for three. */
  keep(value: Code): Code {
    return this.hold(Local.Banks + 3 * this.bank + this.kept++, value);
  }

  /** The same for this instruction only. */
  scratch(index: 0 | 1 | 2, value: Code): Code {
    return this.hold(Local.Scratch + index, value);
  }

  /** ERn, as it is when the code that is returned runs. */
  register(number: number): Code {
    if (number === ZERO) return 0;
    if (!(this.loaded & (1 << number)))
      this.code.push(set(Local.Registers + number, load(4, REGISTERS_AT + 4 * number)));
    this.loaded |= 1 << number;
    return get(Local.Registers + number);
  }

  setRegister(number: number, value: Code): void {
    this.code.push(set(Local.Registers + number, value));
    this.loaded |= 1 << number;
    this.changed |= 1 << number;
  }

  /** A part of ERn, top-aligned. */
  part(number: number, shift: number, mask: number): Code {
    const shifted = shl(this.register(number), shift);
    return mask === -1 << shift ? shifted : and(shifted, mask);
  }

  /** `value` must have no bits outside `mask`. */
  setPart(number: number, shift: number, mask: number, value: Code): void {
    if (mask === -1) this.setRegister(number, value);
    else this.setRegister(number, or(and(this.register(number), ~(mask >>> shift)), shr(value, shift)));
  }

  flag(which: Flag): Code {
    return this.flags[which] ?? load(4, FLAGS_AT + 4 * which);
  }

  /** The formula may use only constants and what this instruction keeps. */
  setFlag(which: Flag, formula: Code): void {
    if (which !== Flag.H) this.compared = undefined;
    if (formula === this.flags[which] && typeof formula === 'number') return;
    this.flags[which] = formula;
    this.bankOfFlag[which] = typeof formula === 'number' ? -1 : this.bank;
    this.unsavedFlags |= 1 << which;
  }

  /** Sets N and Z by a top-aligned result, and V. */
  setResultFlags(result: Code, overflow: Code = 0): void {
    this.setFlag(Flag.N, result);
    this.setFlag(Flag.Z, result);
    this.setFlag(Flag.V, overflow);
  }

  /** Leaves this instruction to the general path if `condition` holds. It must not have changed anything yet. */
  refuseIf(condition: Code): void {
    this.code.push(when(condition, this.stop(Stop.General)));
  }

  stop(reason: Stop): Code {
    return [this.settle(), set(Local.Pc, add(this.address, reason)), branch(EXIT)];
  }

  /** Code that brings memory and the fuel up to date, as they must be at a label. */
  settle(): Code {
    return [this.stores(), this.cost === 0 ? [] : set(Local.Fuel, add(get(Local.Fuel), this.cost))];
  }

  private stores(): Code {
    const code: Code[] = [];
    for (let number = 0; this.changed >> number !== 0; number++) {
      if (this.changed & (1 << number)) code.push(store(4, REGISTERS_AT + 4 * number, get(Local.Registers + number)));
    }
    for (let which = 0; this.unsavedFlags >> which !== 0; which++) {
      if (this.unsavedFlags & (1 << which)) code.push(store(4, FLAGS_AT + 4 * which, this.flags[which]!));
    }
    return code;
  }

  private hold(local: number, value: Code): Code {
    if (typeof value === 'number') return value;
    this.code.push(set(local, value));
    return get(local);
  }
}
