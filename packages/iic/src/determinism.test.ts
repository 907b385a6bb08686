import { Pin, Scheduler } from '@h8s/bus';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Iic } from './iic';

const NAMES = ['ICCR', 'ICSR', 'ICDR', 'ICMR', 'ICXR'] as const;

/** Two channels and a source of noise on one bus. `log` is all that can be seen from outside. */
function build(serial: boolean) {
  const scheduler = new Scheduler({ hz: 7_372_800 });
  const log: string[] = [];
  const note = (what: string) => log.push(`${scheduler.now} ${what}`);
  const noise = { SCL: new Pin(), SDA: new Pin() };
  const chips = [0, 1].map((n) => {
    const iic = new Iic({ clock: scheduler.clock, onHazard: ({ code }) => note(`${n} ${code}`) });
    iic.write('SAR', serial ? 1 : 0x20 << n);
    iic.write('ICCR', 0xc9);
    iic.pins.SCL.connect(noise.SCL);
    iic.pins.SDA.connect(noise.SDA);
    iic.requests.IICI.onChange((active) => note(`${n} IICI ${active}`));
    return iic;
  });
  for (const [name, pin] of Object.entries(noise)) pin.onChange((level) => note(`${name} ${level}`));
  return { scheduler, log, note, noise, chips };
}

type World = ReturnType<typeof build>;
type Step = { chip: number; kind: number; value: number; wait: number };

/** Mostly what firmware would do next, so that transfers get somewhere; sometimes anything at all. */
function perform({ chips, noise, note }: World, { chip, kind, value }: Step): void {
  const iic = chips[chip];
  const ICCR = iic.read('ICCR');
  const byte = value & 0xff;
  if (kind < 14) {
    if (!(ICCR & 0x04)) iic.write('ICCR', kind < 8 ? 0xfc : 0xc9);
    else if (ICCR & 0x10) iic.write('ICDR', kind < 10 ? (0x40 >> chip) | (value & 1) : byte);
    else note(`read ${iic.read('ICDR')}`);
    iic.write('ICCR', { IRIC: 0 });
  } else if (kind === 14) iic.write('ICCR', { BBSY: value & 1, SCP: 0 });
  else if (kind === 15) iic.write('ICCR', { TRS: value & 1 });
  else if (kind === 16) iic.write(NAMES[value % 5], byte | (value % 5 ? 0 : 0xc0));
  else if (kind === 17) iic.lines.IICX.set(value % 4 === 0);
  else if (kind === 18) (value & 1 ? noise.SCL : noise.SDA).drive(0);
  else if (value % 4 === 0) for (const other of chips) other.lines.clear.pulse();
  note(NAMES.map((name) => iic.peek(name)).join());
}

function play(world: World, steps: Step[], advance = (states: number): unknown => world.scheduler.advance(states)) {
  for (const step of steps) {
    perform(world, step);
    advance(step.value % 4);
    world.noise.SCL.release();
    world.noise.SDA.release();
    advance(step.wait);
  }
  return world.log;
}

const step = fc.record({
  chip: fc.nat(1),
  kind: fc.nat(19),
  value: fc.nat(9999),
  wait: fc.oneof(fc.nat(20), fc.nat(300)),
});
const steps = fc.array(fc.noBias(step), { minLength: 40, maxLength: 60 });
const serial = fc.nat(5).map((n) => n === 3);

test('looking at the registers in every state changes nothing, and none changes while it is said to be steady', () => {
  let frames = 0;
  const property = fc.property(steps, serial, (steps, serial) => {
    const world = build(serial);
    const { scheduler } = world;
    const ports = world.chips.flatMap((iic) => NAMES.map((name) => iic.port(name)));
    const watched = play(world, steps, (states) => {
      for (let n = 0; n < states; n++) {
        const before = ports.map((port) => [port.peek(), Math.min(port.steadyUntil(), scheduler.nextEvent)]);
        scheduler.advance(1);
        ports.forEach((port, index) => {
          const [value, until] = before[index];
          if (scheduler.now < until && port.peek() !== value) throw new Error(`${port.name} changed unannounced`);
        });
      }
    });
    expect(watched).toEqual(play(build(serial), steps));
    frames += watched.filter((line) => line.endsWith('SCL 1')).length / 9;
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
  expect(frames).toBeGreaterThan(200);
});

test('a run that is cut anywhere, and carried through JSON to new channels, has the same future', () => {
  const property = fc.property(steps, serial, fc.nat(39), fc.nat(40_000), (steps, serial, cut, extra) => {
    const [first, second] = [build(serial), build(serial)];
    play(first, steps.slice(0, cut));
    first.scheduler.runFor(extra);
    second.scheduler.restore(first.scheduler.now);
    first.chips.forEach((iic, n) => {
      const saved = iic.save();
      second.chips[n].restore({ ...saved, state: JSON.parse(JSON.stringify(saved.state)) });
    });
    for (const iic of second.chips) iic.resume();
    first.log.length = 0;
    const sliced = (states: number) => {
      const end = second.scheduler.clock.timeOf(second.scheduler.clock.cycles + states);
      while (second.scheduler.now + extra + 500 < end) second.scheduler.runFor(extra + 500);
      second.scheduler.runUntil(end);
    };
    expect(play(second, steps.slice(cut), sliced)).toEqual(play(first, steps.slice(cut)));
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});
