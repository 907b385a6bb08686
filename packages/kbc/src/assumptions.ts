import type { ResetKind } from '@h8s/bus';

// Facts that are inferred rather than documented. The README lists them.

/** KCLKI, KDI and KBFSEL start at 1. */
export const KBCRH_RESET = 0x70;

/** Standby and module stop initialise KBCRH and KBCRL, as they do KBBR. */
export const CONTROL_CLEARED_BY: ResetKind = 'module-stop';

/** The fall of KCLK at which PER is set. */
export const PARITY_FALL = 10;
