import { type Level, Scheduler } from '@h8s/bus';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NaiveSci } from '../test/model';
import { FORMATS, put, RE, rig, SEED, TE } from '../test/rig';
import { Sci } from './sci';
import { SerialPort } from './serial-port';

const byte = fc.nat(255);

test('the channel equals a state-by-state model under random edges and accesses', () => {
  const action = fc.constantFrom('edge', 'edge', 'edge', 'put', 'clear');
  const steps = fc.array(fc.tuple(fc.nat(150), action, byte), { minLength: 60, maxLength: 60 });
  const seen = new Set<number>();
  fc.assert(
    fc.property(fc.constantFrom(...FORMATS), fc.nat(2), steps, ({ SMR, SCMR }, BRR, steps) => {
      const { scheduler, sci, line } = rig({ SMR, SCMR, BRR, SCR: TE | RE });
      const model = new NaiveSci(SMR, SCMR, BRR);
      for (const [states, action, value] of steps) {
        for (let i = 0; i < states; i++) {
          scheduler.advance(1);
          model.tick();
          if (sci.peek('SSR') === model.SSR && sci.pins.TxD.level === model.TxD) continue;
          expect([sci.peek('SSR'), sci.pins.TxD.level]).toEqual([model.SSR, model.TxD]);
        }
        expect(sci.peek('RDR')).toBe(model.RDR);
        seen.add(model.SSR);
        if (action === 'edge') line.drive((model.RxD ^= 1) as Level);
        else if (action === 'put') {
          put(sci, (model.TDR = value));
          Object.assign(model.flags, { TDRE: 0, TEND: 0 });
        } else {
          sci.write('SSR', { RDRF: value & 1, ORER: 0, FER: 0, PER: 0 });
          Object.assign(model.flags, { RDRF: model.flags.RDRF & value, ORER: 0, FER: 0, PER: 0 });
        }
        model.look();
      }
    }),
    { seed: SEED, numRuns: 150 },
  );
  expect([...seen].reduce((all, SSR) => all | SSR)).toBe(0xfe);
});

function world(watched: boolean, log: unknown[]) {
  const scheduler = new Scheduler({ hz: 7_372_800 });
  const sci = new Sci({ clock: scheduler.clock });
  const port = new SerialPort({ scheduler, follow: sci });
  port.pins.TxD.connect(sci.pins.RxD);
  port.pins.RxD.connect(sci.pins.TxD);
  if (watched) sci.pins.SCK.onChange(() => undefined);
  port.onData((...frame) => log.push([scheduler.now, ...frame]));
  for (const [name, signal] of Object.entries({ ...sci.requests, TxD: sci.pins.TxD, RxD: sci.pins.RxD })) {
    signal.onChange((level: unknown) => log.push([scheduler.now, name, level]));
  }
  return { scheduler, sci, port };
}

test('slicing, watching SCK, and saving and restoring change nothing, in any mode', () => {
  const action = fc.constantFrom(
    ...(['SMR', 'SCR', 'SCR', 'BRR', 'SCMR', 'SSR', 'SSR', 'put', 'put', 'send'] as const),
  );
  const steps = fc.array(fc.tuple(fc.nat(900), action, byte, fc.nat(900)), { minLength: 40, maxLength: 40 });
  fc.assert(
    fc.property(steps, (steps) => {
      const [plain, disturbed] = [false, true].map((disturb) => {
        const log: unknown[] = [];
        let { scheduler, sci, port } = world(false, log);
        sci.write('BRR', 0);
        for (const [states, action, value, cut] of steps) {
          const end = scheduler.clock.timeOf(scheduler.clock.cycles + states);
          if (disturb) {
            scheduler.advance(Math.min(cut, states));
            const [now, savedSci, savedPort] = structuredClone([scheduler.now, sci.save(), port.save()] as const);
            ({ scheduler, sci, port } = world(cut % 2 === 0, log));
            scheduler.restore(now);
            sci.restore(savedSci);
            port.restore(savedPort);
            for (const component of [sci, port]) component.resume();
          }
          scheduler.runUntil(end);
          log.push([sci.read('SSR'), sci.read('RDR'), sci.pins.SCK.level, sci.transmitting, port.queued, port.busy]);
          if (action === 'put') put(sci, value);
          else if (action === 'send') port.send([value, value ^ 0x55]);
          else if (action === 'SCR') sci.write(action, value % 4 === 3 ? value : (value | TE | RE) & ~2);
          else sci.write(action, value & (action === 'BRR' ? 1 : action === 'SMR' ? 0xfc : 0xff));
        }
        return JSON.stringify(log);
      });
      expect(disturbed).toBe(plain);
    }),
    { seed: SEED, numRuns: 60 },
  );
});
