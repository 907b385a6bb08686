import { formatDuration } from '@h8s/bus';
import type { Mcu } from '@h8s/mcu';
import type { RunContext } from './context';

/** The CPU is probed for the last tenth of a timed run, but no longer than this, because that slows it. */
const LONGEST_PROBE = 10e6;
/** How often to look whether the last byte is out, in nanoseconds. */
const DRAIN_STEP = 1e4;

/** Ends the run after `length` nanoseconds, and says what the CPU was doing then. */
export function endByTime(context: RunContext, length: number): void {
  const { board, flags } = context;
  const deadline = board.scheduler.now + length;
  const probeFrom =
    flags.quiet && flags.expect === undefined ? deadline : deadline - Math.min(Math.ceil(length / 10), LONGEST_PROBE);
  let probes: (() => string)[] | undefined;
  context.attachments.push({
    pause() {
      const { now } = board.scheduler;
      if (now < probeFrom) return probeFrom;
      const chips = Object.entries(board.chips);
      probes ??= chips.map(([, mcu]) => mcu.probe());
      if (now < deadline || context.ending) return deadline;
      const seen = probes.map((finish, n) =>
        chips.length > 1 ? finish().replace(/^/gm, `${chips[n][0]}: `) : finish(),
      );
      context.end({ stop: 'time', message: [`stopped after ${formatDuration(length)}`, ...seen].join('\n') });
      return deadline;
    },
  });
}

/** Ends the run once the firmware has sent `text`. */
export function endByText(context: RunContext, text: string): void {
  const wanted = Buffer.from(text);
  const tail = Buffer.alloc(wanted.length);
  let count = 0;
  context.onOutput((byte) => {
    tail.copyWithin(0, 1)[tail.length - 1] = byte;
    if (++count >= wanted.length && tail.equals(wanted)) context.end({ stop: 'expect' });
  });
}

/** Whether a byte is still on its way out, on a clock that runs. */
function isSending({ units }: Mcu): boolean {
  return Object.values(units).some((unit) => 'transmitting' in unit && unit.transmitting && unit.clock.hz > 0);
}

/** Ends the run at an undefined opcode, and when every CPU sleeps with nothing to wake it. */
export function endByHalt(context: RunContext): void {
  const { scheduler } = context.board;
  const chips = Object.values(context.board.chips);
  const isDormant = (): boolean => chips.every((mcu) => mcu.dormant && !context.canBeWoken(mcu));
  // Stopping on the very state keeps the report the same however the run is sliced.
  for (const mcu of chips) mcu.onPowerMode(() => mcu.dormant && isDormant() && scheduler.stop());
  context.attachments.push({
    pause() {
      const faulted = chips.find((mcu) => mcu.fault);
      if (!faulted && !isDormant()) return Infinity;
      if ((faulted ? [faulted] : chips).some(isSending) && scheduler.nextEvent < Infinity) {
        return Math.max(scheduler.nextEvent, scheduler.now + DRAIN_STEP);
      }
      context.end(faulted ? { stop: 'fault', message: faulted.fault } : { stop: 'sleep' });
      return Infinity;
    },
  });
}

/** Ends the run on Ctrl-C or a polite kill, so that its files are completed. */
export function endBySignal(context: RunContext): void {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  const end = (): void => context.end({ stop: 'interrupt' });
  for (const signal of signals) process.on(signal, end);
}
