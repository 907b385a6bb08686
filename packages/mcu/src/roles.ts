// What `Mcu` asks of the units at a chip's core. Any class that has these members can fill the role.
import type { Borrower, Clock, Device, InterruptPort, Lendable, Line, ResetKind } from '@h8s/bus';
import type { ModuleOptions, PowerMode } from '@h8s/system';

/** Clocks, reset and power. Its own `clock` is the oscillator. */
export interface SystemRole extends Device {
  /** `modeChanged` pulses when `mode` has changed, and `lowPower` is active while the main clock is off. */
  readonly lines: Readonly<Record<'modeChanged' | 'lowPower', Line>>;
  /** The clock of the CPU and of the other bus masters. */
  readonly cpuClock: Clock;
  readonly subclock: Clock;
  readonly mode: PowerMode;
  /** What the mode pins selected when the last reset ended. */
  readonly operatingMode: number | 'boot';
  /** Whether the CPU will run again by itself. */
  readonly waking: boolean;
  /** Gives a unit its clock, and calls `reset` when that unit is to be reset. */
  attach(name: string, options: ModuleOptions, reset: (kind: ResetKind) => void): Clock;
  /** Pulls the mode pins. */
  strap(mode: number | 'boot'): void;
  /** The CPU has executed SLEEP. */
  sleep(): void;
  wake(): void;
  /** Resets the chip in no time. */
  restart(): void;
}

/** The interrupt controller. */
export interface InterruptRole extends Device, InterruptPort {
  /** `changed` pulses when `pending` or `stacksExr` may answer otherwise. */
  readonly lines: Readonly<Record<'changed', Line>>;
  isQuiet(states: number): boolean;
  /** `priority` names the bits that hold the source's level. A bad vector or name throws a `RangeError`. */
  connect(request: Line, vector: number, priority?: string): void;
  /** Passes the request of IRQ `n` through `route` on its way to its vector. */
  routeIrq(n: number, route: (request: Line) => Line): void;
  /** Whether the masks let `vector` through. */
  accepts(vector: number, ccr: number, exr?: number): boolean;
  isRequested(vector: number): boolean;
  /** Listens for a vector that starts to be requested, perhaps except those on loan. Returns a function that stops listening. */
  onRequest(listener: (vector: number) => void, options?: { exceptLent?: boolean }): () => void;
  /** Has a timer lend `request` to the CPU. A controller that has this has `recall` too. */
  lendRequest?(vector: number, request: Lendable, borrower: Borrower): boolean;
  /** The address whose prefetch calls `breakNow`, or -1. */
  readonly breakAddress?: number;
  breakNow?(): void;
}

/** The I/O ports, whose `pins` are the chip's. */
export interface PortsRole extends Device {
  /** While a pin is `taken` by a peripheral, the port does not drive it. */
  handOver(name: string, taken: boolean): void;
}

/** The bus controller. The controllers of `@h8s/bsc` explain each member. */
export interface BusControllerRole extends Device {
  readonly lines: Readonly<Record<'changed', Line>>;
  /** The number of equal parts of the address space, from 1 to 8. */
  readonly areas: number;
  readonly needsCycles: boolean;
  areaOf(address: number): number;
  states(area: number, bytes: 1 | 2): number;
  idleStates(from: number, to: number, write: boolean): number;
  run(
    address: number,
    bytes: 1 | 2,
    write: boolean,
    start: number,
    transfer?: (address: number, bytes: 1 | 2) => void,
  ): number;
}

/** The bus as a second master uses it. Each bus cycle starts in state `cycle` of the CPU's clock. */
export interface MasterPort {
  read(address: number, bytes: 1 | 2, cycle: number): { value: number; states: number };
  /** Returns the states that it took. */
  write(address: number, bytes: 1 | 2, value: number, cycle: number): number;
}

/** A bus master that serves interrupt requests, such as the `Dtc` of `@h8s/dtc`, which explains each member. */
export interface BusMasterRole extends Device {
  readonly lines: Readonly<Record<'busRequest', Line>>;
  /** Whether it has been told to serve any request. */
  readonly armed: boolean;
  /** Whether it takes the request with this vector from the CPU. Without this, no timer lends its interrupt. */
  serves?(vector: number): boolean;
  connect(source: {
    request: Line;
    vector: number;
    enable: string;
    acknowledge?: () => void;
    dataAddresses?: readonly number[];
  }): Line;
  activate(cycle: number): number;
}
