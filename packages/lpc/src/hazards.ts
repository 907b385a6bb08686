export const HAZARDS = {
  'lpc-address-changed-while-enabled': 'The address in LADR3 must not be changed while LPC3E is 1 (manual 15.3.3).',
  'lpc-set-without-read':
    'SDWNE, LRSTB, SDWNB and the host interrupt enables take a 1 only after being read as 0 (manual 15.3.1 and 15.3.8).',
  'lpc-output-overwritten': 'Wait for OBF to be 0 before writing ODR, or the host misses a byte (manual figure 15.8).',
  'lpc-twr-owned-by-host': 'TWR1 to TWR15 belong to the host while MWMF is 1 (manual 15.3.7).',
};
