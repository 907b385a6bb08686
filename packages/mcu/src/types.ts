import type { ComponentState, Device, DeviceState } from '@h8s/bus';
import type { CpuObserver, CpuState } from '@h8s/cpu-h8s2000';
import type { Region } from './description';
import type { HazardReport } from './hazards';

/** Why the CPU is not running: held in reset or by the boot loader, after SLEEP, or at an undefined opcode. */
export type Halt = 'held' | 'asleep' | 'faulted';

/** A range of addresses with a name, such as `flash`. */
export interface NamedRegion extends Region {
  name: string;
  /** Its kind, if it is a memory on the external bus. */
  external?: 'ram' | 'rom';
}

export interface RamBlock {
  address: number;
  data: Uint8Array;
}

/** Names for addresses. The `SymbolTable` of `@h8s/image` is one. */
export interface Symbols {
  describe(address: number): string | undefined;
}

/** What `load` takes: an `Image` of `@h8s/image`, or the assembler's output. */
export interface Firmware {
  segments: readonly { address: number; data: Uint8Array }[];
  /** Where a machine that is all RAM starts. Default: the first address that is loaded. */
  entry?: number;
  /** A plain map, as the assembler gives, is passed over. */
  symbols?: Symbols | ReadonlyMap<string, number>;
}

/** Follows the CPU. Only one that has `instruction` slows it much. */
export interface Observer {
  /** Before each instruction. Returning true stops the run there, as a breakpoint does. */
  instruction?(address: number): boolean | void;
  /** After the entry sequence of a reset, interrupt or trap. */
  exception?(vector: number): void;
  /** After RTE. */
  exceptionReturn?(): void;
  /** An observer that has this keeps the CPU fast, and may hear of an exception or a return here instead, a little late. */
  lateEvent?: CpuObserver['lateEvent'];
}

/** Units of which nothing is known. Only `any` lets a plain `Mcu` and one with known units stand in for each other. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyUnits = any;

/** Any name gives a `Device`, and a name in `Units` gives its own class as well. */
export type UnitsByName<Units> = Readonly<Record<string, Device>> & {
  readonly [Name in keyof Units as string extends Name ? never : Name]: Units[Name] & Device;
};

/** A chip as plain data. */
export interface McuState {
  cpu: CpuState;
  halt: Halt | null;
  /** The blocks of on-chip RAM and of external memories that are not blank. */
  ram: RamBlock[];
  /** Which bytes of RAM have been written; empty unless that is being checked. */
  written: Uint8Array;
  units: Record<string, DeviceState>;
  console: ComponentState | null;
  hazards: HazardReport[];
}
