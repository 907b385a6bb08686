import type { Level, Timer } from '@h8s/bus';
import { byteWaits, type Core, examineTdre, NONE, takeTsr } from './core';
import { encode, frameLength, nextChange, stopIndex } from './frame';
import { ASYNCHRONOUS_BIT, type Generator } from './generator';

/** Asynchronous transmission (manual 12.4.5). It wakes where the level changes, at the stop bit and at the end. */
export class Transmitter {
  constructor(
    private readonly core: Core,
    private readonly generator: Generator,
    private readonly timer: Timer,
  ) {}

  /** Setting TE sends one frame of 1s. */
  enable(): void {
    const { generator } = this;
    const ones = frameLength(this.core.shape()) * ASYNCHRONOUS_BIT * generator.half;
    this.wait(generator.after(generator.now, ASYNCHRONOUS_BIT) + ones);
  }

  /** An idle transmitter takes a byte at the next tick of the bit clock. */
  plan(): void {
    if (this.core.state().transmitter.due !== NONE || !byteWaits(this.core)) return;
    this.wait(this.generator.after(this.generator.now, ASYNCHRONOUS_BIT));
  }

  abort(): void {
    this.core.state().transmitter.inFrame = false;
    this.wait(NONE);
  }

  step(): void {
    const { core } = this;
    const frame = core.state().transmitter;
    if ((!frame.inFrame || frame.index === frameLength(frame.shape)) && !this.begin()) return;
    const { index, levels, shape } = frame;
    const stop = stopIndex(shape);
    frame.index = index === stop ? frameLength(shape) : nextChange(levels, index, stop);
    this.wait(frame.due + (frame.index - index) * frame.period);
    if (index === stop) examineTdre(core);
    core.pins.TxD.drive(((levels >> index) & 1) as Level);
    if (index !== 0 && index !== stop) return;
    core.lines.sending.set(index === 0 && frame.inFrame);
    core.signal();
  }

  /** Starts the next frame, if there is one and its time has come. */
  private begin(): boolean {
    const { core, generator } = this;
    const frame = core.state().transmitter;
    frame.inFrame = false;
    // The last frame ended on a tick of the bit clock, unless the rate has changed since it began.
    const start = byteWaits(core) ? generator.after(frame.due - 1, ASYNCHRONOUS_BIT) : NONE;
    if (start !== frame.due) {
      this.wait(start);
      return false;
    }
    const tsr = takeTsr(core);
    frame.inFrame = true;
    frame.shape = core.shape();
    frame.levels = encode(frame.shape, tsr, tsr >> 8);
    frame.period = ASYNCHRONOUS_BIT * generator.half;
    frame.index = 0;
    return true;
  }

  private wait(position: number): void {
    this.core.state().transmitter.due = position;
    this.generator.wake(this.timer, position);
  }
}
