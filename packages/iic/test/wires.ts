import { Pin } from '@h8s/bus';
import type { Bench } from './bench';

/** Another device on the bus, moved edge by edge, for what a lawful controller never does. It waits for no stretching. */
export class Wires {
  readonly pins = { SCL: new Pin(), SDA: new Pin() };

  constructor(private readonly bench: Bench) {
    bench.attach(this);
  }

  set(line: 'SCL' | 'SDA', level: number, states = 10): this {
    this.pins[line].drive(level ? null : 0);
    this.bench.scheduler.advance(states);
    return this;
  }

  /** A start or a repeated start. SCL is left high, as after `bits`. */
  start(): this {
    if (!this.bench.SDA.level) this.bits('1');
    return this.set('SDA', 0);
  }

  bits(levels: string): this {
    for (const level of levels) this.set('SCL', 0).set('SDA', Number(level)).set('SCL', 1);
    return this;
  }

  /** Eight bits and a clock for the acknowledge. */
  frame(byte: number): this {
    return this.bits(`${byte.toString(2).padStart(8, '0')}1`);
  }

  stop(): this {
    return this.bits('0').set('SDA', 1);
  }
}
