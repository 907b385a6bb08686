export const HAZARDS = {
  'frt-short-pulse': 'The external clock on FTCI must keep each level for at least 1.5 states (manual 9.5.1).',
  'frt-small-addend': 'In automatic addition on φ/2, OCRAR and OCRAF must be 2 or more (inferred; see manual 9.3.4).',
};
