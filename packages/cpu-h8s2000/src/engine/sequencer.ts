import { RETURN_ADDRESS_TOP, STC_WORD_FACTOR } from '../assumptions';
import { conditionHolds } from '../isa/alu';
import type { Form, Step } from '../isa/form';
import { Instruction } from '../isa/instruction';
import { I, SP, UI } from '../isa/registers';
import { INTERRUPT_STEPS, RESET_STEPS, WAKE_STEPS } from '../isa/table';
import { type Core, EXR_ONES, EXR_RESET, NO_WORD } from './core';

const TRAPA_VECTOR = 8;
/** A power of two. */
const RECENT = 0x2000;
/** A mask bit set by LDC, ANDC, ORC or XORC takes effect this many states after it ends (manual 5.8.2). */
const MASK_DELAY = 2;

/**
 * The general path, and the reference for every other engine: runs one instruction or exception sequence by the steps
 * in the instruction table, one bus cycle at a time, whatever memory it touches.
 */
export class Sequencer {
  /** The vector of the exception whose entry has just been run, or -1. */
  entered = -1;
  /** Whether the instruction that has just been run was RTE. */
  returned = false;
  /** The instruction in progress, or the last. */
  instruction = new Instruction();
  /** Instructions met before, by the low bits of their address. Each is checked against memory before it is used. */
  private readonly recent = new Array<Instruction | undefined>(RECENT).fill(undefined);
  /** Where the program goes on if nothing diverts it, which is also the return address. */
  private following = 0;
  /** The effective address, or that of the vector. */
  private address = 0;
  private target = 0;
  private taken = true;
  /** The memory operand, top-aligned. */
  private data = 0;
  /** The CCR bits that the exception in progress sets. */
  private masks = 0;

  constructor(private readonly core: Core) {}

  /** Runs the instruction at `pc`. False if its code is undefined. */
  execute(): boolean {
    if (!this.fetchInstruction()) return false;
    const { core, instruction } = this;
    const { form } = instruction;
    core.held = false;
    this.entered = -1;
    this.following = (core.pc + instruction.length) & core.addressMask;
    this.taken = form.condition === 0 || conditionHolds(form.condition, core.alu.ccr);
    if (form.memory.kind !== 'none') this.locate(form);
    else if (form.operation === 'trapa') this.accept(TRAPA_VECTOR + instruction.i);
    this.perform(form.steps);
    this.returned = form.operation === 'rte';
    if (core.lowestStack > 0 && instruction.mayLowerStack) core.noteStack();
    core.instructions++;
    return true;
  }

  interrupt(vector: number): void {
    const { core } = this;
    const steps = core.sleeping ? WAKE_STEPS : INTERRUPT_STEPS;
    core.sleeping = false;
    this.following = core.pc;
    this.accept(vector);
    this.perform(steps);
    core.noteStack();
  }

  reset(): void {
    const { core } = this;
    core.resetPending = core.sleeping = false;
    core.held = core.mustAsk = true;
    core.lateMask = 0;
    core.alu.ccr |= I;
    core.exr = EXR_RESET;
    this.entered = this.address = 0;
    this.taken = true;
    this.perform(RESET_STEPS);
  }

  /** Decodes by looking ahead, so that an undefined code takes no time, and then fetches the later words for real. */
  private fetchInstruction(): boolean {
    const { core } = this;
    const { pc } = core;
    const first = core.prefetched === NO_WORD ? core.peekWord(pc) : core.prefetched;
    const instruction = (this.instruction = this.recent[(pc >> 1) & (RECENT - 1)] ??= new Instruction());
    if (!instruction.isCurrent(pc, first, core)) {
      instruction.words[0] = first;
      if (!instruction.decode(pc, core)) return false;
    }
    const last = pc + instruction.length - 2;
    if (last <= core.addressMask && core.memory.isReadable(pc) && core.memory.isReadable(last)) {
      // Direct memory can only give again what was decoded.
      core.states += (instruction.length >> 1) - 1;
      return true;
    }
    for (let index = 1; index * 2 < instruction.length; index++) {
      const word = core.fetch(pc + index * 2);
      if (word === instruction.words[index]) continue;
      instruction.words[index] = word;
      if (!instruction.decode(pc, core, index + 1)) return false;
    }
    return true;
  }

  /** Works out the effective address, and steps the register of `@ERn+` and `@-ERn`. */
  private locate(form: Form): void {
    const { core, instruction } = this;
    const { registers } = core;
    const { a } = instruction;
    const { kind } = form.memory;
    if (kind === 'decrement') registers[a] -= form.size >> 3;
    const based = kind !== 'absolute' && kind !== 'relative' && kind !== 'vector';
    this.target = this.address = ((based ? registers[a] : 0) + instruction.offset) & core.addressMask;
    if (kind === 'increment') registers[a] += form.size >> 3;

    if (form.size > 8 && this.address & 1) {
      if (based && a === SP && registers[SP] & 1) core.hazard('cpu-odd-stack-pointer', 'address', this.address);
      else core.hazard('cpu-odd-address', 'address', this.address);
    }
    if (form.operation === 'tas' && a & 2) core.hazard('cpu-tas-register');
    if (form.operation === 'mov' && form.mnemonic.length > 3) core.hazard('cpu-movfpe-movtpe');
  }

  private accept(vector: number): void {
    const { core } = this;
    this.entered = vector;
    this.taken = true;
    this.address = vector * (core.mode === 'advanced' ? 4 : 2);
    this.masks = I | (core.interrupts?.accept(vector) ?? 0);
  }

  private perform(steps: readonly Step[]): void {
    const { core } = this;
    let pc = this.following;
    let word = NO_WORD;
    for (let index = 0; index < steps.length; index++) {
      switch (steps[index]) {
        case 'next':
          word = core.fetch(this.following);
          break;
        case 'operate':
          this.operate(this.instruction.form);
          break;
        case 'idle':
          core.states += 1;
          break;
        case 'read':
          this.data = this.read(this.address, this.instruction.form.size);
          break;
        case 'write':
          this.write(this.address, this.instruction.form.size, this.data);
          break;
        case 'target':
          if (this.taken) {
            if (this.target & 1) core.hazard('cpu-odd-address', 'target', this.target);
            pc = this.target;
            word = core.fetch(pc);
          } else if (word === NO_WORD) {
            // Bcc d:16 has no other fetch, so this one must be of the instruction that follows.
            word = core.fetch(pc);
          } else core.fetch(this.target);
          break;
        default:
          this.performRare(steps[index]);
      }
    }
    core.pc = pc & (core.addressMask - 1);
    core.prefetched = word;
  }

  private performRare(step: Step): void {
    const { core } = this;
    const advanced = core.mode === 'advanced';
    switch (step) {
      case 'discard':
        core.fetch(this.following + 2);
        break;
      case 'vector':
        if (this.address & 1) core.hazard('cpu-odd-address', 'address', this.address);
        this.target = this.readPointer(this.address);
        break;
      case 'push':
        if (advanced) this.write(this.grow(4), 32, (RETURN_ADDRESS_TOP << 24) | this.following);
        else core.write16(this.grow(2), this.following);
        break;
      case 'pop':
        this.target = this.readPointer(this.shrink(advanced ? 4 : 2));
        break;
      case 'push-frame': {
        const { ccr } = core.alu;
        const frame = this.grow(4);
        core.write16(frame + 2, this.following & 0xffff);
        core.write16(frame, (ccr << 8) | (advanced ? this.following >> 16 : ccr));
        core.alu.ccr |= this.masks;
        core.lateMask = 0;
        core.mustAsk = true;
        break;
      }
      case 'pop-frame': {
        const frame = this.read(this.shrink(4), 32);
        core.alu.ccr = frame >>> 24;
        this.target = frame & core.addressMask;
        core.mustAsk = true;
        break;
      }
      case 'push-group':
      case 'pop-group':
        this.moveGroup(step === 'push-group');
        break;
      default:
        this.copy(this.instruction.form.size === 16);
    }
  }

  private operate(form: Form): void {
    const { core, instruction } = this;
    const { alu } = core;
    const { operation, source, destination } = form;
    let b: number;
    if (source.kind === 'register') b = core.register(instruction.s, source.bits);
    else if (source.kind === 'none' || source.kind === 'immediate' || source.kind === 'constant') {
      b = instruction.immediate << (32 - form.size);
    } else if (source === form.memory) b = this.data;
    else b = (source.kind === 'ccr' ? alu.ccr : core.exr) << 24;

    if (destination.kind === 'register') {
      const a = core.register(instruction.d, destination.bits);
      core.setRegister(
        instruction.d,
        destination.bits,
        operation === 'stc' ? b : alu.operate(operation, destination.bits, a, b),
      );
      if (alu.fault === undefined) return;
      const code = alu.fault === 'zero' ? 'cpu-divide-by-zero' : 'cpu-divide-overflow';
      alu.fault = undefined;
      core.hazard(code);
    } else if (operation === 'sleep') core.sleeping = core.mustAsk = true;
    else if (operation === 'stc') this.data = ((b >>> 24) * STC_WORD_FACTOR) << 16;
    else if (destination === form.memory) this.data = alu.operate(operation, form.size, this.data, b);
    else this.writeControl(form, b >>> 24);
  }

  /** LDC, ANDC, ORC and XORC. */
  private writeControl({ operation, destination }: Form, byte: number): void {
    const { core } = this;
    const old = destination.kind === 'ccr' ? core.alu.ccr : core.exr;
    if (operation === 'andc') byte &= old;
    else if (operation === 'orc') byte |= old;
    else if (operation === 'xorc') byte ^= old;
    core.held = core.mustAsk = true;
    if (destination.kind === 'exr') {
      core.exr = byte | EXR_ONES;
      return;
    }
    core.alu.ccr = byte;
    core.lateMask = byte & ~old & (I | UI);
    core.lateMaskUntil = core.states + MASK_DELAY;
  }

  /** STM pushes in rising order and LDM pops in falling order. */
  private moveGroup(push: boolean): void {
    const { core } = this;
    const { registers } = core;
    const { source, destination } = this.instruction.form;
    const { value: first, count } = push ? source : destination;
    if (first + count > SP) core.hazard('cpu-ldm-stm-er7');
    if (push) {
      let address = this.grow(4 * count) + 4 * count;
      for (let number = first; number < first + count; number++) this.write((address -= 4), 32, registers[number]);
    } else {
      const address = this.shrink(4 * count);
      for (let index = 0; index < count; index++)
        registers[first + count - 1 - index] = this.read(address + 4 * index, 32);
    }
  }

  /** EEPMOV. The word form stops between bytes for an interrupt, and does not resume (manual 5.8.3). */
  private copy(word: boolean): void {
    const { core } = this;
    const { registers } = core;
    const counter = word ? 0xffff : 0xff;
    if ((registers[6] & core.addressMask) + (registers[4] & counter) > core.addressMask) {
      core.hazard('cpu-eepmov-wrap', 'destination', registers[6]);
    }
    core.read8(registers[5]);
    core.read8(registers[6]);
    while ((registers[4] & counter) !== 0) {
      core.write8(registers[6], core.read8(registers[5]));
      registers[5]++;
      registers[6]++;
      registers[4]--;
      if (word && (registers[4] & counter) !== 0 && core.pendingInterrupt() >= 0) {
        core.mustAsk = true;
        return;
      }
    }
  }

  /** Makes room on the stack, and returns its address. */
  private grow(bytes: number): number {
    return (this.shrink(-bytes) - bytes) & this.core.addressMask;
  }

  /** Gives up room on the stack, and returns its address. */
  private shrink(bytes: number): number {
    const { core } = this;
    const sp = core.registers[SP];
    if (sp & 1) core.hazard('cpu-odd-stack-pointer', 'SP', sp);
    core.registers[SP] = sp + bytes;
    return sp & core.addressMask;
  }

  private readPointer(address: number): number {
    const { core } = this;
    return core.mode === 'advanced' ? this.read(address, 32) & core.addressMask : core.read16(address);
  }

  private read(address: number, bits: number): number {
    const { core } = this;
    if (bits === 8) return core.read8(address) << 24;
    const high = core.read16(address) << 16;
    return bits === 16 ? high : high | core.read16(address + 2);
  }

  private write(address: number, bits: number, value: number): void {
    const { core } = this;
    if (bits === 8) return core.write8(address, value >>> 24);
    core.write16(address, value >>> 16);
    if (bits === 32) core.write16(address + 2, value & 0xffff);
  }
}
