import type { Entry } from '../engine/code-cache';
import type { Core } from '../engine/core';
import { Area, BLANK, MASK_DELAY, Page, PAGES_AT, Quiet, Word } from '../engine/layout';
import type { Form } from '../isa/form';
import { add, and, below, equal, type Formula, isZero, or, sar, select, shl, shr, sub, unequal } from '../isa/formula';
import { Flag, type Machine, type Part, type Service } from '../isa/machine';
import { perform } from '../isa/meaning';
import { SP } from '../isa/registers';
import { branchIf, type Code, get, type Label, load, rotl, set, store, when } from './code';
import { note } from './journal';
import { Fuel, Journal, LABEL_OF_AT, loadWord, storeWord } from './layout';
import { LeasedAccess } from './leased';
import type { Leases } from './leases';
import { Local, type Path } from './path';

/** Where the code of an instruction goes if it cannot be run on direct memory. Nothing has changed by then. */
export const REFUSED: Label = Symbol();

/** One way in which an instruction ends. */
export interface Ending {
  /** The address of the next instruction. */
  readonly next: Formula;
  /** The number of the label there, if that has been looked up. */
  readonly label: Formula | undefined;
  readonly fuel: number;
  /** The external area that its last bus cycle reads, or 0. */
  readonly lastRead: number;
}

const swap = (value: Formula): Formula => or(and(rotl(value, 8), 0x00ff00ff), and(rotl(value, 24), ~0x00ff00ff));

/**
 * A machine that writes WebAssembly for one instruction, on a path. It serves only direct memory and leased registers,
 * with no hazard. Each address is taken to stay in the area that it was last seen in, so all states are constants.
 */
export class Emitter implements Machine {
  readonly advanced: boolean;
  readonly addressMask: number;
  /** Whether the code may go to `REFUSED`, or surely would. */
  refuses: 'never' | 'maybe' | 'always' = 'never';
  /** What changes memory, to be run after the last refusal. */
  readonly stores: Code[] = [];
  /** A conditional branch's other ending. */
  taken: (Ending & { readonly condition: Formula }) | undefined = undefined;
  /** Whether it is a conditional branch that is sure to be taken. */
  branches = false;
  /** Its access to a register under a lease. */
  leased: LeasedAccess | undefined = undefined;
  /** Whether it guesses that a pointer leads to that register. */
  guesses = false;
  private next: Formula;
  private label: Formula | undefined = undefined;
  private states = 0;
  /** Undefined before the first bus cycle, when only the path can know. */
  private lastRead: number | undefined = undefined;
  /** The idle states before the first bus cycle, where the path does not know them. */
  private firstIdle: Formula = 0;
  /** The area of the data that `reach` was last told of. */
  private dataArea = 0;

  constructor(
    private readonly core: Core,
    protected readonly path: Path,
    protected readonly entry: Entry,
    protected readonly form: Form,
    private readonly leases?: Leases,
  ) {
    this.advanced = core.mode === 'advanced';
    this.addressMask = core.addressMask;
    this.next = entry.following;
  }

  get compared(): Machine['compared'] {
    return this.path.compared;
  }

  set compared(operands: Machine['compared']) {
    this.path.compared = operands;
  }

  emit(): Ending {
    const instruction = this.entry.instruction!;
    this.path.begin();
    if (instruction.words[0] === BLANK) this.refuseIf(1);
    for (let offset = 2; offset < instruction.length; offset += 2) this.fetchCode(this.entry.address + offset);
    perform(this, this.form, this.entry);
    if (this.core.lowestStack > 0 && instruction.mayLowerStack) this.noteStack();
    const returns = this.form.operation === 'rte';
    // RTE takes longer than a request that has been withdrawn is seen.
    if (returns)
      this.stores.push(note(Journal.Return, 0, this.time), storeWord(Word.Attention, loadWord(Word.Standing)));
    if (this.firstIdle !== 0) this.stores.push(set(Local.Fuel, this.fuel));
    this.firstIdle = 0;
    if (returns || this.form.destination.kind === 'ccr') this.stores.push(when(loadWord(Word.Attention), this.drain()));
    return this.ending;
  }

  /** The tick at this point of the instruction. */
  get time(): Formula {
    return add(add(loadWord(Word.EmptyAt), sar(this.fuel, Fuel.Shift)), (this.path.cost >> Fuel.Shift) + this.states);
  }

  refuseIf(condition: Formula): void {
    if (condition === 0 || this.refuses === 'always') return;
    this.refuses = typeof condition === 'number' ? 'always' : 'maybe';
    this.path.code.push(branchIf(condition, REFUSED));
  }

  keep(value: Formula): Formula {
    return this.path.keep(value);
  }

  register(number: Formula): Formula {
    return this.path.word(number as number);
  }

  setRegister(number: Formula, value: Formula, part?: Part): void {
    this.path.setWord(number as number, part ? value : this.keep(value));
    this.path.parts[number as number] = part;
  }

  lastPart(number: Formula): Part | undefined {
    return this.path.parts[number as number];
  }

  flag(which: Flag): Formula {
    return this.path.word(Word.Flags + which);
  }

  setFlag(which: Flag, value: Formula): void {
    if (which !== Flag.H) this.compared = undefined;
    this.path.setWord(Word.Flags + which, value);
  }

  changeMasks(raised: Formula): void {
    this.refuseIf(isZero(loadWord(Word.Quiet)));
    const end = this.keep(this.time);
    this.stores.push(
      storeWord(Word.LateMask, raised),
      storeWord(Word.LateMaskEnd, add(end, MASK_DELAY)),
      storeWord(Word.HeldAt, end),
    );
  }

  idle(): void {
    this.states++;
    this.lastRead = 0;
  }

  fetchNext(): void {
    this.fetchCode(this.entry.following);
  }

  jump(address: Formula, checked: boolean): void {
    this.branches = this.form.condition > 1;
    this.next = this.keep(address);
    if (typeof this.next === 'number' || this.core.memory.timed) return this.checkTarget(checked);
    // Where there is a label, there is code that is not blank.
    const { code } = this.path;
    this.label = this.keep(load(2, LABEL_OF_AT, this.next));
    const start = code.length;
    this.checkTarget(checked);
    code.push(when(isZero(this.label), code.splice(start)));
  }

  /** No store is direct in a page of code, so the word cannot change before it is run. */
  discard(address: Formula): void {
    const { memory } = this.core;
    if (typeof address === 'number' && memory.pages[address >> Page.Bits] & Page.Code) return this.fetchCode(address);
    const area = memory.areaAt(typeof address === 'number' ? address : this.entry.target.address & this.addressMask);
    this.require([address], Page.Code, area);
    this.cycle(area, 2, false);
  }

  reach(address: Formula, bytes: number, write: boolean): void {
    const { memory } = this.core;
    if (this.leased !== undefined || this.findSlot(address, bytes)) return;
    if (typeof address === 'number' && !memory.isReadable(address)) return this.refuseIf(1);
    const last = add(address, bytes - 2);
    // Past the end of 16 MB there is a page that allows nothing, but past 64 KB the address must wrap.
    if (bytes > 2 && !this.advanced) this.refuseIf(below(this.addressMask, last));
    this.dataArea = typeof address === 'number' ? memory.areaAt(address) : this.entry.dataArea;
    this.require(bytes > 2 ? [address, last] : [address], write ? Page.Writable : Page.Readable, this.dataArea);
  }

  read(address: Formula, bytes: number): Formula {
    if (this.leased) return this.keep(shl(this.leased.read(this.leasedCycle()), 32 - 8 * bytes));
    for (let done = 0; done < bytes; done += 2) this.cycle(this.dataArea, Math.min(bytes, 2), false);
    if (bytes === 1) return this.keep(shl(load(1, 0, address), 24));
    const raw = this.keep(load(bytes, 0, address));
    return this.keep(bytes === 4 ? swap(raw) : shl(or(shl(raw, 8), shr(raw, 8)), 16));
  }

  write(address: Formula, bytes: number, data: Formula): void {
    if (this.leased) return this.leased.write(this.keep(shr(data, 32 - 8 * bytes)), this.leasedCycle());
    for (let done = 0; done < bytes; done += 2) this.cycle(this.dataArea, Math.min(bytes, 2), true);
    const value = this.keep(data);
    const raw = bytes === 4 ? swap(value) : bytes === 2 ? or(shr(value, 24), shr(value, 8)) : shr(value, 24);
    this.stores.push(store(bytes, 0, raw, address));
  }

  branch(condition: Formula, taken: () => void, notTaken: () => void): void {
    const { next, states, lastRead } = this;
    taken();
    this.taken = { ...this.ending, condition };
    this.branches = false;
    this.next = next;
    this.states = states;
    this.lastRead = lastRead;
    notTaken();
  }

  hazardIf(condition: Formula): void {
    this.refuseIf(condition);
  }

  /** Of the services, generated code has only those of RTE. */
  call(service: Service): Formula {
    if (service === 'popExr') this.refuseIf(isZero(and(loadWord(Word.Quiet), Quiet.Return)));
    else if (service !== 'leave') this.refuseIf(1);
    return 0;
  }

  protected noteStack(): void {
    const sp = and(this.register(SP), this.addressMask);
    this.stores.push(when(below(sp, loadWord(Word.LowestStack)), storeWord(Word.LowestStack, sp)));
  }

  protected page(address: Formula): Formula {
    return load(1, PAGES_AT, shr(address, Page.Bits));
  }

  protected get ending(): Ending {
    return { next: this.next, label: this.label, fuel: (this.states << Fuel.Shift) + 1, lastRead: this.lastRead ?? 0 };
  }

  /** The fuel, but for the path's cost and this instruction's `states`. */
  private get fuel(): Formula {
    return add(get(Local.Fuel), shl(this.firstIdle, Fuel.Shift));
  }

  /** Code that makes the fuel run out as this instruction ends, so that the loans are looked at. */
  private drain(): Code {
    const states = (this.path.cost >> Fuel.Shift) + this.states;
    return [
      storeWord(Word.EmptyAt, this.time),
      set(Local.Fuel, sub(and(get(Local.Fuel), Fuel.Instructions), states << Fuel.Shift)),
    ];
  }

  /** A pointer that is not stepped is guessed to stay on the register that it last reached. */
  private findSlot(address: Formula, bytes: number): boolean {
    const { entry, core } = this;
    const { memory, steps } = this.form;
    const isStepped = memory.kind === 'increment' || memory.kind === 'decrement';
    const place = typeof address === 'number' ? address : isStepped ? -1 : entry.portAddress;
    if (
      !entry.detours ||
      !steps.includes('operate') ||
      bytes > 2 ||
      place < 0 ||
      core.memory.pages[place >> Page.Bits] !== 0
    )
      return false;
    const slot = this.leases?.slotFor(place, bytes as 1 | 2);
    if (!slot) return false;
    entry.slot = slot.number;
    entry.writes = steps.includes('write');
    this.refuseIf(unequal(address, place));
    // The page may have become memory since.
    if (!core.memory.relyOn(place, Page.Area | Page.Readable, 0)) this.refuseIf(this.page(place));
    this.guesses = typeof address !== 'number';
    this.leased = new LeasedAccess(this, slot);
    return true;
  }

  /** Counts the states of a bus cycle to the leased register, and gives the tick of the access. */
  private leasedCycle(): Formula {
    this.states += this.leased!.slot.states;
    this.lastRead = 0;
    return sub(this.time, 1);
  }

  private checkTarget(checked: boolean): void {
    this.discard(this.next);
    if (checked) this.refuseIf(equal(load(2, 0, this.next), BLANK));
  }

  private fetchCode(address: number): void {
    this.cycle(this.core.memory.areaAt(address), 2, false);
  }

  /** Counts the states of a direct bus cycle, with any idle ones before it. */
  private cycle(area: number, bytes: number, write: boolean): void {
    const { memory } = this.core;
    const before = area === 0 ? 0 : (this.lastRead ?? this.path.word(Word.LastRead));
    if (typeof before === 'number') this.states += memory.idleStates(before, area, write);
    else {
      const idle = write ? memory.beforeWrite : select(equal(before, area), 0, memory.betweenAreas);
      this.firstIdle = this.keep(select(before, idle, 0));
    }
    this.states += memory.statesIn(area, bytes);
    this.lastRead = write ? 0 : area;
  }

  /** Refuses unless the pages of these addresses have `flag` and are in `area`. */
  private require(addresses: readonly Formula[], flag: Page, area: number): void {
    const { memory } = this.core;
    const wanted = (area << Area.Shift) | flag;
    const pages = addresses
      .filter((address) => typeof address !== 'number' || !memory.relyOn(address, Page.Area | flag, wanted))
      .map((address) => this.page(address));
    if (!memory.timed) return this.refuseIf(isZero(pages.reduce((all, page) => and(all, page), flag)));
    for (const page of pages) this.refuseIf(unequal(and(page, Page.Area | flag), wanted));
  }
}
