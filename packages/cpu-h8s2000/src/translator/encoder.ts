import { type Code, type Label, type Node, Opcode } from './code';

const NO_RESULT = 0x40;
/** More than any one node takes before its inputs, or after them, a jump table apart. */
const MARGIN = 16;

/** Writes code as the bytes of WebAssembly. */
export class Encoder {
  private bytes = new Uint8Array(0x4000);
  private length = 0;
  /** The labels of the blocks that are open, innermost last. */
  private readonly open: Node['detail'][] = [];

  get written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  raw(values: readonly number[]): void {
    this.makeRoom(values.length);
    this.bytes.set(values, this.length);
    this.length += values.length;
  }

  /** Writes what `write` does, after its size. That is not known before, so it takes four bytes whatever it is. */
  sized(write: () => void): void {
    this.raw([0, 0, 0, 0]);
    const start = this.length;
    write();
    const size = this.length - start;
    this.bytes.set([size | 0x80, (size >> 7) | 0x80, (size >> 14) | 0x80, size >> 21], start - 4);
  }

  unsigned(value: number): void {
    this.makeRoom(MARGIN);
    for (; value > 0x7f; value >>>= 7) this.bytes[this.length++] = value | 0x80;
    this.bytes[this.length++] = value;
  }

  code(code: Code): void {
    if (typeof code === 'number') this.constant(code | 0);
    else if (Array.isArray(code)) for (let index = 0; index < code.length; index++) this.code(code[index]);
    else this.node(code as Node);
  }

  private node({ opcode, inputs, detail }: Node): void {
    if (opcode <= Opcode.If) {
      this.byte(opcode);
      this.byte(NO_RESULT);
      this.open.push(detail);
      this.code(inputs);
      this.open.pop();
      return this.byte(Opcode.End);
    }
    this.code(inputs);
    this.byte(opcode);
    if (typeof detail === 'number') {
      // A load or store promises no alignment.
      if (opcode >= Opcode.Load32) this.byte(0);
      this.unsigned(detail);
    } else if (typeof detail === 'symbol') this.depth(detail);
    else if (detail !== undefined) {
      this.unsigned(detail.length - 1);
      for (const label of detail) this.depth(label);
    } else if (opcode === Opcode.CallIndirect) this.raw([0, 0]);
  }

  private constant(value: number): void {
    this.byte(Opcode.Constant);
    for (; value < -64 || value > 63; value >>= 7) this.bytes[this.length++] = value | 0x80;
    this.bytes[this.length++] = value & 0x7f;
  }

  private depth(label: Label): void {
    const { open } = this;
    let depth = 0;
    while (open[open.length - 1 - depth] !== label)
      if (++depth > open.length) throw new Error('a branch leaves its block');
    this.unsigned(depth);
  }

  private byte(value: number): void {
    if (this.length + MARGIN > this.bytes.length) this.makeRoom(MARGIN);
    this.bytes[this.length++] = value;
  }

  private makeRoom(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(4 * (this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}
