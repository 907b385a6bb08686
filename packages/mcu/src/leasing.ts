import type { Clock, Lease, LeaseShape } from '@h8s/bus';
import { type Guard, guardsOf } from './guards';
import type { Lending } from './lending';
import type { Cell, Entry, RegisterMap } from './register-map';

/** What is known of a cell that the CPU has asked about. */
interface Lessor {
  readonly shape: LeaseShape;
  readonly guards: ReadonlyMap<Entry, readonly Guard[] | undefined>;
  /** What ends the leases that it has had. */
  readonly ends: Set<() => void>;
  followsStop: boolean;
  followsSelect: boolean;
  /** A guard names its key by the address, so once one of the cell's registers is a key, no other may have a lease. */
  key: Entry | undefined;
}

/** Passes the registers' leases on to the CPU, and ends one when its address may have come to reach something else. */
export class Leasing {
  private readonly lessors = new Map<Cell, Lessor>();
  /** What to add to the low 16 bits of a register's address. */
  top = 0;

  constructor(
    private readonly cpuClock: Clock,
    private readonly registers: RegisterMap,
    private readonly lending: Lending,
  ) {}

  endAll(): void {
    for (const lessor of this.lessors.values()) endLeases(lessor);
  }

  shapeOf(cell: Cell): LeaseShape {
    return this.lessorOf(cell).shape;
  }

  /** `states` is the length of the bus cycle. The rest is as for `MemoryPort.lease`. */
  grant(cell: Cell, bytes: 1 | 2, states: number, write: boolean, tight: boolean, end: () => void): Lease | undefined {
    const { reader, writer } = cell;
    const entry = write ? writer : reader;
    if (entry === undefined || entry.isWord !== (bytes === 2)) return undefined;
    const { lending } = this;
    const lessor = this.lessorOf(cell);
    const { kind } = lessor.shape;
    if (lessor.key !== undefined && lessor.key !== entry) return undefined;
    if (kind !== 'plain') {
      // Between loans, a counter that a loop polls is better served by a brief lease.
      const vector =
        lending.kindOf(entry.port) === kind ? lending.vectorOf(entry.port, tight && kind === 'timed') : undefined;
      const isOrdinary = reader === writer && (kind === 'timed' || !entry.guarded);
      if (vector !== undefined && isOrdinary) {
        const guards = this.secure(cell, lessor, entry, end);
        return guards && { vector, guards, brief: false };
      }
      if (kind !== 'timed') return undefined;
    }
    // A brief lease counts in its unit's cycles, which must keep step with the CPU's.
    const lease = entry.port.lease?.(end, tight && kind === 'timed' && entry.unitClock.hz === this.cpuClock.hz);
    const guards = lease && this.secure(cell, lessor, entry, end);
    if (lease === undefined || guards === undefined) return undefined;
    const reads = entry === reader ? lease : undefined;
    const writes = entry === writer && mayHoldBack(entry) ? lease.writes : undefined;
    if (!lease.brief) return { value: reads?.value, writes, guards, brief: false };
    // The CPU goes by the first state of a bus cycle, and a unit by the last.
    const lead = entry.unitClock.cycles - this.cpuClock.cycles + states - 1;
    const count = reads?.count;
    return {
      value: reads?.value,
      count: count && { since: count.since - lead, period: count.period, until: count.until - lead },
      writes: writes && { ...writes, deliver: (value, state) => writes.deliver(value, state + lead) },
      guards,
      brief: true,
    };
  }

  private lessorOf(cell: Cell): Lessor {
    let lessor = this.lessors.get(cell);
    if (lessor === undefined) {
      const guards = new Map(cell.entries.map((entry) => [entry, guardsOf(cell, entry, this.registers)]));
      const kind = cell.entries.map(({ port }) => this.lending.kindOf(port)).find((each) => each !== 'plain');
      const most = Math.max(0, ...Array.from(guards.values(), (each) => each?.length ?? 0));
      const shape: LeaseShape = { kind: kind ?? 'plain', guards: most };
      lessor = { shape, guards, ends: new Set(), followsStop: false, followsSelect: false, key: undefined };
      this.lessors.set(cell, lessor);
    }
    return lessor;
  }

  /** Sees to it that a lease is not used once its address reaches something else, and gives its guards. */
  private secure(cell: Cell, lessor: Lessor, entry: Entry, end: () => void): Lease['guards'] {
    const guards = lessor.guards.get(entry);
    const isGuarded = guards !== undefined && guards.every(({ key }) => this.reserve(key));
    if (!this.follow(cell, lessor, !isGuarded)) return undefined;
    lessor.ends.add(end);
    return isGuarded ? guards.map(({ key, mask, value }) => ({ address: this.top + key.address, mask, value })) : [];
  }

  /** The CPU can test a select bit itself only in a register that reads as it is stored. */
  private reserve(key: Entry): boolean {
    const { cells, first } = this.registers;
    const cell = cells[key.address - first];
    const lessor = this.lessorOf(cell);
    if (lessor.shape.kind !== 'plain' || key.port.peek() !== key.port.stored) return false;
    if (lessor.key === undefined && cell.entries.length > 1) endLeases(lessor);
    return (lessor.key ??= key) === key;
  }

  /** Has a change of the cell's stop bits, and select bits, end its leases. False if one of them cannot be followed. */
  private follow({ entries }: Cell, lessor: Lessor, select: boolean): boolean {
    if (lessor.followsStop && (lessor.followsSelect || !select)) return true;
    const tests = [
      ...(lessor.followsStop ? [] : entries.map(({ stopBit }) => stopBit)),
      ...(select && !lessor.followsSelect ? entries.map(({ selected }) => selected) : []),
    ];
    const keys = tests.flatMap((test) => [...(test?.masks ?? [])]);
    if (keys.some(([port]) => !port.onChange)) return false;
    for (const [port, mask] of keys) port.onChange!(mask, () => endLeases(lessor));
    lessor.followsStop = true;
    lessor.followsSelect ||= select;
    return true;
  }
}

function endLeases({ ends }: Lessor): void {
  for (const end of ends) end();
}

/** The bus looks for a hazard in each write of a byte to a locked or write-only register. */
const mayHoldBack = ({ isWord, readable, locked }: Entry): boolean => isWord || (readable && locked === undefined);
