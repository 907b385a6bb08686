import {
  type Component,
  type ComponentState,
  type Duration,
  findName,
  InputError,
  Listeners,
  parseDuration,
  parseFrequency,
  parseVoltage,
  type Pin,
  type PinState,
  Scheduler,
} from '@h8s/bus';
import { SymbolTable } from '@h8s/image';
import { type ChipDescription, coreOf, type Firmware, Mcu, type McuOptions, type McuState } from '@h8s/mcu';
import { builtInTypeOf, PART_TYPES } from './catalogue';
import { CHIP_ACTIONS, ChipInputs } from './chip-inputs';
import { type BoardDefinition, type ChipDefinition, mergeNets, type PartDefinition } from './definition';
import { convert } from './kinds';
import { checkPinSpelling, splitName, within } from './names';
import { argumentCheck, findAction, type PartType } from './part-type';
import type { Script } from './script/script';
import { SerialLog } from './serial-log';
import { bytesOf, locate, locateBytes, locateNumber, numberOf, type VariableOptions } from './variables';
import { type ChipOption, FaultError, faultOf, probeChips, tailOf, wait, type WaitOptions } from './waits';

/** Something done to a chip or a part from outside, as plain data, so that it can be recorded and replayed. */
export interface Input {
  /** The name of a chip or part. */
  target: string;
  /** An action that the part's type declares; for a chip `send`, `setPin`, `reset`, `poke`, `writeRegister` or `setCpu`. */
  action: string;
  /** The action's arguments, in order. */
  args: readonly unknown[];
}

/** A board as plain data. */
export interface BoardState {
  time: number;
  chips: Record<string, McuState & { driven: Record<string, PinState> }>;
  parts: Record<string, ComponentState>;
  script: ComponentState | null;
}

/** What `addPart` needs to know of a part whose class is not one of `@h8s/parts`. */
export interface PartDeclaration extends Partial<PartDefinition> {
  /** Its actions, readings and streams. */
  declares?: Omit<PartType, 'create'>;
}

/** Checks the arguments of one action, and gives the function that carries it out with them. */
type Preparer = (values: readonly unknown[]) => () => unknown;

/** Chips, parts and the wires between them, on one timeline. */
export class Board {
  /** The timeline of all its chips and parts. */
  readonly scheduler = new Scheduler();
  /** By name, in the order in which they were added. */
  readonly chips: Record<string, Mcu> = {};
  /** By name. */
  readonly parts: Record<string, Component> = {};
  /** The script of the board's file. It plays only once it is started. */
  script: Script | undefined;
  private readonly chipRecords: Record<string, { inputs: ChipInputs; serial: SerialLog; definition: ChipDefinition }> =
    {};
  private readonly declarations: Record<string, Required<PartDeclaration>> = {};
  private readonly wires: Pin[][] = [];
  /** Only ends a stretch of instructions, so that a condition is asked. */
  private readonly conditionTimer = this.scheduler.nanoseconds.createTimer(() => undefined);
  private readonly inputListeners = new Listeners<[input: Input]>();
  /** For each chip and part, the actions that have been used. */
  private readonly preparers = new Map<string, Map<string, Preparer>>();

  /** The first chip. */
  get mcu(): Mcu {
    for (const name in this.chips) return this.chips[name];
    throw new InputError('the board has no chip');
  }

  /** The chips, the parts, and the wires that a file or `connect` has made. */
  get definition(): BoardDefinition {
    const names = new Map<Pin, string>();
    for (const [owner, { pins }] of [...Object.entries(this.chips), ...Object.entries(this.parts)]) {
      for (const [name, pin] of Object.entries(pins)) names.set(pin, `${owner}.${name}`);
    }
    const chips = Object.entries(this.chipRecords).map(([name, { definition }]) => [name, definition]);
    const parts = Object.entries(this.declarations).map(([name, { type, options }]) => [name, { type, options }]);
    const nets = mergeNets(this.wires.map((pins) => pins.flatMap((pin) => names.get(pin) ?? [])));
    return structuredClone({ chips: Object.fromEntries(chips), parts: Object.fromEntries(parts), nets });
  }

  /** Makes a chip and fits it. A name has letters, digits, `-` and `_`. */
  addChip(name: string, chip: ChipDescription, options: Omit<McuOptions, 'scheduler'> = {}): Mcu {
    this.checkName(name);
    const mcu = (this.chips[name] = new Mcu(chip, { ...options, scheduler: this.scheduler }));
    const { subclock = 32768, avref = 3.3, mode: own = coreOf(chip).defaultMode, boot = false } = options;
    const mode = coreOf(chip).modes[own].normal ? 3 : 2;
    const supplies = { clock: mcu.hz, subclock: parseFrequency(subclock), avref: parseVoltage(avref) };
    const serial = new SerialLog();
    if (chip.serial) mcu.console.onData((byte) => serial.add(byte));
    this.chipRecords[name] = {
      inputs: new ChipInputs(mcu),
      serial,
      definition: { chip: chip.name, ...supplies, mode, ...(own !== mode && { operatingMode: own }), boot },
    };
    return mcu;
  }

  /** Fits a part that was made with this board's `scheduler`. */
  addPart<Part extends Component>(name: string, part: Part, declaration: PartDeclaration = {}): Part {
    this.checkName(name);
    const builtIn = builtInTypeOf(part);
    const { type = builtIn ?? null, options = {}, declares = builtIn ? PART_TYPES[builtIn] : {} } = declaration;
    this.declarations[name] = { type, options, declares };
    return (this.parts[name] = part);
  }

  /** Programs a chip with an image or the assembler's output, and keeps its symbols for waits and variables. */
  load(firmware: Firmware, { chip }: ChipOption = {}): void {
    const { segments, entry, symbols } = firmware;
    const labels = symbols instanceof Map ? Array.from(symbols, ([name, address]) => ({ name, address })) : undefined;
    this.chips[this.chipName(chip)].load({ segments, entry, symbols: labels ? new SymbolTable(labels) : symbols });
  }

  /** A pin of the first chip such as `P52`, or of any chip or part such as `fan.TACH`, in any case. */
  pin(name: string): Pin {
    try {
      return this.findPin(name);
    } catch (error) {
      checkPinSpelling(name);
      throw error;
    }
  }

  /** Puts pins on one wire. */
  connect(...pins: readonly (Pin | string)[]): void {
    const wire = pins.map((pin) => (typeof pin === 'string' ? this.pin(pin) : pin));
    for (const pin of wire) wire[0].connect(pin);
    this.wires.push(wire);
  }

  /** Does something to a chip or part now, between runs, and tells those who record inputs. */
  apply(input: Input): void {
    this.prepare(input)();
    this.inputListeners.emit(input);
  }

  /** Throws the `InputError` that `apply` would for an unknown target or action, or arguments of the wrong kind. */
  checkInput(input: Input): void {
    this.prepare(input);
  }

  /** @internal Checks an input, and gives the function that carries it out unrecorded. */
  prepare(input: Input): () => unknown {
    const target = this.nameOf(String(input.target));
    const known = this.preparers.get(target)?.get(input.action);
    return (known ?? this.findPreparer(target, input.action))(input.args);
  }

  /** Hears of each input after it is applied. Returns a function that stops listening. */
  onInput(listener: (input: Input) => void): () => void {
    return this.inputListeners.add(listener);
  }

  /** Starts to note what the CPUs do. The function that it returns stops that, and says it in words for each chip. */
  probe(): () => string[] {
    return probeChips(this.chips);
  }

  // Whatever runs the board throws a `FaultError` as soon as a CPU meets an undefined opcode.

  /** Lets this much emulated time pass. */
  runFor(duration: Duration): void {
    const end = this.scheduler.now + parseDuration(duration);
    while (!faultOf(this.chips)) if (this.scheduler.runUntil(end)) return;
    throw new FaultError(faultOf(this.chips));
  }

  /** Runs until `condition` is true. It is asked after every event, and at least `every` so often (default 100 µs). */
  waitUntil(condition: () => boolean, options: WaitOptions & { what?: string; every?: Duration } = {}): void {
    const {
      within,
      what = String(condition)
        .replace(/^\(\) => /, '')
        .replace(/\s+/g, ' ')
        .slice(0, 200),
    } = options;
    const every = Math.max(1, parseDuration(options.every ?? '100us'));
    const { conditionTimer: glance } = this;
    const done = (): boolean => {
      if (glance.deadline === Infinity) glance.after(every);
      return condition();
    };
    wait(this.scheduler, this.chips, { what, within, done, finish: () => glance.cancel() });
  }

  /** Runs until the firmware has sent this text. Gives all that it sent since the last such wait, up to the match's end. */
  waitForSerial(text: string | RegExp, { within, chip }: WaitOptions & ChipOption = {}): string {
    const name = this.chipName(chip);
    const { serial } = this.chipRecords[name];
    const wanted = typeof text === 'string' ? text : new RegExp(text, text.flags.replace(/[gy]/g, ''));
    const finish = this.chips[name].console.onData(() => {
      if ((taken ??= serial.take(wanted)) !== undefined) this.scheduler.stop();
    });
    let taken = serial.take(wanted);
    wait(this.scheduler, this.chips, {
      what: `the serial text ${typeof text === 'string' ? JSON.stringify(text) : text}`,
      within,
      done: () => taken !== undefined,
      stops: true,
      seen: () => (serial.text === '' ? 'nothing came' : `the firmware sent ${tailOf(serial.text)}`),
      finish,
    });
    return taken!;
  }

  /** Runs until a pin has this level, however briefly. */
  waitForPin(name: string, level: 0 | 1 | 'low' | 'high', { within }: WaitOptions = {}): void {
    const pin = this.pin(name);
    const wanted = convert('level', 'level', level);
    let reached = pin.level === wanted;
    const finish = pin.onChange((now) => {
      if (now !== wanted) return;
      reached = true;
      this.scheduler.stop();
    });
    const seen = (): string => (pin.floating ? 'nothing drives it' : `it stayed ${wanted ? 'low' : 'high'}`);
    const what = `${name} to be ${wanted ? 'high' : 'low'}`;
    wait(this.scheduler, this.chips, { what, within, done: () => reached, stops: true, seen, finish });
  }

  /** Runs until the CPU is about to execute the instruction at a symbol or an address. */
  waitForSymbol(symbol: string | number, { within, chip }: WaitOptions & ChipOption = {}): void {
    const mcu = this.chips[this.chipName(chip)];
    const { address } = locate(mcu, symbol);
    let reached = false;
    const finish = mcu.observe({
      instruction: (pc) => (reached ||= pc === (address & mcu.addressMask)),
    });
    const what = `the CPU to reach ${typeof symbol === 'string' ? symbol : mcu.describe(symbol)}`;
    wait(this.scheduler, this.chips, { what, within, done: () => reached, finish });
  }

  /** The number at a symbol such as `counter` or `buffer+2`, or at an address. Looking has no side effect. */
  read(symbol: string | number, { size, signed, chip }: VariableOptions & ChipOption = {}): number {
    const mcu = this.chips[this.chipName(chip)];
    const place = locateNumber(mcu, symbol, size);
    return numberOf(mcu.peek(place.address, place.size), signed);
  }

  /** The bytes at a symbol: all of them, unless `length` is given. */
  readBytes(symbol: string | number, { length, chip }: { length?: number } & ChipOption = {}): Uint8Array {
    const mcu = this.chips[this.chipName(chip)];
    const { address, size } = locate(mcu, symbol);
    if ((length ?? size) === undefined) throw new InputError(`${symbol} has no known size: give a length`);
    return mcu.peek(address, length ?? size);
  }

  /** Stores a number or bytes at a symbol, as an input that is recorded. */
  write(symbol: string | number, value: number | ArrayLike<number>, options: VariableOptions & ChipOption = {}): void {
    const target = this.chipName(options.chip);
    const mcu = this.chips[target];
    const isNumber = typeof value === 'number';
    const bytes = isNumber ? bytesOf(value, locateNumber(mcu, symbol, options.size).size) : Array.from(value);
    const address = isNumber ? locate(mcu, symbol).address : locateBytes(mcu, symbol, bytes.length);
    this.apply({ target, action: 'poke', args: [address, bytes] });
  }

  /** Call it between runs. */
  save(): BoardState {
    const chips = Object.entries(this.chips).map(([name, mcu]) => [
      name,
      { ...within(`${name} cannot be saved`, () => mcu.save()), driven: this.chipRecords[name].inputs.save() },
    ]);
    const parts = Object.entries(this.parts).map(([name, part]) => [
      name,
      within(`${name} cannot be saved`, () => part.save()),
    ]);
    return {
      time: this.scheduler.now,
      chips: Object.fromEntries(chips),
      parts: Object.fromEntries(parts),
      script: this.script?.save() ?? null,
    };
  }

  /** Takes back what `save` gave, on this board or one built the same way. No listener hears of an edge. */
  restore(saved: BoardState): void {
    this.scheduler.restore(saved.time);
    for (const [name, mcu] of Object.entries(this.chips)) {
      mcu.restore(saved.chips[name]);
      this.chipRecords[name].inputs.restore(saved.chips[name].driven);
    }
    for (const [name, part] of Object.entries(this.parts)) part.restore(saved.parts[name]);
    this.script?.restore(saved.script);
    for (const each of [...Object.values(this.chips), ...Object.values(this.parts)]) each.resume();
    this.script?.resume();
    for (const { serial } of Object.values(this.chipRecords)) serial.clear();
  }

  private findPin(name: string): Pin {
    const [first, own] = splitName(name);
    if (own === undefined) return this.mcu.pin(first);
    const owner = this.nameOf(first);
    if (Object.hasOwn(this.chips, owner)) return this.chips[owner].pin(own);
    const { pins } = this.parts[owner];
    return pins[findName(own, Object.keys(pins), `pin of ${owner} named`)];
  }

  private chipName(name?: string): string {
    const names = Object.keys(this.chips);
    if (names.length === 0) throw new InputError('the board has no chip');
    return name === undefined ? names[0] : findName(name, names, 'chip');
  }

  private findPreparer(target: string, typed: string): Preparer {
    const isChip = Object.hasOwn(this.chips, target);
    const action = findAction(isChip ? CHIP_ACTIONS : this.declarations[target].declares.actions, typed, target);
    const check = argumentCheck(action);
    const preparer: Preparer = (values) => {
      const args = check(values);
      return () => action.run(isChip ? this.chipRecords[target].inputs : this.parts[target], ...args);
    };
    this.preparers.set(target, (this.preparers.get(target) ?? new Map()).set(action.name, preparer));
    return preparer;
  }

  private nameOf(name: string): string {
    if (Object.hasOwn(this.parts, name) || Object.hasOwn(this.chips, name)) return name;
    return findName(name, [...Object.keys(this.chips), ...Object.keys(this.parts)], 'chip or part');
  }

  private checkName(name: string): void {
    if (!/^[A-Za-z][\w-]{0,63}$/.test(name))
      throw new InputError(`${JSON.stringify(name.slice(0, 64))} is not a name: use letters, digits, - and _`);
    if (name in this.chips || name in this.parts) throw new InputError(`the name ${name} is taken`);
  }
}
