import { InputError } from '@h8s/bus';
import { checkBoolean, checkBytes, checkInteger, type Quantity } from '../options';
import { checkAddress } from './protocol';

/** A write, a read, or a write and then a read with a repeated start between them. With neither, just the address. */
export interface I2cMessage {
  /** Seven bits, without R/W. */
  address: Quantity;
  /** The bytes to write. */
  write?: ArrayLike<Quantity>;
  /** How many bytes to read. */
  read?: Quantity;
  /** Whether the first byte read says how many more than `read` there are, as in an SMBus block read. */
  counted?: boolean;
}

/** All that goes between a start and a stop condition. Repeated starts join the messages of a list. */
export type I2cTransfer = I2cMessage | readonly I2cMessage[];

/** How a transfer ended. */
export interface I2cResult {
  /** What `submit` returned. */
  id: number;
  /** `lost` means that arbitration was lost on every try. */
  status: 'done' | 'address-nack' | 'data-nack' | 'lost' | 'cancelled';
  /** The address that was sent last. */
  address: number;
  /** How many data bytes were written and acknowledged. */
  written: number;
  /** The bytes read. */
  data: number[];
  /** How often arbitration was lost. */
  losses: number;
}

/** What follows one start or repeated start. */
export interface Segment {
  /** The address and R/W. */
  header: number;
  bytes: number[];
  length: number;
  counted: boolean;
}

const MOST_BYTES = 0x20000;
const MOST_MESSAGES = 64;

export function segmentsOf(transfer: I2cTransfer): Segment[] {
  const messages: readonly I2cMessage[] = Array.isArray(transfer) ? transfer : [transfer];
  checkInteger('the number of messages', messages.length, 1, MOST_MESSAGES);
  return messages.flatMap((message) => {
    if (typeof message !== 'object' || message === null) {
      throw new InputError('an I2C message looks like { address: 0x50, write: [0], read: 2 }');
    }
    const header = checkAddress(message.address) << 1;
    const bytes = checkBytes('write', message.write ?? [], MOST_BYTES);
    const write = { header, bytes, length: bytes.length, counted: false };
    if (message.read === undefined) return [write];
    const length = checkInteger('read', message.read, 1, MOST_BYTES);
    const read = { header: header | 1, bytes: [], length, counted: checkBoolean('counted', message.counted ?? false) };
    return message.write === undefined ? [read] : [write, read];
  });
}
