// The little of WebAssembly that the translator needs beyond formulas, as a tree. Values are 32-bit integers.

import { type Formula, variable } from '../isa/formula';

/** A list is a sequence. */
export type Code = Formula | Node | readonly Code[];

/** Names a block or loop. A branch goes to the end of a block, and to the start of a loop. */
export type Label = symbol;

export interface Node {
  readonly opcode: number;
  /** The operands, or the body of a block. */
  readonly inputs: Code;
  /** A local's number, an offset in memory, or the labels that the node defines or branches to. */
  readonly detail: number | Label | readonly Label[] | undefined;
}

// prettier-ignore
export const enum Opcode {
  Block = 0x02, Loop = 0x03, If = 0x04, End = 0x0b, Branch = 0x0c, BranchIf = 0x0d, BranchTable = 0x0e,
  Call = 0x10, CallIndirect = 0x11, Set = 0x21,
  Load32 = 0x28, Load8 = 0x2d, Load16 = 0x2f, Store32 = 0x36, Store8 = 0x3a, Store16 = 0x3b, Constant = 0x41,
  Load64 = 0x29, Store64 = 0x37, RotateLeft = 0x77, Add64 = 0x7c, Widen = 0xad,
}

function node(opcode: Opcode, inputs: Code, detail?: Node['detail']): Node {
  return { opcode, inputs, detail };
}

export const get = variable;
export const set = (local: number, value: Code): Code => node(Opcode.Set, value, local);

export const rotl = (value: Formula, count: number): Formula =>
  typeof value === 'number'
    ? (value << count) | (value >>> -count)
    : { opcode: Opcode.RotateLeft, inputs: [value, count], detail: undefined };

/** Little-endian, with no sign. */
export const load = (bytes: number, offset: number, address: Formula = 0): Formula => ({
  opcode: bytes === 1 ? Opcode.Load8 : bytes === 2 ? Opcode.Load16 : Opcode.Load32,
  inputs: [address],
  detail: offset,
});
export const store = (bytes: number, offset: number, value: Code, address: Code = 0): Code =>
  node(bytes === 1 ? Opcode.Store8 : bytes === 2 ? Opcode.Store16 : Opcode.Store32, [address, value], offset);

/** Adds 1 to 64 bits. */
export const increment = (offset: number): Code =>
  node(Opcode.Store64, [0, node(Opcode.Add64, [node(Opcode.Load64, 0, offset), node(Opcode.Widen, 1)])], offset);

export const block = (label: Label, body: Code): Code => node(Opcode.Block, body, label);
export const loop = (label: Label, body: Code): Code => node(Opcode.Loop, body, label);
export const when = (condition: Code, body: Code): Code => [condition, node(Opcode.If, body)];
export const branch = (label: Label): Code => node(Opcode.Branch, [], label);
export const branchIf = (condition: Code, label: Label): Code => node(Opcode.BranchIf, condition, label);
/** The last label is for every index past the others. */
export const branchTable = (index: Code, labels: readonly Label[]): Code => node(Opcode.BranchTable, index, labels);
/** Calls the one function that a region imports. */
export const callHost = (...values: Code[]): Code => node(Opcode.Call, values, 0);
export const callIndirect = (index: Code, ...values: Code[]): Code => node(Opcode.CallIndirect, [values, index]);
