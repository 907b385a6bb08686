/** A file, by the name that it came with. */
export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

/** A board file or an assembly program. */
export interface NamedText {
  name: string;
  text: string;
}

/** All that a machine is built from. A setting that is null is left to the board file and the image. */
export interface Setup {
  title: string;
  /** Whether it is an example as it came, whose board should not outlast its firmware. */
  example: boolean;
  board: NamedText | null;
  /** For the first chip, in place of what the board file names. */
  firmware: NamedFile | NamedText | null;
  /** The images that the board file may name. */
  files: NamedFile[];
  chip: string | null;
  mode: 2 | 3 | 'boot' | null;
  clock: string | null;
  /** Where a raw binary loads. */
  base: string | null;
  /** Whether a PC on the board starts its keyboard and mouse drivers, unless a script is in charge. */
  startHost: boolean;
}

export const BREAK_KINDS = ['at', 'write', 'read', 'access', 'interrupt', 'hazard'] as const;

export interface BreakSpec {
  kind: (typeof BREAK_KINDS)[number];
  /** Empty for any interrupt or hazard. */
  where: string;
  /** Empty for always. */
  when: string;
  enabled: boolean;
}

export const MOST_TRACKS = 16;

export const TRACK_KINDS = ['signal', 'serial', 'i2c', 'ps2'] as const;

/** One signal of the analyser, or a bus with its decoder. */
export interface Track {
  kind: (typeof TRACK_KINDS)[number];
  label: string;
  /** In the decoder's order: SCL and SDA, or clock and data. */
  signals: string[];
  /** Null follows the SCI. */
  bitRate: number | null;
}

/** A machine, with what the user has set up to look at it. */
export interface Work {
  setup: Setup;
  breakpoints: BreakSpec[];
  watches: string[];
  /** Null stands for the buses that the board has. */
  tracks: Track[] | null;
}

export interface StoredSnapshot {
  /** In nanoseconds of emulated time. */
  time: number;
  /** In milliseconds since 1970. It tells snapshots apart. */
  saved: number;
  setup: Setup;
  bytes: Uint8Array;
}

export const PROJECT_FORMAT = 'h8s-workbench';
export const PROJECT_VERSION = 1;

/** What the browser keeps. It is a format: change it only with a new version, and go on reading the old ones. */
export interface Project {
  format: typeof PROJECT_FORMAT;
  version: typeof PROJECT_VERSION;
  work: Work;
  /** What other work has replaced, latest first. */
  recent: Work[];
  /** The program in the editor. */
  source: string;
  /** Edits of the board file that have not been applied. */
  boardDraft: string | null;
  snapshots: StoredSnapshot[];
  /** What `h8s web` last handed over, so that a reload does not undo later work. */
  launch: string | null;
}

export const EMPTY_SETUP: Setup = {
  title: 'Empty chip',
  example: false,
  board: null,
  firmware: null,
  files: [],
  chip: null,
  mode: null,
  clock: null,
  base: null,
  startHost: true,
};

export const freshWork = (setup: Setup): Work => ({ setup, breakpoints: [], watches: [], tracks: null });

export function freshProject(source: string): Project {
  return {
    format: PROJECT_FORMAT,
    version: PROJECT_VERSION,
    work: freshWork(EMPTY_SETUP),
    recent: [],
    source,
    boardDraft: null,
    snapshots: [],
    launch: null,
  };
}

const MOST_RECENT = 8;

const isSame = (a: Setup, b: Setup): boolean => a.title === b.title && a.example === b.example;

/** Breakpoints, watches and tracks go with a title, so a rebuilt image finds them again. */
export function workFor({ work, recent }: Project, setup: Setup): Work {
  const earlier = [work, ...recent].find((each) => each.setup.title === setup.title);
  return { ...(earlier ?? freshWork(setup)), setup };
}

/** The project once `work` has taken over. What it replaces stays among the recent. */
export function withWork(project: Project, work: Work): Project {
  const { setup } = project.work;
  const recent = [project.work, ...project.recent]
    .filter((each) => !isSame(each.setup, work.setup) && (each.setup.board || each.setup.firmware))
    .slice(0, MOST_RECENT);
  const boardDraft = project.boardDraft === work.setup.board?.text ? null : project.boardDraft;
  // An unapplied draft would otherwise go with the board that it was a draft of.
  if (boardDraft !== null && setup.board?.text !== work.setup.board?.text) {
    const board = { name: setup.board?.name ?? 'board.yaml', text: boardDraft };
    const draft = { ...project.work, setup: { ...setup, title: `${setup.title} (draft)`, example: false, board } };
    return { ...project, work, recent: [draft, ...recent], boardDraft: null };
  }
  return { ...project, work, recent, boardDraft };
}
