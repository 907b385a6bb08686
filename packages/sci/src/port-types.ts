import { type Clock, InputError, type Line, type Scheduler } from '@h8s/bus';
import { PARITIES, type SerialFormat } from './frame';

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

/** Edges fall on whole nanoseconds, which is within 1 % of a bit up to here. */
const MAX_BIT_RATE = 10_000_000;

export function completeFormat(given: Partial<SerialFormat> = {}): SerialFormat {
  const { bitRate = 9600, dataBits = 8, parity = 'none', stopBits = 1, msbFirst = false, inverted = false } = given;
  const refuse = (rule: string, value: unknown): never => {
    throw new InputError(`a serial format ${rule}, not ${String(value)}`);
  };
  if (!(bitRate >= 1 && bitRate <= MAX_BIT_RATE)) refuse(`has a bit rate from 1 to ${MAX_BIT_RATE}`, bitRate);
  if (dataBits !== 7 && dataBits !== 8) refuse('has 7 or 8 data bits', dataBits);
  if (!Object.hasOwn(PARITIES, parity)) refuse('has the parity none, even, odd or multiprocessor', parity);
  if (stopBits !== 1 && stopBits !== 2) refuse('has 1 or 2 stop bits', stopBits);
  return { bitRate, dataBits, parity, stopBits, msbFirst, inverted };
}
