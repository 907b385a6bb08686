import type { Borrower, LeaseShape, Lendable, Line, RegisterPort } from '@h8s/bus';
import type { BusMasterRole, InterruptRole } from './roles';

/** The kind of lease that serves each of a loan's registers. */
const KINDS = { status: 'status', control: 'control', counter: 'timed' } as const;

interface Role {
  readonly kind: LeaseShape['kind'];
  /** The last interrupt whose loan covered the register. */
  vector: number | undefined;
}

/** Knows which of a chip's interrupts its timers can lend to the CPU, and which registers go with each. */
export class Lending {
  private readonly requests = new Map<number, Lendable>();
  private readonly roles = new Map<RegisterPort, Role>();

  constructor(
    private readonly intc: InterruptRole,
    private readonly master: BusMasterRole | undefined,
  ) {
    // A request may be about to go to the DTC.
    for (const name of Object.keys(master?.registers ?? {})) master!.port(name).onChange?.(-1, () => intc.recall?.());
  }

  /** Notes the request that leads to a vector. */
  add(vector: number, line: Line): void {
    const { intc, master, roles } = this;
    if (!('lend' in line) || !intc.lendRequest || (master && !master.serves)) return;
    const request = line as Line & Lendable;
    this.requests.set(vector, request);
    for (const name of ['status', 'control', 'counter'] as const)
      roles.set(request.ports[name], { kind: KINDS[name], vector: undefined });
  }

  has(vector: number): boolean {
    return this.requests.has(vector);
  }

  lend(vector: number, borrower: Borrower): boolean {
    const request = this.requests.get(vector)!;
    if (this.master?.serves!(vector) || !this.intc.lendRequest!(vector, request, borrower)) return false;
    const { status, control, counter } = request.ports;
    for (const port of [status, control, counter]) this.roles.get(port)!.vector = vector;
    return true;
  }

  kindOf(port: RegisterPort): LeaseShape['kind'] {
    return this.roles.get(port)?.kind ?? (port.isTimed ? 'timed' : 'plain');
  }

  /** The vector whose loan last covered a register. With `open`, that loan must not have ended. */
  vectorOf(port: RegisterPort, open: boolean): number | undefined {
    const vector = this.roles.get(port)?.vector;
    return vector === undefined || (open && !this.requests.get(vector)!.isLent) ? undefined : vector;
  }
}
