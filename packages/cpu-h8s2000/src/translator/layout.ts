import { REGISTERS_AT, SHARED_SIZE } from '../engine/memory';

// What the translator keeps in the memory that it shares with the CPU. The system gives only the pages that are touched.

export const MOST_REGIONS = 0x400;
export const MOST_LABELS = 0xffff;

/** Where generated code has stopped. */
export const PC_AT = REGISTERS_AT + 0x40;
export const CCR_AT = PC_AT + 4;
export const LOWEST_STACK_AT = PC_AT + 8;
/** A word for each `Flag`. */
export const FLAGS_AT = PC_AT + 12;
/** For each label, 16 bits: the region that it is in. */
export const REGION_OF_AT = SHARED_SIZE;
/** For each even address, 16 bits: the number of its label, or 0. */
export const LABEL_OF_AT = REGION_OF_AT + 2 * (MOST_LABELS + 1);
export const TRANSLATOR_SIZE = LABEL_OF_AT + 0x1000000;

/** Added to the address at which generated code stops. With neither, no label is there. */
export const enum Stop {
  /** The next instruction is one for the general path. */
  General = 0x1000000,
  /** Too few states are left for all that could run before the next check. */
  Budget = 0x2000000,
}

/** Generated code keeps each flag as it fell out of an operation. */
export const enum Flag {
  N, // the sign
  Z, // set if the word is 0
  V, // the sign
  C, // 0 or 1
  H, // bit 28
  Count,
}
