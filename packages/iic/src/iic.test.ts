import { Pin, Scheduler } from '@h8s/bus';
import { Eeprom24, I2cController } from '@h8s/parts';
import { describe, expect, test } from 'vitest';
import { Bench, type Cpu, type Firmware } from '../test/bench';
import { IicControl } from './control';

function inMidFrame() {
  const bench = new Bench();
  const cpu = bench.cpu.initialise();
  bench.run(cpu.start());
  cpu.iic.write('ICDR', 0x00);
  bench.scheduler.advance(270);
  return { bench, cpu, iic: cpu.iic, scheduler: bench.scheduler };
}

test('a reset gives the documented values and lets the lines go', () => {
  const { bench, iic, scheduler } = inMidFrame();
  iic.reset();
  const names = ['ICCR', 'ICSR', 'SARX', 'ICMR', 'SAR', 'ICXR'] as const;
  expect(names.map((name) => iic.read(name))).toEqual([1, 0, 1, 0, 0, 0]);
  expect([bench.SCL.level, bench.SDA.level, scheduler.nextEvent]).toEqual([1, 1, Infinity]);
});

test('IICI is IRIC and IEIC, and IRIC clears only after it has been read', () => {
  const { cpu, scheduler } = new Bench();
  const { iic } = cpu.initialise();
  iic.write('ICCR', 0xb4);
  scheduler.advance(10);
  expect(iic.requests.IICI.active).toBe(false);
  iic.write('ICCR', 0xf1);
  expect(iic.requests.IICI.active).toBe(true);
  iic.read('ICCR');
  iic.write('ICCR', 0xf1);
  expect(iic.requests.IICI.active).toBe(false);
});

test('module stop freezes a frame, and it goes on afterwards', () => {
  const { bench, iic, scheduler } = inMidFrame();
  scheduler.clock.setRate(0);
  iic.reset('module-stop');
  const { length } = bench.edges;
  scheduler.runFor('1ms');
  expect(bench.edges.length).toBe(length);
  scheduler.clock.setRate(10_000_000);
  scheduler.advance(1000);
  expect(bench.traffic()).toBe('S 00-');
});

test.each(['its clock is stopped', 'ICE is 0'])('a slave sees nothing while %s', (why) => {
  const bench = new Bench();
  const { scheduler } = bench;
  const cpu = bench.cpu.initialise({ SAR: 0x54 });
  if (why === 'ICE is 0') cpu.iic.write('ICCR', 0x01);
  else scheduler.clock.setRate(0);
  expect(bench.attach(new I2cController({ scheduler })).probe(0x2a)).toBe(false);
  scheduler.clock.setRate(10_000_000);
  scheduler.advance(10);
  expect([cpu.flags(), cpu.get('BBSY')]).toEqual(['', 0]);
});

describe('initialising the internal state', () => {
  test.each(['clear', 'ICE'])(
    'by %s lets the lines go and keeps the registers, and the recipe frees the bus',
    (way) => {
      const { bench, cpu, iic, scheduler } = inMidFrame();
      if (way === 'clear') iic.lines.clear.pulse();
      else for (const ICCR of [0x3b, 0xbb]) iic.write('ICCR', ICCR);
      scheduler.advance(1000);
      expect([bench.SCL.level, bench.SDA.level, cpu.get('BC'), cpu.get('CKS')]).toEqual([1, 1, 6, 5]);
      expect(cpu.flags('IRIC ICDRE BBSY MST')).toBe('IRIC BBSY MST');
      iic.write('ICCR', { BBSY: 0, SCP: 0 });
      bench.attach(new Eeprom24({ scheduler }));
      expect(bench.run(cpu.transmit([0xa0]))).toEqual([true]);
    },
  );

  test('while SCL is high and SDA low makes a stop condition, which clears BBSY', () => {
    const { cpu, iic, scheduler } = inMidFrame();
    scheduler.advance(50);
    iic.lines.clear.pulse();
    scheduler.advance(2);
    expect(cpu.get('BBSY')).toBe(0);
  });
});

describe('hazards', () => {
  function* stretch(cpu: Cpu, pulse: number): Firmware {
    const { SCL } = cpu.iic.pins;
    const other = new Pin();
    other.connect(SCL);
    let rises = 0;
    SCL.onChange((level) => (rises += level));
    yield* cpu.put(0x00);
    while (rises < pulse - 1 || SCL.level) yield 1;
    other.drive(0);
    yield 200;
    other.release();
    yield 10;
  }

  const programs: Record<string, (cpu: Cpu) => Firmware<unknown>[]> = {
    'iic-lsb-first': (cpu) => [cpu.set({ MLS: 1 })],
    'iic-bit-count': (cpu) => [cpu.start(), cpu.set({ BC: 3 })],
    'iic-function-code': (cpu) => [cpu.set({ FNC: 3 }), cpu.set({ FNC: 1 })],
    'iic-data-overwritten': (cpu) => [cpu.start(), cpu.put(1), cpu.put(2), cpu.put(3)],
    'iic-start-in-receive': (cpu) => [cpu.set({ MST: 1, BBSY: 1, SCP: 0 })],
    'iic-stop-while-high': (cpu) => [cpu.start(), stretch(cpu, 9), cpu.stop()],
    'iic-clear-while-high': (cpu) => [cpu.set({ WAIT: 1 }), cpu.start(), stretch(cpu, 8), cpu.clear()],
    'iic-read-in-transmit': (cpu) => [cpu.start(), cpu.take()],
    'iic-write-in-receive': (cpu) => [cpu.put(0)],
  };

  test.each(Object.keys(programs))('%s', (code) => {
    const bench = new Bench();
    for (const step of programs[code](bench.cpu.initialise())) bench.run(step);
    expect(bench.cpu.hazards).toEqual([code]);
  });
});

describe('IicControl', () => {
  function setUp(pinSelection?: boolean) {
    const seen: string[] = [];
    const control = new IicControl({ clock: new Scheduler().clock, pinSelection, onHazard: (h) => seen.push(h.code) });
    for (const [name, line] of Object.entries(control.lines)) line.onChange((active) => active && seen.push(name));
    return { control, seen };
  }

  test.each([
    [0x05, ['clear0']],
    [0x06, ['clear1']],
    [0x07, ['clear0', 'clear1']],
    [0x08, []],
    [0x0d, []],
    [0x04, ['iic-clear-code']],
    [0x00, ['iic-clear-code']],
  ])('DDCSWR = %i gives %j, and reads back as 0F', (value, events) => {
    const { control, seen } = setUp();
    control.write('DDCSWR', value);
    expect([seen, control.read('DDCSWR')]).toEqual([events, 0x0f]);
  });

  test.each([
    [0xb7, []],
    [0x0c, ['iic-two-pin-pairs']],
    [0xc0, ['iic-two-pin-pairs']],
    [0x44, ['iic-shared-pin-pair']],
    [0x88, ['iic-shared-pin-pair']],
  ])('PGCTL = %i is stored, and gives %j', (value, events) => {
    const { control, seen } = setUp();
    control.write('PGCTL', value);
    expect([seen, control.read('PGCTL')]).toEqual([events, value]);
  });

  test.each([
    [true, ['DDCSWR', 'PGCTL'], 0xef],
    [false, ['DDCSWR'], 0xff],
  ])('pinSelection: %s has %j', (pinSelection, names, value) => {
    const { control } = setUp(pinSelection);
    control.write('DDCSWR', 0xff);
    expect([Object.keys(control.registers), control.read('DDCSWR')]).toEqual([names, value]);
  });
});
