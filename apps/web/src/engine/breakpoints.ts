import { InputError } from '@h8s/bus';
import type { BreakOn, Debugger } from '@h8s/debug';
import type { BreakSpec } from '../project/project';
import { locate } from './places';

/** What became of a breakpoint on this machine. */
export interface BreakState {
  address: number | null;
  problem: string | null;
}

function breakOn(debug: Debugger, { kind, where, when: condition }: BreakSpec): BreakOn {
  const when = condition === '' ? {} : { when: condition };
  if (kind === 'interrupt') return { interrupt: /^\d+$/.test(where) ? Number(where) : where || true, ...when };
  if (kind === 'hazard') return { hazard: where || true, ...when };
  const address = locate(debug, where);
  if (kind === 'at') return { at: address, ...when };
  // By its name a variable is watched whole, and a register apart from those that share its address.
  return { watch: /^[\da-f]+$/i.test(where) && parseInt(where, 16) === address ? address : where, on: kind, ...when };
}

/** Throws an `InputError` if this machine cannot have the breakpoint. */
export function checkBreakpoint(debug: Debugger, spec: BreakSpec): void {
  debug.break(breakOn(debug, spec)).remove();
}

/** Replaces the debugger's breakpoints. One that does not suit this firmware is left out, and says why. */
export function setBreakpoints(debug: Debugger, specs: readonly BreakSpec[]): BreakState[] {
  for (const breakpoint of debug.breakpoints) breakpoint.remove();
  return specs.map((spec) => {
    try {
      const breakpoint = debug.break(breakOn(debug, spec));
      breakpoint.enabled = spec.enabled;
      return { address: breakpoint.address ?? null, problem: null };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { address: null, problem: error.message };
    }
  });
}
