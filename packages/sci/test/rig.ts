import { type Level, Pin, Scheduler } from '@h8s/bus';
import { Sci } from '../src';

export const SEED = 2111;

export const [TIE, RIE, TE, RE, MPIE, TEIE, CKE1, CKE0] = [128, 64, 32, 16, 8, 4, 2, 1];
export const [TDRE, RDRF, ORER, FER, PER, TEND, MPB, MPBT] = [128, 64, 32, 16, 8, 4, 2, 1];
export const [CA, CHR, PE, ODD, STOP, MP] = [128, 64, 32, 16, 8, 4];
export const [SDIR, SINV] = [8, 4];

export interface Setting {
  hz?: number;
  SMR?: number;
  SCMR?: number;
  BRR?: number;
  SCR?: number;
}

/** An SCI set up in the manual's order, with a pin of the test's own on RxD. With BRR = 0 a bit is 32 states. */
export function rig({ hz = 10_000_000, SMR = 0, SCMR = 0, BRR = 0, SCR = 0 }: Setting = {}) {
  const scheduler = new Scheduler({ hz });
  const hazards: string[] = [];
  const sci = new Sci({ clock: scheduler.clock, onHazard: ({ code }) => hazards.push(code) });
  const line = new Pin();
  line.connect(sci.pins.RxD);
  sci.write('SCR', SCR & (CKE1 | CKE0));
  sci.write('SMR', SMR);
  sci.write('SCMR', SCMR);
  sci.write('BRR', BRR);
  sci.write('SCR', SCR);
  return {
    scheduler,
    sci,
    hazards,
    line,
    /** Drives RxD through `levels`, each for `states`. */
    play(levels: readonly number[], states = 32) {
      for (const level of levels) {
        line.drive(level as Level);
        scheduler.advance(states);
      }
    },
    /** Collects [cycle, level] for each edge of a pin. */
    record(pin: Pin) {
      const edges: [number, number][] = [];
      pin.onChange((level) => edges.push([scheduler.clock.cycles, level]));
      return edges;
    },
    /** Fires events one moment at a time until `done`, and returns how many moments that took. */
    runUntil(done: () => boolean) {
      let moments = 0;
      for (; !done(); moments++) {
        if (scheduler.nextEvent === Infinity) throw new Error('nothing more will happen');
        scheduler.runUntil(scheduler.nextEvent);
      }
      return moments;
    },
  };
}

export function put(sci: Sci, byte: number): void {
  sci.write('TDR', byte);
  sci.write('SSR', { TDRE: 0 });
}

export function take(sci: Sci): number {
  const byte = sci.read('RDR');
  sci.write('SSR', { RDRF: 0 });
  return byte;
}

/** Every asynchronous SMR and SCMR, the settings that are ignored included. */
export const FORMATS = Array.from({ length: 128 }, (_, n) => ({ SMR: (n & 31) << 2, SCMR: (n >> 5) << 2 }));
