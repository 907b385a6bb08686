import { type Hazard, Scheduler } from '@h8s/bus';
import { Flash } from '../src';

/** Table 22.12 in microseconds: each wait at its least, and each pulse at its typical width. */
export const PROGRAM = { x: 1, y: 50, z1: 30, z2: 200, z3: 10, α: 5, β: 5, γ: 4, ε: 2, η: 2, θ: 100 };
export const ERASE = { x: 1, y: 100, z: 10_000, α: 10, β: 10, γ: 20, ε: 2, η: 4, θ: 100 };

export const [SWE, EV, PV, E, P] = [0x40, 8, 4, 2, 1];
export const [FLER, ESU, PSU] = [0x80, 2, 1];

/** A flash with a stand-in for the CPU. `interrupt` runs in the middle of each wait. */
export class Bench {
  readonly hazards: Hazard[] = [];
  scheduler!: Scheduler;
  flash!: Flash;
  interrupt = (): void => undefined;

  constructor(private readonly blocks?: number[]) {
    this.build();
  }

  get codes(): string[] {
    return [...new Set(this.hazards.map(({ code }) => code))];
  }

  /** Goes on in a new scheduler and a new flash. */
  move(): void {
    const [now, saved] = [this.scheduler.now, structuredClone(this.flash.save())];
    this.build();
    this.scheduler.restore(now);
    this.flash.restore(saved);
    this.flash.resume();
  }

  wait(µs: number): void {
    this.scheduler.runFor(µs * 500);
    this.interrupt();
    this.scheduler.runFor(µs * 500);
  }

  set(register: 'FLMCR1' | 'FLMCR2' | 'EBR1' | 'EBR2', value: number, µs = 0): void {
    this.flash.write(register, value);
    this.wait(µs);
  }

  read(offset: number): number {
    return this.flash.lines.active.active ? this.flash.readArray(offset) : this.flash.bytes[offset];
  }

  latch(offset: number, data: readonly number[]): void {
    data.forEach((byte, i) => this.flash.writeArray(offset + i, byte));
  }

  pulse(setup: number, bit: number, z: number, { y, α, β }: typeof PROGRAM | typeof ERASE): void {
    this.set('FLMCR2', setup, y);
    this.set('FLMCR1', SWE | bit, z);
    this.set('FLMCR1', SWE, α);
    this.set('FLMCR2', 0, β);
  }

  verify(mode: number, offset: number, length: number, { γ, ε, η }: typeof PROGRAM | typeof ERASE): number[] {
    const found: number[] = [];
    this.set('FLMCR1', SWE | mode, γ);
    for (let at = offset; at < offset + length; at += 2) {
      this.latch(at, [0xff, 0xff]);
      this.wait(ε);
      found.push(this.read(at), this.read(at + 1));
    }
    this.set('FLMCR1', SWE, η);
    return found;
  }

  /** Figure 18.9. Returns the tries taken. */
  program(offset: number, wanted: readonly number[], waits = PROGRAM): number {
    this.set('FLMCR1', SWE, waits.x);
    let tries = 0;
    for (let X = wanted, done = false; !done && tries < 1000;) {
      this.latch(offset, X);
      this.pulse(PSU, P, ++tries <= 6 ? waits.z1 : waits.z2, waits);
      const V = this.verify(PV, offset, 128, waits);
      const Y = X.map((x, i) => x | V[i]);
      X = wanted.map((d, i) => d | (~V[i] & 0xff));
      if (tries <= 6) {
        this.latch(offset, Y);
        this.pulse(PSU, P, waits.z3, waits);
      }
      done = V.every((v, i) => v === wanted[i]);
    }
    this.set('FLMCR1', 0, waits.θ);
    this.read(0);
    return tries;
  }

  /** Figure 18.10. Returns whether the bytes that it verified were erased. */
  erase(block: number, offset: number, length: number, waits = ERASE): boolean {
    this.set('FLMCR1', SWE, waits.x);
    this.set(block < 8 ? 'EBR2' : 'EBR1', 1 << (block % 8));
    this.pulse(ESU, E, waits.z, waits);
    const found = this.verify(EV, offset, length, waits);
    this.set('FLMCR1', 0, waits.θ);
    this.read(0);
    return found.every((byte) => byte === 0xff);
  }

  private build(): void {
    this.scheduler = new Scheduler({ hz: 10_000_000 });
    const onHazard = (hazard: Hazard) => this.hazards.push(hazard);
    this.flash = new Flash({ clock: this.scheduler.clock, onHazard, blocks: this.blocks });
  }
}
