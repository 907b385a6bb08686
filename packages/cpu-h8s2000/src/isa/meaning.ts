// What each instruction and exception sequence does, step by step as the table orders it. Both engines come from this.

import { RETURN_ADDRESS_TOP, STC_WORD_FACTOR } from '../assumptions';
import type { Form, Step } from './form';
import { add, and, equal, type Formula, mul, not, or, shl, shr, xor } from './formula';
import { Flag, type Machine, type Operands, type Part } from './machine';
import { conditionHolds, type DataOperation, maskOf, OPERATIONS, readCcr, writeCcr } from './operations';
import { I, SP, UI } from './registers';

const TRAPA_VECTOR = 8;
const ON_CONTROL: Readonly<Record<string, typeof and>> = { andc: and, orc: or, xorc: xor };

/** Does to `m` what an instruction of this form does, once all its words have been fetched. */
export function perform(m: Machine, form: Form, operands: Operands): void {
  new Performance(m, form, operands).run();
}

class Performance {
  /** The effective address, or that of the vector. */
  private address: Formula = 0;
  private target: Formula = 0;
  /** The memory operand. */
  private data: Formula = 0;

  constructor(
    private readonly m: Machine,
    private readonly form: Form,
    private readonly operands: Operands,
  ) {}

  run(): void {
    const { m, form, operands } = this;
    if (form.memory.kind !== 'none') this.locate();
    else if (form.steps.includes('push-frame')) {
      const vector = m.keep(add(operands.immediate, form.operation === 'trapa' ? TRAPA_VECTOR : 0));
      m.call('accept', vector);
      this.address = m.keep(mul(vector, this.pointerBytes));
    }
    for (const step of form.steps) this.step(step);
  }

  private get pointerBytes(): number {
    return this.m.advanced ? 4 : 2;
  }

  private step(step: Step): void {
    const { m, form, operands, pointerBytes } = this;
    const bytes = form.size >> 3;
    switch (step) {
      case 'next':
        return m.fetchNext();
      case 'discard':
        return m.discard(add(operands.following, 2));
      case 'idle':
        return m.idle();
      case 'read':
        return void (this.data = this.read(this.address, bytes));
      case 'write':
        return this.write(this.address, bytes, this.data);
      case 'operate':
        return this.operate();
      case 'target':
        return this.branch();
      case 'vector':
        if (form.memory.kind === 'vector') m.hazardIf(and(this.address, 1), 'cpu-odd-address', 'address', this.address);
        this.readTarget(this.address);
        if (form.memory.kind === 'none') m.call('checkVector', this.target);
        return;
      case 'push': {
        const pointer = m.advanced ? or(operands.following, RETURN_ADDRESS_TOP << 24) : shl(operands.following, 16);
        return this.write(this.grow(pointerBytes), pointerBytes, pointer);
      }
      case 'pop':
        return this.readTarget(this.shrink(pointerBytes));
      case 'push-frame':
        return this.pushFrame();
      case 'pop-frame':
        return this.popFrame();
      case 'push-group':
        return this.pushGroup();
      case 'pop-group':
        return this.popGroup();
      case 'copy':
        return void m.call('copy', (1 << form.size) - 1);
    }
  }

  /** Works out the effective address, and steps the register of `@ERn+` and `@-ERn`. */
  private locate(): void {
    const { m, form } = this;
    const { a, offset } = this.operands;
    const { kind } = form.memory;
    const stride = kind === 'increment' ? form.size >> 3 : kind === 'decrement' ? -(form.size >> 3) : 0;
    const base = m.register(a);
    const moved = m.keep(add(base, stride));
    const address = m.keep(and(stride < 0 ? moved : stride > 0 ? base : add(base, offset), m.addressMask));
    if (stride !== 0) m.setRegister(a, moved);
    this.target = this.address = address;
    if (form.size > 8) m.hazardIf(and(address, 1), 'cpu-odd-address', 'address', address, and(equal(a, SP), base));
    if (form.operation === 'tas') m.hazardIf(and(a, 2), 'cpu-tas-register');
    if (form.mnemonic === 'movfpe' || form.mnemonic === 'movtpe') m.hazardIf(1, 'cpu-movfpe-movtpe');
  }

  private operate(): void {
    const { m, form, operands } = this;
    const { operation, destination, memory } = form;
    if (operation === 'sleep') return void m.call('sleep');
    const pad = memory.kind === 'none' ? operands.pad : 32 - form.size;
    const b = this.source(pad);
    if (destination.kind === 'ccr' || destination.kind === 'exr') return this.writeControl(shr(b, 24));
    const inMemory = destination === memory;
    let value: Formula | void;
    if (operation === 'stc') value = inMemory ? shl(mul(shr(b, 24), STC_WORD_FACTOR), 16) : b;
    else {
      const a = operation === 'mov' ? 0 : inMemory ? this.data : this.part(operands.d, operands.dShift, pad);
      value = OPERATIONS[operation as DataOperation](m, a, b, pad);
    }
    if (value === undefined) return;
    if (inMemory) this.data = m.keep(value);
    else this.setPart(operands.d, operands.dShift, pad, value);
  }

  /** `pad` is the destination's. */
  private source(pad: Formula): Formula {
    const { m, form, operands } = this;
    const { source } = form;
    if (source.kind === 'ccr' || source.kind === 'exr') return m.keep(shl(this.readControl(source.kind), 24));
    if (source.kind === 'none' || source.kind === 'immediate' || source.kind === 'constant') {
      return m.keep(shl(operands.immediate, pad));
    }
    if (source === form.memory) return this.data;
    // Multiplication and division have a source of half the width.
    const halved = form.destination.kind === 'register' && source.bits < form.destination.bits;
    return this.part(operands.s, operands.sShift, halved ? add(shr(pad, 1), 16) : pad);
  }

  private part(number: Formula, shift: Formula, pad: Formula): Formula {
    const known = this.knownPart(number, shift, pad);
    if (known) return known.value;
    const shifted = shl(this.m.register(number), shift);
    return this.m.keep(shift === pad ? shifted : and(shifted, maskOf(pad)));
  }

  private setPart(number: Formula, shift: Formula, pad: Formula, result: Formula): void {
    const { m } = this;
    if (pad === 0) return m.setRegister(number, result);
    const value = m.keep(result);
    const rest =
      this.knownPart(number, shift, pad)?.rest ?? m.keep(and(m.register(number), not(shr(maskOf(pad), shift))));
    m.setRegister(number, or(rest, shr(value, shift)), { shift, pad, value, rest });
  }

  /** Work that goes on in one byte or word need not put it into its register and take it out again at each step. */
  private knownPart(number: Formula, shift: Formula, pad: Formula): Part | undefined {
    const part = this.m.lastPart?.(number);
    return part?.shift === shift && part.pad === pad ? part : undefined;
  }

  private readControl(control: string): Formula {
    return control === 'ccr' ? readCcr(this.m) : this.m.call('readExr');
  }

  /** LDC, ANDC, ORC and XORC. */
  private writeControl(source: Formula): void {
    const { m, form } = this;
    const { kind } = form.destination;
    const byte = m.keep(form.operation === 'ldc' ? source : ON_CONTROL[form.operation](this.readControl(kind), source));
    if (kind === 'exr') return void m.call('writeExr', byte);
    const before = m.flag(Flag.Rest);
    writeCcr(m, byte);
    m.changeMasks(and(and(byte, not(before)), I | UI));
  }

  private branch(): void {
    const { m, form, target } = this;
    const taken = (): void => {
      m.hazardIf(and(target, 1), 'cpu-odd-address', 'target', target);
      m.jump(and(target, -2), form.operation !== 'bcc');
    };
    // Bcc d:16 has no other fetch, so when it is not taken this one is of the instruction that follows.
    const notTaken = (): void => (form.steps.includes('next') ? m.discard(target) : m.fetchNext());
    const condition = conditionHolds(m, form.condition);
    if (typeof condition !== 'number') m.branch(condition, taken, notTaken);
    else if (condition) taken();
    else notTaken();
  }

  /** The lower word is written first. In normal mode CCR stands in both bytes of the upper one. */
  private pushFrame(): void {
    const { m } = this;
    const { following } = this.operands;
    const ccr = readCcr(m);
    const frame = this.grow(4);
    this.write(add(frame, 2), 2, shl(following, 16));
    this.write(frame, 2, or(shl(ccr, 24), m.advanced ? and(following, 0xff0000) : shl(ccr, 16)));
    m.call('enter');
  }

  private popFrame(): void {
    const { m } = this;
    m.call('popExr');
    const frame = this.read(this.shrink(4), 4);
    writeCcr(m, shr(frame, 24));
    this.target = m.keep(and(frame, m.addressMask));
    m.call('leave');
  }

  /** STM pushes in rising order. */
  private pushGroup(): void {
    const { m } = this;
    const { s: first } = this.operands;
    const { count } = this.form.source;
    this.checkGroup(first, count);
    const address = this.grow(4 * count);
    m.reach(address, 4 * count, true);
    for (let n = 0; n < count; n++) m.write(add(address, 4 * (count - 1 - n)), 4, m.register(add(first, n)));
  }

  /** LDM pops in falling order. */
  private popGroup(): void {
    const { m } = this;
    const { d: first } = this.operands;
    const { count } = this.form.destination;
    this.checkGroup(first, count);
    const address = this.shrink(4 * count);
    m.reach(address, 4 * count, false);
    for (let n = 0; n < count; n++) m.setRegister(add(first, count - 1 - n), m.read(add(address, 4 * n), 4));
  }

  private checkGroup(first: Formula, count: number): void {
    this.m.hazardIf(equal(add(first, count - 1), SP), 'cpu-ldm-stm-er7');
  }

  /** Makes room on the stack, and gives its address. */
  private grow(bytes: number): Formula {
    return this.m.keep(and(add(this.moveStack(-bytes), -bytes), this.m.addressMask));
  }

  /** Gives up room on the stack, and gives its address. */
  private shrink(bytes: number): Formula {
    return this.m.keep(and(this.moveStack(bytes), this.m.addressMask));
  }

  /** Gives SP as it was. */
  private moveStack(by: number): Formula {
    const { m } = this;
    const sp = m.register(SP);
    m.hazardIf(and(sp, 1), 'cpu-odd-stack-pointer', 'SP', sp);
    m.setRegister(SP, add(sp, by));
    return sp;
  }

  private readTarget(address: Formula): void {
    const { m } = this;
    const pointer = this.read(address, this.pointerBytes);
    this.target = m.keep(m.advanced ? and(pointer, m.addressMask) : shr(pointer, 16));
  }

  private read(address: Formula, bytes: number): Formula {
    this.m.reach(address, bytes, false);
    return this.m.read(address, bytes);
  }

  private write(address: Formula, bytes: number, value: Formula): void {
    this.m.reach(address, bytes, true);
    this.m.write(address, bytes, value);
  }
}
