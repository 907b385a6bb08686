import { formatDuration, formatHex, type Scheduler, TimeoutError } from '@h8s/bus';
import { declarePart } from '../declare';
import { checkDuration, checkInteger, type Quantity, type WaitOptions } from '../options';
import type { Action } from '../part-type';
import { checkAddress, packetErrorCode } from './protocol';
import type { I2cResult, I2cTransfer } from './transfer';
import { type I2cControllerOptions, TransferQueue } from './transfer-queue';

/** For the SMBus methods of `I2cController`. */
export interface SmbusOptions extends WaitOptions {
  /** Whether a packet error code is sent or checked. Default false. */
  pec?: boolean;
}

/**
 * The master of an I2C bus, or one of several: it honours clock stretching, and tries again after lost arbitration.
 * `submit` queues a transfer and returns. The other methods run the scheduler until theirs is over, so they are for
 * tests and not for listeners. A subclass keeps what it remembers in `this.state`, in which the key `i2c` is taken.
 */
export class I2cController<State extends object = object> extends TransferQueue<State> {
  private readonly scheduler: Scheduler;

  constructor(options: I2cControllerOptions, state: State = {} as State) {
    super(options, state);
    this.scheduler = options.scheduler;
  }

  /** Runs a transfer to its end. A NACK or lost arbitration is a result; a time-out (default 1 s) cancels it and throws. */
  transfer(transfer: I2cTransfer, { within = '1s' }: WaitOptions = {}): I2cResult {
    const { scheduler } = this;
    const limit = checkDuration('within', within);
    const id = this.submit(transfer);
    let result: I2cResult | undefined;
    const stopListening = this.onResult((ended) => {
      if (ended.id !== id) return;
      result = ended;
      scheduler.stop();
    });
    try {
      const address = formatHex(checkAddress([transfer].flat()[0].address));
      scheduler.waitFor(`the I2C transfer to ${address}`, limit, () => result !== undefined, { stops: true });
      return result!;
    } catch (error) {
      if (!(error instanceof TimeoutError)) throw error;
      throw new TimeoutError(error.message.replace(/$/m, `: ${this.obstacle()}`));
    } finally {
      stopListening();
      if (!result) this.cancel(id);
    }
  }

  /** Whether anything acknowledges this address. */
  probe(address: Quantity, options?: WaitOptions): boolean {
    const result = this.transfer({ address }, options);
    if (result.status !== 'address-nack') dataOf(result);
    return result.status === 'done';
  }

  /** Writes bytes. Like the methods below, it throws unless all went well. */
  write(address: Quantity, bytes: ArrayLike<Quantity>, options?: WaitOptions): void {
    dataOf(this.transfer({ address, write: bytes }, options));
  }

  /** Reads so many bytes from a device. */
  read(address: Quantity, count: Quantity, options?: WaitOptions): number[] {
    return dataOf(this.transfer({ address, read: count }, options));
  }

  /** Writes bytes, and reads after a repeated start. */
  writeRead(address: Quantity, bytes: ArrayLike<Quantity>, count: Quantity, options?: WaitOptions): number[] {
    return dataOf(this.transfer({ address, write: bytes, read: count }, options));
  }

  /** SMBus Write Word: the low byte goes first. A negative word is sent in two's complement. */
  writeWord(address: Quantity, command: Quantity, word: Quantity, options: SmbusOptions = {}): void {
    const value = checkInteger('word', word, -0x8000, 0xffff);
    const bytes = [checkInteger('command', command, 0, 0xff), value & 0xff, (value >> 8) & 0xff];
    if (options.pec) bytes.push(packetErrorCode([checkAddress(address) << 1, ...bytes]));
    this.write(address, bytes, options);
  }

  /** SMBus Read Word. */
  readWord(address: Quantity, command: Quantity, options: SmbusOptions = {}): number {
    const [low, high] = this.query(address, command, false, options);
    return low | (high << 8);
  }

  /** SMBus Block Read. Returns the bytes without their count. */
  readBlock(address: Quantity, command: Quantity, options: SmbusOptions = {}): number[] {
    return this.query(address, command, true, options).slice(1);
  }

  private query(address: Quantity, command: Quantity, counted: boolean, options: SmbusOptions): number[] {
    const code = checkInteger('command', command, 0, 0xff);
    const read = (counted ? 1 : 2) + (options.pec ? 1 : 0);
    const result = this.transfer({ address, write: [code], read, counted }, options);
    const data = dataOf(result);
    if (!options.pec) return data;
    const bytes = data.slice(0, -1);
    const expected = packetErrorCode([result.address << 1, code, (result.address << 1) | 1, ...bytes]);
    const sent = data[bytes.length];
    if (sent === expected) return bytes;
    throw new Error(
      `I2C address ${formatHex(result.address)} sent the PEC ${formatHex(sent)}, not ${formatHex(expected)}`,
    );
  }

  private obstacle(): string {
    const { SCL, SDA } = this.pins;
    const { phase, busy, written, data, changedAt } = this.state.i2c;
    const time = formatDuration(this.clock.now - changedAt);
    const progress = `${written} bytes written and ${data.length} read`;
    if (phase === 'rising') return `another device has held SCL low for ${time}, with ${progress}`;
    if (phase !== 'waiting') return `the bus was still running, with ${progress}`;
    if (!SCL.level) return `it could not start, as SCL has been low for ${time}`;
    if (!SDA.level) return 'it could not start, as SDA is low';
    return busy ? 'it could not start, as another controller has the bus' : 'it had not started yet';
  }
}

function dataOf({ status, address, written, data, losses }: I2cResult): number[] {
  if (status === 'done') return data;
  const reason = {
    'address-nack': 'nothing acknowledged the address',
    'data-nack': `data byte ${written + 1} was not acknowledged`,
    lost: `arbitration was lost ${losses === 1 ? 'once' : `${losses} times`}`,
    cancelled: 'it was cancelled',
  }[status];
  throw new Error(`the I2C transfer to ${formatHex(address)} failed: ${reason}`);
}

/** How a script hears that a transfer has ended, and what it takes as its value. */
const endOfTransfer =
  (valueOf: (data: number[]) => unknown): Action<I2cController>['onEnd'] =>
  (part, listener) =>
    part.onResult(({ id, status, data }) =>
      listener({ id, value: valueOf(data), error: status === 'done' ? null : `the transfer ended with ${status}` }),
    );

export const I2C_CONTROLLER_TYPE = declarePart(I2cController<object>, {
  description: 'A master on an I2C bus.',
  pins: ['SCL', 'SDA'],
  options: { rate: 'frequency', retries: 'integer' },
  actions: {
    write: {
      args: { address: 'integer', 'bytes?': 'bytes' },
      run: (part, address: number, write?: number[]) => part.submit({ address, write }),
      onEnd: endOfTransfer(() => undefined),
    },
    read: {
      args: { address: 'integer', count: 'integer' },
      run: (part, address: number, read: number) => part.submit({ address, read }),
      onEnd: endOfTransfer((data) => data),
      gives: 'bytes',
    },
    writeRead: {
      args: { address: 'integer', bytes: 'bytes', count: 'integer' },
      run: (part, address: number, write: number[], read: number) => part.submit({ address, write, read }),
      onEnd: endOfTransfer((data) => data),
      gives: 'bytes',
    },
    readWord: {
      args: { address: 'integer', command: 'byte' },
      run: (part, address: number, command: number) => part.submit({ address, write: [command], read: 2 }),
      onEnd: endOfTransfer(([low, high]) => low | (high << 8)),
      gives: 'integer',
      repeatable: true,
    },
  },
  readings: { pending: 'integer' },
});
