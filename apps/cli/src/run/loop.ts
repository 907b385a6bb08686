import type { RunContext } from './context';

/** The process looks at its input and signals about this often, in milliseconds. */
const TURN = 10;
// The bounds of a slice, in emulated nanoseconds.
const SHORTEST = 1e5;
const LONGEST = 1e9;
/** A machine that has fallen this far behind real time, in milliseconds, does not race to catch up. */
const MOST_LAG = 250;

const now = (): number => Number(process.hrtime.bigint()) / 1e6;

/** Runs the machine in slices until the run ends. The slices change nothing that firmware can see. */
export async function runLoop(context: RunContext, realtime: boolean): Promise<void> {
  const { board, attachments, driver } = context;
  const { scheduler } = board;
  const chips = Object.values(board.chips);
  let slice = SHORTEST;
  let epoch = now() - scheduler.now / 1e6;
  let lastTurn = now();
  for (;;) {
    const limit = Math.min(Number.MAX_SAFE_INTEGER, ...attachments.map((each) => each.pause?.() ?? Infinity));
    if (scheduler.now >= Number.MAX_SAFE_INTEGER)
      context.end({ stop: 'time', message: 'stopped at the end of emulated time, which is 104 days' });
    if (context.ending) return;
    const idleUntil = chips.every(({ time }) => time === Infinity) ? scheduler.nextEvent : 0;
    const stuck = (driver?.idle ?? true) && idleUntil === Infinity && limit === Number.MAX_SAFE_INTEGER;
    if (stuck && !driver && !context.inputOpen) context.end({ stop: 'sleep' });
    else if (context.blocked || stuck || driver?.paused) {
      await context.wait();
      if (realtime && stuck && !driver) scheduler.runUntil(Math.max(scheduler.now, (now() - epoch) * 1e6));
    } else {
      const start = now();
      epoch = Math.max(epoch, start - scheduler.now / 1e6 - MOST_LAG);
      const due = realtime ? (start - epoch) * 1e6 : Infinity;
      const goal = Math.min(limit, due, Math.max(scheduler.now + slice, driver ? 0 : idleUntil));
      const whole = (driver ?? scheduler).runUntil(goal);
      const end = now();
      if (end - start > TURN) slice = Math.max(SHORTEST, slice / 2);
      else if (whole) slice = Math.min(LONGEST, slice * 2);
      if (goal === due && !context.ending) await context.wait(TURN / 2);
      else if (end - lastTurn > TURN) await new Promise(setImmediate);
      else continue;
      lastTurn = now();
    }
  }
}
