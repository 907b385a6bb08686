// Timers lend their interrupts to generated code. Whatever then happens must end as it does on the interpreter.
import { h8s2111b } from '@h8s/chip-h8s2111b';
import { Statistics } from '@h8s/debug';
import { Frt } from '@h8s/frt';
import { hurry } from '@h8s/test-kit/hurry';
import { machine, type MachineOptions } from '@h8s/test-kit/machine';
import { seeded } from '@h8s/test-kit/random';
import { timerFirmware } from '@h8s/test-kit/timer-firmware';
import { expect, test, vi } from 'vitest';
import { h8s2161b } from '.';

type Machine = ReturnType<typeof machine>;
type Script = (each: Machine, seen: unknown[]) => void;

/** Gives the share of the interrupts that the controller did not have to pass on. */
function compare(source: string, script: Script, options: MachineOptions = {}, message?: string): number {
  const [translated, interpreted] = (['translator', 'interpreter'] as const).map((engine) => {
    const each = machine(source, { ...options, engine });
    const { mcu } = each;
    hurry(mcu.cpu);
    const accept = vi.spyOn(mcu.intc, 'accept');
    const seen: unknown[] = [];
    script(each, seen);
    seen.push(stateOf(each));
    return { seen, accepted: accept.mock.calls.length };
  });
  interpreted.seen.forEach((expected, index) =>
    expect(translated.seen[index], `${message}, ${index}`).toEqual(expected),
  );
  expect(translated.seen).toHaveLength(interpreted.seen.length);
  return 1 - translated.accepted / interpreted.accepted;
}

function stateOf({ mcu, scheduler }: Machine) {
  const { units, ...chip } = mcu.save();
  const saved = ['intc', 'frt', 'tmr01', 'tmrYX'].map((name) => units[name]);
  return { now: scheduler.now, ...chip, ram: Buffer.from(mcu.peek(0xffe900, 0x700)).toString('hex'), saved };
}

// CONTRIBUTING.md says how to try more seeds.
const [FIRST, LAST] = (process.env.H8S_SEEDS ?? '1-16').split('-').map(Number);

test(
  'random firmware full of timers runs alike on both engines, whatever comes between',
  { timeout: 5000 * (LAST - FIRST + 1) },
  () => {
    const shares: number[] = [];
    for (let seed = FIRST; seed <= LAST; seed++) {
      const script: Script = (each, seen) => {
        const { mcu, scheduler } = each;
        const random = seeded(seed);
        const statistics = seed % 3 === 0 ? new Statistics(mcu) : undefined;
        const capture = each.wire('FTIA');
        const names = ['TCSR_0', 'TCR_0', 'TCNT_1', 'TCORA_1', 'TCSR', 'FRC', 'TIER', 'TCSR_Y'];
        const events = [
          () => 0,
          () => 0,
          () => 0,
          () => mcu.register(names[random(names.length)]).port.peek(),
          () => mcu.intc.isRequested([52, 64, 68, 72][random(4)]),
          () => mcu.units.tmr01.requests.CMIA0.active,
          () => mcu.units.tmr01.pins.TMO0.level,
          () => capture.drive(random(2) as 0 | 1),
        ];
        const timer = scheduler.nanoseconds.createTimer(() => {
          seen.push(`${scheduler.now} ${events[random(events.length)]()}`);
          timer.after(1 + random(seed % 4 ? 900_000 : 40_000));
        });
        timer.after(1000);
        for (let turn = 0; turn < 20; turn++) {
          scheduler.runFor(1 + random(8_000_000));
          seen.push(stateOf(each), statistics?.report());
        }
      };
      const options = { chip: seed % 2 ? h8s2111b : h8s2161b, mode: seed % 5 ? 2 : 3 } as MachineOptions;
      shares.push(compare(timerFirmware(seed), script, options, `seed ${seed}`));
    }
    expect(shares.filter((share) => share > 0.5).length).toBeGreaterThan(0.8 * shares.length);
  },
);

/** TMR_0 interrupts every 1,000 states. The loop is not idle, and the handler sums the places that it cut into. */
const TICKING = `
        put MSTPCRH, 0x0f
        put TCORA_0, 124
        put TCR_0, 0x49
        andc #0x3f,ccr
lap:    mulxu.w r2,er4
        mov.l er4,@RAM+4:16
        add.w #77,r4
        inc.w #1,r2
        bra lap
CMIA0:  bclr #6,@TCSR_0:8
        mov.l @sp,er1
        rotl.l er3
        add.l er1,er3
        inc.w #1,e2
        rte`;

/** Calls `action` from an event, while the interrupt is on loan. */
const meanwhile =
  (action: Script): Script =>
  (each, seen) => {
    each.scheduler.nanoseconds.createTimer(() => action(each, seen)).after(40_012_345);
    each.scheduler.runFor('50ms');
  };

test('a timer that is left alone makes next to no interrupt the slow way', () => {
  expect(compare(TICKING, ({ scheduler }) => scheduler.runFor('200ms'))).toBeGreaterThan(0.95);
});

test.each<[string, Script]>([
  [
    'listens to the request',
    ({ mcu, scheduler }, seen) => mcu.units.tmr01.requests.CMIA0.onChange(() => seen.push(scheduler.now)),
  ],
  ['listens to the controller', ({ mcu, scheduler }, seen) => mcu.intc.onRequest(() => seen.push(scheduler.now))],
  [
    'listens to the register',
    ({ mcu, scheduler }, seen) => mcu.register('TCSR_0').port.onWrite(() => seen.push(scheduler.now)),
  ],
  [
    "listens to the controller's line",
    ({ mcu }, seen) => mcu.intc.lines.changed.onChange((active) => seen.push(active)),
  ],
  ['watches the registers', ({ mcu }, seen) => mcu.watchRegisters(({ value }) => seen.push(value))],
  ['watches the stack', ({ mcu }, seen) => mcu.watch({ start: 0xffeffc, length: 4 }, ({ value }) => seen.push(value))],
  ['observes exceptions', ({ mcu }, seen) => mcu.observe({ exception: () => seen.push(mcu.cpu.save()) })],
  ['observes returns', ({ mcu }, seen) => mcu.observe({ exceptionReturn: () => seen.push(mcu.cpu.save()) })],
  ['observes instructions', ({ mcu }) => mcu.observe({ instruction: () => false })],
  ['sets a breakpoint in the handler', ({ mcu, label }) => mcu.cpu.setBreakpoints([label('CMIA0')])],
  ['saves the timer', ({ mcu }, seen) => seen.push(mcu.units.tmr01.save())],
  ['changes the period', ({ mcu }) => mcu.poke(0xffffcc, [99])],
  ['stops the module', ({ mcu }) => mcu.poke(0xffff86, [0x3f])],
  ['slows the CPU', ({ mcu }) => mcu.poke(0xffff84, [2])],
  ['blanks the vector', ({ mcu }) => mcu.poke(4 * 64, [0, 0, 0, 0])],
  ['makes the stack pointer odd', ({ mcu }) => (mcu.cpu.er[7] -= 0x41)],
  ['raises NMI', ({ wire }) => wire('NMI').drive(0)],
  ['resets the chip', ({ mcu }) => mcu.reset()],
  ['stops the run', ({ scheduler }) => scheduler.stop()],
])('a loan hides nothing from someone who %s', (_, action) => {
  expect(compare(`${TICKING}\nNMI: rte`, meanwhile(action))).toBeGreaterThan(0.01);
});

/** A pause of up to 1,300 states, which differs from lap to lap. */
const PAUSE = 'mov.b r2l,r5l\n1: nop\nnop\ndec.b r5l\nbne 1b';
const onFrt = (source: string): string =>
  source
    .replace('put TCR_0, 0x49', 'mov.w #499,r1\nmov.w r1,@OCRA:16\nput TCSR, 1\nput TIER, 8')
    .replace('CMIA0:  bclr #6,@TCSR_0:8', 'OCIA: bclr #3,@TCSR:8');
const inLap = (code: string): string => TICKING.replace('bra lap', `${code}\nbra lap`);

test.each([
  ['writes 0 to a flag that it has not read', inLap(`orc #0x80,ccr\n${PAUSE}\nput TCSR_0, 0xa0\nandc #0x3f,ccr`)],
  ['enables a flag that is set', inLap(`${PAUSE}\nbclr #6,@TCR_0:8\nmulxu.w r2,er6\nbset #6,@TCR_0:8\n${PAUSE}`)],
  [
    'moves the other match of its timer',
    inLap(
      `${PAUSE}\nmov.b r4h,r1l\nmov.b r1l,@TCORB_0:8\n${PAUSE}\nmov.b @TCSR_0:8,r1l\nadd.b r1l,r6l\nbclr #7,@TCSR_0:8`,
    ),
  ],
  ["writes the FRT's counter as it counts", onFrt(inLap(`${PAUSE}\nmov.w @FRC:16,r1\nmov.w r1,@FRC:16\n${PAUSE}`))],
])('a loan keeps in step with firmware that %s', (_, source) => {
  expect(compare(source, ({ scheduler }) => scheduler.runFor('60ms'))).toBeGreaterThan(0.15);
});

test('code that is too cold to translate can bring the match forward', () => {
  const source = inLap(`mov.w r2,r1\nand.w #0x3ff,r1\nbne lap\nput TCNT_0, 120\n${'nop\n'.repeat(100)}`);
  const script: Script = ({ mcu, scheduler }) => {
    scheduler.runFor('1ms');
    hurry(mcu.cpu, 1);
    scheduler.runFor('200ms');
  };
  expect(compare(source, script)).toBeGreaterThan(0.5);
});

test('a watcher of memory sees the same time', () => {
  const source = inLap('mov.w r2,r1\nand.w #0x7ff,r1\nbne lap\nmov.w r2,@RAM+0x180:16');
  compare(source, ({ mcu, scheduler }, seen) => {
    mcu.watch({ start: 0xffea80, length: 2 }, () => seen.push(scheduler.now));
    scheduler.runFor('60ms');
  });
});

test('a run that is stopped where the firmware runs away ends at the same time', () => {
  const share = compare(inLap('cmp.w #20000,r2\nbne lap\njmp @0x8000'), ({ mcu, scheduler }) => {
    mcu.onHazard(() => scheduler.stop());
    expect(scheduler.runFor('100ms')).toBe(false);
  });
  expect(share).toBeGreaterThan(0.5);
});

test('a loan ends when the external bus opens, as the stack may move there', () => {
  const open =
    'cmp.w #700,e2\nbne lap\nput MDCR, 0x80\nmov.l #0x104000,sp\n1: mulxu.w r2,er4\ninc.w #1,r2\nadd.w #77,r4\nbra 1b';
  const fit = [{ name: 'sram', device: 'ram' as const, size: 0x20000, at: 0x100000 }];
  const source = inLap(open).replace('0x49', '0x4a');
  expect(compare(source, ({ scheduler }) => scheduler.runFor('600ms'), { chip: h8s2161b, fit })).toBeGreaterThan(0.5);
});

test('two requests that are on their way are saved in one order', () => {
  const start = 'put TCORA_1, 124\nput TCR_0, 0x49\nput TCR_1, 0x49\nmov.w #0,r0\nmov.w r0,@TCNT_0:16';
  const source = `${TICKING.replace('put TCR_0, 0x49', start)}\nCMIA1: bclr #6,@TCSR_1:8\nrte`;
  compare(source, ({ mcu, scheduler }, seen) => {
    // Each run ends one state later in the timers' period.
    for (let turn = 0; turn < 1100; turn++) {
      scheduler.runFor(500_100);
      seen.push(String((mcu.intc.save().state as any).requests.changes));
    }
    expect(seen.some((changes) => /,64,.*,68$/.test(changes as string))).toBe(true);
  });
});

test('a subclass of a timer hears of each write', () => {
  let writes = 0;
  class Counting extends Frt {
    constructor(options: ConstructorParameters<typeof Frt>[0]) {
      super(options);
      this.on('TCSR', { write: () => writes++ });
    }
  }
  const frt = { ...h8s2111b.units.frt, create: (options: any) => new Counting(options) };
  const chip = { ...h8s2111b, units: { ...h8s2111b.units, frt } };
  const script: Script = ({ scheduler }) => {
    writes = 0;
    scheduler.runFor('50ms');
    // One to set it up, and one for each 1,000 states.
    expect(writes).toBe(500);
  };
  compare(onFrt(TICKING), script, { chip });
});

test('an observer that hears late finds the timer whole, and may throw', () => {
  const { mcu, scheduler } = machine(TICKING);
  hurry(mcu.cpu);
  let [flagAt, isDue, control] = [0, false, 0];
  const lateEvent = (event: string, _: number, states: number): void => {
    if (event === 'request') flagAt = states;
    if (!isDue) return;
    [isDue, control] = [false, mcu.peek(0xffffc8)[0]];
    throw new Error('once');
  };
  mcu.observe({ lateEvent });
  scheduler.runFor('20ms');
  // The run ends a state after a flag, before generated code has seen to it.
  const end = 100 * (flagAt + 100_001);
  scheduler.nanoseconds.createTimer(() => (isDue = true)).at(end);
  expect(() => scheduler.runUntil(end)).toThrow('once');
  scheduler.runUntil(100e6);
  expect([control, mcu.cpu.er[2] >>> 16]).toEqual([0x49, 999]);
});

test('a request on loan goes to the DTC once that is enabled', () => {
  const enable: Script = ({ mcu }) => mcu.units.dtc.write('DTCERB', 4);
  expect(compare(TICKING, meanwhile(enable), { chip: h8s2161b })).toBeGreaterThan(0.5);
});

test('a wait is asked after each interrupt, and the next event shows between runs', () => {
  compare(TICKING, ({ mcu, scheduler }, seen) => {
    scheduler.runFor('30ms');
    seen.push(scheduler.nextEvent);
    scheduler.waitFor('the 400th interrupt', '1s', () => mcu.cpu.er[2] >>> 16 === 400);
  });
});

test('a wait that a listener ends keeps the loans, and ends on the same state', () => {
  const source = inLap('cmp.w #3000,e2\nbne lap\nput P4DDR, 1');
  const share = compare(source, ({ scheduler, wire }) => {
    const pin = wire('P40');
    pin.onChange(() => scheduler.stop());
    scheduler.waitFor('P40 to fall', '1s', () => pin.level === 0, { stops: true });
  });
  expect(share).toBeGreaterThan(0.95);
});

test('loans outlast the renewal of the small count of states', () => {
  const share = compare(TICKING, ({ mcu, scheduler }) => {
    scheduler.runFor('1ms');
    // As after 54 seconds with no sleep.
    const { core } = mcu.cpu as any;
    const shift = 2 ** 29 - 300_000;
    core.base -= shift;
    core.ticks += shift;
    scheduler.runFor('60ms');
    expect(core.ticks).toBeLessThan(400_000);
  });
  expect(share).toBeGreaterThan(0.9);
});
