export const HAZARDS = {
  'flash-short-wait': 'Each step of programming and erasing needs its wait before the next (manual 18.8, table 22.12).',
  'flash-short-pulse': 'A program or erase pulse must last its least time (manual 18.8, table 22.12).',
  'flash-long-pulse': 'A program or erase pulse must not outlast its greatest time (manual 18.8, table 22.12).',
  'flash-too-many-tries':
    'A line or a block that has had the most tries allowed has failed (manual 18.8, table 22.12).',
  'flash-without-swe': 'Set SWE, in a write of its own, before any other control or block bit (manual 18.5.1).',
  'flash-without-setup': 'P needs PSU and E needs ESU, from before the pulse until after it (manual 18.8).',
  'flash-mixed-modes': 'Program, erase, program-verify and erase-verify mode are entered one at a time (manual 18.8).',
  'flash-several-blocks': 'Setting more than one bit of EBR1 and EBR2 clears them all (manual 18.5.3).',
  'flash-no-block': 'An erase pulse erases nothing unless EBR1 or EBR2 selects a block (manual 18.9.2).',
  'flash-ignored-write': 'A write to flash does nothing while SWE is 0 or a pulse is on (manual 18.8, 18.9.2).',
  'flash-partial-line': 'Write all 128 bytes of a line before each program pulse (manual 18.8.1).',
  'flash-two-lines': 'The writes before one program pulse must lie in one aligned 128-byte line (manual 18.8.1).',
  'flash-line-not-erased': 'Program a line only in the erased state (manual 18.8.1).',
  'flash-dummy-write': "In a verify mode, write H'FF to an address before reading it (manual 18.8).",
  'flash-error-protection':
    'A flash read, an exception or SLEEP during a pulse aborts it and sets FLER until a reset (manual 18.9.3).',
  'flash-pulse-aborted': 'A reset or a power-down mode during a pulse aborts it (manual 18.9.1).',
};

export type Report = (code: keyof typeof HAZARDS, detail?: string) => void;

export const BOOT_HAZARDS = {
  'boot-bit-rate':
    'Boot mode is specified at 4800 and 9600 bit/s from 4 MHz, and 19200 from 8 MHz (manual table 18.6).',
  'boot-framing': 'The host must send 8 data bits, no parity and a stop bit at one rate (manual 18.7.1).',
  'boot-length': 'The download must hold the ID code and fit the RAM set aside for it (manual 18.7.1).',
  'boot-id-code': "The download must begin with the chip's ID code (manual 18.7.1).",
};
