import type { Clock } from './clock';
import type { RegisterDeclaration } from './declarations';
import type { Lease, LeaseBehaviour } from './lease';
import { Listeners } from './listeners';
import { atOnce } from './quiet';

/** What a register does beyond its declaration. */
export interface RegisterBehaviour extends LeaseBehaviour {
  /** Called before an access in place of the device's `sync`, for a register that needs less of it. */
  sync?: () => void;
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

type Hook = ((this: object) => void) | undefined;

/** A device's `sync` and `update`, found once. Seeking them on each access is slow, as no two devices have one shape. */
export class Hooks {
  private syncHook: Hook;
  private updateHook: Hook;

  /** `find` waits for the first use, since a device may give itself hooks at any point of its construction. */
  constructor(
    private readonly device: object,
    readonly clock: Clock,
    private readonly find: () => { sync: Hook; update: Hook },
  ) {
    this.syncHook = () => this.bind().sync();
    this.updateHook = () => this.bind().update();
  }

  get isLazy(): boolean {
    return this.find().sync !== undefined;
  }

  get updates(): boolean {
    return this.find().update !== undefined;
  }

  sync(): void {
    if (this.syncHook !== undefined) this.syncHook.call(this.device);
  }

  update(): void {
    if (this.updateHook !== undefined) this.updateHook.call(this.device);
  }

  private bind(): this {
    ({ sync: this.syncHook, update: this.updateHook } = this.find());
    return this;
  }
}

/** One register as a bus reaches it. */
export interface RegisterPort {
  readonly name: string;
  readonly declaration: RegisterDeclaration;
  /** The latch itself, write-only bits included. A lazy device may not have brought it up to date, and an enable bit that is on loan is 0 here. */
  readonly stored: number;
  read(): number;
  write(value: number): void;
  /** What `read` would return, with no side effect. */
  peek(): number;
  /** The time in nanoseconds before which reading again is idle, if no event fires and nothing is written. */
  steadyUntil(): number;
  /**
   * Listens for completed writes, and for resets that change it. Given a `mask`, the listener may miss writes that
   * change none of those bits, and pins hear of a change of those only once the listeners have. Returns a function that stops listening.
   */
  onWrite(listener: () => void, mask?: number): () => void;
  /** Calls `listener` whenever one of the bits in `mask` is about to change, for any reason, a restore included. */
  onChange?(mask: number, listener: () => void): void;
  /** Whether it may give brief leases. */
  readonly isTimed?: boolean;
  /** A lease on it, which lasts until `end` is called. Its cycles are its device's. */
  lease?(end: () => void, mayBeBrief: boolean): Lease | undefined;
}

export class Register implements RegisterPort {
  stored: number;
  /** Flags that were read as 1, and set-after-read bits that were read as 0. */
  armed = 0;
  private readonly behaviour: RegisterBehaviour = {
    sync: undefined,
    value: undefined,
    read: undefined,
    write: undefined,
    steadyUntil: undefined,
    lease: undefined,
    counts: undefined,
    repeats: undefined,
  };
  private readonly listeners = new Listeners();
  /** The bits whose changes `listeners` want to hear of. -1 if one wants every write. */
  private listenedBits = 0;
  /** The bits that listeners with a mask follow, which may switch wires over. */
  switches = 0;
  private masks: Map<() => void, number> | undefined = undefined;
  private readonly changeListeners: { mask: number; listener: () => void }[] = [];
  private changeMask = 0;
  private onLeaseEnd: (() => void) | undefined = undefined;
  /** The bits that cannot change without `beforeGuardedChange`: all of them during a lease, and otherwise `changeMask`. */
  private guardedBits = 0;
  /** While some of its bits are on loan, what takes them back. */
  recallLoan: (() => void) | undefined = undefined;
  private written = 0;
  private readonly writableBits: number;
  private readonly writeOnlyBits: number;
  private readonly clearable: number;
  private readonly settable: number;

  constructor(
    readonly name: string,
    readonly declaration: RegisterDeclaration,
    private readonly host: Hooks,
  ) {
    const { masks } = declaration;
    this.stored = declaration.reset;
    this.writeOnlyBits = masks['write-only'];
    this.writableBits = masks['read-write'] | this.writeOnlyBits;
    this.clearable = masks['clear-after-read'];
    this.settable = masks['set-after-read'];
  }

  get isTimed(): boolean {
    return this.behaviour.counts !== undefined || this.behaviour.repeats !== undefined;
  }

  /** Whether anyone wants to hear of a change of these bits. */
  isFollowed(mask: number): boolean {
    return ((this.listenedBits | this.changeMask) & mask) !== 0;
  }

  behave(behaviour: RegisterBehaviour): void {
    // A subclass that adds to what an access does has not made the promises of its base class.
    if (behaviour.write ?? behaviour.read ?? behaviour.value)
      this.behaviour.lease = this.behaviour.counts = this.behaviour.repeats = undefined;
    Object.assign(this.behaviour, behaviour);
  }

  /** A change by the hardware. A flag that it clears must be read again before software can clear it. */
  store(value: number): void {
    if (((value ^ this.stored) & this.guardedBits) !== 0) this.beforeGuardedChange(value);
    this.stored = value;
    this.armed &= value | this.settable;
  }

  storeBits(mask: number, bits: number): void {
    this.store((this.stored & ~mask) | (bits & mask));
  }

  /** A change by a reset or a restore. */
  load(stored: number, armed: number): void {
    this.beforeGuardedChange(stored);
    this.stored = stored;
    this.armed = armed;
  }

  peek(): number {
    this.sync();
    const { value } = this.behaviour;
    return value !== undefined ? value(this.stored) : this.stored | this.writeOnlyBits;
  }

  read(): number {
    const value = this.peek();
    this.armed |= (value & this.clearable) | (~value & this.settable);
    const { read } = this.behaviour;
    if (read !== undefined) {
      read(value);
      this.host.update();
    }
    return value;
  }

  write(value: number): void {
    this.sync();
    const { writableBits, settable, armed, stored: previous } = this;
    const cleared = ~value & ((armed & this.clearable) | settable);
    const stored = ((previous & ~writableBits) | (value & writableBits) | (value & settable & armed)) & ~cleared;
    if (this.guardedBits !== 0) this.beforeGuardedChange(stored);
    this.stored = stored;
    this.written = value;
    this.armed = armed & ~cleared & ~settable;
    if (((stored ^ previous) & this.switches) === 0) this.afterWrite(value, previous);
    else this.afterSwitchingWrite(value, previous);
  }

  notifyListeners(): void {
    this.listeners.emit();
  }

  steadyUntil(): number {
    const { host, behaviour } = this;
    if (!behaviour.steadyUntil) return host.isLazy || behaviour.value || behaviour.read ? host.clock.now : Infinity;
    host.sync();
    const cycle = behaviour.steadyUntil();
    return cycle <= host.clock.cycles ? host.clock.now : host.clock.timeOf(cycle);
  }

  onWrite(listener: () => void, mask = -1): () => void {
    this.recallLoan?.();
    const masks = (this.masks ??= new Map()).set(listener, mask);
    const tally = (): void => {
      this.listenedBits = [...masks.values()].reduce((all, each) => all | each, 0);
      this.switches = [...masks.values()].reduce((all, each) => (each === -1 ? all : all | each), 0);
      this.endLease();
    };
    const remove = this.listeners.add(listener);
    tally();
    return () => {
      remove();
      masks.delete(listener);
      tally();
    };
  }

  onChange(mask: number, listener: () => void): void {
    this.recallLoan?.();
    this.changeListeners.push({ mask, listener });
    this.changeMask |= mask;
    this.endLease();
  }

  lease(end: () => void, mayBeBrief: boolean): Lease | undefined {
    this.endLease();
    const lease = this.standingLease() ?? (mayBeBrief ? this.briefLease() : undefined);
    if (lease !== undefined && !lease.brief) {
      this.onLeaseEnd = end;
      this.guardedBits = -1;
    }
    return lease;
  }

  endLease(): void {
    const { onLeaseEnd } = this;
    this.onLeaseEnd = undefined;
    this.guardedBits = this.changeMask;
    if (onLeaseEnd !== undefined) onLeaseEnd();
  }

  private sync(): void {
    const { sync } = this.behaviour;
    if (this.recallLoan !== undefined) this.recallLoan();
    if (sync === undefined) this.host.sync();
    else sync();
  }

  private afterWrite(value: number, previous: number): void {
    const { write } = this.behaviour;
    if (write !== undefined) write(value, previous);
    this.host.update();
    if (this.listeners.size > 0) this.notifyListeners();
  }

  private afterSwitchingWrite(value: number, previous: number): void {
    atOnce(() => this.afterWrite(value, previous));
  }

  private beforeGuardedChange(value: number): void {
    const changed = value ^ this.stored;
    this.endLease();
    if (changed & this.changeMask)
      for (const { mask, listener } of this.changeListeners) if (changed & mask) listener();
  }

  private standingLease(): Lease | undefined {
    const { behaviour, host, writableBits, declaration } = this;
    if (behaviour.read !== undefined) return undefined;
    let terms: ReturnType<NonNullable<LeaseBehaviour['lease']>>;
    if (behaviour.lease !== undefined) terms = behaviour.lease();
    else if (!host.isLazy && behaviour.value === undefined)
      terms = host.updates || behaviour.write ? {} : { free: writableBits };
    if (terms === undefined) return undefined;
    const { stored } = this;
    const value = behaviour.value !== undefined ? behaviour.value(stored) : stored | this.writeOnlyBits;
    // Reading a flag arms it.
    if (((value & this.clearable) | (~value & this.settable)) & ~this.armed) return undefined;
    const { free, echo = ~this.writeOnlyBits, checked = 0 } = terms;
    const { spare, reset } = declaration;
    if (free === undefined || this.listenedBits === -1 || this.clearable | this.settable | ((stored ^ reset) & spare))
      return { value, brief: false };
    const fixed = (writableBits & (~free | this.listenedBits | this.changeMask | spare)) | checked;
    return {
      value,
      writes: { fixed, expected: stored, echo: echo & writableBits, deliver: this.deliver },
      brief: false,
    };
  }

  private briefLease(): Lease | undefined {
    const { behaviour, host, written } = this;
    if (behaviour.repeats?.(written) && this.listeners.size === 0) {
      const deliver = (value: number, cycle: number): void => {
        host.clock.catchUp(cycle);
        this.write(value);
      };
      return { writes: { fixed: -1, expected: written, echo: 0, deliver }, brief: true };
    }
    if (behaviour.counts === undefined) return undefined;
    const value = this.peek();
    const count = behaviour.counts();
    const { cycles } = host.clock;
    return count && { value, count: { ...count, since: cycles - (cycles % count.period) }, brief: true };
  }

  /** A write that was held back under a standing lease, which goes on. */
  private readonly deliver = (value: number): void => {
    const { writableBits, stored: previous } = this;
    const { write } = this.behaviour;
    this.stored = (previous & ~writableBits) | (value & writableBits);
    if (write !== undefined && this.stored !== previous) write(value, previous);
  };
}
