import { type Level, Pin } from './pin';

/** Up to 30 pins that are driven and read together as the bits of a number, at a cost only for those that change. */
export class PinBank {
  readonly pins: readonly Pin[];
  private readonly all: number;
  private driven = 0;
  private high = 0;
  private pulled = 0;
  /** The pins that may not be as those masks say, because someone has changed them one by one. */
  private stale = 0;
  /** Whether `onBroken` is to be called, and the pins whose levels have been promised. */
  private promising = false;
  private promised = 0;

  /**
   * Makes so many pins, or takes some that are in no bank. `onBroken` hears once that what `promise` or `promiseLevels`
   * said may no longer hold.
   */
  constructor(
    pins: number | readonly Pin[],
    private readonly onBroken?: () => void,
  ) {
    this.pins = typeof pins === 'number' ? Array.from({ length: pins }, () => new Pin()) : pins;
    this.all = (1 << this.pins.length) - 1;
    this.pins.forEach((pin, n) => pin.joinBank(this, 1 << n));
  }

  /** The levels on the wires of the pins in `mask`. */
  levels(mask: number): number {
    const { pins } = this;
    let levels = 0;
    for (let left = mask & this.all; left !== 0; left &= left - 1) {
      const n = 31 - Math.clz32(left & -left);
      levels |= pins[n].level << n;
    }
    return levels;
  }

  /** Of the pins in `mask`, those in `driven` drive their bits of `data`, and those in `pulled` are pulled up. */
  set(driven: number, data: number, pulled: number, mask: number): void {
    const high = driven & data;
    const others = (this.stale | (pulled ^ this.pulled)) & mask & this.all;
    for (
      let left = (((driven ^ this.driven) | (high ^ this.high)) & mask & this.all) | others;
      left !== 0;
      left &= left - 1
    ) {
      const bit = left & -left;
      const pin = this.pins[31 - Math.clz32(bit)];
      const level = driven & bit ? (high & bit ? 1 : 0) : null;
      this.driven ^= (this.driven ^ driven) & bit;
      this.high ^= (this.high ^ high) & bit;
      if (others & bit) this.setWhole(pin, bit, level, (pulled & bit) !== 0);
      else pin.driveForBank(level);
    }
  }

  /**
   * Promises that the levels of `inputs` stay as they are, and gives the pins whose changes nobody would notice at
   * once. Undefined if that cannot be promised.
   */
  promise(inputs: number): number | undefined {
    if (!this.promiseLevels(inputs) || this.stale !== 0) return undefined;
    let unseen = 0;
    for (let n = 0; n < this.pins.length; n++) if (this.pins[n].unseen) unseen |= 1 << n;
    return unseen;
  }

  /** Promises that the levels of `inputs` stay as they are. False if that cannot be promised. */
  promiseLevels(inputs: number): boolean {
    for (let n = 0; n < this.pins.length; n++) if ((inputs >> n) & 1 && !this.pins[n].announced) return false;
    this.promising = true;
    this.promised |= inputs;
    return true;
  }

  /** @internal Someone else has changed what a pin drives or pulls. */
  pinChanged(bit: number): void {
    this.stale |= bit;
    this.wiringChanged();
  }

  /** @internal */
  levelChanged(bit: number): void {
    if (this.promised & bit) this.wiringChanged();
  }

  /** @internal */
  wiringChanged(): void {
    if (!this.promising) return;
    this.promising = false;
    this.promised = 0;
    this.onBroken?.();
  }

  /** In this order a pin that goes between pulled up and driven high never floats. */
  private setWhole(pin: Pin, bit: number, level: Level | null, pulled: boolean): void {
    this.pulled = pulled ? this.pulled | bit : this.pulled & ~bit;
    this.stale &= ~bit;
    if (pulled) pin.pullForBank('up');
    pin.driveForBank(level);
    if (!pulled) pin.pullForBank('none');
  }
}
