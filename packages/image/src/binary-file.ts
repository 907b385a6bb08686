import { excerpt, fileError } from './messages';

const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** Bytes of work allowed for each byte of a file, and for any file. Real files use a small part of it. */
const WORK_PER_BYTE = 16;
const WORK_FOR_ANY = 1 << 16;

/** V8 hashes longer strings by their length alone, so a map of them is slow. */
const MAX_NAME_BYTES = 16_000;

/** An ELF or COFF file. No offset or count in it is trusted. */
export class BinaryFile {
  private allowance: number;

  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
  ) {
    this.allowance = bytes.length * WORK_PER_BYTE + WORK_FOR_ANY;
  }

  /** A part of the file. `what` names it in messages. */
  part(offset: number, length: number, what: string): Cursor {
    if (length > 0 && offset + length > this.bytes.length) {
      this.fail(
        `the file is cut off or damaged: it has ${this.bytes.length} bytes, and ${what} ends at ${offset + length}`,
      );
    }
    return new Cursor(this, offset, offset + length, what);
  }

  /** Tables can point at the same bytes again and again. Counting them keeps time and memory linear in the file. */
  spend(bytes: number): void {
    this.allowance -= bytes;
    if (this.allowance < 0) this.fail('the file is damaged: its tables refer to far more data than it holds');
  }

  fail(cause: string): never {
    throw fileError(this.name, cause);
  }
}

/** Reads big-endian values from a part of a file, and refuses to leave that part. */
export class Cursor {
  private position: number;

  constructor(
    readonly file: BinaryFile,
    private readonly start: number,
    private readonly end: number,
    private readonly what: string,
  ) {
    this.position = start;
  }

  get offset(): number {
    return this.position - this.start;
  }

  get remaining(): number {
    return this.end - this.position;
  }

  /** A new cursor on the same part. */
  at(offset: number): Cursor {
    return new Cursor(this.file, this.start, this.end, this.what).skip(offset);
  }

  /** Steps over some bytes, and gives a cursor on them alone. */
  take(length: number): Cursor {
    const from = this.position;
    return new Cursor(this.file, from, this.skip(length).position, this.what);
  }

  skip(length: number): this {
    if (length > this.remaining) this.damaged('an entry reaches past its end');
    this.position += length;
    return this;
  }

  uint(size: number): number {
    const from = this.position;
    this.skip(size).file.spend(size);
    let value = 0;
    for (let i = from; i < this.position; i++) value = value * 256 + this.file.bytes[i];
    return value;
  }

  int(size: 1 | 2): number {
    const shift = 32 - 8 * size;
    return (this.uint(size) << shift) >> shift;
  }

  /** A LEB128 number. */
  leb(signed = false): number {
    let value = 0;
    // A negative number comes from its complement, which stays exact however far it is padded.
    let complement = 0;
    for (let scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.uint(1);
      value += (byte & 0x7f) * scale;
      complement += (~byte & 0x7f) * scale;
      if (byte < 0x80) return signed && byte & 0x40 ? -1 - complement : value;
    }
    return this.damaged('a number does not end');
  }

  /** Text up to a NUL, or to the end of the part. */
  string(): string {
    if (this.remaining === 0) this.damaged('a name lies past its end');
    const rest = this.file.bytes.subarray(this.position, this.end);
    const nul = rest.indexOf(0);
    const length = nul < 0 ? rest.length : nul;
    if (length > MAX_NAME_BYTES) this.damaged(`a name has over ${MAX_NAME_BYTES} bytes`);
    this.skip(Math.min(length + 1, rest.length)).file.spend(length + 1);
    return UTF8.decode(rest.subarray(0, length));
  }

  damaged(cause: string): never {
    return this.file.fail(`${this.what} is damaged: ${cause}`);
  }
}

export function sectionTitle(name: string, index: number): string {
  return `section ${excerpt(name) || index}`;
}
