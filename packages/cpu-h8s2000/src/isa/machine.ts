import type { CPU_HAZARDS } from '../hazards';
import type { Formula } from './formula';

/** The parts of CCR. Each is kept in a word as it fell out of an operation, which is cheaper than packing it. */
export const enum Flag {
  N, // the sign
  Z, // set if the word is 0
  V, // the sign
  C, // 0 or 1
  H, // bit 28
  Rest, // I, UI and U, in their places
  Count,
}

/**
 * The numbers in an instruction. They are constants for the translator, which writes code for one instruction, and
 * variables for the interpreter, where many instructions share one handler.
 */
export interface Operands<Value = Formula> {
  /** The ERn that holds the source, and the left shift that brings the source's top bit to bit 31. */
  readonly s: Value;
  readonly sShift: Value;
  /** The same for the destination. For LDM, as `s` for STM, it is the first register of the group. */
  readonly d: Value;
  readonly dShift: Value;
  /** 32 less the width of an operation on registers. */
  readonly pad: Value;
  /** Immediate data, a count of shifts, a bit number or a vector. */
  readonly immediate: Value;
  /** The effective address is the register `a`, which is `ZERO` if there is none, plus `offset`. */
  readonly a: Value;
  readonly offset: Value;
  /** Where the program goes on if nothing diverts it, which is also the return address. */
  readonly following: Value;
}

/** The methods of `Core` that a meaning may call, for what is more than data and bus cycles. */
export type Service =
  'accept' | 'checkVector' | 'enter' | 'popExr' | 'leave' | 'sleep' | 'copy' | 'readExr' | 'writeExr';

export type HazardCode = keyof typeof CPU_HAZARDS;

/** A byte or word of a register, as `Operands` names it: its `value`, top-aligned, and the `rest` of the register. */
export type Part = Readonly<Record<'shift' | 'pad' | 'value' | 'rest', Formula>>;

/**
 * What a meaning acts on. An engine implements it by writing code that does each thing, in order.
 *
 * Data is top-aligned: a byte stands in bits 31 to 24 and a word in bits 31 to 16, with zeros below. So for all three
 * sizes N is the sign, C the carry out of bit 31 and H the carry out of bit 27, and one rule serves them all.
 */
export interface Machine {
  readonly advanced: boolean;
  readonly addressMask: Formula;
  /** The operands of the subtraction that N, Z, V and C all come from, if that is known. `setFlag` forgets them. */
  compared: readonly [Formula, Formula] | undefined;

  /** Works a formula out once, for use in several places. */
  keep(value: Formula): Formula;
  register(number: Formula): Formula;
  /** `part` is given if no more than that has changed. */
  setRegister(number: Formula, value: Formula, part?: Part): void;
  /** The `part` with which the register was last set, for a machine that remembers it. */
  lastPart?(number: Formula): Part | undefined;
  flag(which: Flag): Formula;
  setFlag(which: Flag, value: Formula): void;
  /** An instruction has written CCR, and has set the mask bits in `raised`. */
  changeMasks(raised: Formula): void;

  /** One internal state. */
  idle(): void;
  /** Prefetches the instruction that follows. */
  fetchNext(): void;
  /** Prefetches the instruction at `address`, which becomes the next. If `checked`, a blank word there is reported. */
  jump(address: Formula, checked: boolean): void;
  /** Fetches a word and drops it. */
  discard(address: Formula): void;
  /** Says that the next reads, or writes, lie within these bytes. */
  reach(address: Formula, bytes: number, write: boolean): void;
  read(address: Formula, bytes: number): Formula;
  write(address: Formula, bytes: number, value: Formula): void;

  /** The last thing that a conditional branch does. The two ways may only fetch, and check where they go. */
  branch(condition: Formula, taken: () => void, notTaken: () => void): void;
  /** The message shows `address` after `label`. If `oddStack` is not 0, it is SP that is blamed. */
  hazardIf(condition: Formula, code: HazardCode, label?: string, address?: Formula, oddStack?: Formula): void;
  call(service: Service, argument?: Formula): Formula;
}
