// Facts that are inferred rather than documented. The README lists them. Times are in nanoseconds.

const US = 1000;
const MS = 1_000_000;

/** The H8S/2111B's erase blocks in bytes, EB0 first and from offset 0 up. The sizes are documented, their order is not. */
export const BLOCKS: readonly number[] = [1, 1, 1, 1, 28, 16, 8, 8].map((kilobytes) => kilobytes * 1024);

/** The least waits of table 22.12, by the step that each follows. */
export const WAITS = {
  'setting SWE': 1 * US,
  'setting PSU': 50 * US,
  'setting ESU': 100 * US,
  'clearing P': 5 * US,
  'clearing E': 10 * US,
  'clearing PSU': 5 * US,
  'clearing ESU': 10 * US,
  'setting PV': 4 * US,
  'setting EV': 20 * US,
  'the dummy write': 2 * US,
  'clearing PV': 2 * US,
  'clearing EV': 4 * US,
  'clearing SWE': 100 * US,
};

/** The shortest and the longest pulse of each kind. */
export const PULSES = {
  early: [28 * US, 32 * US],
  late: [198 * US, 202 * US],
  additional: [8 * US, 12 * US],
  erase: [10 * MS, 100 * MS],
} as const;

/** How many tries on a line take the early pulse, each of which an additional pulse may follow. */
export const EARLY_TRIES = 6;

/** The most tries on one line, and on one block. */
export const MOST_TRIES = { program: 1000, erase: 120 };

/** What a read gives during a pulse. */
export const READ_DURING_PULSE = 0xff;

/** A dummy write serves the verify reads of the aligned group of this many bytes. */
export const VERIFY_BYTES = 4;

/** A branch to itself, and "df2111". */
export const ID_CODE: readonly number[] = [0x40, 0xfe, 0x64, 0x66, 0x32, 0x31, 0x31, 0x31];

/** How many bytes of the ID code must match. A difference in the rest is only a hazard. */
export const ID_BYTES_REQUIRED = 6;

/** The downloaded program is entered just after its ID code. */
export const ENTRY_OFFSET = 8;

/** The boot program's check for a blank flash takes this many states a byte. */
export const BLANK_CHECK_STATES = 4;

/** The boot program takes this long to erase a block, which is the typical time. */
export const BOOT_ERASE_TIME = 100 * MS;
