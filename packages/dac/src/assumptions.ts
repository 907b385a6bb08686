// Facts that are inferred rather than documented. The README lists them.

/** Bits 4 to 0 read as 1. */
export const DACR_RESET = 0x1f;

/** An output carries AVref * DADR / STEPS. */
export const STEPS = 256;

/** An output takes its new voltage this long after the write, which is the longest that it may take. */
export const SETTLING_SECONDS = 10e-6;
