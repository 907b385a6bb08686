// The operations on registers, and the conditions. They follow the fast path case by case, and `Op` explains the fields.

import { type Entry, ZERO } from '../engine/code-cache';
import { Op } from '../engine/fast-path';
import { add, and, atMost, below, belowOrSame, type Code, divide, equal, isZero, less } from './code';
import { mul, or, sar, shl, shr, sub, unequal, xor } from './code';
import { Flag } from './layout';
import type { Path } from './path';

export function operate(path: Path, entry: Entry): void {
  const { op, d, dShift, k, mask } = entry;
  if (op === Op.AddPointer) return path.setRegister(d, add(path.register(d), k));
  if (op >= Op.Multiply && op <= Op.DivideSigned) return multiplyOrDivide(path, entry);
  const b = entry.s === ZERO ? k : path.part(entry.s, entry.sShift, mask);
  const a = op === Op.Move || op === Op.Move32 ? 0 : path.part(d, dShift, mask);
  const result = op >= Op.ShiftLeft && op < Op.Multiply ? shift(path, entry, path.keep(a)) : combine(path, entry, a, b);
  if (op !== Op.Compare && op !== Op.Compare32) path.setPart(d, dShift, mask, result);
}

function combine(path: Path, { op, k, step }: Entry, a: Code, b: Code): Code {
  // prettier-ignore
  switch (op) {
    case Op.Move: case Op.Move32: return logical(path, b);
    case Op.And: return logical(path, and(a, b));
    case Op.Or: return logical(path, or(a, b));
    case Op.Xor: return logical(path, xor(a, b));
    case Op.SignExtend: return logical(path, sar(shl(a, k), k));
    case Op.Add: case Op.Add32: return sum(path, path.keep(a), path.keep(b), true);
    case Op.Step: return sum(path, path.keep(a), b, false);
    case Op.Negate: return difference(path, 0, path.keep(a));
    case Op.WithCarry: return withCarry(path, a, b, step);
    default: return difference(path, path.keep(a), path.keep(b));
  }
}

export function logical(path: Path, value: Code): Code {
  const result = path.keep(value);
  path.setResultFlags(result);
  return result;
}

function sum(path: Path, a: Code, b: Code, carries: boolean): Code {
  const result = path.keep(add(a, b));
  path.setResultFlags(result, and(xor(result, a), xor(result, b)));
  if (carries) {
    path.setFlag(Flag.C, below(result, b));
    path.setFlag(Flag.H, xor(xor(result, a), b));
  }
  return result;
}

function difference(path: Path, a: Code, b: Code): Code {
  const result = path.keep(sub(a, b));
  path.setResultFlags(result, and(xor(a, b), xor(a, result)));
  path.setFlag(Flag.C, below(a, b));
  path.setFlag(Flag.H, xor(xor(a, b), result));
  path.compared = [a, b];
  return result;
}

/** Subtracting is adding to the complement, and complementing the sum. */
function withCarry(path: Path, a: Code, b: Code, complement: number): Code {
  const augend = path.scratch(0, xor(a, complement));
  const total = path.scratch(1, add(add(augend, b), shl(path.flag(Flag.C), 24)));
  const carries = path.keep(or(and(augend, b), and(or(augend, b), xor(total, -1))));
  const result = path.keep(xor(total, complement));
  const zero = path.keep(or(path.flag(Flag.Z), result));
  path.setResultFlags(result, xor(carries, shl(carries, 1)));
  path.setFlag(Flag.Z, zero);
  path.setFlag(Flag.C, shr(carries, 31));
  path.setFlag(Flag.H, shl(carries, 1));
  return result;
}

function shift(path: Path, { op, k, sShift: rest, mask }: Entry, a: Code): Code {
  const carry = path.flag(Flag.C);
  let value: Code;
  let left = false;
  // prettier-ignore
  switch (op) {
    case Op.ShiftRight: value = shr(a, k); break;
    case Op.ShiftRightSigned: value = sar(a, k); break;
    case Op.RotateRight: value = or(shr(a, k), shl(a, rest)); break;
    case Op.RotateRightWithCarry: value = or(or(shr(a, k), shl(carry, 32 - k)), shl(shl(a, rest), 1)); break;
    case Op.RotateLeft: value = or(shl(a, k), shr(a, rest)); left = true; break;
    case Op.RotateLeftWithCarry: value = or(shl(a, k), shr(or(shl(carry, 31), shr(a, 1)), rest)); left = true; break;
    default: value = shl(a, k); left = true;
  }
  const result = path.keep(op === Op.ShiftLeft ? value : and(value, mask));
  const out = shl(a, left ? k - 1 : rest);
  path.setResultFlags(result, op === Op.ShiftLeftSigned ? or(xor(a, out), xor(a, result)) : 0);
  path.setFlag(Flag.C, shr(out, 31));
  return result;
}

function multiplyOrDivide(path: Path, { op, d, dShift, s, sShift, k, mask }: Entry): void {
  const signed = op === Op.MultiplySigned || op === Op.DivideSigned;
  const lower = signed ? sar : shr;
  const down = 32 - k;
  const a = path.part(d, dShift, mask);
  const source = path.keep(shl(path.register(s), sShift));
  if (op <= Op.MultiplySigned) {
    const product = path.keep(shl(mul(lower(shl(a, k), down), lower(source, down)), down - k));
    if (signed) for (const flag of [Flag.N, Flag.Z]) path.setFlag(flag, product);
    return path.setPart(d, dShift, mask, product);
  }
  const divisor = path.scratch(0, lower(source, down));
  const dividend = path.scratch(1, lower(a, down - k));
  path.refuseIf(signed ? or(isZero(divisor), equal(dividend, 1 << 31)) : isZero(divisor));
  const quotient = path.scratch(2, divide(dividend, divisor, signed));
  path.refuseIf(unequal(quotient, lower(shl(quotient, down), down)));
  path.setFlag(Flag.N, signed ? path.keep(xor(a, source)) : source);
  path.setFlag(Flag.Z, 1);
  path.setPart(d, dShift, mask, or(shl(sub(dividend, mul(quotient, divisor)), down), shr(shl(quotient, down), k)));
}

/** Whether a conditional branch goes to its `target`. */
export function condition(path: Path, op: Op): Code {
  const { compared } = path;
  const zero = isZero(path.flag(Flag.Z));
  const smaller = less(xor(path.flag(Flag.N), path.flag(Flag.V)), 0);
  // prettier-ignore
  switch (op) {
    case Op.IfCarry: return path.flag(Flag.C);
    case Op.IfZero: return zero;
    case Op.IfOverflow: return less(path.flag(Flag.V), 0);
    case Op.IfMinus: return less(path.flag(Flag.N), 0);
    case Op.IfLowerOrSame: return compared ? belowOrSame(...compared) : or(path.flag(Flag.C), zero);
    case Op.IfLess: return compared ? less(...compared) : smaller;
    default: return compared ? atMost(...compared) : or(smaller, zero);
  }
}
