import { formatHex, hazardOf } from '@h8s/bus';
import type { Runaway } from '@h8s/cpu-h8s2000';
import { type HazardLog, MCU_HAZARDS } from './hazards';
import type { MemoryMap } from './memory-map';

const CODE = 'firmware-ran-away';

/** What the report needs to know of the chip. */
interface Scene {
  readonly memory: MemoryMap;
  /** The mnemonic of the instruction in progress. */
  readonly mnemonic: string | undefined;
  readonly time: number;
  vectorName(vector: number): string;
  /** Brings the present up to the CPU, so that a listener that stops the run does so at this time. */
  keepUp(): void;
}

/** Reports the first time that firmware runs away. What follows from that is of no more interest. */
export function reportRunaway(log: HazardLog, { kind, address, vector }: Runaway, look: () => Scene): void {
  if (log.has(CODE)) return;
  const { memory, mnemonic, time, vectorName, keepUp } = look();
  const place = formatHex(address, 6);
  let detail: string;
  if (kind === 'vector') detail = `the vector of ${vectorName(vector)} is blank, and holds ${place}`;
  else {
    const what = whatIsAt(memory, address);
    if (what === undefined) return;
    const how =
      kind === 'jump' ? `${mnemonic?.toUpperCase() ?? `the vector of ${vectorName(vector)}`} led` : 'it ran on';
    detail = `${how} to ${place}, ${what}`;
  }
  keepUp();
  log.add(hazardOf(MCU_HAZARDS, CODE, detail), time);
}

/** Undefined for RAM that works, where H'FFFF was put on purpose. */
function whatIsAt(memory: MemoryMap, address: number): string | undefined {
  if (address < memory.flashEnd) return 'where the flash is erased';
  if (memory.external.has(address)) {
    const fitting = memory.external.at(address);
    if (fitting === undefined) return 'where nothing is fitted to the external bus';
    return fitting.device === 'rom' ? `where ${fitting.name} is blank` : undefined;
  }
  if (address < memory.flashSize) return 'where the flash is hidden';
  if (!memory.isRam(address)) return 'where there is no memory';
  return memory.ramEnabled ? undefined : 'where the RAM is disabled';
}
