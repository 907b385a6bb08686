import { SHARED_SIZE, WORDS_AT } from '../engine/layout';
import type { Formula } from '../isa/formula';
import { type Code, load, store } from './code';

// What the translator keeps in the memory that it shares with the CPU. The system gives only the pages that are touched.

export const MOST_REGIONS = 0x400;
/** A label's number has 16 bits. All but these low ones are the place of its function in the table. */
export const LABEL_BITS = 5;
export const PLACES = 0x10000 >> LABEL_BITS;
export const MOST_LEASES = 0x100;
export const MOST_LOANS = 0x10;

/** The terms of each lease, and of each loan. */
export const LEASES_AT = SHARED_SIZE;
export const LOANS_AT = LEASES_AT + 0x80 * MOST_LEASES;
/** The journal, which has room for more records than the longest stretch of generated code can make. */
export const JOURNAL_AT = LOANS_AT + 0x80 * MOST_LOANS;
export const JOURNAL_SIZE = 0x40000;
/** For each even address, 16 bits: the number of its label, or 0. */
export const LABEL_OF_AT = JOURNAL_AT + JOURNAL_SIZE;
/** The same for the labels of stepwise code. */
export const STEP_OF_AT = LABEL_OF_AT + 0x1000000;
export const TRANSLATOR_SIZE = STEP_OF_AT + 0x1000000;

/** The place in the table of the function that takes the interrupts that are on loan. Regions come after it. */
export const ATTENDANT = 0;

export const loadWord = (number: number): Formula => load(4, WORDS_AT + 4 * number);
export const storeWord = (number: number, value: Code): Code => store(4, WORDS_AT + 4 * number, value);

/** Added to the address at which generated code stops. With neither, no label is there. */
export const enum Stop {
  /** What comes next is for the interpreter. */
  Refused = 0x1000000,
  /** Too few states are left for all that could run before the next check. */
  Budget = 0x2000000,
  Address = 0xffffff,
}

/** One integer counts both states (the upper half, rising to 0 at `Word.EmptyAt`) and instructions (the lower half). */
export const enum Fuel {
  Shift = 16,
  Instructions = 0xffff,
}

/** The words of a lease's slot. Times are ticks, and that of an access is the start of its last state. */
export const enum Term {
  /** A read before this time gives `Value`, plus the time from `Since` shifted by `Shift`, less `Lap` if it comes to that. */
  Until,
  Value,
  Since,
  Shift,
  Lap,
  /** The place at which those five are read: this slot, or a loan. A plain slot has only `Value`, which is -1 with no lease. */
  Source,
  /** A write may be held back if its `Fixed` bits are as in `Expected`. Its `Echo` bits then go to `Value`. */
  Fixed,
  Expected,
  Echo,
  /** The write that is held back, or -1, and in a timed slot its time. */
  Written,
  WrittenAt,
  /** How many accesses the lease has served. */
  Uses,
  /** For each of two guards, three words: the lease holds while the word at this place, masked by the next, is the third. */
  Guards,
  Count = Guards + 6,
}

/** The words of a loan, which start with the counter's. `LoanForecast` and `LoanTerms` of `@h8s/bus` explain most. */
export const enum Loan {
  Next = Term.Lap + 1,
  Period,
  /** When another flag may change. `Term.Until` is this, or just before `Next`. */
  CalmUntil,
  Mask,
  Flag,
  Armed,
  Status,
  StatusFixed,
  Enable,
  Control,
  ControlFixed,
  Delay,
  Linger,
  /** When the CPU stops seeing a request that has been withdrawn. */
  HiddenAt,
  Vector,
  Rank,
  Unmasked,
  Masks,
  /** How many interrupts it has served. */
  Taken,
  Count,
}

/** A record of the journal is two words: one of these plus a vector times `Kinds`, and a tick. */
export const enum Journal {
  Request,
  Exception,
  Return,
  Kinds = 4,
  Bytes = 8,
}
