import type { Mcu } from '@h8s/mcu';
import { peekNumber } from './names';

/** Where a forward run is to end, breakpoints apart. */
export interface Goal {
  /** Where the CPU must break for it. */
  readonly addresses?: readonly number[];
  /** Listens until the function that it returns is called. */
  arm?(): () => void;
  /** Asked at each break. */
  reached(): boolean;
}

/** A place in the code, in one activation of it. */
export interface Context {
  readonly pc: number;
  readonly sp: number;
}

export const isTrap = (vector: number): boolean => vector >= 8 && vector <= 11;

export const contextOf = (mcu: Mcu): Context => ({ pc: mcu.cpu.pc, sp: mcu.cpu.er[7] & mcu.addressMask });

export const sameContext = (a: Context, b: Context): boolean => a.pc === b.pc && a.sp === b.sp;

/** Where the exception that has just been entered will return to. */
export function interruptedContext(mcu: Mcu): Context {
  const [sp, mask] = [mcu.cpu.er[7], mcu.addressMask];
  return { pc: peekNumber(mcu, sp & ~1, 4) & mask, sp: (sp + 4) & mask };
}

export const NEVER: Goal = { reached: () => false };

/** The stack pointer tells this call from a recursive one, and from another task's. */
export function returnTo(mcu: Mcu, context: Context): Goal {
  return { addresses: [context.pc], reached: () => sameContext(contextOf(mcu), context) };
}

export function nextInstruction(mcu: Mcu): Goal {
  return { arm: () => mcu.observe({ instruction: () => true }), reached: () => true };
}

/** The instruction after this one, once any interrupt handler that comes between has returned. */
export function nextInstructionHere(mcu: Mcu): Goal {
  const { cpu } = mcu;
  const start = cpu.instructions;
  let awaited: Context | undefined;
  // An interrupt may come before the instruction itself, if an input has just raised it.
  let done = mcu.halt !== null;
  const observer = {
    exception(vector: number): void {
      if (vector === 0) [awaited, done] = [undefined, true];
      else if (!awaited && !isTrap(vector)) {
        awaited = interruptedContext(mcu);
        done ||= cpu.instructions > start;
      }
    },
    instruction(): boolean {
      if (!awaited) return (done = true);
      if (sameContext(contextOf(mcu), awaited)) awaited = undefined;
      return !awaited && done;
    },
  };
  return { arm: () => mcu.observe(observer), reached: () => !awaited && done };
}
