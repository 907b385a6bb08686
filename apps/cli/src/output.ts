import { writeSync } from 'node:fs';

const CHUNK = 1 << 16;
const pause = new Int32Array(new SharedArrayBuffer(4));

/** Writes every byte, waiting for a slow reader, which is all the back-pressure a run needs. False if the reader left. */
export function writeAll(fd: number, bytes: Uint8Array): boolean {
  for (let offset = 0; offset < bytes.length;) {
    try {
      offset += writeSync(fd, bytes, offset);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE' || code === 'ECONNRESET') return false;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(pause, 0, 0, 1);
    }
  }
  return true;
}

/** Collects small writes into chunks. */
export class Output {
  /** Whether the reader has gone, as `head` does. */
  closed = false;
  private readonly buffer = Buffer.allocUnsafe(CHUNK);
  private length = 0;
  private failure: Error | undefined;

  constructor(private readonly sink: (bytes: Uint8Array) => boolean) {}

  writeByte(byte: number): void {
    this.buffer[this.length++] = byte;
    if (this.length === CHUNK) this.flush();
  }

  readonly write = (data: string | Uint8Array): void => {
    // A UTF-16 unit takes at most three bytes.
    const most = typeof data === 'string' ? 3 * data.length : data.length;
    if (this.length + most >= CHUNK) this.flush();
    if (most >= CHUNK) this.send(typeof data === 'string' ? Buffer.from(data) : data);
    else if (typeof data === 'string') this.length += this.buffer.write(data, this.length);
    else for (const byte of data) this.buffer[this.length++] = byte;
  };

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0 || this.failure) this.send(this.buffer.subarray(0, length));
  }

  private send(bytes: Uint8Array): void {
    if (this.failure) throw this.failure;
    try {
      if (!this.closed) this.closed = !this.sink(bytes);
    } catch (error) {
      // What follows a gap must not pass for a whole output.
      throw (this.failure = error as Error);
    }
  }
}
