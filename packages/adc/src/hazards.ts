export const HAZARDS = {
  'adc-changed-while-running': 'Clear ADST before changing CH, SCAN or CKS (manual 16.3.2, 16.4).',
  'adc-no-such-channel': 'CH must select an analog input that the chip has (manual 16.3.2).',
  'adc-lower-byte-first':
    'Read the upper byte of a result before its lower byte, which is latched then (inferred; see manual 16.3.1).',
  'adc-input-out-of-range': 'An analog input must lie between AVss and AVref while it is converted (manual 16.7.3).',
};
