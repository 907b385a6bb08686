import type { BusWatch, Core } from '../engine/core';

/** What the bus has seen of one turn of a loop. */
export class Lap implements BusWatch {
  /** Something happened that another turn might not repeat, or that someone could notice. */
  spoilt = false;
  /** The state before which each read of the port would give the same again. */
  steadyUntil = Infinity;
  portReads = 0;
  /** Pairs of an address in RAM and what it held before the lap. */
  private readonly written: number[] = [];

  constructor(private readonly core: Core) {}

  /** Whether RAM is as it was. A stack slot may well have held other things in between. */
  get leftMemory(): boolean {
    const { written } = this;
    const { bytes } = this.core.memory;
    for (let index = 0; index < written.length; index += 2)
      if (bytes[written[index]] !== written[index + 1]) return false;
    return true;
  }

  start(): void {
    this.spoilt = false;
    this.steadyUntil = Infinity;
    this.portReads = 0;
    if (this.written.length > 0) this.written.length = 0;
  }

  portRead(address: number, bytes: 1 | 2): void {
    this.portReads++;
    this.steadyUntil = Math.min(this.steadyUntil, this.core.port.steadyUntil(address, bytes));
    if (this.steadyUntil <= this.core.states) this.spoilt = true;
  }

  storing(address: number): void {
    const { written } = this;
    for (let index = 0; index < written.length; index += 2) if (written[index] === address) return;
    written.push(address, this.core.memory.bytes[address]);
  }

  spoil(): void {
    this.spoilt = true;
  }
}
