import type { Clock } from './clock';
import type { RegisterDeclaration } from './declarations';

/** What a register does beyond its declaration. */
export interface RegisterBehaviour {
  /** Gives what a read returns, in place of the stored value. It has no side effect: debuggers use it too. */
  value?: (stored: number) => number;
  /** The side effect of a read that returned `value`. */
  read?: (value: number) => void;
  /** Called after the access rules have stored a write. `written` is the value on the bus. */
  write?: (written: number, previous: number) => void;
  /**
   * The cycle before which more reads would return the same and change nothing, if no event fires and nothing is
   * written. It lets the CPU skip a polling loop. Default: for ever on plain storage, otherwise the present cycle.
   */
  steadyUntil?: () => number;
}

/** What a register needs from its device. */
export interface RegisterHost {
  readonly clock: Clock;
  readonly isLazy: () => boolean;
  readonly sync: () => void;
  readonly update: () => void;
}

/** One register as a bus reaches it. */
export interface RegisterPort {
  readonly name: string;
  readonly declaration: RegisterDeclaration;
  /** The latch itself, write-only bits included. A lazy device may not have brought it up to date. */
  readonly stored: number;
  read(): number;
  write(value: number): void;
  /** What `read` would return, with no side effect. */
  peek(): number;
  /** The time in nanoseconds before which reading again is idle, if no event fires and nothing is written. */
  steadyUntil(): number;
  /** Listens for completed writes, and for resets that change it. Returns a function that stops listening. */
  onWrite(listener: () => void): () => void;
}

export class Register implements RegisterPort {
  stored: number;
  /** Flags that were read as 1, and set-after-read bits that were read as 0. */
  armed = 0;
  private behaviour: RegisterBehaviour = {
    value: undefined,
    read: undefined,
    write: undefined,
    steadyUntil: undefined,
  };
  private listeners: readonly (() => void)[] = [];
  private readonly plain: number;
  private readonly hidden: number;
  private readonly clearable: number;
  private readonly settable: number;

  constructor(
    readonly name: string,
    readonly declaration: RegisterDeclaration,
    private readonly host: RegisterHost,
  ) {
    const { masks } = declaration;
    this.stored = declaration.reset;
    this.hidden = masks['write-only'];
    this.plain = masks['read-write'] | this.hidden;
    this.clearable = masks['clear-after-read'];
    this.settable = masks['set-after-read'];
  }

  behave(behaviour: RegisterBehaviour): void {
    this.behaviour = { ...this.behaviour, ...behaviour };
  }

  /** A change by the hardware. A flag that it clears must be read again before software can clear it. */
  store(value: number): void {
    this.stored = value;
    this.armed &= value | this.settable;
  }

  peek(): number {
    this.host.sync();
    const { value } = this.behaviour;
    return value ? value(this.stored) : this.stored | this.hidden;
  }

  read(): number {
    const value = this.peek();
    this.armed |= (value & this.clearable) | (~value & this.settable);
    const { read } = this.behaviour;
    if (read) {
      read(value);
      this.host.update();
    }
    return value;
  }

  write(value: number): void {
    this.host.sync();
    const { plain, settable, armed, stored: previous } = this;
    const cleared = ~value & ((armed & this.clearable) | settable);
    this.stored = ((previous & ~plain) | (value & plain) | (value & settable & armed)) & ~cleared;
    this.armed = armed & ~cleared & ~settable;
    this.behaviour.write?.(value, previous);
    this.host.update();
    this.announce();
  }

  announce(): void {
    const { listeners } = this;
    for (let i = 0; i < listeners.length; i++) listeners[i]();
  }

  steadyUntil(): number {
    const { host, behaviour } = this;
    if (!behaviour.steadyUntil) return host.isLazy() || behaviour.value || behaviour.read ? host.clock.now : Infinity;
    host.sync();
    const cycle = behaviour.steadyUntil();
    return cycle <= host.clock.cycles ? host.clock.now : host.clock.timeOf(cycle);
  }

  onWrite(listener: () => void): () => void {
    this.listeners = [...this.listeners, listener];
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener);
    };
  }
}
