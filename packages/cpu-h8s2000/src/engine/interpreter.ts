import { type CpuMode, type Form, statesOf } from '../isa/form';
import { Instruction } from '../isa/instruction';
import { registerShift, ZERO } from '../isa/registers';
import { NO_WORD } from './bus-cycles';
import { Entry, type Handler, Status } from './code-cache';
import type { Core } from './core';
import { conditionHolds, createHandlers, createLoop, INLINE } from './handlers.generated';
import { BLANK } from './layout';
import { nameShape } from './shape';

/** The generated code for a form. */
interface Shape {
  readonly run: Handler;
  readonly inline: number;
}

/** Runs any instruction or exception sequence, one bus cycle at a time. It decodes code as it first meets it. */
export class Interpreter {
  breakpoints: ReadonlySet<number> = new Set();
  /** Runs one instruction, and gives the entry of the next. */
  protected readonly execute: (entry: Entry) => Entry;
  /** Runs `first`, and then the entries whose status is no worse than `worst`, until `core.end`. */
  protected readonly interpret: (first: Entry, worst: Status) => void;
  private readonly byName: Readonly<Record<string, Handler>>;
  private readonly byForm = { advanced: new Map<Form, Shape>(), normal: new Map<Form, Shape>() };
  /** These stand for an instruction that is not cached, for the one after it, and for an exception sequence. */
  private readonly spare = new Entry(-1);
  private readonly afterSpare = new Entry(-1);
  private readonly exception = new Entry(-1);
  /** What `exception` was last made ready for. */
  private sequence: Form | undefined = undefined;
  private sequenceMode: CpuMode | undefined = undefined;
  /** The entry in progress, while that is not the cache's own for `pc`. */
  private standIn: Entry | undefined = undefined;

  constructor(protected readonly core: Core) {
    this.byName = createHandlers(core);
    // It is a closure because V8 then takes `core` for a constant.
    this.execute = (entry) => {
      core.ticks += entry.wordStates;
      const next = entry.run(entry);
      core.executed++;
      core.pc = next.address;
      return next;
    };
    this.interpret = createLoop(core, this.execute);
  }

  /** The instruction in progress. */
  get current(): Instruction | undefined {
    const { memory, pc } = this.core;
    return (this.standIn ?? memory.code.at(pc)).instruction;
  }

  setBreakpoints(addresses: ReadonlySet<number>): void {
    const { code } = this.core.memory;
    for (const address of this.breakpoints) if (!addresses.has(address)) code.dropAround(address);
    for (const address of addresses) if (!this.breakpoints.has(address)) code.dropAround(address);
    this.breakpoints = addresses;
  }

  /** Runs until `core.limit`, or until `Cpu.run` has something to do. False if the next instruction is one for `step`. */
  run(): boolean {
    const { core } = this;
    core.end = core.lastTick;
    while (core.ticks < core.end) {
      const entry = this.prepare();
      if (entry === undefined || entry.status === Status.Breakpoint) return false;
      this.interpret(entry, Status.Ready);
    }
    return true;
  }

  /** Runs the instruction at `pc`, wherever it is fetched from, and gives it. Undefined if its code is. */
  step(): Instruction | undefined {
    const entry = this.prepare() ?? this.fetchInstruction();
    this.standIn = entry;
    if (entry !== undefined) this.execute(entry);
    this.standIn = undefined;
    return entry?.instruction;
  }

  /** An interrupt has been taken. */
  noteInterrupt?(vector: number): void;

  /** Runs an exception sequence, which returns to `pc`. */
  enter(sequence: Form, vector: number): void {
    const { core, exception } = this;
    if (sequence !== this.sequence || core.mode !== this.sequenceMode) {
      exception.run = this.shapeOf(sequence).run;
      this.sequence = sequence;
      this.sequenceMode = core.mode;
    }
    exception.immediate = vector | 0;
    exception.following = core.pc;
    this.standIn = exception;
    core.pc = exception.run(exception).address;
    this.standIn = undefined;
  }

  /** The entry for `pc`, decoded. Undefined if the code is undefined, or is not simply what direct memory holds. */
  protected prepare(): Entry | undefined {
    const { core } = this;
    if (!core.isPrefetchCurrent) return undefined;
    const entry = core.memory.code.at(core.pc);
    return entry.status === Status.Stale ? this.cache() : entry;
  }

  private cache(): Entry | undefined {
    const { core } = this;
    const { memory, pc } = core;
    this.makeRoom();
    const entry = this.decode(memory.code.at(pc), core.peekWord(pc));
    if (entry === undefined) return undefined;
    const { length, target } = entry.instruction!;
    const following = pc + length;
    if (following > core.addressMask || !memory.isReadable(following)) return undefined;
    memory.markCode(pc);
    memory.markCode(following);
    // This spares translated code a check of a fixed target.
    if (target !== undefined && memory.isReadable(target & core.addressMask))
      memory.markCode(target & core.addressMask);
    const isExternal = memory.areaAt(pc) !== 0 || memory.areaAt(following) !== 0;
    entry.wordStates = isExternal ? 0 : length / 2 - 1;
    entry.nextWord = isExternal ? -1 : memory.view.getUint16(following);
    entry.run = this.handlerFor(entry.instruction!);
    if (isExternal && length > 2) entry.run = fetchingWords(core, entry.run, length);
    this.prepareInline(entry, isExternal);
    entry.status = this.breakpoints.has(pc) ? Status.Breakpoint : Status.Ready;
    return entry;
  }

  /** The inner loop takes an instruction that needs nothing more than its meaning, and fetches only from the chip. */
  private prepareInline(entry: Entry, isExternal: boolean): void {
    const { memory, mode, addressMask } = this.core;
    const { form, target = entry.following } = entry.instruction!;
    const address = target & addressMask;
    const { run, inline } = this.shapeOf(form);
    const isPlain =
      entry.run === run && !isExternal && !(address & 1) && memory.isReadable(address) && memory.areaAt(address) === 0;
    entry.inline = isPlain ? inline : 0;
    if (entry.inline === 0) return;
    entry.inlineStates = statesOf(form, mode);
    entry.target = memory.code.at(address);
  }

  /** Decodes by looking ahead, so that an undefined code takes no time, and then fetches the later words for real. */
  private fetchInstruction(): Entry | undefined {
    const { core, spare } = this;
    const { pc, prefetched } = core;
    const first = prefetched === NO_WORD ? core.peekWord(pc) : prefetched;
    this.makeRoom();
    // Firmware that has run away goes through millions of blank words, which would fill the cache again and again.
    const own = first === BLANK ? spare : core.memory.code.at(pc);
    const entry = this.decode(own.status === Status.Stale ? own : spare, first);
    if (entry === undefined) return undefined;
    const instruction = entry.instruction!;
    for (let index = 1; index * 2 < instruction.length; index++) {
      const word = core.fetch(pc + index * 2);
      if (word === instruction.words[index]) continue;
      instruction.words[index] = word;
      if (!instruction.decode(pc, core, index + 1)) return undefined;
      this.fill(entry, instruction);
    }
    entry.wordStates = 0;
    entry.run = this.handlerFor(instruction);
    return entry;
  }

  private makeRoom(): void {
    const { memory, counts } = this.core;
    if (counts.isFull) {
      memory.flushCode();
      counts.free(true);
    } else if (memory.code.isFull) memory.flushCode();
  }

  /** Fills `entry` with the instruction at `pc`, whose first word is given. */
  private decode(entry: Entry, first: number): Entry | undefined {
    const { core } = this;
    const instruction = (entry.instruction ??= new Instruction());
    if (entry !== this.spare && instruction.isCurrent(core.pc, first, core)) return entry;
    instruction.words[0] = first;
    if (!instruction.decode(core.pc, core)) return undefined;
    this.fill(entry, instruction);
    return entry;
  }

  private fill(entry: Entry, instruction: Instruction): void {
    const { core } = this;
    const { form, s, d } = instruction;
    const { source, destination } = form;
    entry.s = source.kind === 'group' ? source.value : s & 7;
    entry.sShift = registerShift(s, source.bits);
    entry.d = destination.kind === 'group' ? destination.value : d & 7;
    entry.dShift = registerShift(d, destination.bits);
    entry.pad = 32 - (destination.kind === 'register' ? destination.bits : form.size);
    entry.immediate = instruction.immediate;
    entry.a = instruction.base ?? ZERO;
    entry.offset = instruction.offset;
    entry.following = (core.pc + instruction.length) & core.addressMask;
    if (entry === this.spare) this.afterSpare.address = entry.following;
    entry.next = entry === this.spare ? this.afterSpare : core.memory.code.at(entry.following);
    entry.targets =
      form.operation === 'jsr' || (form.operation === 'jmp' && instruction.target === undefined)
        ? new Set()
        : undefined;
    entry.target = this.spare;
    entry.detours = false;
    entry.dataArea = 0;
    entry.portAddress = entry.slot = -1;
  }

  private handlerFor(instruction: Instruction): Handler {
    const { core } = this;
    let { run } = this.shapeOf(instruction.form);
    if (instruction.words[0] === BLANK) run = runningAway(core, run);
    else if (core.counts.users > 0) run = counting(core, run, instruction);
    return core.lowestStack > 0 && instruction.mayLowerStack ? notingStack(core, run) : run;
  }

  private shapeOf(form: Form): Shape {
    const { mode } = this.core;
    let shape = this.byForm[mode].get(form);
    if (shape === undefined) {
      const name = nameShape(form, mode);
      this.byForm[mode].set(form, (shape = { run: this.byName[name], inline: INLINE[name] ?? 0 }));
    }
    return shape;
  }
}

/** In external memory the time of a fetch depends on the bus cycle before it. */
function fetchingWords(core: Core, run: Handler, length: number): Handler {
  return (entry) => {
    for (let offset = 2; offset < length; offset += 2) core.fetch(entry.address + offset);
    return run(entry);
  };
}

function runningAway(core: Core, run: Handler): Handler {
  return (entry) => {
    entry.detours = true;
    core.runAway('run', core.pc);
    return run(entry);
  };
}

function counting(core: Core, run: Handler, { address, form }: Instruction): Handler {
  const { counts } = core;
  const first = counts.counterAt(address);
  const { condition } = form;
  return (entry) => {
    // A branch may go to the instruction that follows it, so only the flags can tell whether it is taken.
    const counter = condition > 1 && conditionHolds(core.words, condition) ? first + 1 : first;
    const next = run(entry);
    if (counts.isNew) {
      counts.add(counter, 1);
      counts.lap?.push(counter);
    }
    return next;
  };
}

function notingStack(core: Core, run: Handler): Handler {
  return (entry) => {
    const next = run(entry);
    core.noteStack();
    return next;
  };
}
