import { type LoadedBoard, loadBoard } from '@h8s/board/node';

/** The chips that the firmware is built for. */
export const CHIPS = ['h8s2111b', 'h8s2161b'] as const;
export type Chip = (typeof CHIPS)[number];

const PARTS = {
  host: 'pc-host',
  matrix: 'key-matrix',
  keyboard: 'ps2-keyboard',
  mouse: 'ps2-mouse',
  battery: 'smart-battery',
  sensor: 'lm75',
  fan: 'fan',
  lid: 'button',
  powerLed: 'led',
  chargeLed: 'led',
  capsLockLed: 'led',
} as const;

export type Notebook = LoadedBoard<typeof PARTS, Record<never, never>>;

/** The board of notebook.yaml with either chip, as power comes. */
export function loadNotebook(chip: Chip = 'h8s2111b', { checkRam = false } = {}): Promise<Notebook> {
  return loadBoard(new URL('notebook.yaml', import.meta.url), {
    firmware: new URL(`images/${chip}.coff`, import.meta.url),
    overrides: { chip, checkRam },
    parts: PARTS,
  });
}
