// Facts that are inferred rather than documented. The README lists them.

/** Bit 4 of TCSR_1 is reserved and reads 1. */
export const TCSR_1_RESET = 0x10;

/** Bits 7 to 1 of TISR and TISR_B are reserved and read 1. */
export const TISR_RESET = 0xfe;

/** TCORA and TCORB of every channel after a reset. */
export const TCOR_RESET = 0xff;

/** Every output from a reset to its first match. */
export const OUTPUT_RESET = 0;

/** The positions of the bits of TCRXY. */
export const TCRXY_BITS = { IOSX: 7, IOEY: 6, CKSX: 5, CKSY: 4 };

/** The position of ICST in TCRAB. */
export const TCRAB_ICST_BIT = 3;

/** What clears TCNT for each value of CCLR. */
export const CCLR = { matchA: 1, matchB: 2, input: 3 };

// The states per count for CKS = 1 to 3: first while the channel's extra select bit is 0, then while it is 1.

/** TMR_0, by ICKS0. */
export const DIVIDERS_0 = [8, 64, 1024, 2, 32, 256];
/** TMR_1, by ICKS1. */
export const DIVIDERS_1 = [8, 64, 1024, 2, 128, 2048];
/** TMR_Y by CKSY, and TMR_B by CKSB. */
export const DIVIDERS_Y = [4, 256, 2048, 4096, 8192, 16384];
/** TMR_X by CKSX, and TMR_A by CKSA. */
export const DIVIDERS_X = [1, 2, 4, 2048, 4096, 8192];
