// One buffer holds the address space, the pages' flags with a spare page after them, and the CPU's words. Both engines
// work on it in place, so nothing is converted when one hands over to the other. The numbers that hot code uses are
// enums, because a bundler writes those in as literals.

export const enum Page {
  Bits = 7,
  // The rest are a page's flags.
  /** Reads and fetches are direct. */
  Readable = 1,
  /** Writes are direct, and need no further thought: the page is `Ram` and is not `Code`. */
  Writable = 2,
  /** Some decoded instruction fetches from here, so the page is `Readable` too. */
  Code = 4,
  Ram = 8,
  /** The upper half is the page's area, which is 0 on the chip. */
  Area = 0xf0,
}

export const enum Area {
  Shift = 4,
}

/** The words, by number. ER0 to ER7 and `ZERO` come first. */
export const enum Word {
  /** One for each `Flag`. */
  Flags = 9,
  /** While there are external areas: the one that the last bus cycle read, or 0. Only generated code keeps it. */
  LastRead = 15,
  LowestStack,
  /** What generated code may do without asking the interrupt controller: see `Quiet`. */
  Quiet,
  /** The mask bits that the last write of CCR set, and the tick before which the interrupt controller does not see them. */
  LateMask,
  LateMaskEnd,
  /** In generated code, the tick at which the last write of CCR ended. No interrupt is taken there. */
  HeldAt,
  /** The vector of the last exception. */
  Vector,
  /** Where generated code has stopped, or where the interpreter has left off for it. */
  Pc,
  /** The ticks at which generated code's fuel runs out, at which it must hand back, and of the run's limit. */
  EmptyAt,
  End,
  Limit,
  /** The first tick at which a new request may show for an interrupt that is on loan. */
  Due,
  /** Not 0 while such a request may stand, so that a change of the masks needs a look at the loans. */
  Attention,
  /** How many of them do stand. `Attention` outlasts that, since a request that is withdrawn is seen a little longer. */
  Standing,
  /** Where the words of the last loan end, and where the journal does, or 0 if none is kept. */
  LoansEnd,
  Journal,
  /** Bits for the leases under which generated code has held back a write. */
  Posted,
}

/** These hold until the run's limit, or until it is shortened. */
export const enum Quiet {
  /** No mask could let in an interrupt that is not on loan. */
  Masks = 1,
  /** Also, RTE pops no EXR, and nobody needs to hear of it at once. */
  Return = 2,
}

export const enum Tick {
  /** Browsers keep an integer of 31 bits with no box around it. */
  Most = 1 << 29,
  Never = (1 << 30) - 0x100,
}

/** A mask bit set by LDC, ANDC, ORC or XORC takes effect this many states after it ends (manual 5.8.2). */
export const MASK_DELAY = 2;

/** What erased flash and empty space read as. As code it is MOV.B #H'FF,R7L, which no program has a use for. */
export const BLANK = 0xffff;

export const SPACE = 0x1000000;
export const PAGES_AT = SPACE;
export const WORDS_AT = PAGES_AT + (SPACE >> Page.Bits) + 0x40;
export const WORD_COUNT = 0x40;
/** Counters of 8 bytes, two for each instruction that is counted. The system gives only the pages that are touched. */
export const COUNTS_AT = WORDS_AT + 4 * WORD_COUNT;
export const MOST_COUNTERS = 0x40000;
export const SHARED_SIZE = COUNTS_AT + 8 * MOST_COUNTERS;
