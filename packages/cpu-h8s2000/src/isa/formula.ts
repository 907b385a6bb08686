// The language in which the instructions' meanings are written: formulas on 32-bit integers. Constants are worked out
// at once, so a formula is only as large as what is unknown in it.

/** A constant, a variable of an engine, or an operator with its inputs. */
export type Formula = number | Term;

export interface Term {
  readonly opcode: number;
  readonly inputs: readonly Formula[];
  /** A variable's number. */
  readonly detail: number | undefined;
}

/** The numbers are WebAssembly's opcodes. */
// prettier-ignore
export const enum Operator {
  Select = 0x1b, Variable = 0x20,
  IsZero = 0x45, Equal = 0x46, Unequal = 0x47, Less = 0x48, Below = 0x49, AtMost = 0x4c, BelowOrSame = 0x4d,
  Add = 0x6a, Subtract = 0x6b, Multiply = 0x6c, Divide = 0x6e, And = 0x71, Or = 0x72, Xor = 0x73,
  ShiftLeft = 0x74, ShiftRightSigned = 0x75, ShiftRight = 0x76,
}

type Fold = (a: number, b: number) => number | boolean;
type Binary = (a: Formula, b: Formula) => Formula;

const NO_INPUTS: readonly Formula[] = [];

const term = (opcode: Operator, inputs: readonly Formula[], detail?: number): Term => ({ opcode, inputs, detail });

/** A right operand that is `neutral` changes nothing. */
function binary(opcode: Operator, fold: Fold, neutral?: number): Binary {
  return (a, b) => {
    if (typeof a === 'number' && typeof b === 'number') return Number(fold(a, b)) | 0;
    return b === neutral ? a : term(opcode, [a, b]);
  };
}

/** An operand that is `absorbing` is the result. */
function commutative(opcode: Operator, fold: Fold, neutral: number, absorbing?: number): Binary {
  const apply = binary(opcode, fold, neutral);
  return (a, b) => (a === absorbing || b === absorbing ? absorbing! : a === neutral ? b : apply(a, b));
}

export const add = commutative(Operator.Add, (a, b) => a + b, 0);
export const mul = commutative(Operator.Multiply, Math.imul, 1, 0);
export const and = commutative(Operator.And, (a, b) => a & b, -1, 0);
export const or = commutative(Operator.Or, (a, b) => a | b, 0, -1);
export const xor = commutative(Operator.Xor, (a, b) => a ^ b, 0);
export const sub = binary(Operator.Subtract, (a, b) => a - b, 0);
/** Unsigned. The divisor must not be 0. */
export const divide = binary(Operator.Divide, (a, b) => (a >>> 0) / (b >>> 0), 1);
const shiftLeft = binary(Operator.ShiftLeft, (a, b) => a << b, 0);
const shiftRight = binary(Operator.ShiftRight, (a, b) => a >>> b, 0);

/** How far a formula shifts its first input to the left, or 0 if it is no shift by a constant. */
export function leftShiftOf(value: Formula): number {
  const count = typeof value === 'object' && value.opcode === Operator.ShiftLeft ? value.inputs[1] : 0;
  return typeof count === 'number' ? count : 0;
}

// Bytes and words are shifted to the top and back all the time, and V8 does not join such shifts.

export function shl(value: Formula, count: Formula): Formula {
  const before = leftShiftOf(value);
  if (before === 0 || typeof count !== 'number' || before + count > 31) return shiftLeft(value, count);
  return shiftLeft((value as Term).inputs[0], before + count);
}

export function shr(value: Formula, count: Formula): Formula {
  if (count === 0 || leftShiftOf(value) !== count) return shiftRight(value, count);
  return and((value as Term).inputs[0], -1 >>> count);
}

export const sar = binary(Operator.ShiftRightSigned, (a, b) => a >> b, 0);
export const not = (a: Formula): Formula => xor(a, -1);

// These give 0 or 1. `less` and `atMost` are signed, and `below` and `belowOrSame` are not.
export const equal = binary(Operator.Equal, (a, b) => a === b);
export const unequal = binary(Operator.Unequal, (a, b) => a !== b);
export const less = binary(Operator.Less, (a, b) => a < b);
export const atMost = binary(Operator.AtMost, (a, b) => a <= b);
export const below = binary(Operator.Below, (a, b) => a >>> 0 < b >>> 0);
export const belowOrSame = binary(Operator.BelowOrSame, (a, b) => a >>> 0 <= b >>> 0);
export const isZero = (a: Formula): Formula => (typeof a === 'number' ? Number(a === 0) : term(Operator.IsZero, [a]));

/** `yes` if `condition` is not 0, and otherwise `no`. */
export function select(condition: Formula, yes: Formula, no: Formula): Formula {
  if (typeof condition === 'number') return condition ? yes : no;
  return term(Operator.Select, [yes, no, condition]);
}

export const variable = (number: number): Term => term(Operator.Variable, NO_INPUTS, number);

/** Whether there is nothing to work out. */
export const isAtom = (value: Formula): boolean => typeof value === 'number' || value.opcode === Operator.Variable;
