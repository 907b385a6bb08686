import { type Pin, Scheduler } from '@h8s/bus';
import { I2cController } from '..';

/** A controller, and a way to put more on its wires. */
export function newBus(rate = '100kHz') {
  const scheduler = new Scheduler();
  const host = new I2cController({ scheduler, rate });
  function attach<Part extends { pins: { SCL: Pin; SDA: Pin } }>(part: Part): Part {
    part.pins.SCL.connect(host.pins.SCL);
    part.pins.SDA.connect(host.pins.SDA);
    return part;
  }
  return { scheduler, host, attach };
}
