export const HAZARDS = {
  'kbc-enabled-with-clock-low':
    'Setting KBIOE while KCLK is low counts as a fall of KCLK, so keep KBFSEL at 1 and KBE at 0 until afterwards (manual 14.5.1).',
  'kbc-read-before-full': 'KBBR is valid only while KBF is 1 (manual 14.3.3).',
};
