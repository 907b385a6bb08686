import type { Mcu, Observer } from '@h8s/mcu';

/** A length of time, in the CPU's states and in nanoseconds. States do not count in standby. */
export interface Span {
  states: number;
  time: number;
}

export interface HandlerListener {
  requested?(vector: number): void;
  /** `latency` is null for a reset or a trap, and for a request made before listening began. */
  entered(vector: number, now: Span, latency: Span | null): void;
  returned(vector: number, now: Span, duration: Span): void;
}

/** Handlers that never return are forgotten beyond this depth. */
const DEEPEST = 64;

const between = (from: Span, to: Span): Span => ({ states: to.states - from.states, time: to.time - from.time });

/** The time that the CPU has come to. The scheduler's present may be behind, as the CPU runs ahead. */
export function cpuTime({ cpu, interrupts, scheduler }: Mcu): number {
  const time = interrupts.clock.timeOf(cpu.states);
  return time === Infinity ? scheduler.now : time;
}

/**
 * Follows each interrupt from its request to the end of its handler's RTE. Returns a function that stops. With `mayLag`, the
 * listener may be called a little after the event, which lets the CPU keep its full speed.
 */
export function followHandlers(mcu: Mcu, listener: HandlerListener, { mayLag = false } = {}): () => void {
  const { interrupts: intc, scheduler } = mcu;
  const asked: (Span | undefined)[] = [];
  const open: { vector: number; since: Span }[] = [];
  const present = (): Span => ({ states: mcu.cpu.states, time: cpuTime(mcu) });

  const requested = (vector: number, now: Span): void => {
    asked[vector] = now;
    listener.requested?.(vector);
  };
  const entered = (vector: number, now: Span, isStillRequested: boolean): void => {
    const since = asked[vector];
    // A debugger may have gone back to before an entry.
    while (open.length > 0 && (vector === 0 || open[open.length - 1].since.states >= now.states)) open.pop();
    if (vector !== 0 && open.push({ vector, since: now }) > DEEPEST) open.shift();
    // A request that stays up has been answered so far, so its next wait starts no sooner than this.
    asked[vector] = isStillRequested ? now : undefined;
    listener.entered(vector, now, since && since.states <= now.states ? between(since, now) : null);
  };
  const returned = (now: Span): void => {
    const handler = open.pop();
    if (!handler || handler.since.states > now.states || mcu.halt === 'held') return;
    if (asked[handler.vector] === handler.since) asked[handler.vector] = now;
    listener.returned(handler.vector, now, between(handler.since, now));
  };
  const lateEvent: Observer['lateEvent'] = (event, vector, states) => {
    const now = { states, time: intc.clock.timeOf(states) };
    if (event === 'request') requested(vector, now);
    else if (event === 'exception') entered(vector, now, true);
    else returned(now);
  };

  const onRequest = (vector: number): void => requested(vector, { states: intc.clock.cycles, time: scheduler.now });
  const stopRequests = intc.onRequest(onRequest, { exceptLent: mayLag });
  const stopExceptions = mcu.observe({
    exception(vector) {
      // A reset may have cut into the entry sequence.
      if (mcu.halt !== 'held') entered(vector, present(), intc.isRequested(vector));
    },
    exceptionReturn: () => returned(present()),
    ...(mayLag && { lateEvent }),
  });
  return () => {
    stopRequests();
    stopExceptions();
  };
}
