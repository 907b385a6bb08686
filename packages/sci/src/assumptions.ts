// Facts that are inferred rather than documented. The README lists them.

/** Bit 1 reads as 1, like bits 7 to 4. */
export const SCMR_RESET = 0xf2;

/** The weakest reset that reaches SMR, BRR, SCR and SCMR: they last through module stop and standby. */
export const SETTINGS_CLEARED_BY = 'reset';

/**
 * Half periods of the basic clock from the falling edge that notices a start bit to that bit's sample, which is the
 * rising edge of the 8th pulse (manual 12.4.2).
 */
export const START_TO_SAMPLE = 15;
