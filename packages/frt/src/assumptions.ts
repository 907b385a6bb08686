// Facts that are inferred rather than documented. The README lists them.

/** Bit 0 is reserved and reads 1. */
export const TIER_RESET = 0x01;

/** OCRA, OCRB, OCRAR and OCRAF after a reset. */
export const OCR_RESET = 0xffff;

/** OCRDM keeps this many bits. The rest read 0. */
export const OCRDM_BITS = 8;

/** The value of an IEDG bit that selects the rising edge. */
export const IEDG_RISING = 1;

/** FTOA and FTOB from a reset to their first match. */
export const OUTPUT_RESET = 0;

/** In automatic addition, FTOA during an OCRAR interval. It has the other level during an OCRAF interval. */
export const OCRAR_LEVEL = 1;

/** The least OCRAR and OCRAF that automatic addition allows on φ/2. */
export const LEAST_ADDEND = 2;
