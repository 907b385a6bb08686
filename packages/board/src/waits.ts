import { type Scheduler, TimeoutError } from '@h8s/bus';
import type { Mcu } from '@h8s/mcu';
import type { WaitOptions } from '@h8s/parts';

export type { WaitOptions };

/** For a method that concerns one chip. */
export interface ChipOption {
  /** Its name. Default: the first. */
  chip?: string;
}

/** A CPU met an undefined opcode while a test was running the board. */
export class FaultError extends Error {
  override name = 'FaultError';
}

type Chips = Readonly<Record<string, Mcu>>;

/** The first fault, with its chip's name if there are several chips. */
export function faultOf(chips: Chips): string | undefined {
  for (const name in chips) {
    const { fault } = chips[name];
    if (fault) return Object.keys(chips).length > 1 ? `${name}: ${fault}` : fault;
  }
  return undefined;
}

/** Starts to probe every chip. The function that it returns stops that, and gives each chip's report. */
export function probeChips(chips: Chips): () => string[] {
  const probes = Object.entries(chips).map(([name, mcu]) => ({ name, finish: mcu.probe() }));
  return () => probes.map(({ name, finish }) => (probes.length > 1 ? finish().replace(/^/gm, `${name}: `) : finish()));
}

export interface Wait extends WaitOptions {
  what: string;
  done(): boolean;
  /** Whether a listener stops the scheduler as `done` comes true. */
  stops?: boolean;
  /** What there is instead, for a time-out's message. */
  seen?(): string;
  /** Undoes what the wait set up. */
  finish?(): void;
}

export function wait(
  scheduler: Scheduler,
  chips: Chips,
  { what, within = '1s', done, stops, seen, finish }: Wait,
): void {
  let happened = false;
  try {
    scheduler.waitFor(what, within, () => (happened ||= done()) || faultOf(chips) !== undefined, { stops });
  } catch (error) {
    if (!(error instanceof TimeoutError) || !seen) throw error;
    throw new TimeoutError(error.message.replace(/$/m, () => `: ${seen()}`));
  } finally {
    finish?.();
  }
  if (!happened) throw new FaultError(`${faultOf(chips)}, in a wait for ${what}`);
}

/** The end of some text, quoted. */
export function tailOf(text: string): string {
  return text.length > 200 ? `…${JSON.stringify(text.slice(-200))}` : JSON.stringify(text);
}
