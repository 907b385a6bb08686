export const HAZARDS = {
  'intc-reserved-level': 'An ICR bit that serves no interrupt source must be written as 0 (manual 5.3.1).',
  'intc-disabling-conflict':
    'An interrupt was taken although the instruction before it had just cleared its flag or enable bit; mask interrupts first (manual 5.8.1).',
};
