import type { Scheduler } from '@h8s/bus';
import type { Signal } from './signals';

/** Identifiers are numbers written with the 94 printable characters. */
function identifier(index: number): string {
  return String.fromCharCode(33 + (index % 94)) + (index >= 94 ? identifier(Math.floor(index / 94) - 1) : '');
}

/** A Verilog identifier for `name` that is not yet among `taken`, to which it is added. */
function token(name: string, taken: Set<string>): string {
  const stem = name.replace(/\W/g, '_').replace(/^(?=\d|$)/, '_');
  let unique = stem;
  for (let n = 2; taken.has(unique); n++) unique = `${stem}_${n}`;
  taken.add(unique);
  return unique;
}

/** Writes a Value Change Dump (IEEE 1364) of one-bit signals as a stream, in nanoseconds. */
export class VcdWriter {
  private readonly codes: string[];
  private time = -1;

  constructor(
    signals: readonly { scope: string; name: string }[],
    private readonly write: (text: string) => void,
  ) {
    this.codes = signals.map((_, index) => identifier(index));
    write('$version h8s $end\n$timescale 1 ns $end\n');
    const scopes = new Set<string>();
    for (const scope of new Set(signals.map((signal) => signal.scope))) {
      const names = new Set<string>();
      write(`$scope module ${token(scope, scopes)} $end\n`);
      signals.forEach((signal, index) => {
        if (signal.scope === scope) write(`$var wire 1 ${this.codes[index]} ${token(signal.name, names)} $end\n`);
      });
      write('$upscope $end\n');
    }
    write('$enddefinitions $end\n');
  }

  /** The level of each signal as the record starts. */
  start(time: number, levels: readonly number[]): void {
    this.advance(time);
    this.write(`$dumpvars\n${levels.map((level, index) => `${level}${this.codes[index]}\n`).join('')}$end\n`);
  }

  /** A dump cannot go back, so a change at a time that is past, as in a debugger's replay, is left out. */
  change(time: number, index: number, level: number): void {
    if (time < this.time) return;
    this.advance(time);
    this.write(`${level}${this.codes[index]}\n`);
  }

  /** Marks a time, such as the end of the record. */
  advance(time: number): void {
    if (time <= this.time) return;
    this.time = time;
    this.write(`#${time}\n`);
  }
}

/** Streams `signals` as VCD text from now on. Returns a function that ends the record. */
export function recordVcd(scheduler: Scheduler, signals: readonly Signal[], write: (text: string) => void): () => void {
  const writer = new VcdWriter(signals, write);
  writer.start(
    scheduler.now,
    signals.map((signal) => signal.level),
  );
  const stops = signals.map((signal, index) => signal.onChange((level) => writer.change(scheduler.now, index, level)));
  return () => {
    for (const stop of stops) stop();
    writer.advance(scheduler.now);
  };
}
