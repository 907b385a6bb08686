// Facts that are inferred rather than documented. The README lists them.

/** Where the registers of TMR_B and TMR_A start, and the three routing registers after them. */
export const ADDRESSES = { TMR_BA: 0xfe00, TCRXY: 0xfe10, SPSR: 0xfe12, PGCTL: 0xfe14 };

/** The module-stop bit of TMR_A and TMR_B. */
export const TMR_BA_STOP = 1;

/** The first of their four vectors: CMIA, CMIB and OVI of either channel, then the capture of TMR_A. */
export const TMR_BA_VECTOR = 100;

/** Where the main RAM of each variant starts. */
export const RAM_START = { C: 0xffe480, B: 0xffe880 };
