import type { Lease, LeaseShape } from '@h8s/bus';
import type { Core } from '../engine/core';
import { Tick, Word } from '../engine/layout';
import { LEASES_AT, MOST_LEASES, Term } from './layout';
import type { Account, Loans } from './loans';

const ANY_SHAPE: LeaseShape = { kind: 'timed', guards: 2 };
/** Slots share the bits of `Word.Posted` by their numbers. */
const GROUPS = 32;
const LONGEST_WAIT = 0x3ff;
/** A lease costs about as much as this many detours. */
const LEAST_USES = 3;
const NO_KEYS: readonly Slot[] = [];

/** A register that generated code accesses, at one address and size. */
export class Slot {
  lease: Lease | undefined = undefined;
  /** Outlasts the lease, as a delivery may end another that still has a write to deliver. */
  writes: Lease['writes'] = undefined;
  /** The slots of the registers that guard its lease. */
  keys: readonly Slot[] = NO_KEYS;
  /** The account whose loans serve it, under a lease for a vector. */
  account: Account | undefined = undefined;
  /** How many detours to let pass before asking for a lease again, and how many if the next does not pay. */
  wait = 0;
  penalty = 0;
  /** The number of its first word. */
  readonly first: number;
  readonly groupBit: number;

  constructor(
    private readonly terms: Int32Array,
    readonly number: number,
    readonly address: number,
    readonly bytes: 1 | 2,
    /** The length of its bus cycle, as generated code has it. */
    readonly states: number,
    readonly shape: LeaseShape,
  ) {
    this.first = number * Term.Count;
    this.groupBit = 1 << (number % GROUPS);
    terms[this.first + Term.Written] = -1;
    this.end();
  }

  readonly end = (): void => {
    const { terms, first } = this;
    this.lease = this.account = undefined;
    terms[first + Term.Until] = 0;
    terms[first + Term.Source] = this.placeOf(0);
    terms[first + Term.Value] = terms[first + Term.Fixed] = terms[first + Term.Expected] = -1;
  };

  /** Where a term is in the shared memory. */
  placeOf(term: number): number {
    return LEASES_AT + 4 * (this.first + term);
  }
}

/** The leases under which generated code reads and writes registers without leaving WebAssembly. */
export class Leases {
  /** The one slot whose lease is brief. */
  brief: Slot | undefined = undefined;
  private readonly terms: Int32Array;
  private readonly slots: Slot[] = [];
  private readonly byAccess = new Map<number, Slot>();

  constructor(
    private readonly core: Core,
    buffer: ArrayBuffer,
    private readonly loans: Loans,
  ) {
    this.terms = new Int32Array(buffer, LEASES_AT, MOST_LEASES * Term.Count);
  }

  /** Undefined if the port gives no leases, or no slot is left. */
  slotFor(address: number, bytes: 1 | 2): Slot | undefined {
    const { slots, byAccess } = this;
    const { port } = this.core;
    const key = 2 * address + bytes - 1;
    if (port.lease !== undefined && !byAccess.has(key) && slots.length < MOST_LEASES) {
      const shape = port.leaseShape?.(address, bytes) ?? ANY_SHAPE;
      slots.push(new Slot(this.terms, slots.length, address, bytes, port.states(address, bytes), shape));
      byAccess.set(key, slots.at(-1)!);
    }
    return byAccess.get(key);
  }

  /** Asks for a lease after an access that had none. A brief one is of use only in a `tight` loop, which makes no other detour. */
  renew(number: number, write: boolean, tight: boolean): void {
    const slot = this.slots[number];
    const isServed = slot.account === undefined ? slot.lease !== undefined : slot.account.isOpen;
    if (!isServed && slot.wait-- <= 0) this.ask(slot, write, tight);
    const { keys } = slot;
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index];
      if (key.lease === undefined && key.wait-- <= 0) this.ask(key, false, false);
    }
  }

  /** A loan has been made for the first time, so the registers that had no lease may have one now. */
  retryTimers(): void {
    for (const slot of this.slots) if (slot.shape.kind !== 'plain') slot.wait = slot.penalty = 0;
  }

  /** Generated code has stopped or is making a detour, so the port must be told all. */
  settle(): void {
    const { words } = this.core;
    const { brief } = this;
    for (let groups = words[Word.Posted]; groups !== 0; groups &= groups - 1) {
      for (let number = 31 - Math.clz32(groups & -groups); number < this.slots.length; number += GROUPS) {
        if (this.slots[number] !== brief) this.deliver(this.slots[number]);
      }
    }
    words[Word.Posted] = 0;
    if (brief === undefined) return;
    this.deliver(brief);
    this.brief = undefined;
    brief.end();
  }

  private ask(slot: Slot, write: boolean, tight: boolean): void {
    const { terms } = this;
    const { port } = this.core;
    const { address, bytes, first } = slot;
    if (slot.account !== undefined) slot.end();
    const paid = terms[first + Term.Uses] >>> 0 >= LEAST_USES;
    terms[first + Term.Uses] = 0;
    slot.wait = slot.penalty = paid ? 0 : (2 * slot.penalty + 1) & LONGEST_WAIT;
    if (port.states(address, bytes) !== slot.states) return;
    const lease = port.lease!(address, bytes, write, tight, slot.end);
    if (lease === undefined) return;
    slot.keys = NO_KEYS;
    for (let index = 0; index < slot.shape.guards; index++) {
      const guard = lease.guards?.[index];
      const key = guard && this.slotFor(guard.address, 1);
      if (guard && !key) return;
      if (key) slot.keys = [...slot.keys, key];
      // With no lease of its own the key has the value -1, which the sign bit turns away.
      const term = first + Term.Guards + 3 * index;
      terms[term] = key?.placeOf(Term.Value) ?? 0;
      terms[term + 1] = guard ? guard.mask | (1 << 31) : 0;
      terms[term + 2] = guard?.value ?? 0;
    }
    this.grant(slot, lease);
  }

  private deliver(slot: Slot): void {
    const { terms } = this;
    const { first } = slot;
    const written = terms[first + Term.Written];
    if (written < 0) return;
    terms[first + Term.Written] = -1;
    slot.writes!.deliver(written, this.core.base + terms[first + Term.WrittenAt] - slot.states + 1);
  }

  private grant(slot: Slot, lease: Lease): void {
    const { terms } = this;
    const { first } = slot;
    const { value, count, writes, vector } = lease;
    slot.lease = lease;
    slot.writes = writes;
    if (lease.brief) this.brief = slot;
    if (vector !== undefined) {
      slot.account = this.loans.accountOf(vector)!;
      terms[first + Term.Source] = slot.account.place;
    } else if (value !== undefined) {
      // A lease goes by the first state of a bus cycle, and generated code by the last.
      const zero = this.core.base - slot.states + 1;
      terms[first + Term.Value] = value;
      terms[first + Term.Until] = count === undefined ? Tick.Never : Math.min(count.until - zero, Tick.Never);
      terms[first + Term.Since] = count === undefined ? 0 : count.since - zero;
      terms[first + Term.Shift] = count === undefined ? 31 : 31 - Math.clz32(count.period);
      terms[first + Term.Lap] = Tick.Never;
    }
    if (writes !== undefined) {
      terms[first + Term.Fixed] = writes.fixed;
      terms[first + Term.Expected] = writes.expected;
      terms[first + Term.Echo] = writes.echo;
    }
  }
}
