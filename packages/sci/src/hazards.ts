export const HAZARDS = {
  'sci-mode-while-enabled':
    'Clear TE and RE before changing the mode, the format or the clock source (manual 12.4.4, 12.6.2).',
  'sci-rate-in-frame':
    'BRR can be written at any time, but a change during a frame may spoil that frame (inferred; see manual 12.3.9).',
  'sci-tdr-overwritten': 'Write TDR only while TDRE is 1, or the byte that waits there is lost (manual 12.4.5, 12.8).',
  'sci-transmit-with-error':
    'Clocked synchronous transmission cannot start while ORER, FER or PER is 1 (manual 12.6.3, 12.8).',
  'sci-stopped-while-active':
    'Clear TE, TIE and TEIE, and let reception end, before module stop or a mode that stops the SCI (manual 12.8.6).',
  'sci-sck-low-pulse':
    'SCK goes low for half a cycle if it becomes a port pin straight from synchronous clock output (manual 12.8.7).',
  'sci-smif': 'SMIF in SCMR must stay 0 (manual 12.3.8).',
};
