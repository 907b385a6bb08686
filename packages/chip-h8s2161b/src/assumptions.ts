// Facts that are inferred rather than documented. The README lists them.

/** The rates of φ that are accepted. The low-voltage part stops at 10 MHz, and the others of its group at 20. */
export const CLOCK_RANGE = { min: 2e6, max: 20e6 };

/** What selects the 14-bit PWM in place of SCI_2. */
export const PWMX_SELECT = 'system.STCR.IICE=1';

/** What selects channels 1 and 2 of the ISA host port in place of TMR_X and TMR_Y. */
export const XBS_SELECT = 'system.SYSCR.HIE=1';

/** The reset values of the registers that are only storage, where they are not 0. */
export const RESET_VALUES: Readonly<Record<string, number | undefined>> = {
  DADRAH: 0xff,
  DADRAL: 0xff,
  DADRBH: 0xff,
  DADRBL: 0xff,
  PWMX_DACR: 0x30,
  HICR: 0xf8,
  HICR2: 0xf9,
};
