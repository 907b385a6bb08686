/** How many characters are kept for a later wait. */
const KEPT = 1 << 16;

/** What a chip has sent and no wait has taken yet. Bytes are decoded only when someone asks. */
export class SerialLog {
  private bytes: number[] = [];
  private decoded = '';
  private decoder: InstanceType<typeof TextDecoder> | undefined;

  get text(): string {
    if (this.bytes.length > 0) this.decode();
    return this.decoded;
  }

  add(byte: number): void {
    if (this.bytes.push(byte) >= KEPT) this.decode();
  }

  /** Takes everything up to the end of the first match, if there is one. */
  take(wanted: string | RegExp): string | undefined {
    const { text } = this;
    const match = typeof wanted === 'string' ? { index: text.indexOf(wanted), 0: wanted } : wanted.exec(text);
    if (!match || match.index < 0) return undefined;
    const end = match.index + match[0].length;
    this.decoded = text.slice(end);
    return text.slice(0, end);
  }

  clear(): void {
    this.bytes = [];
    this.decoded = '';
    this.decoder = undefined;
  }

  private decode(): void {
    this.decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
    this.decoded += this.decoder.decode(Uint8Array.from(this.bytes), { stream: true });
    this.bytes = [];
    if (this.decoded.length > 2 * KEPT) this.decoded = this.decoded.slice(-KEPT);
  }
}
