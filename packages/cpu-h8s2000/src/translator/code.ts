// The little of WebAssembly that the translator needs, as a tree. All values are 32-bit integers.

/** A number is a constant, and a list is a sequence. */
export type Code = number | Node | readonly Code[];

/** Names a block or loop. A branch goes to the end of a block, and to the start of a loop. */
export type Label = symbol;

export interface Node {
  readonly opcode: Opcode;
  /** The operands, or the body of a block. */
  readonly inputs: Code;
  /** A local's number, an offset in memory, or the labels that the node defines or branches to. */
  readonly detail: number | Label | readonly Label[] | undefined;
}

// prettier-ignore
export const enum Opcode {
  Block = 0x02, Loop = 0x03, If = 0x04, End = 0x0b, Branch = 0x0c, BranchIf = 0x0d, BranchTable = 0x0e,
  CallIndirect = 0x11, Get = 0x20, Set = 0x21,
  Load32 = 0x28, Load8 = 0x2d, Load16 = 0x2f, Store32 = 0x36, Store8 = 0x3a, Store16 = 0x3b, Constant = 0x41,
  IsZero = 0x45, Equal = 0x46, Unequal = 0x47, Less = 0x48, Below = 0x49, AtMost = 0x4c, BelowOrSame = 0x4d,
  Add = 0x6a, Subtract = 0x6b, Multiply = 0x6c, DivideSigned = 0x6d, Divide = 0x6e, And = 0x71, Or = 0x72, Xor = 0x73,
  ShiftLeft = 0x74, ShiftRightSigned = 0x75, ShiftRight = 0x76, RotateLeft = 0x77,
}

function node(opcode: Opcode, inputs: Code, detail?: Node['detail']): Node {
  return { opcode, inputs, detail };
}

/** An operator that works constants out at once, and drops a right operand that changes nothing. */
function binary(opcode: Opcode, fold: (a: number, b: number) => number | boolean, neutral?: number) {
  return (a: Code, b: Code): Code => {
    if (typeof b === 'number') {
      if (typeof a === 'number') return Number(fold(a, b)) | 0;
      if (b === neutral) return a;
    }
    return node(opcode, [a, b]);
  };
}

export const add = binary(Opcode.Add, (a, b) => a + b, 0);
export const sub = binary(Opcode.Subtract, (a, b) => a - b, 0);
export const mul = binary(Opcode.Multiply, Math.imul, 1);
export const and = binary(Opcode.And, (a, b) => a & b, -1);
export const or = binary(Opcode.Or, (a, b) => a | b, 0);
export const xor = binary(Opcode.Xor, (a, b) => a ^ b, 0);
export const shl = binary(Opcode.ShiftLeft, (a, b) => a << b, 0);
export const shr = binary(Opcode.ShiftRight, (a, b) => a >>> b, 0);
export const sar = binary(Opcode.ShiftRightSigned, (a, b) => a >> b, 0);
export const rotl = binary(Opcode.RotateLeft, (a, b) => (a << b) | (a >>> -b), 0);
export const equal = binary(Opcode.Equal, (a, b) => a === b);
export const unequal = binary(Opcode.Unequal, (a, b) => a !== b);
export const less = binary(Opcode.Less, (a, b) => a < b);
export const atMost = binary(Opcode.AtMost, (a, b) => a <= b);
export const below = binary(Opcode.Below, (a, b) => a >>> 0 < b >>> 0);
export const belowOrSame = binary(Opcode.BelowOrSame, (a, b) => a >>> 0 <= b >>> 0);
export const isZero = (a: Code): Code => node(Opcode.IsZero, a);
/** Traps on a zero divisor and on overflow, so both must be ruled out first. */
export const divide = (a: Code, b: Code, signed: boolean): Code =>
  node(signed ? Opcode.DivideSigned : Opcode.Divide, [a, b]);

export const get = (local: number): Code => node(Opcode.Get, [], local);
export const set = (local: number, value: Code): Code => node(Opcode.Set, value, local);

/** Little-endian, with no sign. */
export const load = (bytes: number, offset: number, address: Code = 0): Code =>
  node(bytes === 1 ? Opcode.Load8 : bytes === 2 ? Opcode.Load16 : Opcode.Load32, address, offset);
export const store = (bytes: number, offset: number, value: Code, address: Code = 0): Code =>
  node(bytes === 1 ? Opcode.Store8 : bytes === 2 ? Opcode.Store16 : Opcode.Store32, [address, value], offset);

export const block = (label: Label, body: Code): Code => node(Opcode.Block, body, label);
export const loop = (label: Label, body: Code): Code => node(Opcode.Loop, body, label);
export const when = (condition: Code, body: Code): Code => [condition, node(Opcode.If, body)];
export const branch = (label: Label): Code => node(Opcode.Branch, [], label);
export const branchIf = (condition: Code, label: Label): Code => node(Opcode.BranchIf, condition, label);
/** The last label is for every index past the others. */
export const branchTable = (index: Code, labels: readonly Label[]): Code => node(Opcode.BranchTable, index, labels);
export const callIndirect = (index: Code, ...values: Code[]): Code => node(Opcode.CallIndirect, [values, index]);
