// A slave, edge by edge.

import { describe, expect, test } from 'vitest';
import { Bench, type Cpu } from '../test/bench';
import { Wires } from '../test/wires';

const SERIAL = { SAR: 0x01, SARX: 0x01 };

function setUp(registers: Parameters<Cpu['initialise']>[0] = {}) {
  const bench = new Bench();
  const cpu = bench.cpu.initialise({ SAR: 0x54, ...registers });
  return { bench, cpu, iic: cpu.iic, scheduler: bench.scheduler, wires: new Wires(bench) };
}

describe('with no polling', () => {
  test.each([
    ['rise 9', {}, '01010100', 1],
    ['rise 8 of the serial format', SERIAL, '0101010', 0],
  ])('IICI comes 2 states after %s', (_, registers, bits, last) => {
    const { iic, wires, scheduler } = setUp({ ...registers, ICCR: 0xc9 });
    wires.start();
    iic.write('ICCR', { IRIC: 0 });
    wires.bits(bits).set('SCL', 0).set('SDA', last).set('SCL', 1, 1);
    expect(iic.requests.IICI.active).toBe(false);
    scheduler.advance(1);
    expect(iic.requests.IICI.active).toBe(true);
  });

  test('a transmitter changes SDA 3 states after SCL falls', () => {
    const { bench, iic, wires } = setUp();
    wires.start().frame(0x55);
    iic.write('ICDR', 0xaa);
    bench.edges.length = 0;
    wires.bits('11111111');
    const changes = bench.edges.filter(({ line }) => line === 'SDA').map(({ state }) => state);
    expect(changes).toEqual(bench.times('SCL', 0).map((fall) => fall + 3));
  });

  test.each([
    ['its address', {}, []],
    ['its data', {}, [0x54]],
    ['the data of another', {}, [0x10]],
    ['the serial format', SERIAL, []],
  ])('the first seven bits of %s cost a receiver no event', (_, registers, frames) => {
    const { wires, scheduler } = setUp(registers);
    wires.start();
    for (const byte of frames) wires.frame(byte);
    wires.set('SCL', 0);
    for (let bit = 0; bit < 7; bit++) {
      for (const [line, level] of [['SDA', bit & 1] as const, ['SCL', 1] as const, ['SCL', 0] as const]) {
        expect([wires.set(line, level, 0), scheduler.nextEvent][1]).toBe(Infinity);
        scheduler.advance(10);
      }
    }
  });

  test('AAS is announced for 2 states after fall 8', () => {
    const { cpu, wires, scheduler } = setUp();
    wires.start().bits('01010100').set('SCL', 0, 0);
    expect(scheduler.nextEvent - scheduler.now).toBe(200);
    scheduler.advance(2);
    expect(cpu.flags('AAS')).toBe('AAS');
  });
});

test('a poll of any register but ICDR is steady for good, and one of BC until an edge of SCL counts', () => {
  const { iic, wires, scheduler } = setUp();
  const names = ['ICCR', 'ICSR', 'ICMR', 'ICXR', 'SAR', 'SARX'] as const;
  wires.start().set('SCL', 0);
  expect(names.map((name) => iic.port(name).steadyUntil())).toEqual(names.map(() => Infinity));
  wires.set('SCL', 1, 0);
  expect(iic.port('ICMR').steadyUntil() - scheduler.now).toBe(200);
});

test.each([0, 1])('SDA that moves in the state in which SCL goes to %i is data, not a condition', (edge) => {
  const { cpu, iic, wires } = setUp();
  wires.start();
  for (const bit of '010101001') {
    if (edge === 0) wires.set('SDA', Number(bit), 0).set('SCL', 0).set('SCL', 1);
    else wires.set('SCL', 0).set('SCL', 1, 0).set('SDA', Number(bit));
  }
  expect([cpu.flags('AAS STOP ESTP'), iic.peek('ICDR')]).toEqual(['AAS', 0x54]);
});

test('clocks with no start condition before them are not counted', () => {
  const { cpu, wires } = setUp();
  wires.start().bits('010').stop().bits('111');
  expect([cpu.get('BC'), cpu.flags('ICDRF AAS')]).toEqual([0, '']);
});

test('clearing IRIC keeps AAS', () => {
  const { cpu, iic, wires } = setUp();
  wires.start().frame(0x54);
  iic.write('ICCR', { IRIC: 0 });
  expect(cpu.flags('IRIC AAS')).toBe('AAS');
});

test('with MST = 1 it answers no address, and receives nothing in the serial format', () => {
  for (const registers of [{}, SERIAL]) {
    const { bench, cpu, wires } = setUp({ ...registers, ICCR: 0xa9 });
    wires.start().frame(0x54);
    expect([bench.traffic(), cpu.flags('ICDRF AAS')]).toEqual(['S 54-', '']);
  }
});

test('a start condition sets IRIC in a receiver of the serial format', () => {
  const { cpu, wires } = setUp(SERIAL);
  wires.start();
  expect(cpu.flags('IRIC IRTR')).toBe('IRIC IRTR');
});

test('a start command loses arbitration, and leaves the reception under way alone', () => {
  const { bench, cpu, iic, wires, scheduler } = setUp({ ICXR: 0x40 });
  wires.start().frame(0x54).set('SCL', 0);
  iic.write('ICCR', 0xbc);
  scheduler.advance(10);
  expect([cpu.flags('AL MST TRS'), bench.SCL.output]).toEqual(['AL', 0]);
  iic.read('ICDR');
  wires.frame(0x12);
  expect([bench.traffic(), iic.read('ICDR')]).toEqual(['S 54+ 12+', 0x12]);
});

describe('a write to TRS (manual 13.6, note 12)', () => {
  test.each<[string, (wires: Wires) => unknown, string]>([
    ['after a start', (wires) => wires.start(), '+'],
    ['just before rise 1', (wires) => wires.start().set('SCL', 0), '+'],
    ['after a repeated start', (wires) => wires.start().start(), '-'],
  ])('of 0 %s', (_, before, answer) => {
    const { bench, iic, wires } = setUp({ ICCR: 0x99 });
    before(wires);
    iic.write('ICCR', { TRS: 0 });
    wires.frame(0x54);
    expect(bench.traffic().slice(-3)).toBe(`54${answer}`);
  });

  test.each([
    ['before rise 1 acts at once, and holds SCL', 0, 'S 54+'],
    ['in the state of rise 1 waits for the end of the frame', 1, 'S 54+ ff+'],
  ])('of 1 %s', (_, SCL, traffic) => {
    const { bench, iic, wires } = setUp();
    wires.start().frame(0x54).set('SCL', 0).set('SCL', SCL, 0);
    iic.write('ICCR', { TRS: 1 });
    wires.set('SCL', SCL).set('SCL', 1).bits('11111111');
    expect(bench.traffic()).toBe(traffic);
  });

  test.each([
    [0x89, '+'],
    [0x99, '-'],
  ])('lasts through DDCSWR: ICCR = %i', (ICCR, answer) => {
    const { bench, iic, wires } = setUp({ ICCR });
    iic.lines.clear.pulse();
    wires.start().frame(0x54);
    expect(bench.traffic()).toBe(`S 54${answer}`);
  });

  test('of 1 starts nothing and is no hazard while it is not addressed', () => {
    const { cpu, iic, wires } = setUp({ ICCR: 0x99 });
    iic.write('ICDR', 0);
    expect(cpu.flags()).toBe('');
    wires.start().frame(0x10);
    expect(cpu.hazards).toEqual([]);
  });
});

test('the pins are not listened to until ICE is 1, nor after a reset', () => {
  const bench = new Bench();
  const { iic } = bench.cpu;
  const wires = new Wires(bench);
  for (let again = 0; again < 2; again++) {
    wires.start();
    iic.write('ICDR', 0);
    expect([iic.read('ICCR'), bench.cpu.hazards]).toEqual([0x01, []]);
    wires.stop();
    bench.cpu.initialise().iic.reset();
  }
});

test('a stop command keeps BBSY while either line is low', () => {
  const { cpu, iic, wires } = setUp();
  const stop = () => [iic.write('ICCR', 0xa8), cpu.get('BBSY')][1];
  wires.start();
  expect(stop()).toBe(1);
  wires.set('SCL', 0).set('SDA', 1);
  expect(stop()).toBe(1);
  wires.set('SCL', 1);
  expect([stop(), cpu.hazards]).toEqual([0, []]);
});

test('a change of BC is a hazard in a frame of its own, and none in that of another', () => {
  const { cpu, iic, wires } = setUp();
  wires.start().frame(0x10).set('SCL', 0);
  iic.write('ICMR', { BC: 3 });
  wires.stop();
  expect(cpu.get('BC')).toBe(3);
  iic.write('ICMR', { BC: 0 });
  wires.start().bits('01');
  iic.write('ICMR', { WAIT: 0 });
  expect(cpu.hazards).toEqual([]);
  wires.set('SCL', 0);
  iic.write('ICMR', { BC: 3 });
  expect(cpu.hazards).toEqual(['iic-bit-count']);
});

test.each([
  ['a stop condition', '010101001', 'SCL', 'SDA'],
  ['rise 9', '01010100', 'SDA', 'SCL'],
] as const)('whoever reads ICCR in the moment that %s counts finds IRIC and IICI', (_, bits, first, second) => {
  const bench = new Bench();
  const seen: unknown[] = [];
  // Made first, so it fires before the channel's own event.
  const reader = bench.scheduler.clock.createTimer(() => seen.push(cpu.get('IRIC'), cpu.iic.requests.IICI.active));
  const cpu = bench.addCpu().initialise({ SAR: 0x54, ICCR: 0xc9 });
  cpu.iic.write('ICSR', { ACKB: 1 });
  const wires = new Wires(bench).start().bits(bits).set('SCL', 0).set('SDA', 0);
  cpu.iic.write('ICCR', { IRIC: 0 });
  reader.after(3);
  wires.set(first, 1, 1).set(second, 1);
  expect(seen).toEqual([1, true]);
});
