// A master whose firmware, or whose bus, does things at awkward moments.

import { Eeprom24 } from '@h8s/parts';
import { describe, expect, test } from 'vitest';
import { Bench, type Cpu } from '../test/bench';
import { Wires } from '../test/wires';

const [HNDS, ALIE, ALSL] = [0x40, 0x08, 0x04];
const START = { BBSY: 1, SCP: 0 };
const STOP = { BBSY: 0, SCP: 0 };

/** A master that has made its start condition, and holds SCL. A bit takes 100 states. */
function started(registers: Parameters<Cpu['initialise']>[0] = {}) {
  const bench = new Bench();
  const { scheduler } = bench;
  const cpu = bench.cpu.initialise(registers);
  bench.attach(new Eeprom24({ scheduler, contents: [0xf1, 0xf2, 0xf3] }));
  bench.run(cpu.start());
  scheduler.advance(200);
  /** Runs to the state of the next edge of SCL to `level`, `count` times. */
  const edge = (level: number, count = 1) => {
    const goal = bench.times('SCL', level).length + count;
    for (let left = 5000; bench.times('SCL', level).length < goal; left--) {
      if (left === 0) expect.fail(`SCL stands still after: ${bench.traffic()}`);
      scheduler.advance(1);
    }
  };
  const settled = () => [scheduler.advance(3000), bench.traffic()][1];
  return { bench, scheduler, cpu, iic: cpu.iic, wires: new Wires(bench), edge, settled };
}

/** The same, once the dummy read has started reception. */
function receiving(registers: Parameters<Cpu['initialise']>[0] = {}) {
  const world = started(registers);
  const { bench, cpu } = world;
  for (const step of [cpu.send(0xa1), cpu.set({ TRS: 0, IRIC: 0 }), cpu.take()]) bench.run(step);
  return world;
}

describe('commands', () => {
  test('a stop in a frame goes before a byte that waits in ICDRT', () => {
    const { cpu, iic, edge, scheduler, settled } = started();
    for (const byte of [0xa0, 0x07]) iic.write('ICDR', byte);
    iic.write('ICCR', STOP);
    edge(1, 9);
    scheduler.advance(10);
    expect([cpu.get('ICDRE'), settled()]).toEqual([0, 'S a0+ P']);
  });

  test('a stop goes after a byte that has reached ICDRS', () => {
    const { bench, cpu, iic, settled } = started();
    bench.run(cpu.send(0xa0));
    iic.write('ICDR', 0x07);
    iic.write('ICCR', STOP);
    expect(settled()).toBe('S a0+ 07+ P');
  });

  test('a read of ICDR after a stop command starts no frame', () => {
    const { bench, cpu, iic, settled } = receiving({ ICXR: HNDS });
    iic.write('ICSR', { ACKB: 1 });
    bench.run(cpu.until('IRIC'));
    iic.write('ICCR', STOP);
    expect([iic.read('ICDR'), settled(), cpu.hazards]).toEqual([0xf1, 'S a1+ f1- P', []]);
  });

  test.each([0, 100])('a byte written before a repeated start, %i states after rise 9, is sent after it', (states) => {
    const { bench, cpu, iic, scheduler, settled } = started();
    bench.run(cpu.send(0xa0));
    scheduler.advance(states);
    iic.write('ICCR', START);
    iic.write('ICDR', 0xa1);
    expect([settled(), cpu.hazards]).toEqual(['S a0+ S a1+', ['iic-write-before-start']]);
  });

  test('a byte written before any start command is a hazard', () => {
    const cpu = new Bench().cpu.initialise({ ICCR: 0xb9 });
    cpu.iic.write('ICDR', 0xa0);
    expect(cpu.hazards).toEqual(['iic-write-before-start']);
  });

  test.each([
    ['PP', 0, 'S a0+ P', []],
    ['SS', 0, 'S a0+ S', []],
    ['PS', 100, 'S a0+ P S', []],
    ['PSS', 0, 'S a0+ P S', []],
    ['PSP', 0, 'S a0+ P', ['iic-stop-before-start']],
  ])('%s in a row, %i states after rise 9, give %s', (commands, states, traffic, hazards) => {
    const { bench, cpu, iic, scheduler, settled } = started();
    bench.run(cpu.send(0xa0));
    scheduler.advance(states);
    for (const command of commands) iic.write('ICCR', command === 'S' ? START : STOP);
    expect([settled(), cpu.hazards]).toEqual([traffic, hazards]);
    if (traffic.endsWith('P')) expect(bench.run(cpu.transmit([0xa0]))).toEqual([true]);
  });

  test('MST may be cleared as soon as a stop has been issued', () => {
    const { bench, cpu, iic, settled } = started();
    bench.run(cpu.send(0xa0));
    iic.write('ICCR', STOP);
    iic.write('ICCR', { MST: 0 });
    expect(settled()).toBe('S a0+ P');
  });

  test('MST cleared in a wait lets the lines go for good, and the channel works afterwards', () => {
    const { bench, cpu, iic, scheduler } = receiving();
    iic.write('ICMR', { WAIT: 1 });
    bench.run(cpu.until('IRIC'));
    iic.write('ICCR', { MST: 0, IRIC: 0 });
    scheduler.advance(200);
    expect([bench.SCL.output, bench.SDA.output]).toEqual([null, null]);
    iic.write('ICMR', { WAIT: 0 });
    iic.write('ICCR', { MST: 1, ...STOP });
    expect(bench.run(cpu.transmit([0xa0]))).toEqual([true]);
  });

  test('TRS set during the set-up of a repeated start takes effect with it', () => {
    const { bench, cpu, iic, edge, scheduler, settled } = receiving({ ICXR: HNDS });
    iic.write('ICSR', { ACKB: 1 });
    bench.run(cpu.until('IRIC'));
    iic.write('ICCR', { IRIC: 0, ...START });
    edge(1);
    scheduler.advance(10);
    expect(cpu.get('BC')).toBe(0);
    iic.write('ICCR', { TRS: 1 });
    bench.run(cpu.until('IRIC'));
    iic.write('ICDR', 0xa0);
    expect(settled()).toBe('S a1+ f1- S a0+');
  });
});

describe('frames', () => {
  test.each([
    [0, 3],
    [50, 51],
  ])('a byte written %i states after fall 9 shows on SDA %i states after that fall', (states, delay) => {
    const { bench, cpu, iic, edge, scheduler } = started();
    bench.run(cpu.send(0x10));
    edge(0);
    scheduler.advance(states);
    iic.write('ICDR', 0);
    scheduler.advance(10);
    expect(bench.times('SDA', 0).at(-1)! - bench.times('SCL', 0).at(-1)!).toBe(delay);
  });

  test('a receiver lets SDA go after its acknowledge, while it holds SCL', () => {
    const { bench, settled } = receiving({ ICXR: HNDS });
    expect([settled(), bench.SCL.output, bench.SDA.output]).toEqual(['S a1+ f1+', 0, null]);
  });

  test('a short frame is received into the low bits', () => {
    const { bench, cpu, iic, settled } = started({ ICXR: HNDS });
    bench.run(cpu.send(0xa1));
    settled();
    for (const step of [cpu.set({ BC: 5 }), cpu.set({ TRS: 0, IRIC: 0 }), cpu.take(), cpu.until('IRIC')])
      bench.run(step);
    expect(iic.read('ICDR')).toBe(0xf1 >> 3);
  });

  test('TRS set in the state of rise 1 waits for the end of the frame', () => {
    const { iic, edge, settled } = receiving();
    edge(1);
    iic.write('ICCR', { TRS: 1 });
    expect([settled(), iic.read('ICDR')]).toEqual(['S a1+ f1+', 0xf1]);
  });

  test.each([
    [0, 0xf2],
    [1, 0xf1],
  ])('after a stop with TRS = %i, the second read gives %i (manual 13.6, note 7)', (TRS, byte) => {
    const { iic, settled } = receiving();
    settled();
    iic.write('ICCR', { TRS, ...STOP });
    expect(settled()).toBe('S a1+ f1+ f2+ P');
    iic.write('ICCR', { TRS: 0 });
    expect([iic.read('ICDR'), iic.read('ICDR')]).toEqual([0xf1, byte]);
  });

  test('a write to ICCR that keeps IRIC keeps IRTR and the wait', () => {
    const { cpu, iic, bench, settled } = started({ ICMR: 0x68 });
    iic.write('ICDR', 0xa0);
    settled();
    iic.write('ICCR', { IEIC: 1 });
    settled();
    expect([cpu.flags('IRIC IRTR'), bench.times('SCL', 1).length]).toEqual(['IRIC IRTR', 8]);
  });

  test('standby keeps a frame', () => {
    const { iic, edge, settled } = started();
    iic.write('ICDR', 0xa0);
    edge(1, 3);
    iic.reset('standby');
    expect(settled()).toBe('S a0+');
  });

  test('the clear line acts as it becomes active, and only then', () => {
    const { bench, cpu, iic, settled } = started();
    iic.lines.clear.set(true);
    expect([bench.SCL.output, bench.SDA.output]).toEqual([null, null]);
    iic.write('ICCR', STOP);
    settled();
    iic.write('ICCR', STOP);
    bench.run(cpu.start());
    iic.lines.clear.set(false);
    expect(bench.SDA.output).toBe(0);
  });
});

describe('no hazard is raised', () => {
  test.each([
    ['by a stop in a stretched 3rd clock', 3, 100, STOP],
    ['by a repeated start in a stretched 9th clock', 9, 100, START],
    ['by clearing IRIC in a stretched 3rd clock', 3, 100, { IRIC: 0 }],
    ['by clearing IRIC in an 8th clock that is on time', 8, 0, { IRIC: 0 }],
  ])('%s', (_, pulse, late, fields) => {
    const { cpu, iic, wires, edge } = started({ ICMR: 'IRIC' in fields ? 0x68 : 0x28 });
    iic.write('ICDR', 0xa0);
    edge(0, pulse - 1);
    wires.set('SCL', 0, 50 + late).set('SCL', 1);
    iic.write('ICCR', fields);
    expect(cpu.hazards).toEqual([]);
  });
});

describe('arbitration', () => {
  test.each([20, 0])('is lost, with no polling, 2 states after a rise that SDA fell %i states before', (lead) => {
    const { iic, wires, scheduler } = started({ ICXR: ALIE });
    iic.write('ICDR', 0xff);
    iic.write('ICCR', { IEIC: 1, IRIC: 0 });
    wires.set('SCL', 0, 100).set('SCL', 0, 0).set('SDA', 0, lead).set('SCL', 1, 1);
    expect(iic.requests.IICI.active).toBe(false);
    scheduler.advance(1);
    expect(iic.requests.IICI.active).toBe(true);
  });

  test('is lost to a start condition in the middle of a frame', () => {
    const { cpu, iic, wires, edge, scheduler } = started();
    iic.write('ICDR', 0xff);
    edge(1, 2);
    scheduler.advance(10);
    wires.set('SDA', 0);
    expect(cpu.flags('AL MST')).toBe('AL');
  });

  test.each(['SDA', 'SCL'] as const)('is lost to %s low before a repeated start, and no address follows', (line) => {
    const { bench, cpu, iic, wires, edge, scheduler } = started({ SAR: 0x54, ICXR: ALSL });
    bench.run(cpu.send(0x10));
    iic.write('ICCR', START);
    edge(0);
    if (line === 'SDA') wires.set('SDA', 0);
    edge(1);
    scheduler.advance(10);
    wires.set(line, 0, 200);
    expect(cpu.flags('AL MST')).toBe('AL');
    wires.frame(0x54);
    expect(cpu.flags('AAS ICDRF')).toBe('');
  });

  test('is lost to a short 9th clock, and the next frame is no address', () => {
    const { bench, cpu, wires } = started({ SAR: 0x54 });
    bench.run(cpu.send(0x10));
    wires.frame(0x54);
    expect(cpu.flags('AL AAS')).toBe('AL');
  });

  test('a loser that is then read sends nothing from its own ICDRT, and a late write is no hazard', () => {
    const { bench, cpu, iic, wires, edge, scheduler } = started({ SAR: 0x54 });
    for (const byte of [0xff, 0x00]) iic.write('ICDR', byte);
    wires.set('SDA', 0, 0);
    edge(1);
    scheduler.advance(10);
    iic.write('ICDR', 0x00);
    wires.bits('10101011').set('SCL', 0).set('SCL', 1);
    expect([bench.traffic(), bench.SCL.output, cpu.hazards]).toEqual(['S 55+', 0, []]);
  });

  test('does not exist in the serial format', () => {
    const { cpu, iic, wires, edge, scheduler } = started({ SAR: 0x01 });
    iic.write('ICDR', 0xff);
    edge(1, 2);
    scheduler.advance(10);
    wires.set('SDA', 0);
    expect(cpu.flags('AL MST TRS')).toBe('MST TRS');
  });
});
