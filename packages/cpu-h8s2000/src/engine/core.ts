import { formatHex, type HazardListener, hazardOf, type InterruptPort, type MemoryPort } from '@h8s/bus';
import { CCR_AT_POWER_ON, STACKED_EXR_FACTOR } from '../assumptions';
import { CPU_HAZARDS } from '../hazards';
import { addressMask, type CpuMode } from '../isa/form';
import { Flag, type HazardCode } from '../isa/machine';
import { I, registerShift, SP, topMask } from '../isa/registers';
import { BusCycles } from './bus-cycles';
import { readCcr, writeCcr } from './ccr.generated';
import type { Entry } from './code-cache';
import { Counts } from './counts';
import { MASK_DELAY, Quiet, Tick, Word, WORD_COUNT, WORDS_AT } from './layout';

export const EXR_RESET = 0x7f;
/** The bits of EXR that always read 1. */
export const EXR_ONES = 0x78;

const enum Exr {
  Trace = 0x80,
  MaskLevel = 0x07,
}

/** `exception` when there is nothing to tell, and after RTE. */
export const NO_EXCEPTION = -1;
export const RETURNED = -2;

/** A sign that the program has run away. */
export interface Runaway {
  /** A jump, call, return or vector has led to the word H'FFFF; that word is being run; a vector is all zeros or ones. */
  readonly kind: 'jump' | 'run' | 'vector';
  /** Where it has come to. */
  readonly address: number;
  /** The vector of the last exception. */
  readonly vector: number;
}

/** Hears of something that has happened in generated code, at `states`. */
export type LateListener = (event: 'request' | 'exception' | 'return', vector: number, states: number) => void;

/** The state that both engines share, and what instructions need beyond data and bus cycles. */
export class Core extends BusCycles {
  /** The general registers, the flags and more: see `layout.ts`. */
  readonly words: Int32Array;
  readonly counts: Counts;
  exr = EXR_RESET;
  mode: CpuMode = 'advanced';
  /** The instructions that have been completed since the last `rebase`, and before it. */
  executed = 0;
  private executedBefore = Infinity;
  /** Nothing starts at or after this state. */
  limit = Infinity;
  /** The same as a tick, but no later than `Tick.Most`. */
  lastTick = 0;
  /** No interrupt is taken while `executed` is this (manual 4.3.2 and 5.8.2). */
  private heldAt = -1;
  /** `executed` after the last RTE. */
  private returnedAt = -1;
  sleeping = false;
  resetPending = true;
  /** The interrupt controller is to be asked at the next boundary that allows it. */
  mustAsk = true;
  /** Whether `Cpu.run` wants to hear of exceptions, and the vector of the one that it has yet to hear of. */
  observed = false;
  exception = NO_EXCEPTION;
  /** If there is one, generated code may tell it of exceptions instead. */
  late: LateListener | undefined = undefined;
  /** The address that the vector of the last exception held. */
  handler = -1;
  /** The CCR bits that the exception in progress sets. */
  private masks = 0;

  constructor(
    buffer: ArrayBuffer,
    port: MemoryPort,
    readonly interrupts: InterruptPort | undefined,
    private readonly onHazard: HazardListener | undefined,
    private readonly onRunaway: ((runaway: Runaway) => void) | undefined,
  ) {
    super(buffer, port);
    this.executedBefore = 0;
    this.words = new Int32Array(buffer, WORDS_AT, WORD_COUNT);
    this.counts = new Counts(this, buffer);
    this.words[Word.Due] = Tick.Never;
    this.ccr = CCR_AT_POWER_ON;
  }

  get states(): number {
    return this.base + this.ticks;
  }

  set states(states: number) {
    const { base, ticks } = this;
    this.rebase();
    this.lateMaskEnd = Math.max(0, Math.min(Math.ceil(base + ticks + this.lateMaskEnd - states), Tick.Most)) | 0;
    this.base = states;
    this.setLimit(this.limit);
  }

  get instructions(): number {
    return this.executedBefore + this.executed;
  }

  set instructions(count: number) {
    this.counts.furthest = Math.max(this.counts.furthest, this.instructions);
    this.executedBefore = count - this.executed;
  }

  get ccr(): number {
    return readCcr(this.words);
  }

  set ccr(value: number) {
    writeCcr(this.words, value);
  }

  get held(): boolean {
    return this.heldAt === this.executed;
  }

  set held(held: boolean) {
    this.heldAt = held ? this.executed : -1;
  }

  /** Mask bits just set in CCR. */
  get lateMask(): number {
    return this.words[Word.LateMask];
  }

  set lateMask(bits: number) {
    this.words[Word.LateMask] = bits;
  }

  private get lateMaskEnd(): number {
    return this.words[Word.LateMaskEnd];
  }

  private set lateMaskEnd(tick: number) {
    this.words[Word.LateMaskEnd] = tick;
  }

  /** The vector of the last exception. */
  get vector(): number {
    return this.words[Word.Vector];
  }

  set vector(vector: number) {
    this.words[Word.Vector] = vector;
  }

  /** For how many more states the interrupt controller does not see `lateMask`. */
  get lateMaskStates(): number {
    return this.lateMask === 0 ? 0 : Math.max(0, this.lateMaskEnd - this.ticks);
  }

  set lateMaskStates(states: number) {
    this.lateMaskEnd = (this.ticks + states) | 0;
  }

  /** Whether the trace exception follows each instruction but RTE. */
  get tracing(): boolean {
    return (this.exr & Exr.Trace) !== 0 && this.stacksExr;
  }

  get hasJustReturned(): boolean {
    return this.returnedAt === this.executed;
  }

  /** Whether an observer must hear of each exception as it happens. */
  get isWatchedClosely(): boolean {
    return this.observed && this.late === undefined;
  }

  /** Interrupt control mode 2. */
  private get stacksExr(): boolean {
    return this.interrupts !== undefined && this.interrupts.stacksExr === true;
  }

  get lowestStack(): number {
    return this.words[Word.LowestStack];
  }

  set lowestStack(address: number) {
    this.words[Word.LowestStack] = address;
  }

  /** Whether the run may go on. */
  hasTime(): boolean {
    if (this.ticks >= Tick.Most) {
      this.rebase();
      this.setLimit(this.limit);
    }
    return this.ticks < this.lastTick;
  }

  setLimit(limit: number): void {
    const ticks = limit - this.base;
    this.limit = limit;
    this.lastTick = ticks >= Tick.Most ? Tick.Most : ticks > 0 ? Math.ceil(ticks) | 0 : 0;
    if (this.lastTick < this.end) this.end = this.lastTick;
  }

  /** Makes the small counts start again from 0. The engines must hand back first, which this makes them do. */
  private rebase(): void {
    const { lastRead } = this;
    this.endLoans();
    this.base += this.ticks;
    this.executedBefore += this.executed;
    this.heldAt = Math.max(-1, this.heldAt - this.executed);
    this.returnedAt = Math.max(-1, this.returnedAt - this.executed);
    this.lateMaskEnd = Math.max(0, this.lateMaskEnd - this.ticks);
    this.ticks = this.executed = this.end = 0;
    this.lastRead = lastRead;
  }

  get hasLoans(): boolean {
    return this.words[Word.Due] < Tick.Never;
  }

  /** Gives back the interrupts that timers have lent. That shortens the run if a request stands. */
  endLoans(): void {
    if (this.hasLoans) this.interrupts!.recall!();
  }

  /** Whether the interpreter can start an instruction with no thought for the loans. If not, it ends them. */
  mayInterpret(): boolean {
    if (this.words[Word.Attention] === 0 && this.ticks < this.words[Word.Due]) return true;
    this.endLoans();
    return false;
  }

  setMode(mode: CpuMode): void {
    if (mode !== this.mode) this.memory.flushCode();
    this.mode = mode;
    this.addressMask = addressMask(mode);
    this.pc &= this.addressMask;
  }

  /** The vector that the interrupt controller wants taken now, or -1. */
  pendingInterrupt(): number {
    if (this.ticks >= this.lateMaskEnd) this.lateMask = 0;
    return this.isQuiet() ? -1 : this.interrupts!.pending(this.ccr & ~this.lateMask, this.exr);
  }

  hazard(entry: Entry, code: HazardCode, label?: string, address = 0): void {
    entry.detours = true;
    this.watch?.spoil();
    this.onHazard?.(hazardOf(CPU_HAZARDS, code, label && `${label} ${formatHex(address & this.addressMask, 4)}`));
  }

  noteStack(): void {
    const sp = this.words[SP] & this.addressMask;
    if (sp < this.lowestStack) this.lowestStack = sp;
  }

  /** A general register, top-aligned. */
  register(number: number, bits: number): number {
    return (this.words[number & 7] << registerShift(number, bits)) & topMask(bits);
  }

  setRegister(number: number, bits: number, value: number): void {
    this.words[number & 7] ^= (this.register(number, bits) ^ value) >>> registerShift(number, bits);
  }

  // The rest are called by the handlers, in mid-instruction.

  changeMasks(raised: number): void {
    this.lateMask = raised;
    this.lateMaskEnd = this.ticks + MASK_DELAY;
    this.heldAt = this.executed + 1;
    this.askSoon();
  }

  readExr(): number {
    return this.exr;
  }

  writeExr(byte: number): void {
    this.exr = byte | EXR_ONES;
    this.heldAt = this.executed + 1;
    this.askSoon();
    if (this.tracing) this.end = 0;
  }

  /** Exception handling starts. */
  accept(vector: number): void {
    this.vector = vector;
    this.masks = this.interrupts === undefined ? I : I | this.interrupts.accept(vector);
    this.reportException(vector);
  }

  checkVector(target: number): void {
    this.handler = target;
    if (target === 0 || target === this.addressMask) this.runAway('vector', target);
  }

  runAway(kind: Runaway['kind'], address: number): void {
    this.onRunaway?.({ kind, address, vector: this.vector });
  }

  /** PC and CCR have been pushed for an exception. */
  enter(entry: Entry): void {
    if (this.stacksExr) this.pushExr(entry);
    this.words[Word.Flags + Flag.Rest] |= this.masks;
    this.lateMask = 0;
    this.mustAsk = true;
    this.end = 0;
  }

  /** RTE is about to pop PC and CCR. The mode in force now decides the size of the frame. */
  popExr(entry: Entry): void {
    if (!this.stacksExr) return;
    const { words } = this;
    this.exr = (this.read16(entry, words[SP]) >> 8) | EXR_ONES;
    words[SP] += 2;
    this.returnedAt = this.executed + 1;
    if (this.tracing) this.end = 0;
  }

  /** RTE has popped the frame. */
  leave(): void {
    this.reportException(RETURNED);
    this.askSoon();
  }

  sleep(): void {
    this.endLoans();
    this.sleeping = this.mustAsk = true;
    this.end = 0;
  }

  /** EEPMOV, which counts in these bits of ER4. The word form stops for an interrupt, and does not resume (manual 5.8.3). */
  copy(entry: Entry, counter: number): void {
    const { words } = this;
    if (counter > 0xff) this.endLoans();
    if ((words[6] & this.addressMask) + (words[4] & counter) > this.addressMask) {
      this.hazard(entry, 'cpu-eepmov-wrap', 'destination', words[6]);
    }
    this.read8(entry, words[5]);
    this.read8(entry, words[6]);
    while ((words[4] & counter) !== 0) {
      this.write8(entry, words[6], this.read8(entry, words[5]));
      words[5]++;
      words[6]++;
      words[4]--;
      if (counter > 0xff && (words[4] & counter) !== 0 && this.pendingInterrupt() >= 0) {
        this.mustAsk = true;
        this.end = 0;
        return;
      }
    }
  }

  /** Whether the interrupt controller need not be asked, whatever the masks. It says nothing of the time past the limit. */
  isQuiet(): boolean {
    const { interrupts } = this;
    const quiet =
      interrupts === undefined ||
      (this.ticks < this.lastTick && interrupts.isQuiet !== undefined && interrupts.isQuiet(this.states));
    const mayReturn = quiet && !this.stacksExr && !this.isWatchedClosely;
    this.words[Word.Quiet] = (quiet ? Quiet.Masks : 0) | (mayReturn ? Quiet.Return : 0);
    return quiet;
  }

  private pushExr(entry: Entry): void {
    const { words, exr } = this;
    words[SP] -= 2;
    this.write16(entry, words[SP], exr * STACKED_EXR_FACTOR);
    const level = this.interrupts!.levelOf?.(this.vector) ?? -1;
    this.exr = EXR_ONES | (level < 0 ? exr & Exr.MaskLevel : level & Exr.MaskLevel);
  }

  private askSoon(): void {
    if (this.isQuiet()) return;
    this.mustAsk = true;
    this.end = 0;
  }

  private reportException(exception: number): void {
    if (!this.observed) return;
    this.exception = exception;
    this.end = 0;
  }
}
