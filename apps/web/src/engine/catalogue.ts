import type { PartTypes } from '@h8s/board';
import type { ChipDescription } from '@h8s/mcu';

/** Chips and part types beside the built-in ones. */
export interface Catalogue {
  chips: readonly ChipDescription[];
  parts: PartTypes;
}

/** The page runs no code from a file. To see a chip, unit or part of your own, list it here and build the site. */
export const OWN: Catalogue = { chips: [], parts: {} };
