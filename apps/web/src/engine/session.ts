import type { Board } from '@h8s/board';
import type { PinState } from '@h8s/bus';
import { Debugger } from '@h8s/debug';
import type { Variable } from '@h8s/image';
import type { Mcu } from '@h8s/mcu';
import type { BreakSpec, Work } from '../project/project';
import { Analyser } from './analyser';
import { type BreakState, setBreakpoints } from './breakpoints';
import { build, type Built } from './build';
import type { Catalogue } from './catalogue';
import { describe, type MachineInfo, typeOf } from './describe';
import { HostConsole } from './host';
import { Listing } from './listing';
import { Heat } from './reading/heat';
import { Study } from './reading/study';
import { Log } from './ring';
import { Runner } from './runner';
import { debugInfoOf, type SourceMap } from './source-map';

const HISTORY_BYTES = 32 << 20;
/** Serial output that the terminal has not taken. A machine that runs flat out can outrun it. */
const SERIAL_BYTES = 8192;
/** A PC gives its controller time to start, in nanoseconds. */
const HOST_DELAY = 100e6;

/** A larger image is analysed only when the user asks to read it, since that takes seconds. */
const QUICK_TO_ANALYSE = 128 << 10;

/** A part's readings by name. */
export type Readings = Record<string, unknown>;

/** One loaded board, with the instruments that are attached to it. */
export class Session {
  readonly board: Board;
  readonly mcu: Mcu;
  readonly debug: Debugger;
  readonly runner: Runner;
  readonly analyser: Analyser;
  readonly listing: Listing;
  readonly study: Study;
  readonly heat: Heat;
  readonly lines: SourceMap;
  readonly variables: Variable[];
  readonly host: HostConsole | undefined;
  readonly info: MachineInfo;
  /** How often each vector has been taken. */
  readonly taken: number[] = new Array(256).fill(0);
  breakpoints: BreakState[] = [];
  /** The latest note of the board's script. */
  note = '';
  private readonly serial = new Log<number>(SERIAL_BYTES);
  private specs: readonly BreakSpec[] = [];
  private serialCount = 0;
  private held: { inputs: number; pins: Record<string, PinState> } | undefined;

  constructor(
    built: Built,
    readonly work: Work,
    chip: string,
    private readonly catalogue: Catalogue,
    wall: () => number,
  ) {
    const board = (this.board = built.board);
    const mcu = (this.mcu = board.chips[chip]);
    const program = built.programs.get(chip);
    const debugInfo = debugInfoOf(mcu, program, work.sources, (message) => built.warnings.push(message));
    const { lines, variables } = ({ lines: this.lines, variables: this.variables } = debugInfo);
    const debug = (this.debug = new Debugger(board, { chip, variables, historyBytes: HISTORY_BYTES }));
    const isLive = (): boolean => !this.runner.backward;
    this.heat = new Heat(mcu, wall);
    this.runner = new Runner(debug, lines, wall, {
      sample: () => this.analyser.sample(),
      rewind: () => [this.analyser, this.host].forEach((each) => each?.rewind()),
    });
    this.study = new Study(mcu, program, () => {
      const copy = build(work.setup, catalogue).board;
      return { board: copy, mcu: copy.chips[chip] };
    });
    this.study.setNotes(work.notes);
    // With no symbols of its own, an image needs the analysis for every name in the call stack.
    const needsNames = !program?.symbols.all.length || 'lines' in program || work.notes.length > 0;
    if (needsNames && this.study.bytes <= QUICK_TO_ANALYSE) this.study.analyse();
    this.info = describe(built, chip, catalogue, debugInfo);
    this.listing = new Listing(mcu, this.study, this.heat);
    this.host = HostConsole.of(board, isLive, (input) => this.hasDrivers && this.runner.answer(input));
    this.analyser = new Analyser(board, isLive);
    this.analyser.setTracks(work.tracks ?? this.info.tracks);
    this.setBreakpoints(work.breakpoints);
    debug.onInput(() => (this.held = undefined));
    const exception = (vector: number): void => void (debug.replaying || this.taken[vector]++);
    mcu.observe({ exception, lateEvent: (event, vector) => event === 'exception' && exception(vector) });
    board.script?.onNote(({ text }) => isLive() && (this.note = text));
    const print = (byte: number): void => {
      if (debug.replaying) return;
      this.serial.push(byte);
      this.serialCount++;
    };
    if (mcu.chip.serial) mcu.console.onData(print);
    // Input to the bare machine has no time by which to replay it, so it has none.
    mcu.bare?.connect({ write: (bytes) => bytes.forEach(print), read: () => new Uint8Array(0) });
  }

  /** Whether the PC runs its own drivers, and no script is in charge of it. */
  private get hasDrivers(): boolean {
    return this.work.setup.startHost && !this.board.script;
  }

  /** Has the PC start its drivers soon, as it would after a reset. */
  startHost(): void {
    if (!this.host || !this.hasDrivers) return;
    this.host.restart();
    this.runner.enqueueAfter({ target: this.host.name, action: 'startUp', args: [] }, HOST_DELAY);
  }

  /** With no list it sets the same ones again, for names that have changed. */
  setBreakpoints(specs = this.specs): void {
    this.specs = specs;
    this.breakpoints = setBreakpoints(this.debug, this.lines, specs);
  }

  /** Makes sure of an analysis. `browse` settles for a quick one, `read` wants one that knows of a run, and `again` a new one. */
  analyse(purpose: 'browse' | 'read' | 'again'): void {
    const { study, heat } = this;
    const isDone = {
      browse: study.analysis !== undefined || study.bytes > QUICK_TO_ANALYSE,
      read: study.isDeep,
      again: false,
    };
    heat.refresh(this.runner.running && isDone[purpose]);
    if (isDone[purpose]) return;
    study.analyse(purpose === 'browse' ? undefined : heat.addresses);
    this.setBreakpoints();
  }

  /** The serial output since the last call, and how many bytes before it were too many to keep. */
  takeSerial(): { bytes: Uint8Array; skipped: number } {
    const bytes = Uint8Array.from(this.serial.items.splice(0));
    const skipped = this.serialCount - bytes.length;
    this.serialCount = 0;
    return { bytes, skipped };
  }

  /** The pins that inputs hold. Only a saved state tells, so it is asked for no more often than inputs come. */
  get driven(): Record<string, PinState> {
    const { inputs } = this.debug.history;
    if (this.held?.inputs !== inputs) this.held = { inputs, pins: this.board.save().chips[this.debug.chip].driven };
    return this.held.pins;
  }

  readings(): Record<string, Readings> {
    const entries = this.info.parts.map(({ name, type }) => {
      const part = this.board.parts[name];
      const readings = Object.entries(typeOf(this.catalogue, type).readings ?? {}).map(([reading, declared]) => [
        reading,
        typeof declared === 'object' && 'read' in declared ? declared.read(part) : Reflect.get(part, reading),
      ]);
      return [name, Object.fromEntries(readings)];
    });
    return Object.fromEntries(entries);
  }
}
