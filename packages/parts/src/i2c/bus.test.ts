import { InputError, TimeoutError } from '@h8s/bus';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Eeprom24, I2cController, type I2cResult, type I2cTargetOptions, Lm75, SmartBattery } from '.';
import { carry, record } from '../../test/timeline';
import { newBus } from './test/bus';
import { Recorder } from './test/recorder';

function setUp(options: Partial<I2cTargetOptions> = {}, rate?: string) {
  const bus = newBus(rate);
  return { ...bus, target: bus.attach(new Recorder({ scheduler: bus.scheduler, address: "H'20", ...options })) };
}

test('a target hears each message and how it ended, and an idle bus schedules nothing', () => {
  const { scheduler, host, target } = setUp({ timeout: '30ms' });
  expect(host.writeRead(0x20, [1, '0x02'], 3)).toEqual([0xa0, 0xa1, 0xa2]);
  expect([host.probe(0x20), host.probe(0x21), host.read(0x20, 1)]).toEqual([true, false, [0xa0]]);
  expect([target.log, scheduler.nextEvent]).toEqual(['W 1 2 restart R stop W stop R stop', Infinity]);
});

test.each([
  ['100kHz', 10_000, 4700, 4000],
  ['400kHz', 2500, 1300, 600],
  ['1MHz', 1000, 500, 260],
])('at %s the clock keeps to the I2C specification', (rate, period, low, high) => {
  const { scheduler, host } = setUp({}, rate);
  const edges = record(scheduler, host.pins.SCL);
  expect(host.writeRead(0x20, [0x5a], 1)).toEqual([0xa0]);
  expect(edges[3][0] - edges[1][0]).toBe(period);
  edges.slice(1).forEach(([time, level], n) => expect(time - edges[n][0]).toBeGreaterThanOrEqual(level ? low : high));
});

test('a target stretches the clock after each byte, or when its own code asks', () => {
  const { scheduler, host } = setUp({ stretch: '50us' });
  const edges = record(scheduler, host.pins.SCL);
  host.write(0x20, [1, 0x55, 2]);
  const lows = edges.slice(1).flatMap(([time, level], n) => (level ? [time - edges[n][0]] : []));
  expect(lows.filter((time) => time > 6000)).toEqual([50e3, 50e3, 2e6, 50e3]);
});

describe('faults', () => {
  test('NACKs come as often as asked, and a refused byte is not delivered', () => {
    const { host, target } = setUp();
    target.nackAddress(2);
    expect([host.probe(0x21), host.probe(0x20), host.probe(0x20), host.probe(0x20)]).toEqual([
      false,
      false,
      false,
      true,
    ]);
    target.nackData(1, 2);
    expect(host.transfer({ address: 0x20, write: [1, 2, 3, 4] })).toMatchObject({ status: 'data-nack', written: 2 });
    host.write(0x20, [5]);
    expect(target.log).toBe('W stop W 1 2 stop W 5 stop');
  });

  test('a failed transfer says why', () => {
    const { host, target } = setUp();
    expect(() => host.read(0x21, 1)).toThrow("the I2C transfer to H'21 failed: nothing acknowledged the address");
    expect(() => host.write(0x20, [1, 0xee])).toThrow('data byte 2 was not acknowledged');
    expect(() => host.write(0x20, [0x55], { within: '1ms' })).toThrow(
      /^waited 1 ms for the I2C transfer to H'20: another device has held SCL low for .* µs, with 1 bytes written/,
    );
    target.holdScl('1s');
    expect(() => host.probe(0x20, { within: '5ms' })).toThrow('it could not start, as SCL has been low for');
    target.holdScl(0);
    target.holdSda('1s');
    expect(() => host.probe(0x20, { within: '5ms' })).toThrow(TimeoutError);
    expect(host.pending).toBe(0);
  });

  test.each(['holdScl', 'holdSda'] as const)('a transfer waits for the end of %s', (fault) => {
    const { scheduler, host, target } = setUp();
    target[fault]('10ms');
    expect(host.read(0x20, 1)).toEqual([0xa0]);
    expect(scheduler.now).toBeGreaterThan(10e6);
    expect(scheduler.now).toBeLessThan(10.3e6);
  });

  test('a target left holding SDA is clocked free by the next transfer', () => {
    const { host } = setUp();
    expect(() => host.read(0x20, 2, { within: '138us' })).toThrow('the bus was still running');
    expect(host.pins.SDA.level).toBe(0);
    expect(host.read(0x20, 2)).toEqual([0xa0, 0xa1]);
  });

  test.each([
    ['24ms', 'W 1 stop', 'done'],
    ['26ms', 'W abort', 'data-nack'],
  ])('with a time-out of 25 ms, SCL low for %s gives "%s"', (time, log, status) => {
    const { scheduler, host, target } = setUp({ timeout: '25ms' });
    const results: I2cResult[] = [];
    host.onResult((result) => results.push(result));
    host.submit({ address: 0x20, write: [1] });
    scheduler.runFor('122us');
    target.holdScl(time);
    scheduler.runFor('50ms');
    expect([target.log, results[0].status]).toEqual([log, status]);
  });

  test('an unplugged target answers nothing and holds nothing', () => {
    const { host, target } = setUp();
    target.holdSda('5ms');
    target.setPresent(false);
    expect([host.pins.SDA.level, host.probe(0x20)]).toEqual([1, false]);
    target.holdSda(0);
    target.setPresent(true);
    expect(host.probe(0x20)).toBe(true);
  });
});

describe('several controllers', () => {
  test('every message arrives once and whole, whatever the rates and moments', () => {
    const bytes = fc.array(fc.nat(0x50), { minLength: 1, maxLength: 3 });
    const sender = fc.record({
      rate: fc.constantFrom(50e3, 100e3, 400e3),
      bytes,
      late: fc.constantFrom(0, 0, 0, 7000),
    });
    let losses = 0;
    const property = fc.property(fc.array(sender, { minLength: 2, maxLength: 3 }), (senders) => {
      const { scheduler, attach, target } = setUp();
      const hosts = senders.map(({ rate }) => attach(new I2cController({ scheduler, rate })));
      scheduler.runFor('1ms');
      const messages = senders.map(({ bytes, late }, n) => {
        const write = [0x11 * (n + 1), ...bytes];
        if (late) scheduler.runFor(late);
        hosts[n].onResult((result) => (losses += result.losses));
        hosts[n].submit({ address: 0x20, write });
        return `W ${write.map((byte) => byte.toString(16)).join(' ')} stop`;
      });
      scheduler.runFor('20ms');
      expect(target.log.match(/W.*?stop/g)!.sort()).toEqual(messages.sort());
    });
    fc.assert(property, { seed: 5, numRuns: 100 });
    expect(losses).toBeGreaterThan(50);
  });

  test('with no retries the loser gives up', () => {
    const { scheduler, host, attach } = setUp();
    const loser = attach(new I2cController({ scheduler, retries: 0 }));
    host.submit({ address: 0x20 });
    expect(() => loser.write(0x21, [])).toThrow('arbitration was lost once');
  });
});

test('transfers run in order, and one can be cancelled in the queue', () => {
  const { scheduler, host, target } = setUp();
  const results: string[] = [];
  host.onResult(({ id, status }) => results.push(`${id} ${status}`));
  const ids = [1, 2, 3].map((byte) => host.submit({ address: 0x20, write: [byte] }));
  host.cancel(ids[1]);
  scheduler.runFor('1ms');
  expect([results, target.log]).toEqual([['2 cancelled', '1 done', '3 done'], 'W 1 stop W 3 stop']);
});

test('a whole bus saved at any moment has the same future', () => {
  function build() {
    const { scheduler, host, attach } = newBus('400kHz');
    const battery = new SmartBattery({ scheduler, broadcasts: true, broadcastInterval: '1ms', current: '-3A' });
    const others = [new Eeprom24({ scheduler, writeTime: '50us', stretch: '4us' }), new Lm75({ scheduler }), battery];
    const parts = [host, ...others.map(attach), attach(new Recorder({ scheduler, address: 0x09 }))];
    const seen: unknown[][] = [record(scheduler, host.pins.SCL), record(scheduler, host.pins.SDA), []];
    host.onResult((result) => seen[2].push(result));
    return { scheduler, host, parts, seen };
  }
  const property = fc.property(fc.noBias(fc.nat(1.8e6)), (cut) => {
    const [first, second] = [build(), build()];
    for (let n = 0; n < 3; n++) {
      first.host.submit({ address: 0x50, write: [n, 0x12, 0x34] });
      first.host.submit({ address: 0x48, write: [3], read: 2 });
      first.host.submit({ address: 0x0b, write: [0x21], read: 2, counted: true });
      first.host.submit({ address: 0x50, write: [0], read: 4 });
    }
    first.scheduler.runFor(cut);
    for (const list of first.seen) list.length = 0;
    carry(first, second);
    for (const { scheduler } of [first, second]) scheduler.runUntil(4e6);
    expect(first.seen[2].at(-1)).toMatchObject({ id: 12, data: [0x12, 0x12, 0x12, 0x34] });
    expect(second.seen).toEqual(first.seen);
    expect(second.parts.map((part) => part.save())).toEqual(first.parts.map((part) => part.save()));
  });
  fc.assert(property, { seed: 6, numRuns: 40 });
});

test.each<[unknown, string]>([
  [{ address: 0xa0 }, 'address: expected 7 bits, without R/W: write 0x50 for 0xa0'],
  [{ address: 1, write: [256] }, 'write[0]: expected 0 to 255, not 256'],
  [{ address: 1, write: 'text' }, 'write: expected a list of bytes'],
  [{ address: 1, read: 1e9 }, 'read: expected 1 to 131072'],
  [[], 'the number of messages: expected 1 to 64, not 0'],
  [null, 'an I2C message looks like'],
])('the transfer %j is refused', (transfer, message) => {
  const { host } = setUp();
  expect(() => host.submit(transfer as any)).toThrow(InputError);
  expect(() => host.submit(transfer as any)).toThrow(message);
  expect(host.pending).toBe(0);
});
