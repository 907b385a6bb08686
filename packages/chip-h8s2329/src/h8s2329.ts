import { anyOf, type ChipDescription, type Region, type WithUnits, withoutUnits } from '@h8s/mcu';
import { CLOCK_RANGE, EAE_BOUNDARY, FIRST_BLOCKS, RAM_END, REGISTER_SPACE, RESERVED_2329 } from './assumptions';
import { CORE_2300, MODES_WITHOUT_ROM } from './core';
import { PRIORITIES, TRANSFERS, VECTORS } from './interrupts';
import { PINS } from './pins';
import { REGISTERS } from './registers';
import { BUS_UNITS, type ChipTables, type H8s2329Units, UNITS } from './units';

const KB = 1024;

const ramOf = (kb: number): Region[] => [{ start: RAM_END - kb * KB, length: kb * KB }];

const blocksOf = (kb: number): number[] =>
  (kb < 64 ? [kb] : [...FIRST_BLOCKS, ...new Array<number>(kb / 64 - 1).fill(64)]).filter(Boolean).map((n) => n * KB);

const BUS = { create: BUS_UNITS.bsc, enabled: 'system.expanded=1', onChip: REGISTER_SPACE };

/** The H8S/2329: 384 KB of flash and 32 KB of RAM. */
export const h8s2329: ChipDescription & WithUnits<H8s2329Units> = {
  name: 'h8s2329',
  title: 'H8S/2329',
  hz: CLOCK_RANGE,
  core: CORE_2300,
  flashBlocks: blocksOf(384),
  hiddenRom: { from: EAE_BOUNDARY, when: 'bsc.BCRL.EAE=1' },
  ram: ramOf(32),
  bus: { ...BUS, onChip: [...REGISTER_SPACE, ...RESERVED_2329] },
  dtc: { create: BUS_UNITS.dtc, sources: TRANSFERS },
  units: UNITS,
  registers: REGISTERS,
  vectors: VECTORS,
  priorities: PRIORITIES,
  pins: PINS,
  links: [
    ['system.MSTPCRH.MSTP14=1', 'dtc.stopped'],
    ['system.pinReset', 'wdt.pinReset'],
    ['wdt.reset', 'system.watchdogReset'],
    ['tmr.ADTRG', 'adc.timerTrigger'],
    ['tpu.adcTrigger', 'adc.tpuTrigger'],
  ] satisfies ChipTables['links'],
  serial: { unit: 'sci1', pins: [{ TxD: 'P31', RxD: 'P33' }] },
  watchdogs: ['wdt'],
  notModelled: {
    'the DMAC': 'dmac.DMABCRL!=0',
    'the PPG': anyOf('ppg.NDERH!=0', 'ppg.NDERL!=0'),
    'smart card mode': anyOf('sci0.SCMR.SMIF=1', 'sci1.SCMR.SMIF=1', 'sci2.SCMR.SMIF=1'),
    'the emulation of flash in RAM': 'flashEmulation.RAMER.RAMS=1',
  } satisfies ChipTables['notModelled'],
};

/** A description that is built when more than its name is first read. Building the whole group would delay every start. */
function onDemand(name: string, build: () => ChipDescription): ChipDescription {
  let chip: ChipDescription | undefined;
  const lazy = { ...h8s2329, name };
  for (const key of Object.keys(lazy) as (keyof ChipDescription)[])
    if (key !== 'name') Object.defineProperty(lazy, key, { get: () => (chip ??= build())[key] });
  return lazy;
}

/** Another part of the group. One with a mask ROM or none has no flash registers, and has the pin WDTOVF. */
function part(
  number: number,
  romKb: number,
  ramKb: number,
  rom: 'flash' | 'mask' | 'none',
  ...lacking: string[]
): ChipDescription {
  const chip: ChipDescription = {
    ...h8s2329,
    name: `h8s${number}`,
    title: `H8S/${number}`,
    flashBlocks: blocksOf(romKb),
    ram: ramOf(ramKb),
    bus: BUS,
  };
  if (rom === 'flash') return chip;
  return onDemand(chip.name, () => {
    const plain = withoutUnits(chip, 'flashEmulation', ...lacking);
    return {
      ...plain,
      core: rom === 'none' ? { ...CORE_2300, modes: MODES_WITHOUT_ROM, defaultMode: 4 } : CORE_2300,
      registers: plain.registers.filter(([, path]) => !path.startsWith('flash.')),
      pins: { ...plain.pins, WDTOVF: { is: 'wdt.WDTOVF' } },
    };
  });
}

/** The H8S/2329 and the other parts of its group, each named like `h8s2323`. */
export const H8S2329_GROUP: readonly ChipDescription[] = [
  h8s2329,
  part(2328, 256, 8, 'flash'),
  part(2327, 128, 8, 'mask'),
  part(2326, 512, 8, 'flash'),
  part(2324, 0, 32, 'none'),
  part(2323, 32, 8, 'mask'),
  part(2322, 0, 8, 'none'),
  part(2321, 0, 4, 'none', 'dmac'),
  part(2320, 0, 4, 'none'),
];
