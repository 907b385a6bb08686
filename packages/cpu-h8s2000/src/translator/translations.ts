import { type Entry, Status } from '../engine/code-cache';
import type { Core } from '../engine/core';
import type { CpuMode } from '../isa/form';
import { attendant } from './attendant';
import { dispatcher } from './dispatcher';
import { ATTENDANT, LABEL_BITS, LABEL_OF_AT, MOST_REGIONS, PLACES, STEP_OF_AT } from './layout';
import type { Leases } from './leases';
import { compile, createTable, type Generated, type Host, type WasmMemory } from './module';
import { Region } from './region';
import { Writer } from './writer';

/** More than the flash of any chip of this family holds. Past this, or the other bounds, all are dropped. */
const MOST_INSTRUCTIONS = 0x10000;

/** The time that an optimising compiler takes grows with the square of a function's labels. */
const STEPS_IN_FUNCTION = 2 << LABEL_BITS;

/** A region's function, or those of its stepwise code, by their places in the table. */
interface Translation {
  readonly region: Region;
  readonly stepwise: boolean;
  readonly places: readonly number[];
}

/** The regions that have been compiled. One lasts as long as all the decoded instructions that it was made from. */
export class Translations {
  /** Runs from a label: `(pc, fuel) => fuel`. */
  readonly enter: Generated;
  private readonly table = createTable(PLACES);
  private readonly labelOf: Uint16Array;
  private readonly stepOf: Uint16Array;
  /** Neither places nor labels are used again until all are dropped. */
  private readonly regions: (Translation | undefined)[] = [];
  private readonly byPlace: (Region | undefined)[] = [];
  private nextPlace = ATTENDANT + 1;
  private instructions = 0;
  private attendantMode: CpuMode | undefined = undefined;

  /** Throws where generated code is forbidden. */
  constructor(
    private readonly core: Core,
    private readonly shared: WasmMemory,
    private readonly leases: Leases,
    private readonly host: Host,
  ) {
    [this.enter] = compile([dispatcher()], shared, this.table);
    this.labelOf = new Uint16Array(shared.buffer, LABEL_OF_AT, 0x800000);
    this.stepOf = new Uint16Array(shared.buffer, STEP_OF_AT, 0x800000);
    core.memory.code.onStale = (entry) => this.drop(entry);
  }

  /** Translates the region that grows from `seeds`, and returns how many instructions it has. */
  add(seeds: readonly Entry[]): number {
    const region = new Region(seeds, this.core);
    if (region.labels.size > 0 && this.translate(region, false)) {
      for (const entry of region.labels) if (!region.guests.has(entry)) entry.status = Status.Label;
      for (const entry of region.entries) entry.copies++;
    }
    return region.entries.size;
  }

  /** Gives a region its stepwise code. */
  addSteps(region: Region): void {
    region.hasSteps = true;
    this.translate(region, true);
  }

  /** The region that has a label at this address. */
  regionAt(address: number): Region | undefined {
    const label = this.labelOf[address >> 1];
    return label === 0 ? undefined : this.byPlace[label >> LABEL_BITS];
  }

  hasStepAt(address: number): boolean {
    return this.stepOf[address >> 1] !== 0;
  }

  /** Makes the dispatcher ready for loans. */
  prepareAttendant(): void {
    const { core } = this;
    if (this.attendantMode === core.mode) return;
    this.table.set(ATTENDANT, compile([attendant(core)], this.shared, this.host)[0]);
    this.attendantMode = core.mode;
  }

  /** False if there was no room, and all has been dropped instead. */
  private translate(region: Region, stepwise: boolean): boolean {
    const { regions } = this;
    const { size } = region.entries;
    let end = this.nextPlace;
    const writers = (stepwise ? stepsOf(region) : [undefined]).map((steps) => {
      const writer = new Writer(this.core, this.leases, region, end << LABEL_BITS, steps);
      end += placesOf(writer);
      return writer;
    });
    if (end > PLACES || this.instructions + size > MOST_INSTRUCTIONS || regions.length === MOST_REGIONS) {
      this.drop(undefined);
      return false;
    }
    const functions = compile(
      writers.map((writer) => writer.write()),
      this.shared,
      this.host,
    );
    const places: number[] = [];
    writers.forEach((writer, index) => {
      writer.labels.forEach((entry, number) => {
        const label = (this.nextPlace << LABEL_BITS) + number;
        if (stepwise) this.stepOf[entry.address >> 1] = label;
        else if (!region.guests.has(entry)) this.labelOf[entry.address >> 1] = label;
      });
      for (let left = placesOf(writer); left > 0; left--) {
        this.table.set(this.nextPlace, functions[index]);
        this.byPlace[this.nextPlace] = region;
        places.push(this.nextPlace++);
      }
    });
    regions.push({ region, stepwise, places });
    this.instructions += size;
    return true;
  }

  /** Drops the regions that hold an instruction, or with none, all. */
  private drop(stale: Entry | undefined): void {
    const { regions, stepOf } = this;
    // One of them may be running, and in a detour.
    this.core.end = 0;
    // The bus may be about to get external areas, of which the entry sequence of a loan knows nothing.
    if (stale === undefined) this.core.endLoans();
    regions.forEach((translation, index) => {
      if (translation === undefined || (stale !== undefined && !translation.region.entries.has(stale))) return;
      const { labels, entries, guests } = translation.region;
      const { places } = translation;
      if (translation.stepwise) {
        // A later region may hold the same instruction.
        for (const { address } of entries)
          if (places.includes(stepOf[address >> 1] >> LABEL_BITS)) stepOf[address >> 1] = 0;
      } else {
        for (const entry of labels) {
          if (guests.has(entry)) continue;
          this.labelOf[entry.address >> 1] = 0;
          entry.status = Status.Ready;
        }
        for (const entry of entries) entry.copies--;
      }
      for (const place of places) {
        this.table.set(place, null);
        this.byPlace[place] = undefined;
      }
      regions[index] = undefined;
    });
    if (stale !== undefined) return;
    regions.length = this.instructions = 0;
    this.nextPlace = ATTENDANT + 1;
  }
}

/** A function with many labels stands in several places. */
const placesOf = ({ labels }: Writer): number => Math.ceil(labels.length / (1 << LABEL_BITS));

/** A region's instructions, in groups of neighbours. */
function stepsOf({ entries }: Region): Entry[][] {
  const sorted = [...entries].sort((a, b) => a.address - b.address);
  const count = Math.ceil(sorted.length / STEPS_IN_FUNCTION);
  return Array.from({ length: count }, (_, n) => sorted.slice(n * STEPS_IN_FUNCTION, (n + 1) * STEPS_IN_FUNCTION));
}
