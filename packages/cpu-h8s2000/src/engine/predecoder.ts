import { RETURN_ADDRESS_TOP } from '../assumptions';
import { Alu, isBitOperation, isShift } from '../isa/alu';
import { type Operation, statesOf } from '../isa/form';
import { Instruction } from '../isa/instruction';
import { C, registerShift, SP, topMask } from '../isa/registers';
import { Entry, ZERO } from './code-cache';
import type { Core } from './core';
import { Bit, Fuel, Op } from './fast-path';

const OPS: Partial<Record<Operation, Op>> = {
  mov: Op.Move,
  add: Op.Add,
  sub: Op.Subtract,
  cmp: Op.Compare,
  and: Op.And,
  or: Op.Or,
  xor: Op.Xor,
  not: Op.Xor,
  extu: Op.And,
  exts: Op.SignExtend,
  neg: Op.Negate,
  addx: Op.WithCarry,
  subx: Op.WithCarry,
  inc: Op.Step,
  dec: Op.Step,
  adds: Op.AddPointer,
  subs: Op.AddPointer,
  shll: Op.ShiftLeft,
  shal: Op.ShiftLeftSigned,
  shlr: Op.ShiftRight,
  shar: Op.ShiftRightSigned,
  rotl: Op.RotateLeft,
  rotr: Op.RotateRight,
  rotxl: Op.RotateLeftWithCarry,
  rotxr: Op.RotateRightWithCarry,
  mulxu: Op.Multiply,
  mulxs: Op.MultiplySigned,
  divxu: Op.Divide,
  divxs: Op.DivideSigned,
};

const LONG_OPS: Partial<Record<Operation, Op>> = { mov: Op.Move32, add: Op.Add32, cmp: Op.Compare32 };

/** Turns instructions into entries of the code cache, for the fast path. */
export class Predecoder {
  private readonly instruction = new Instruction();
  private readonly alu = new Alu();

  constructor(private readonly core: Core) {}

  /**
   * Fills an entry whose address is readable. False if the instruction fetches through the port or is undefined; the
   * entry then stays empty, so that a change of the map or of memory need not find it.
   */
  decode(entry: Entry, isBreakpoint: boolean): boolean {
    const { core, instruction } = this;
    const { memory } = core;
    const { address } = entry;
    instruction.words[0] = core.peekWord(address);
    if (!instruction.decode(address, core)) return false;
    const { form } = instruction;
    const following = address + instruction.length;
    if (following > core.addressMask || !memory.isReadable(following)) return false;
    // A fixed target is fetched too, even by a Bcc that is not taken.
    const hasTarget = form.memory.kind === 'relative' || form.memory.bits === 24;
    const target = hasTarget ? instruction.offset & core.addressMask : following;
    if (!memory.isReadable(target)) return false;
    memory.markCode(address);
    memory.markCode(following);
    memory.markCode(target);

    entry.length = instruction.length;
    entry.next = memory.code.at(following);
    entry.target = memory.code.at(target & ~1);
    entry.d = entry.s = ZERO;
    entry.dShift = entry.sShift = entry.k = entry.mask = entry.step = 0;
    entry.cost = (statesOf(form, core.mode) << Fuel.Shift) + 1;
    entry.op = isBreakpoint || target & 1 ? Op.General : this.fill(entry);
    if (core.lowestStack > 0 && instruction.mayLowerStack && entry.op !== Op.Call && entry.op !== Op.General)
      addStackNote(entry);
    return true;
  }

  private fill(entry: Entry): Op {
    const { form } = this.instruction;
    switch (form.operation) {
      case 'nop':
        return Op.Go;
      case 'bcc':
        return branch(entry, form.condition);
      case 'jmp':
      case 'jsr':
      case 'rts':
        return this.transfer(entry);
      case 'ldm':
      case 'stm':
        return this.group(entry);
      default:
        if (isBitOperation(form.operation)) return this.bit(entry);
        if (form.memory.kind === 'none') return this.data(entry);
        return form.mnemonic === 'mov' ? this.move(entry) : Op.General;
    }
  }

  private data(entry: Entry): Op {
    const { form, s, d, immediate } = this.instruction;
    const { operation, source } = form;
    const { bits } = form.destination;
    const op = (bits === 32 ? LONG_OPS[operation] : undefined) ?? OPS[operation];
    if (op === undefined) return Op.General;
    setDestination(entry, d, bits);
    entry.mask = topMask(bits);
    if (op === Op.AddPointer) entry.s = d;
    if (operation === 'subx') entry.step = entry.mask;
    if (source.kind === 'register') {
      setSource(entry, s, source.bits);
      if (source.bits < bits) entry.k = source.bits;
    } else if (isShift(operation)) {
      entry.k = immediate;
      entry.sShift = bits - immediate;
    } else if (operation === 'exts') entry.k = bits / 2;
    else if (operation === 'extu') entry.k = topMask(bits / 2) >>> (bits / 2);
    else if (operation === 'not') entry.k = entry.mask;
    else entry.k = (operation === 'dec' || operation === 'subs' ? -immediate : immediate) << (32 - bits);
    return op;
  }

  private move(entry: Entry): Op {
    const { form, s, d, a, offset } = this.instruction;
    const { size, memory } = form;
    const load = memory === form.source;
    setDestination(entry, load ? d : s, size);
    entry.mask = ~(topMask(size) >>> entry.dShift);
    if (memory.kind !== 'absolute') entry.s = a;
    if (memory.kind === 'increment' || memory.kind === 'decrement') entry.step = size >> 3;
    entry.k = load ? offset : offset - entry.step;
    return (load ? Op.Load8 : Op.Store8) + (size >> 4);
  }

  private bit(entry: Entry): Op {
    const { form, s, d, a, i, offset } = this.instruction;
    const { alu } = this;
    // The ALU says what happens for each value of C and of the bit.
    for (let input = 0; input < 4; input++) {
      alu.ccr = input >> 1;
      const bit = alu.operate(form.operation, 8, (input & 1) << 24, 0) >>> 24;
      entry.mask |= (((alu.ccr & C) << 1) | bit) << (input * 2);
    }
    entry.step = i;
    if (form.operation === 'btst') entry.mask |= Bit.Tests;
    if (form.steps.includes('write')) entry.mask |= Bit.Writes;
    if (form.source.kind === 'register') setSource(entry, s, 8);
    if (form.memory.kind === 'none') setDestination(entry, d, 8);
    else {
      entry.mask |= Bit.InMemory;
      entry.k = offset;
      if (form.memory.kind === 'indirect') entry.d = a;
    }
    return Op.Bit;
  }

  private transfer(entry: Entry): Op {
    const { form, a, offset } = this.instruction;
    const { kind } = form.memory;
    if (kind === 'vector') return Op.General;
    if (kind === 'absolute' && form.operation === 'jmp') return branch(entry, 0);
    entry.step = this.core.mode === 'advanced' ? 4 : 2;
    entry.s = kind === 'none' ? SP : kind === 'indirect' ? a : ZERO;
    if (kind === 'indirect') entry.targets = new Set();
    entry.k = offset;
    entry.mask = RETURN_ADDRESS_TOP << 24;
    return form.operation === 'jmp' ? Op.Jump : form.operation === 'jsr' ? Op.Call : Op.Return;
  }

  private group(entry: Entry): Op {
    const { operation, source, destination } = this.instruction.form;
    const { value: first, count } = operation === 'stm' ? source : destination;
    if (first + count > SP) return Op.General;
    entry.d = first;
    entry.s = SP;
    entry.step = 4 * count;
    if (operation === 'ldm') return Op.PopGroup;
    entry.k = -entry.step;
    return Op.PushGroup;
  }
}

/** The note takes over the instruction's cost, so that the fast path never stops between the two. */
function addStackNote(entry: Entry): void {
  const note = new Entry(entry.address);
  note.op = Op.NoteStack;
  note.s = SP;
  note.next = entry.next;
  note.cost = entry.cost;
  entry.next = note;
  entry.cost = 0;
}

/** Even conditions are the opposites of the odd ones that the fast path knows. */
function branch(entry: Entry, condition: number): Op {
  if ((condition & 1) === 0) [entry.next, entry.target] = [entry.target, entry.next];
  return Op.Go + (condition >> 1);
}

function setDestination(entry: Entry, number: number, bits: number): void {
  entry.d = number & 7;
  entry.dShift = registerShift(number, bits);
}

function setSource(entry: Entry, number: number, bits: number): void {
  entry.s = number & 7;
  entry.sShift = registerShift(number, bits);
}
