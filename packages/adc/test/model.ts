/** The converter state by state, for legal and illegal settings alike. */
export class NaiveAdc {
  ADCSR = 0;
  readonly results = [0, 0, 0, 0];
  readonly volts = Array<number>(8).fill(0);
  private states = 0;
  private setting = 0;
  private channels: number[] = [];
  private delay = 0;
  private left = 0;
  private held = 0;

  constructor(private readonly AVref: number) {}

  /** As a write that follows a read. */
  write(value: number): void {
    const starts = value & ~this.ADCSR & 0x20;
    this.ADCSR = (value & 0x7f) | (value & this.ADCSR & 0x80);
    if (!starts) return;
    this.select();
    this.delay = value & 8 ? 6 : 10;
    this.left = 0;
  }

  tick(): void {
    this.states++;
    if (!(this.ADCSR & 0x20)) return;
    const fast = this.setting & 8;
    if (this.left === 0) {
      if (--this.delay <= 0 && this.states % (fast ? 4 : 8) === 0) this.left = fast ? 125 : 249;
      return;
    }
    if (--this.left === (fast ? 125 - 31 : 249 - 63)) {
      this.held = Math.min(1023, Math.round((1024 * this.volts[this.channels[0]]) / this.AVref));
    } else if (this.left === 0) {
      this.results[this.channels.shift()! % 4] = this.held * 64;
      if (this.channels.length === 0) this.ADCSR |= 0x80;
      if (!(this.setting & 0x10)) this.ADCSR &= ~0x20;
      if (this.channels.length === 0 || this.setting !== (this.ADCSR & 0x1f)) this.select();
      this.left = this.setting & 8 ? 128 : 256;
    }
  }

  private select(): void {
    this.setting = this.ADCSR & 0x1f;
    const last = this.ADCSR & 7;
    const group = last < 4 ? [0, 1, 2, 3] : [4, 5, 6, 7];
    this.channels = this.ADCSR & 0x10 ? group.filter((channel) => channel <= last) : [last];
  }
}
