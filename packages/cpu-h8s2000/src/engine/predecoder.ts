import { RETURN_ADDRESS_TOP } from '../assumptions';
import { Alu, isBitOperation, isShift } from '../isa/alu';
import { type Operation, statesOf } from '../isa/form';
import { Instruction } from '../isa/instruction';
import { C, registerShift, SP, topMask } from '../isa/registers';
import { CodeCache } from './code-cache';
import type { Core } from './core';
import { Bit, Entry, Fuel, Op } from './fast-path';

/** A spare register that holds 0, for operands that have none. */
const ZERO = 8 << 5;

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
  addx: Op.AddWithCarry,
  subx: Op.SubtractWithCarry,
  inc: Op.Step,
  dec: Op.Step,
  adds: Op.StepPointer,
  subs: Op.StepPointer,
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

function reference(number: number, bits: number): number {
  return ((number & 7) << 5) | registerShift(number, bits);
}

/** Turns instructions into entries of the code cache, for the fast path. */
export class Predecoder {
  private readonly instruction = new Instruction();
  private readonly alu = new Alu();
  // The entry being made.
  private next = 0;
  private d = 0;
  private s = 0;
  private k = 0;
  private mask = 0;

  constructor(private readonly core: Core) {}

  /**
   * Fills the entry for the readable address `pc`. False if the instruction fetches through the port or is undefined;
   * no entry says so, because a change of the map or of memory would have to find it.
   */
  decode(pc: number, isBreakpoint: boolean): boolean {
    const { core, instruction } = this;
    const { memory } = core;
    instruction.words[0] = core.peekWord(pc);
    if (!instruction.decode(pc, core)) return false;
    const following = pc + instruction.length;
    if (following > core.addressMask || !memory.isReadable(following)) return false;
    // A Bcc fetches from its target even when it is not taken.
    const target = instruction.form.operation === 'bcc' ? instruction.offset & core.addressMask : pc;
    if (!memory.isReadable(target)) return false;
    memory.markCode(pc);
    memory.markCode(following);
    memory.markCode(target);

    this.next = following;
    this.d = this.s = ZERO;
    this.k = this.mask = 0;
    const { entries } = memory.code;
    const at = CodeCache.indexOf(pc);
    entries[at + Entry.Address] = pc;
    entries[at + Entry.Op] = isBreakpoint ? Op.General : this.translate();
    entries[at + Entry.Cost] = (statesOf(instruction.form, core.mode) << Fuel.Shift) + 1;
    entries[at + Entry.Next] = this.next;
    entries[at + Entry.D] = this.d;
    entries[at + Entry.S] = this.s;
    entries[at + Entry.K] = this.k;
    entries[at + Entry.Mask] = this.mask;
    return true;
  }

  private translate(): Op {
    const { form } = this.instruction;
    switch (form.operation) {
      case 'nop':
        return Op.StepPointer;
      case 'bcc':
        return this.branch();
      case 'jmp':
      case 'jsr':
      case 'rts':
        return this.transfer();
      case 'ldm':
      case 'stm':
        return this.group();
      default:
        if (isBitOperation(form.operation)) return this.bit();
        if (form.memory.kind === 'none') return this.data();
        return form.mnemonic === 'mov' ? this.move() : Op.General;
    }
  }

  private data(): Op {
    const { form, s, d, immediate } = this.instruction;
    const { operation, source } = form;
    const op = OPS[operation];
    if (op === undefined) return Op.General;
    const { bits } = form.destination;
    this.d = reference(d, bits);
    this.mask = topMask(bits);
    if (source.kind === 'register') {
      this.s = reference(s, source.bits);
      if (source.bits < bits) this.k = source.bits;
    } else if (isShift(operation)) {
      this.k = immediate;
      this.s = bits - immediate;
    } else if (operation === 'exts') this.k = bits / 2;
    else if (operation === 'extu') this.k = topMask(bits / 2) >>> (bits / 2);
    else if (operation === 'not') this.k = this.mask;
    else this.k = (operation === 'dec' || operation === 'subs' ? -immediate : immediate) << (32 - bits);
    return op;
  }

  private move(): Op {
    const { form, s, d, a, offset } = this.instruction;
    const { size, memory } = form;
    const load = memory === form.source;
    const register = load ? d : s;
    const step = memory.kind === 'increment' || memory.kind === 'decrement' ? size >> 3 : 0;
    if (step !== 0 && (register & 7) === a) return Op.General;
    this.d = reference(register, size);
    this.mask = topMask(size);
    if (memory.kind !== 'absolute') this.s = (a << 5) | step;
    this.k = load ? offset : offset - step;
    return (load ? Op.Load8 : Op.Store8) + (size >> 4);
  }

  private bit(): Op {
    const { form, s, d, a, i, offset } = this.instruction;
    const { alu } = this;
    // The ALU says what happens for each value of C and of the bit.
    for (let input = 0; input < 4; input++) {
      alu.ccr = input >> 1;
      const bit = alu.operate(form.operation, 8, (input & 1) << 24, 0) >>> 24;
      this.mask |= (((alu.ccr & C) << 1) | bit) << (input * 2);
    }
    this.mask |= i << Bit.NumberShift;
    if (form.operation === 'btst') this.mask |= Bit.Tests;
    if (form.steps.includes('write')) this.mask |= Bit.Writes;
    if (form.source.kind === 'register') this.s = reference(s, 8);
    if (form.memory.kind === 'none') this.d = reference(d, 8);
    else {
      this.mask |= Bit.InMemory;
      this.k = offset;
      if (form.memory.kind === 'indirect') this.d = a << 5;
    }
    return Op.Bit;
  }

  private branch(): Op {
    const { condition } = this.instruction.form;
    const target = this.instruction.offset & this.core.addressMask;
    if (target & 1) return Op.General;
    const fallThrough = this.next;
    if ((condition & 1) === 0) this.next = target;
    if (condition < 2) return Op.StepPointer;
    this.k = condition & 1 ? target : fallThrough;
    return Op.IfLowerOrSame + (condition >> 1) - 1;
  }

  private transfer(): Op {
    const { form, a, offset } = this.instruction;
    if (form.memory.kind === 'vector') return Op.General;
    this.mask = this.core.mode === 'advanced' ? 4 : 2;
    if (form.operation === 'rts') {
      this.s = SP << 5;
      return Op.Return;
    }
    if (form.memory.kind === 'indirect') this.s = a << 5;
    this.k = offset;
    this.d = RETURN_ADDRESS_TOP << 24;
    return form.operation === 'jmp' ? Op.Jump : Op.Call;
  }

  private group(): Op {
    const { operation, source, destination } = this.instruction.form;
    const { value: first, count } = operation === 'stm' ? source : destination;
    if (first + count > SP) return Op.General;
    this.d = first << 5;
    this.s = SP << 5;
    if (operation === 'stm') this.k = -4 * count;
    else this.mask = 4 * count;
    return operation === 'stm' ? Op.PushGroup : Op.PopGroup;
  }
}
