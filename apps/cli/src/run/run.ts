import { InputError } from '@h8s/bus';
import { recordVcd, signalsOf } from '@h8s/debug';
import { EXIT } from '../exit';
import { say } from '../messages';
import { hintAtMode } from '../mode-hint';
import { attachBoard } from './boards';
import { attachDebugging } from './debugging';
import { attachMeasuring } from './measuring';
import { conclude, endByHalt, endBySignal, endByText, endByTime } from './endings';
import type { RunFlags } from './flags';
import { attachHazards } from './hazards';
import { runLoop } from './loop';
import { createContext } from './machine';
import { reportOf } from './report';
import { attachSerialSocket } from './serial-socket';
import type { RunContext } from './context';
import { attachInput, attachOutput, consoleSink, isTerminal } from './stdio';
import { StandardStreams } from './standard-streams';

function hintAtModes({ board, flags, image }: RunContext): void {
  if (flags.load !== undefined) return;
  for (const [name, mcu] of Object.entries(board.chips)) {
    const own = mcu === board.mcu ? image : undefined;
    if (own?.mode) continue;
    const segments = [{ address: 0, data: mcu.flash.bytes }];
    hintAtMode(own?.name ?? name, segments, mcu.operatingMode, flags.board === undefined ? '--mode' : 'mode:');
  }
}

function attachVcd(context: RunContext): void {
  const { board, flags, files } = context;
  if (flags.vcd === undefined) {
    if (flags.vcdSignals) throw new InputError('--vcd-signals needs --vcd');
    return;
  }
  const signals = signalsOf(board, flags.vcdSignals);
  const file = files.create(flags.vcd, '--vcd');
  const stop = recordVcd(board.scheduler, signals, (text) => context.isReplaying() || file.write(text));
  context.attachments.push({
    finish() {
      stop();
      file.commit();
    },
  });
}

/** Wires the firmware's input and output. Returns whether someone is at the other end in real time. */
async function attachConsole(context: RunContext): Promise<boolean> {
  const { mcu, flags } = context;
  const { chip } = mcu;
  if (!chip.serial && flags.serial !== undefined)
    throw new InputError(`--serial needs a serial line, which the ${chip.title} lacks`);
  if (mcu.bare) {
    attachOutput(context);
    await attachInput(context, new StandardStreams(context, mcu.bare), {});
    return false;
  }
  if (!chip.serial) return false;
  mcu.console.onData((byte) => context.emit(byte));
  if (flags.replay !== undefined) {
    attachOutput(context);
    return false;
  }
  if (flags.serial !== undefined) {
    await attachSerialSocket(context, consoleSink(context), flags.serial);
    return true;
  }
  const raw = isTerminal(0) && isTerminal(1);
  attachOutput(context);
  await attachInput(context, consoleSink(context), {
    raw,
    endWhenQuiet: !context.scripted && flags.for === undefined && flags.expect === undefined && flags.gdb === undefined,
  });
  return raw;
}

/** Runs to the end and completes every output, even if one of them fails. Returns the exit status. */
async function runAndFinish(context: RunContext, realtime: boolean): Promise<number> {
  const failures = new Set<string>();
  const attempt = async (action: () => void | Promise<void>): Promise<void> => {
    try {
      await action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.add(error.message);
      context.end({ stop: 'closed', status: EXIT.badInput });
    }
  };
  await attempt(() => runLoop(context, realtime));
  for (const attachment of context.attachments) await attempt(() => attachment.finish?.());
  const status = conclude(context);
  for (const failure of failures) say(failure);
  if (failures.size > 0) context.ending!.message = [...failures].join('\n');
  return failures.size > 0 ? EXIT.badInput : status;
}

export async function run(paths: string[], flags: RunFlags): Promise<void> {
  const context = await createContext(paths, flags);
  hintAtModes(context);
  const report = flags.report === undefined ? undefined : context.files.create(flags.report, '--report');
  attachHazards(context);
  attachVcd(context);
  endBySignal(context);
  if (flags.expect !== undefined) endByText(context, flags.expect);
  await attachBoard(context);
  await attachMeasuring(context);
  await attachDebugging(context);
  if (!context.driver) endByHalt(context);
  if (flags.for !== undefined) endByTime(context, flags.for);
  const interactive = await attachConsole(context);
  const status = await runAndFinish(context, flags.realtime ?? interactive);
  report?.write(reportOf(context, context.ending!, status));
  report?.commit();
  process.exitCode = status;
  // Left to itself, Node would first wait for the compiler's threads and take its heap apart.
  if (process.getActiveResourcesInfo().length === 0 && process.listenerCount('beforeExit') === 0) process.exit();
}
