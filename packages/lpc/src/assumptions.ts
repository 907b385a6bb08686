import type { ResetKind } from '@h8s/bus';

// Facts that are inferred rather than documented. The README lists them.

/** IRQ1 and IRQ12 start active high, and the other slots active low. */
export const HISEL_RESET = 0x03;

/** IDR, ODR and TWR are H'00 at power-on, and no later reset reaches them. */
export const DATA_CLEARED_BY: ResetKind = 'power-on';

/** The bits of LADR3 that IDR3, ODR3 and STR3 are matched against. Address bit 0 must be 0. */
export const CHANNEL3_MASK = 0xfffa;

/** The bit of LADR3 that is inverted to give the sixteen addresses of TWR. */
export const TWR_INVERTED_BIT = 0x0010;

/** The command that may end a fast A20 sequence without reaching firmware. */
export const A20_END_COMMAND = 0xff;

/** CLKRUN is held low until LCLK has risen this often. */
export const CLKRUN_CLOCKS = 2;
