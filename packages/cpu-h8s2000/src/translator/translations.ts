import { type Entry, Status } from '../engine/code-cache';
import type { Core } from '../engine/core';
import type { CpuMode } from '../isa/form';
import { attendant } from './attendant';
import { dispatcher, DISPATCHER_LOCALS } from './dispatcher';
import { ATTENDANT, LABEL_OF_AT, MOST_LABELS, MOST_REGIONS, REGION_OF_AT, STEP_OF_AT } from './layout';
import type { Leases } from './leases';
import { compile, createTable, type Generated, type Host, type WasmMemory } from './module';
import { Region } from './region';
import { Writer } from './writer';

/** More than the flash of any chip of this family holds. Past this, or the other bounds, all are dropped. */
const MOST_INSTRUCTIONS = 0x10000;

/** A region's function, or that of its stepwise code. */
interface Translation {
  readonly region: Region;
  readonly stepwise: boolean;
}

/** The regions that have been compiled. One lasts as long as all the decoded instructions that it was made from. */
export class Translations {
  /** Runs from a label: `(pc, fuel) => fuel`. */
  readonly enter: Generated;
  private readonly table = createTable(ATTENDANT + 1 + MOST_REGIONS);
  private readonly labelOf: Uint16Array;
  private readonly stepOf: Uint16Array;
  private readonly regionOf: Uint16Array;
  /** By their places in the table. Neither places nor labels are used again until all are dropped. */
  private readonly regions: (Translation | undefined)[] = [];
  private labels = 0;
  private instructions = 0;
  private attendantMode: CpuMode | undefined = undefined;

  /** Throws where generated code is forbidden. */
  constructor(
    private readonly core: Core,
    private readonly shared: WasmMemory,
    private readonly leases: Leases,
    private readonly host: Host,
  ) {
    this.enter = compile(dispatcher(), DISPATCHER_LOCALS, shared, this.table);
    this.labelOf = new Uint16Array(shared.buffer, LABEL_OF_AT, 0x800000);
    this.stepOf = new Uint16Array(shared.buffer, STEP_OF_AT, 0x800000);
    this.regionOf = new Uint16Array(shared.buffer, REGION_OF_AT, MOST_LABELS + 1);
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
    return label === 0 ? undefined : this.regions[this.regionOf[label] - ATTENDANT - 1]!.region;
  }

  hasStepAt(address: number): boolean {
    return this.stepOf[address >> 1] !== 0;
  }

  /** Makes the dispatcher ready for loans. */
  prepareAttendant(): void {
    const { core } = this;
    if (this.attendantMode === core.mode) return;
    const { body, locals } = attendant(core);
    this.table.set(ATTENDANT, compile(body, locals, this.shared, this.host));
    this.attendantMode = core.mode;
  }

  /** False if there was no room, and all has been dropped instead. */
  private translate(region: Region, stepwise: boolean): boolean {
    const { regions } = this;
    const { size } = region.entries;
    const place = ATTENDANT + 1 + regions.length;
    if (
      this.labels + size > MOST_LABELS ||
      this.instructions + size > MOST_INSTRUCTIONS ||
      regions.length === MOST_REGIONS
    ) {
      this.drop(undefined);
      return false;
    }
    const writer = new Writer(this.core, this.leases, region, this.labels + 1, stepwise);
    const body = writer.write();
    this.table.set(place, compile(body, writer.frame.locals, this.shared, this.host));
    for (const entry of writer.labels) {
      this.regionOf[++this.labels] = place;
      if (stepwise) this.stepOf[entry.address >> 1] = this.labels;
      else if (!region.guests.has(entry)) this.labelOf[entry.address >> 1] = this.labels;
    }
    regions.push({ region, stepwise });
    this.instructions += size;
    return true;
  }

  /** Drops the regions that hold an instruction, or with none, all. */
  private drop(stale: Entry | undefined): void {
    const { regions, stepOf, regionOf } = this;
    // One of them may be running, and in a detour.
    this.core.end = 0;
    regions.forEach((translation, index) => {
      if (translation === undefined || (stale !== undefined && !translation.region.entries.has(stale))) return;
      const { labels, entries, guests } = translation.region;
      const place = ATTENDANT + 1 + index;
      if (translation.stepwise) {
        // A later region may hold the same instruction.
        for (const { address } of entries) if (regionOf[stepOf[address >> 1]] === place) stepOf[address >> 1] = 0;
      } else {
        for (const entry of labels) {
          if (guests.has(entry)) continue;
          this.labelOf[entry.address >> 1] = 0;
          entry.status = Status.Ready;
        }
        for (const entry of entries) entry.copies--;
      }
      this.table.set(place, null);
      regions[index] = undefined;
    });
    if (stale === undefined) regions.length = this.labels = this.instructions = 0;
  }
}
