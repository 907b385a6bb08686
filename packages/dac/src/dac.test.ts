import { Scheduler } from '@h8s/bus';
import { expect, test } from 'vitest';
import { Dac } from './dac';

function setUp() {
  const scheduler = new Scheduler({ hz: 10_000_000 });
  const dac = new Dac({ clock: scheduler.clock });
  dac.pins.AVref.driveVolts(3.2);
  return { scheduler, dac };
}

test('an enabled channel carries AVref * DADR / 256 after 10 µs', () => {
  const { scheduler, dac } = setUp();
  dac.write('DADR1', 0xc0);
  dac.write('DACR', { DAOE1: 1 });
  scheduler.advance(99);
  expect(dac.pins.DA1.floating).toBe(true);
  scheduler.advance(1);
  expect(dac.pins.DA1.volts).toBeCloseTo(2.4);
  expect(dac.pins.DA0.floating).toBe(true);
});

test('DAE alone shows on no pin, and the reserved bits read 1', () => {
  const { scheduler, dac } = setUp();
  dac.write('DACR', 0x20);
  scheduler.advance(1000);
  expect([dac.read('DACR'), dac.pins.DA0.floating, dac.pins.DA1.floating]).toEqual([0x3f, true, true]);
});

test('an output lasts through standby and is released by a reset', () => {
  const { scheduler, dac } = setUp();
  dac.write('DADR0', 0x80);
  dac.write('DACR', { DAOE0: 1 });
  scheduler.advance(100);
  dac.reset('standby');
  expect(dac.pins.DA0.volts).toBeCloseTo(1.6);
  dac.reset();
  expect([dac.pins.DA0.floating, dac.read('DADR0')]).toEqual([true, 0]);
});

test('a conversion that is saved half-way ends at the same state', () => {
  const { scheduler, dac } = setUp();
  dac.write('DADR0', 0x40);
  dac.write('DACR', { DAOE0: 1 });
  scheduler.advance(60);
  const copy = setUp();
  copy.scheduler.restore(scheduler.now);
  copy.dac.restore(dac.save());
  copy.dac.resume();
  copy.scheduler.advance(39);
  expect(copy.dac.pins.DA0.floating).toBe(true);
  copy.scheduler.advance(1);
  expect(copy.dac.pins.DA0.volts).toBeCloseTo(0.8);
});
