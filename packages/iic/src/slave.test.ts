import { Pin } from '@h8s/bus';
import { I2cController } from '@h8s/parts';
import { describe, expect, test } from 'vitest';
import { Bench, type Cpu, type Firmware } from '../test/bench';

const HNDS = 0x40;

function setUp(registers: Parameters<Cpu['initialise']>[0] = {}, rate = '100kHz') {
  const bench = new Bench();
  const { scheduler } = bench;
  const host = bench.attach(new I2cController({ scheduler, rate }));
  const cpu = bench.cpu.initialise({ SAR: 0x54, ...registers });
  return { bench, scheduler, host, cpu, iic: cpu.iic };
}

describe('slave receive', () => {
  test('with HNDS, SCL is held after every frame until ICDR is read (figure 13.18)', () => {
    const { bench, cpu, host } = setUp({ ICXR: HNDS });
    host.submit({ address: 0x2a, write: [0x12, 0x34] });
    function* firmware(): Firmware {
      yield* cpu.until('BBSY');
      expect(cpu.flags()).toBe('ICDRE');
      yield* cpu.until('IRIC');
      yield 3000;
      expect([cpu.flags(), bench.traffic(), bench.SCL.output]).toEqual(['IRIC ICDRE ICDRF AAS', 'S 54+', 0]);
      yield* cpu.clear();
      expect([yield* cpu.take(), cpu.flags()]).toEqual([0x54, 'ICDRE']);
      yield* cpu.until('IRIC');
      yield* cpu.clear();
      yield* cpu.set({ ACKB: 1 });
      expect(yield* cpu.take()).toBe(0x12);
      yield* cpu.until('IRIC');
      yield* cpu.clear();
      expect(yield* cpu.take()).toBe(0x34);
      yield* cpu.until('IRIC');
      expect([cpu.flags(), cpu.get('BBSY'), cpu.get('BC')]).toEqual(['IRIC STOP', 0, 0]);
      yield* cpu.clear();
      expect(cpu.flags()).toBe('');
    }
    bench.run(firmware());
    expect([bench.traffic(), cpu.hazards]).toEqual(['S 54+ 12+ 34- P', []]);
  });

  test('without HNDS, SCL is held only once both buffers are full (figure 13.21)', () => {
    const { bench, cpu, host, scheduler } = setUp();
    host.submit({ address: 0x2a, write: [1, 2, 3] });
    scheduler.runFor('2ms');
    expect(bench.traffic()).toBe('S 54+ 01+');
    expect(bench.run(cpu.serve())).toEqual([[0x54, 1, 2, 3]]);
  });

  test.each([
    [0x54, 0x60, 0x2a, 'IRIC ICDRF AAS'],
    [0x54, 0x60, 0x30, 'IRIC IRTR ICDRF AASX'],
    [0x54, 0x60, 0x00, 'IRIC ICDRF AAS ADZ'],
    [0x54, 0x60, 0x2b, ''],
    [0x54, 0x61, 0x30, ''],
    [0x54, 0x61, 0x00, 'IRIC ICDRF AAS ADZ'],
    [0x55, 0x60, 0x2a, ''],
    [0x55, 0x60, 0x30, 'IRIC IRTR ICDRF AASX'],
    [0x55, 0x60, 0x00, 'ADZ'],
    [0x54, 0x54, 0x2a, 'IRIC ICDRF AAS'],
  ])('SAR = %i and SARX = %i answer address %i with "%s"', (SAR, SARX, address, flags) => {
    const { cpu, host } = setUp({ SAR, SARX, ICXR: 0x80 });
    expect(host.probe(address)).toBe(flags.includes('IRIC'));
    expect(cpu.flags('IRIC IRTR ICDRF AAS AASX ADZ')).toBe(flags);
  });

  test.each([0x00, 0x30])('master mode clears the flags of address %i', (address) => {
    const { cpu, host, iic } = setUp({ SARX: 0x60 });
    expect(host.probe(address)).toBe(true);
    iic.write('ICCR', { MST: 1 });
    expect(cpu.flags('AAS AASX ADZ')).toBe('');
  });

  test('a start condition clears AASX', () => {
    const { cpu, host } = setUp({ SARX: 0x60 });
    host.transfer([{ address: 0x30 }, { address: 0x31 }]);
    expect(cpu.flags('ICDRF AASX')).toBe('ICDRF');
  });

  test.each([
    [0x00, 'IRIC STOP'],
    [0x80, 'STOP'],
  ])('with ICXR = %i, the stop of a transfer to another device gives %s', (ICXR, flags) => {
    const { cpu, host } = setUp({ ICXR });
    host.probe(0x11);
    expect(cpu.flags()).toBe(flags);
  });

  test('a stop in the middle of a frame sets ESTP', () => {
    const { bench, cpu, host, scheduler } = setUp();
    const id = host.submit({ address: 0x2a, write: [0] });
    while (bench.times('SCL', 1).length < 12) scheduler.advance(20);
    scheduler.advance(10);
    host.cancel(id);
    scheduler.advance(10);
    expect(cpu.flags('STOP ESTP BBSY')).toBe('ESTP');
  });
});

describe('slave transmit', () => {
  test('the flags follow figure 13.24 step for step', () => {
    const { bench, cpu, host } = setUp();
    host.submit({ address: 0x2a, read: 2 });
    function* firmware(): Firmware {
      yield* cpu.until('IRIC');
      yield 2000;
      expect([cpu.flags(), cpu.get('TRS'), bench.SCL.output]).toEqual(['IRIC ICDRE ICDRF AAS', 1, 0]);
      yield* cpu.clear();
      yield* cpu.put(0x3c);
      expect(cpu.flags('IRIC ICDRE AAS')).toBe('IRIC ICDRE');
      yield* cpu.clear();
      yield* cpu.put(0x81);
      expect(cpu.flags('IRIC ICDRE')).toBe('');
      yield* cpu.until('IRIC');
      expect(cpu.flags('ICDRE ACKB')).toBe('ICDRE');
      yield* cpu.clear();
      yield* cpu.until('IRIC');
      yield* cpu.clear();
      expect(cpu.get('ACKB')).toBe(1);
      yield* cpu.set({ ACKE: 0 });
      yield* cpu.set({ TRS: 0 });
      yield 2000;
      expect(bench.SCL.output).toBe(0);
      yield* cpu.take();
      yield* cpu.until('IRIC');
      expect(cpu.flags()).toBe('IRIC STOP');
    }
    bench.run(firmware());
    expect([bench.traffic(), cpu.hazards]).toEqual(['S 55+ 3c+ 81- P', []]);
  });

  test('TRS set by hardware clears only after it has been read as 1', () => {
    const { cpu, host, iic, scheduler } = setUp();
    host.submit({ address: 0x2a, read: 1 });
    scheduler.runFor('1ms');
    iic.write('ICCR', 0x89);
    expect(cpu.get('TRS')).toBe(1);
    iic.read('ICCR');
    iic.write('ICCR', 0x89);
    expect(cpu.get('TRS')).toBe(0);
  });

  test.each(['100kHz', '400kHz', '833kHz'])('a write and a read with a repeated start at %s', (rate) => {
    const { bench, cpu, host } = setUp({ ICXR: HNDS }, rate);
    host.submit({ address: 0x2a, write: [7], read: 2 });
    expect(bench.run(cpu.serve([0x5a, 0x01], 40))).toEqual([[0x54, 7, 0x55]]);
    expect([bench.traffic(), cpu.hazards]).toEqual(['S 54+ 07+ S 55+ 5a+ 01- P', []]);
  });

  test('TRS cleared during an address frame is too late for it', () => {
    const { cpu, host, iic, scheduler, bench } = setUp({ ICCR: 0x99 });
    host.submit({ address: 0x2a });
    scheduler.runFor('40us');
    iic.write('ICCR', { TRS: 0 });
    scheduler.runFor('1ms');
    expect([bench.traffic(), cpu.hazards, host.probe(0x2a)]).toEqual(['S 54- P', ['iic-missed-address'], true]);
  });
});

describe('the noise canceller', () => {
  test.each([
    [1, ''],
    [2, 'IRIC STOP'],
  ])('a low pulse on SDA of %i states gives "%s"', (states, flags) => {
    const { bench, cpu, scheduler } = setUp();
    const other = new Pin();
    other.connect(bench.SDA);
    other.drive(0);
    scheduler.advance(states);
    other.release();
    scheduler.advance(10);
    expect(cpu.flags()).toBe(flags);
  });

  test('a pulse between two samples does not delay an edge', () => {
    const { bench, cpu, scheduler } = setUp();
    const other = new Pin();
    other.connect(bench.SDA);
    other.drive(0);
    scheduler.runFor(120);
    other.release();
    scheduler.runFor(50);
    other.drive(0);
    scheduler.runUntil(200);
    expect(cpu.get('BBSY')).toBe(1);
  });

  test('a spike on SCL in every bit is not counted', () => {
    const { bench, cpu, host, scheduler } = setUp();
    const other = new Pin();
    // The spikes must not reach the controller, so the slave is on a wire of its own.
    host.pins.SCL.disconnect(bench.SCL);
    other.connect(bench.SCL);
    host.pins.SCL.onChange((level) => other.drive(level));
    host.submit({ address: 0x2a });
    for (let n = 0; n < 100; n++) {
      scheduler.advance(20);
      if (!host.pins.SCL.level) other.drive(1);
      scheduler.advance(1);
      other.drive(host.pins.SCL.level);
    }
    expect(bench.times('SCL', 1).length).toBeGreaterThan(25);
    expect([cpu.flags('AAS STOP ESTP'), cpu.iic.peek('ICDR')]).toEqual(['AAS STOP', 0x54]);
  });
});
