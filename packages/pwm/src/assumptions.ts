// Facts that are inferred rather than documented. The README lists them.

/** Bit 5 reads 1 and bit 4 reads 0. */
export const PWSL_RESET = 0x20;

/** The position of PWCKC in PCSR. */
export const PWCKC_BIT = 3;

/** PWSL, PWDR and the counter are cleared by module stop and by every standby. The other registers keep their values. */
export const CLEARED_BY = 'module-stop';

/** Manual table 8.5: a PWDR whose low nibble is n adds a tick at the end of the first n of these basic pulses. */
export const ADDED_PULSE_ORDER = [15, 7, 11, 3, 13, 5, 9, 1, 14, 6, 10, 2, 12, 4, 8];
