// Figures that are inferred or chosen rather than documented. docs/ps2.md lists them. Times are in nanoseconds.

/** 40 µs low and 40 µs high. */
export const CLOCK_HZ = 12_500;

/** How long both lines must rest before a device sends, or answers a request to send. */
export const BUS_FREE = 50_000;

export const REPLY_DELAY = 1_000_000;
export const SELF_TEST = 500_000_000;

/** How many more clocks a device gives a host that sends no stop bit. */
export const FRAMING_CLOCKS = 16;

/** How many bytes of scan codes a keyboard holds while it is inhibited. */
export const KEY_BUFFER = 16;

/** 500 ms, then 10.9 a second. */
export const TYPEMATIC = 0x2b;
