import type { Line, Pin, RegisterView } from '@h8s/bus';
import type { Shape } from './frame';
import type { REGISTERS } from './registers';
import { idleSampler, type Sampler } from './sampler';

/** Stands for no deadline and no byte. */
export const NONE = -1;

export interface State {
  /** C/A, CKE1 and TE as the shifters last saw them. */
  synchronous: boolean;
  external: boolean;
  enabled: boolean;
  /** The byte that has left TDR and waits for its turn on the line, with MPBT as bit 8; or NONE. */
  tsr: number;
  generator: {
    /** States in half a period of the basic clock, and the cycle from which they are counted. */
    half: number;
    origin: number;
    /** Edges of an external clock: rising ones are even. */
    edges: number;
    /** The time of its last rising edge or NONE, and its period or 0, in nanoseconds. */
    rose: number;
    period: number;
  };
  transmitter: {
    inFrame: boolean;
    shape: Shape;
    levels: number;
    period: number;
    /** The bit that begins at `due`. */
    index: number;
    due: number;
  };
  receiver: Sampler;
  clocked: {
    /** SCK edges so far in this character, and the states between them with the internal clock. */
    edges: number;
    period: number;
    shape: Shape;
    /** The bits going out and the bits that have come in; NONE for a direction that takes no part. */
    out: number;
    in: number;
  };
}

export function initialState(): State {
  return {
    synchronous: false,
    external: false,
    enabled: false,
    tsr: NONE,
    generator: { half: 256, origin: 0, edges: 0, rose: NONE, period: 0 },
    transmitter: { inFrame: false, shape: 0, levels: 0, period: 0, index: 0, due: NONE },
    receiver: idleSampler(),
    clocked: { edges: 0, period: 0, shape: 0, out: NONE, in: NONE },
  };
}

/** What the parts of one channel share. */
export interface Core {
  readonly reg: { readonly [Name in keyof typeof REGISTERS]: RegisterView<(typeof REGISTERS)[Name]> };
  readonly pins: Readonly<Record<'TxD' | 'RxD' | 'SCK', Pin>>;
  readonly lines: Readonly<Record<'sending' | 'dropped', Line>>;
  state(): State;
  shape(): Shape;
  /** Makes the requests and `ready` follow the flags. */
  signal(): void;
}

/** Whether a byte waits in TSR or TDR. */
export function byteWaits(core: Core): boolean {
  return core.state().tsr !== NONE || core.reg.SSR.TDRE === 0;
}

/** Moves a byte that waits in TDR to TSR, if that is free. */
export function loadTsr(core: Core): void {
  const { SSR, TDR } = core.reg;
  const state = core.state();
  if (state.tsr !== NONE || SSR.TDRE) return;
  state.tsr = TDR.value | (SSR.MPBT << 8);
  SSR.TDRE = 1;
}

/** Gives the byte that goes out next, and frees TSR. */
export function takeTsr(core: Core): number {
  loadTsr(core);
  const state = core.state();
  const { tsr } = state;
  state.tsr = NONE;
  return tsr;
}

/** As a character's last bit begins, the next byte is loaded, or else TEND is set. */
export function examineTdre(core: Core): void {
  if (byteWaits(core)) loadTsr(core);
  else core.reg.SSR.TEND = 1;
}
