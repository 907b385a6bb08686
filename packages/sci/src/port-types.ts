import type { Clock, Line, Scheduler } from '@h8s/bus';
import type { SerialFormat } from './frame';

/** What a `SerialPort` can follow: an `Sci`, or the `BootLoader` of `@h8s/flash`. `Sci` documents the members. */
export interface SerialDevice {
  readonly clock: Clock;
  readonly format: SerialFormat;
  readonly readyToReceive: boolean;
  readonly lines: { readonly ready: Line; readonly sending: Line; readonly dropped?: Line };
}

/** How to make a `SerialPort`: with `format` or with `follow`. */
export interface SerialPortOptions {
  scheduler: Scheduler;
  /** A fixed format. What is left out is as in 9600 bit/s, 8 data bits, no parity, 1 stop bit. */
  format?: Partial<SerialFormat>;
  /** The device whose format and pace to take; or several that take turns on one line. */
  follow?: SerialDevice | readonly SerialDevice[];
}

/** What is special about the frames of one `send`. */
export interface SendOptions {
  /** Inverts the parity bit, where the format has one. */
  badParity?: boolean;
  /** Sends the first stop bit as 0. */
  badStop?: boolean;
  /** In a multiprocessor format, 1 marks an ID frame. Default 0. */
  multiprocessorBit?: 0 | 1;
}

/** What was wrong with a frame that came in. */
export interface SerialErrors {
  readonly parity: boolean;
  readonly framing: boolean;
  /** The line was low for the whole frame. `framing` is true as well. */
  readonly break: boolean;
}

/** Hears each frame. `multiprocessorBit` is 0 in a format that has none. */
export type SerialListener = (byte: number, errors: SerialErrors, multiprocessorBit: 0 | 1) => void;
