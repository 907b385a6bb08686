/** The rules that the CPU reports when firmware breaks them. */
export const CPU_HAZARDS = {
  'cpu-odd-stack-pointer': 'The stack is accessed by words, so SP must be even; bit 0 is taken as 0 (manual 4.7).',
  'cpu-odd-address':
    'Words, longwords and instructions must start at even addresses; bit 0 is taken as 0 (manual 2.5.2).',
  'cpu-tas-register': 'TAS may be used only with ER0, ER1, ER4 or ER5 (manual 2.9.1).',
  'cpu-ldm-stm-er7': 'LDM and STM must not save or restore ER7 (manual 2.9.2).',
  'cpu-movfpe-movtpe': 'MOVFPE and MOVTPE cannot be used on this chip; they run as MOV.B (manual 2.6.1).',
  'cpu-divide-by-zero': 'The result of DIVXU or DIVXS is not guaranteed when the divisor is 0 (Software Manual 2.2).',
  'cpu-divide-overflow':
    'The result of DIVXU or DIVXS is not guaranteed when the quotient does not fit (Software Manual 2.2).',
  'cpu-eepmov-wrap': "The destination of EEPMOV must not pass from H'FFFF to H'0000 (manual 2.9.4).",
} as const;
