import type { Suggestion } from '@h8s/analysis/explore';
import type { Input } from '@h8s/board';
import { boardSchema } from '@h8s/board/file';
import { saveSnapshot } from '@h8s/board/snapshot';
import { InputError } from '@h8s/bus';
import type { HazardReport } from '@h8s/mcu';
import { settles } from '../project/intake';
import { spellLine } from '../project/lines';
import type { BreakSpec, NamedFile, Setup, Track, Work } from '../project/project';
import type { Picture, Window } from './analyser';
import { errorsIn, type SourceError } from './assembly';
import { checkBreakpoint } from './breakpoints';
import { alternativeTo, build } from './build';
import { type Catalogue, importCatalogue, OWN, type OwnModules } from './catalogue';
import type { Machine } from './describe';
import type { Explored } from './exploring';
import type { HostLine } from './host';
import type { CodeRow } from './listing';
import { locate, spell } from './places';
import { type Page, Reader } from './reader';
import type { Motion } from './runner';
import { type Readings, Session } from './session';
import { restore, settledBy, setupOf } from './snapshots';
import { type Status, statusOf } from './status';
import { csvOf, searchTransfers, type TransferRow } from './transfers';
import { type WatchView, watchesView } from './values';
import * as views from './views';

export interface LoadOptions {
  snapshot?: NamedFile;
  /** The chip to debug. Default: the first. */
  chip?: string;
}

/** No key moves sooner after another, in nanoseconds, so that firmware which debounces sees the quickest click. */
const KEY_GAP = 35e6;
/** While the machine runs, the listing follows the PC no more often, in milliseconds. */
const FOLLOW_PERIOD = 1000;

/** All that the page can ask of the emulator. Arguments and answers are plain data, since it lives in a worker. */
export class Engine extends Reader {
  private loads = 0;
  private speed = 1;
  private recording = true;
  private followed = { stops: -1, wall: 0 };

  constructor(
    private readonly wall: () => number,
    private catalogue: Catalogue = OWN,
  ) {
    super();
  }

  /** Adds the chip and the part types of the command line, for machines that are built from now on. */
  async extend(modules: OwnModules): Promise<void> {
    const { chips, parts } = await importCatalogue(modules).catch((error: unknown) => {
      throw new InputError(`a module of --chip-file or --parts failed in the browser: ${String(error)}`);
    });
    this.catalogue = { chips: [...this.catalogue.chips, ...chips], parts: { ...this.catalogue.parts, ...parts } };
  }

  /** Builds a machine, paused. If anything is unfit it throws, and the present machine goes on. */
  load(work: Work, { snapshot, chip }: LoadOptions = {}): Machine {
    const built = build(snapshot ? settledBy(snapshot, work.setup) : work.setup, this.catalogue);
    const { board } = built;
    if (snapshot) restore(board, snapshot);
    else board.script?.start();
    const session = new Session(built, work, chip ?? Object.keys(board.chips)[0], this.catalogue, this.wall);
    if (!snapshot) session.startHost();
    session.runner.speed = this.speed;
    session.analyser.setRecording(this.recording);
    this.followed = { stops: -1, wall: 0 };
    this.session = session;
    return { ...session.info, id: ++this.loads };
  }

  setupOf(snapshot: NamedFile): Setup | null {
    return setupOf(snapshot);
  }

  alternativeTo(setup: Setup): { setup: Setup; label: string } | null {
    return alternativeTo(setup, this.catalogue);
  }

  /** It takes long, so the page gives it a worker of its own. `report` hears of the share that is done. */
  async explore(setup: Setup, duration: string, report?: (share: number) => void): Promise<Explored> {
    const { exploreSetup } = await import('./exploring');
    return exploreSetup(setup, this.catalogue, duration, (done, total) => report?.(done / Math.max(1, total)));
  }

  async withSuggestions(board: string, suggestions: Suggestion[]): Promise<string> {
    return (await import('./exploring')).withSuggestions(board, suggestions);
  }

  snapshot(): { time: number; bytes: Uint8Array } {
    return { time: this.session.runner.time, bytes: saveSnapshot(this.session.board) };
  }

  /** The machine's present, in nanoseconds. */
  time(): number {
    return this.session?.runner.time ?? 0;
  }

  /** Runs for a few milliseconds. Gives how many to wait before the next turn, or null if the machine is at rest. */
  turn(): number | null {
    return this.session?.runner.running ? this.session.runner.turn() : null;
  }

  move(motion: Motion): void {
    this.session.runner.start(motion);
  }

  pause(): void {
    this.session.runner.stop();
  }

  reset(): void {
    this.session.runner.reset();
    this.session.startHost();
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    if (this.session) this.session.runner.speed = speed;
  }

  apply(input: Input): void {
    const { runner, board } = this.session;
    // An input in the middle of a search would change the past that is being searched.
    if (runner.backward) runner.stop();
    board.apply(input);
  }

  key(target: string, key: string, down: boolean): void {
    // It may have been pressed on the machine before.
    if (!Object.hasOwn(this.session.board.parts, target)) return;
    this.session.runner.enqueue({ target, action: down ? 'press' : 'release', args: [key] }, KEY_GAP);
  }

  /** Sets a CPU register (`setCpu`), a peripheral's (`writeRegister`), a pin or memory of the chip being debugged. */
  chip(action: 'setCpu' | 'writeRegister' | 'setPin' | 'poke' | 'send', ...args: unknown[]): void {
    this.apply({ target: this.session.debug.chip, action, args });
    if (action === 'setCpu' && args[0] === 'pc') this.followed.stops = -1;
  }

  hostCommand(line: string): void {
    const { host } = this.session;
    if (!host) throw new InputError('this board has no PC');
    this.apply(host.parse(line));
    host.add('command', line.trim());
  }

  setBreakpoints(specs: BreakSpec[]): void {
    this.session.setBreakpoints(specs);
  }

  checkBreakpoint(spec: BreakSpec): void {
    checkBreakpoint(this.session.debug, this.session.lines, spec);
  }

  setTracks(tracks: Track[]): void {
    this.session.analyser.setTracks(tracks);
  }

  checkTrack(track: Track): void {
    this.session.analyser.check(track);
  }

  setRecording(on: boolean): void {
    this.session.analyser.setRecording((this.recording = on));
  }

  checkSource(source: string): readonly SourceError[] {
    return errorsIn(this.session.board.mcu, source);
  }

  checkBoard(setup: Setup): SourceError[] {
    const placed = (text: string): SourceError => {
      const [, line = 1, message = text] = /^.*?(?::|, line )(\d+)(?::\d+)?: (.*)$/s.exec(text) ?? [];
      return { line: Number(line), message };
    };
    try {
      // The chip that an image has chosen is the one whose pins count.
      const chip = setup.chip ?? (settles(setup.board, 'chip') ? null : this.session.board.mcu.chip.name);
      return build({ ...setup, chip, firmware: null }, this.catalogue).warnings.map((text) => ({
        ...placed(text),
        mild: true,
      }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [placed(error.message)];
    }
  }

  boardSchema(): Record<string, unknown> {
    return boardSchema(this.catalogue.parts);
  }

  locate(text: string): number {
    return locate(this.session.debug, text);
  }

  /** Words for a breakpoint that outlast an edit: its line if it starts one in the editor's program, or else its symbol. */
  spell(address: number): string {
    const { lines, study } = this.session;
    const row = study.program && 'lines' in study.program ? lines.at(address) : undefined;
    return row?.address === address ? spellLine(row) : spell(study.program?.symbols, address);
  }

  showCode(address: number, select = true): void {
    const { listing, runner } = this.session;
    if (select) {
      this.session.analyse('browse');
      listing.visit(address);
    } else {
      listing.show(address);
      listing.selected = null;
    }
    this.followed = { stops: runner.stops, wall: select ? Infinity : 0 };
  }

  travel(direction: 'back' | 'forward'): void {
    this.session.listing.travel(direction);
    this.followed.wall = Infinity;
  }

  showRaw(raw: boolean): void {
    this.session.listing.raw = raw;
  }

  selectCode(address: number): void {
    this.session.listing.selected = address;
    this.followed.wall = Infinity;
  }

  scrollCode(instructions: number, select: boolean): void {
    this.session.analyse('browse');
    this.session.listing[select ? 'select' : 'scroll'](instructions);
    this.followed.wall = Infinity;
  }

  status(): Status {
    return statusOf(this.session);
  }

  code(rows: number): {
    rows: CodeRow[];
    pc: number;
    selected: number | null;
    raw: boolean;
    back: boolean;
    forward: boolean;
  } {
    const { listing, runner, mcu, heat } = this.session;
    heat.refresh(runner.running);
    const { pc } = mcu.cpu;
    listing.window(rows);
    if (this.followed.stops !== runner.stops || (runner.running && this.wall() - this.followed.wall > FOLLOW_PERIOD)) {
      listing.show(pc);
      listing.selected = null;
      this.followed = { stops: runner.stops, wall: this.wall() };
    }
    const { selected, raw, visits } = listing;
    return {
      rows: listing.window(rows),
      pc,
      selected,
      raw,
      back: visits.back.length > 0,
      forward: visits.forward.length > 0,
    };
  }

  /** The last instructions that ran, latest first. Null while the machine runs. */
  recent(): { time: number; pc: number; text: string; place: string }[] | null {
    const { runner, listing, mcu } = this.session;
    if (runner.running) return null;
    return runner.lastInstructions
      .toReversed()
      .map((it) => ({ ...it, text: listing.textAt(it.pc), place: mcu.describe(it.pc) }));
  }

  cpu(): views.CpuView {
    return views.cpuView(this.session.debug);
  }

  memory(address: number, length: number): { address: number; bytes: number[]; symbols: (string | null)[] } {
    const { mcu } = this.session;
    const bytes = Array.from(mcu.peek(address, length));
    return { address, bytes, symbols: bytes.map((_, n) => mcu.symbols?.describe(address + n) ?? null) };
  }

  registers(): views.RegistersView {
    return views.registersView(this.session.mcu);
  }

  vectors(): views.VectorView[] {
    return views.vectorsView(this.session.mcu, this.session.taken);
  }

  pins(): Record<string, views.PinView> {
    return views.pinsView(this.session.mcu, this.session.driven);
  }

  watches(expressions: string[], opened: string[] = []): WatchView[] {
    return watchesView(this.session.debug, expressions, opened);
  }

  parts(): { readings: Record<string, Readings>; scanCodes: { id: number; byte: number }[] } {
    return { readings: this.session.readings(), scanCodes: this.session.host?.scanCodes ?? [] };
  }

  hostLog(): HostLine[] {
    return this.session.host?.lines ?? [];
  }

  hazards(): readonly HazardReport[] {
    return this.session.mcu.hazards;
  }

  /** A terminal that is about to be replaced must not take the next machine's first words. */
  takeSerial(machine: number): { bytes: Uint8Array; skipped: number } {
    return machine === this.loads ? this.session.takeSerial() : { bytes: new Uint8Array(), skipped: 0 };
  }

  picture(window: Window): Picture {
    return this.session.analyser.picture(window);
  }

  edge(time: number, direction: 1 | -1, track: number | null): number | null {
    return this.session.analyser.edge(time, direction, track);
  }

  /** With no `first` it gives the last ones. `near` is the one that is under way at `time`, or -1. */
  transfers(
    search: string,
    first: number | null,
    count: number,
    time: number | null = null,
  ): Page<TransferRow> & { near: number } {
    const all = searchTransfers(this.session.analyser.transfers(), search);
    const start = first ?? Math.max(0, all.length - count);
    const near = time === null ? -1 : all.findLastIndex((row) => row.start <= time && time <= row.end);
    return { first: start, rows: all.slice(start, start + count), total: all.length, near };
  }

  csv(search: string): string {
    return csvOf(searchTransfers(this.session.analyser.transfers(), search));
  }

  vcd(): string {
    return this.session.analyser.vcd();
  }
}
