import { type I2cEnding, I2cTarget, type I2cTargetOptions } from '..';

/** A target that notes each message, and counts up from H'A0 when read. */
export class Recorder extends I2cTarget<{ log: string[] }> {
  constructor(options: I2cTargetOptions) {
    super(options, { log: [] });
  }

  get log(): string {
    return this.state.log.join(' ');
  }

  protected override begin(_address: number, read: boolean): void {
    this.state.log.push(read ? 'R' : 'W');
  }

  protected receive(byte: number): boolean {
    this.state.log.push(byte.toString(16));
    if (byte === 0x55) this.stretch('2ms');
    return byte !== 0xee;
  }

  protected transmit(index: number): number {
    return 0xa0 + index;
  }

  protected override finish(ending: I2cEnding): void {
    this.state.log.push(ending);
  }
}
