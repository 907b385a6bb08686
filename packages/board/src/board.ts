import {
  type Component,
  type ComponentState,
  findName,
  InputError,
  type Pin,
  type PinState,
  Scheduler,
} from '@h8s/bus';
import { type ChipDescription, Mcu, type McuOptions, type McuState } from '@h8s/mcu';
import { ChipInputs } from './chip-inputs';

const CHIP_ACTIONS = ['send', 'setPin', 'reset', 'poke', 'writeRegister', 'setCpu'];

/** Something done to a chip or a part from outside, as plain data, so that it can be recorded and replayed. */
export interface Input {
  /** The name of a chip or part. */
  target: string;
  /** One of a part's methods; or for a chip `send`, `setPin`, `reset`, `poke`, `writeRegister` or `setCpu`. */
  action: string;
  args: readonly unknown[];
}

/** A board as plain data. */
export interface BoardState {
  time: number;
  chips: Record<string, McuState & { driven: Record<string, PinState> }>;
  parts: Record<string, ComponentState>;
}

/** Chips, parts and the wires between them, on one timeline. */
export class Board {
  readonly scheduler = new Scheduler();
  readonly chips: Record<string, Mcu> = {};
  readonly parts: Record<string, Component> = {};
  private readonly chipInputs: Record<string, ChipInputs> = {};
  private readonly inputListeners = new Set<(input: Input) => void>();

  /** The first chip. */
  get mcu(): Mcu {
    for (const name in this.chips) return this.chips[name];
    throw new InputError('the board has no chip');
  }

  addChip(name: string, chip: ChipDescription, options: Omit<McuOptions, 'scheduler'> = {}): Mcu {
    this.checkName(name);
    const mcu = (this.chips[name] = new Mcu(chip, { ...options, scheduler: this.scheduler }));
    this.chipInputs[name] = new ChipInputs(mcu);
    return mcu;
  }

  addPart<Part extends Component>(name: string, part: Part): Part {
    this.checkName(name);
    return (this.parts[name] = part);
  }

  /** A pin of the first chip such as `P52`, or of any chip or part such as `fan.tachometer`, in any case. */
  pin(name: string): Pin {
    const dot = name.indexOf('.');
    if (dot < 0) return this.mcu.pin(name);
    const [owner, own] = [this.nameOf(name.slice(0, dot)), name.slice(dot + 1)];
    if (Object.hasOwn(this.chips, owner)) return this.chips[owner].pin(own);
    const { pins } = this.parts[owner];
    return pins[findName(own, Object.keys(pins), `pin of ${owner} named`)];
  }

  /** Puts pins on one wire. */
  connect(...pins: readonly (Pin | string)[]): void {
    const [first, ...rest] = pins.map((pin) => (typeof pin === 'string' ? this.pin(pin) : pin));
    for (const pin of rest) first.connect(pin);
  }

  /** Does something to a chip or part now, between runs, and tells those who record inputs. */
  apply(input: Input): void {
    const target = this.nameOf(input.target);
    const isChip = Object.hasOwn(this.chips, target);
    const receiver = (isChip ? this.chipInputs[target] : this.parts[target]) as unknown as Record<string, unknown>;
    const action = receiver[isChip ? findName(input.action, CHIP_ACTIONS, 'action') : input.action];
    if (typeof action !== 'function') throw new InputError(`${target} has no action ${JSON.stringify(input.action)}`);
    action.apply(receiver, input.args);
    for (const listener of [...this.inputListeners]) listener(input);
  }

  /** Hears of each input after it is applied. Returns a function that stops listening. */
  onInput(listener: (input: Input) => void): () => void {
    this.inputListeners.add(listener);
    return () => void this.inputListeners.delete(listener);
  }

  /** Call it between runs. */
  save(): BoardState {
    const chips = Object.entries(this.chips).map(([name, mcu]) => [
      name,
      { ...mcu.save(), driven: this.chipInputs[name].save() },
    ]);
    const parts = Object.entries(this.parts).map(([name, part]) => [name, part.save()]);
    return { time: this.scheduler.now, chips: Object.fromEntries(chips), parts: Object.fromEntries(parts) };
  }

  /** Takes back what `save` gave, on this board or one built the same way. No listener hears of an edge. */
  restore(saved: BoardState): void {
    this.scheduler.restore(saved.time);
    for (const [name, mcu] of Object.entries(this.chips)) {
      mcu.restore(saved.chips[name]);
      this.chipInputs[name].restore(saved.chips[name].driven);
    }
    for (const [name, part] of Object.entries(this.parts)) part.restore(saved.parts[name]);
    for (const each of [...Object.values(this.chips), ...Object.values(this.parts)]) each.resume();
  }

  private nameOf(name: string): string {
    return findName(name, [...Object.keys(this.chips), ...Object.keys(this.parts)], 'chip or part');
  }

  private checkName(name: string): void {
    if (!/^[A-Za-z][\w-]{0,63}$/.test(name))
      throw new InputError(`${JSON.stringify(name.slice(0, 64))} is not a name: use letters, digits, - and _`);
    if (Object.hasOwn(this.chips, name) || Object.hasOwn(this.parts, name))
      throw new InputError(`the name ${name} is taken`);
  }
}
