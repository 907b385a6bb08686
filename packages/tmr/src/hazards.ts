export const HAZARDS = {
  'tmr-short-pulse':
    'An external clock or reset pulse must last 1.5 states, or 2.5 if both edges count (manual 10.5.1 and 10.5.5).',
  'tmr-double-cascade':
    'With both channels of a pair cascaded (CKS = 100), neither has a clock (inferred; see manual 10.6 to 10.8).',
};
