import { type Pin, Scheduler } from '@h8s/bus';
import { Iic } from '../src';

/** Firmware as a generator: it yields the states that pass before it goes on. */
export type Firmware<T = void> = Generator<number, T, void>;

type Name = keyof Iic['registers'];
type Field = { [N in Name]: keyof Iic['registers'][N]['fields'] }[Name];

/** A channel with the steps that firmware is made of. Each takes about as long as an instruction. */
export class Cpu {
  readonly iic: Iic;
  readonly hazards: string[] = [];

  constructor(readonly scheduler: Scheduler) {
    this.iic = new Iic({ clock: scheduler.clock, onHazard: ({ code }) => this.hazards.push(code) });
  }

  /** A field as a debugger sees it. */
  get(field: Field): number {
    const name = this.home(field);
    const { mask, shift } = (this.iic.registers[name].fields as any)[field];
    return (this.iic.peek(name) & mask) >> shift;
  }

  /** Those of `fields` that are 1. */
  flags(fields = 'IRIC IRTR ICDRE ICDRF AL AAS AASX ADZ STOP ESTP'): string {
    return fields
      .split(' ')
      .filter((field) => this.get(field as Field))
      .join(' ');
  }

  /** A read-modify-write of fields of one register. */
  *set(fields: Partial<Record<Field, number>>): Firmware {
    this.iic.write(this.home(Object.keys(fields)[0]), fields as any);
    yield 4;
  }

  *put(byte: number): Firmware {
    this.iic.write('ICDR', byte);
    yield 2;
  }

  *take(): Firmware<number> {
    const byte = this.iic.read('ICDR');
    yield 2;
    return byte;
  }

  *until(field: Field, value = 1): Firmware {
    while (this.get(field) !== value) yield 3;
    this.iic.read(this.home(field));
  }

  *clear(): Firmware {
    yield* this.set({ IRIC: 0 });
  }

  /** Figure 13.6. */
  initialise({ SAR = 0xfe, SARX = 0x01, ICMR = 0x28, ICXR = 0, ICCR = 0x89 } = {}): this {
    const { iic } = this;
    iic.write('ICCR', 0x01);
    iic.write('SAR', SAR);
    iic.write('SARX', SARX);
    iic.write('ICCR', 0x81);
    iic.write('ICSR', 0);
    iic.write('ICMR', ICMR);
    iic.write('ICXR', ICXR);
    iic.write('ICCR', ICCR);
    return this;
  }

  *start(): Firmware {
    yield* this.until('BBSY', 0);
    yield* this.set({ MST: 1, TRS: 1, ACKE: 1, IRIC: 0 });
    yield* this.set({ BBSY: 1, SCP: 0 });
    yield* this.until('IRIC');
  }

  /** Figure 13.30. */
  *restart(): Firmware {
    yield* this.clear();
    while (this.iic.pins.SCL.level) yield 3;
    yield* this.set({ BBSY: 1, SCP: 0 });
    yield* this.until('IRIC');
  }

  /** Returns whether the byte was acknowledged. */
  *send(byte: number): Firmware<boolean> {
    yield* this.put(byte);
    yield* this.clear();
    yield* this.until('IRIC');
    return this.get('ACKB') === 0 && this.get('AL') === 0;
  }

  *sendAll(bytes: number[]): Firmware<boolean> {
    for (const byte of bytes) if (!(yield* this.send(byte))) return false;
    return true;
  }

  *stop(): Firmware {
    yield* this.clear();
    yield* this.set({ ACKE: 0 });
    yield* this.set({ BBSY: 0, SCP: 0 });
    yield* this.until('BBSY', 0);
  }

  /** Figure 13.7. */
  *transmit(bytes: number[]): Firmware<boolean> {
    yield* this.start();
    const done = yield* this.sendAll(bytes);
    yield* this.stop();
    return done;
  }

  /** Figure 13.10, from the end of the address frame. */
  *receiveWithHnds(count: number): Firmware<number[]> {
    const bytes: number[] = [];
    yield* this.set({ TRS: 0 });
    yield* this.set({ ACKB: 0 });
    yield* this.set({ HNDS: 1 });
    yield* this.clear();
    for (let frame = 0; frame < count; frame++) {
      if (frame === count - 1) yield* this.set({ ACKB: 1 });
      bytes.push(yield* this.take());
      yield* this.until('IRIC');
      yield* this.clear();
    }
    yield* this.set({ TRS: 1 });
    bytes.push(yield* this.take());
    yield* this.stop();
    return bytes.slice(1);
  }

  /** Figures 13.13 and 13.14, from the end of the address frame. */
  *receiveWithWait(count: number, period: number): Firmware<number[]> {
    const bytes: number[] = [];
    yield* this.set({ TRS: 0 });
    yield* this.set({ ACKB: 0 });
    yield* this.set({ HNDS: 0 });
    yield* this.clear();
    yield* this.set({ WAIT: 1 });
    yield* this.take();
    for (;;) {
      yield* this.until('IRIC');
      if (count === 1 || (this.get('IRTR') && bytes.length === count - 2)) break;
      if (this.get('IRTR')) bytes.push(yield* this.take());
      yield* this.clear();
    }
    yield* this.set({ ACKB: 1 });
    if (count > 1) yield period;
    yield* this.set({ TRS: 1 });
    if (count > 1) bytes.push(yield* this.take());
    do {
      yield* this.clear();
      yield* this.until('IRIC');
    } while (!this.get('IRTR'));
    yield* this.set({ WAIT: 0 });
    yield* this.clear();
    bytes.push(yield* this.take());
    yield* this.stop();
    return bytes;
  }

  /** Figures 13.17, 13.20 and 13.23 as one slave that serves until a stop condition. Returns all that it received. */
  *serve(reply: number[] = [], delay = 0): Firmware<number[]> {
    const bytes: number[] = [];
    for (;;) {
      yield* this.until('IRIC');
      yield delay;
      const stopped = this.get('STOP');
      yield* this.clear();
      if (this.get('ICDRF')) bytes.push(yield* this.take());
      if (stopped && !this.get('ICDRF')) return bytes;
      if (!this.get('TRS')) continue;
      yield* this.set({ ACKE: 1 });
      while (yield* this.send(reply.shift() ?? 0xff)) yield delay;
      yield* this.set({ ACKE: 0, TRS: 0, IRIC: 0 });
      yield* this.take();
    }
  }

  private home(field: string): Name {
    return (Object.keys(this.iic.registers) as Name[]).find((name) => field in this.iic.registers[name].fields)!;
  }
}

/** Two wires, a record of their edges, and whatever is attached to them. */
export class Bench {
  readonly scheduler = new Scheduler({ hz: 10_000_000 });
  readonly cpu = new Cpu(this.scheduler);
  readonly SCL = this.cpu.iic.pins.SCL;
  readonly SDA = this.cpu.iic.pins.SDA;
  readonly edges: { line: 'SCL' | 'SDA'; level: number; state: number }[] = [];

  constructor() {
    for (const line of ['SCL', 'SDA'] as const) {
      this[line].onChange((level) => this.edges.push({ line, level, state: this.scheduler.clock.cycles }));
    }
  }

  attach<Part extends { pins: { SCL: Pin; SDA: Pin } }>(part: Part): Part {
    part.pins.SCL.connect(this.SCL);
    part.pins.SDA.connect(this.SDA);
    return part;
  }

  addCpu(): Cpu {
    const cpu = new Cpu(this.scheduler);
    this.attach(cpu.iic);
    return cpu;
  }

  /** Runs programs side by side to their ends, and gives what each returned. */
  run<Results extends unknown[]>(...programs: { [N in keyof Results]: Firmware<Results[N]> }): Results {
    const { clock } = this.scheduler;
    const limit = clock.cycles + 500_000;
    const due = programs.map(() => clock.cycles);
    const results: unknown[] = [];
    for (let next = clock.cycles; next !== Infinity; next = Math.min(...due)) {
      if (next > limit) throw new Error(`the firmware hangs after: ${this.traffic()}`);
      this.scheduler.runUntil(clock.timeOf(next));
      const n = due.indexOf(next);
      const { done, value } = programs[n].next();
      if (done) results[n] = value;
      due[n] = done ? Infinity : next + value;
    }
    return results as Results;
  }

  /** The states at which a line went to a level. */
  times(line: 'SCL' | 'SDA', level: number): number[] {
    return this.edges.filter((edge) => edge.line === line && edge.level === level).map((edge) => edge.state);
  }

  /** The wires as an analyser shows them, such as `S a0+ 12- P`: a plus is an acknowledge. */
  traffic(): string {
    const levels = { SCL: 1, SDA: 1 };
    const words: string[] = [];
    let bits = '';
    for (const { line, level } of this.edges) {
      levels[line] = level;
      if (line === 'SCL' && level) bits += levels.SDA;
      if (line === 'SDA' && levels.SCL) {
        if (bits.length > 1) words.push(`(${bits.slice(0, -1)})`);
        words.push(level ? 'P' : 'S');
        bits = '';
      }
      if (bits.length < 9) continue;
      words.push(parseInt(bits.slice(0, 8), 2).toString(16).padStart(2, '0') + (bits[8] === '0' ? '+' : '-'));
      bits = '';
    }
    return words.join(' ');
  }
}
