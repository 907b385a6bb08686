import { fstatSync, statSync } from 'node:fs';
import { standardOutput } from '../files';
import type { RunContext } from './context';

/** Input is read ahead of the firmware by about this many bytes. */
const READ_AHEAD = 1 << 16;
const QUIET = 1e9;
const CTRL_C = 3;
/** How long to wait at the start for what is already in a pipe, in milliseconds. */
const PIPE_WAIT = 4;

/** Where input goes: the serial console, or the bare machine's `read`. */
export interface InputSink {
  send(bytes: Uint8Array): void;
  readonly queued: number;
}

/** Node takes some 15 ms to set up a stream, which a run with `< /dev/null` can do without. */
function isNullDevice(fd: number): boolean {
  const stats = fstatSync(fd);
  return stats.isCharacterDevice() && stats.rdev === statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
}

export const isTerminal = (fd: number): boolean =>
  fstatSync(fd).isCharacterDevice() && !isNullDevice(fd) && (fd === 0 ? process.stdin : process.stdout).isTTY === true;

export function consoleSink({ board, target, mcu }: RunContext): InputSink {
  return {
    send: (bytes) => board.apply({ target, action: 'send', args: [new Uint8Array(bytes)] }),
    get queued() {
      return mcu.console.queued;
    },
  };
}

/** Copies what the firmware sends to standard output. */
export function attachOutput(context: RunContext): void {
  const out = standardOutput();
  context.onOutput((byte) => out.writeByte(byte));
  const flush = (): void => {
    out.flush();
    if (out.closed) context.end({ stop: 'closed' });
  };
  context.attachments.push({ pause: flush, finish: flush });
}

/** Feeds standard input to `sink`. With `raw`, a terminal's keys go straight to the firmware. */
export async function attachInput(
  context: RunContext,
  sink: InputSink,
  { raw = false, endWhenQuiet = false },
): Promise<void> {
  if (isNullDevice(0)) return;
  const { stdin } = process;
  const { mcu, board } = context;
  const terminal = stdin.isTTY === true;
  let received = 0;
  context.inputOpen = true;
  if (raw) stdin.setRawMode(true);
  stdin.on('data', (bytes: Buffer) => {
    if (raw && bytes.includes(CTRL_C)) return context.end({ stop: 'interrupt' });
    received += bytes.length;
    sink.send(bytes);
    if (sink.queued > READ_AHEAD && !terminal) stdin.pause();
    context.wake();
  });
  const close = (): void => {
    context.inputOpen = false;
    context.wake();
  };
  stdin.on('end', close).on('error', close);
  context.attachments.push({
    pause() {
      if (sink.queued <= READ_AHEAD && stdin.isPaused()) stdin.resume();
      if (!endWhenQuiet || received === 0 || context.inputOpen) return Infinity;
      const { now, nextEvent } = board.scheduler;
      if (sink.queued > 0 || mcu.console.busy)
        return Math.min(mcu.time, nextEvent) === Infinity ? Infinity : now + QUIET;
      const until = mcu.console.lastActivity + QUIET;
      if (now >= until) context.end({ stop: 'quiet' });
      return until;
    },
    finish() {
      if (raw) stdin.setRawMode(false);
      stdin.destroy();
    },
  });
  // What is there already arrives at time 0, so that such a run is the same every time.
  if (terminal) return;
  const stats = fstatSync(0);
  const patience = stats.isFile() || stats.isCharacterDevice() ? Infinity : PIPE_WAIT;
  for (let before = -1; context.inputOpen && received > before && !stdin.isPaused() && !context.ending;) {
    before = received;
    await context.wait(patience);
    // On a busy machine the timer can end the wait before the pipe has been looked at even once.
    await new Promise(setImmediate);
  }
}
