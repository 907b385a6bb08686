// Facts that are inferred rather than documented. The README lists them.

/** What the bits of a port's registers read as where the port has no pin. */
export const MISSING_BITS = 0xff;

/** P96 is the φ output or an input, never a port output. */
export const P9_INPUT_ONLY = 0x40;
