import { InputError, Scheduler } from '@h8s/bus';
import { SerialPort } from '@h8s/sci';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BootLoader, type BootLoaderOptions, Flash } from '.';

const ID = [0x40, 0xfe, ...Buffer.from('df2111')];
const program = (length: number, id = ID) => Array.from({ length }, (_, i) => id[i] ?? (i * 29) & 0xff);
const framed = (bytes: number[]) => [bytes.length >> 8, bytes.length & 0xff, ...bytes];
const newLog = () => ({
  heard: [] as number[],
  ram: [] as number[],
  launches: [] as number[][],
  codes: [] as string[],
});

interface Setting extends Pick<BootLoaderOptions, 'idCode' | 'capacity'> {
  hz?: number;
  bitRate?: number | 'follow';
}

function setUp({ hz = 10e6, bitRate = 9600, ...options }: Setting = {}, log = newLog()) {
  const scheduler = new Scheduler({ hz });
  const flash = new Flash({ clock: scheduler.clock });
  const boot = new BootLoader({
    clock: scheduler.clock,
    flash,
    writeRam: (offset, byte) => (log.ram[offset] = byte),
    launch: (entry, brr) => log.launches.push([entry, brr, scheduler.now]),
    onHazard: ({ code }) => log.codes.push(code),
    ...options,
  });
  const host = new SerialPort(bitRate === 'follow' ? { scheduler, follow: boot } : { scheduler, format: { bitRate } });
  host.pins.TxD.connect(boot.pins.RxD);
  host.pins.RxD.connect(boot.pins.TxD);
  host.onData((byte, errors) => log.heard.push(errors.framing ? -1 : byte));
  boot.start();
  /** Sends bytes back to back, and gives all that comes in answer. */
  const say = (bytes: number[]) => (host.send(bytes), scheduler.runUntil(Infinity), log.heard.splice(0));
  return { scheduler, flash, boot, host, say, ...log };
}

test.each([
  [4e6, 4800, 25],
  [4e6, 9600, 12],
  [8e6, 19200, 12],
  [9_830_400, 19200, 15],
  [10e6, 4800, 64],
  [10e6, 9600, 32],
  [10e6, 19200, 15],
])('table 18.6: at %d Hz a host at %d bit/s boots step by step, and BRR is %d', (hz, bitRate, brr) => {
  const { boot, flash, say, ram, launches, codes } = setUp({ hz, bitRate });
  flash.load(0x9000, [0]);
  const bytes = program(20);
  expect([say([0]), say([0, 0, 0x12]), say([0x55])]).toEqual([[0], [], [0xaa]]);
  expect(framed(bytes).flatMap((byte) => say([byte]))).toEqual([...framed(bytes), 0xaa]);
  expect([ram, launches.map((launch) => launch.slice(0, 2)), codes]).toEqual([bytes, [[8, brr]], []]);
  expect([flash.bytes[0x9000], flash.wear]).toEqual([0xff, Array(8).fill(1)]);
  expect([boot.phase, boot.pins.TxD.output, say([0])]).toEqual(['off', null, []]);
});

test.each([9600, 19200, 'follow'] as const)('a host (%s) may send everything without waiting', (bitRate) => {
  const { say, ram, codes } = setUp({ bitRate });
  const bytes = program(2048);
  expect(say([...Array(30).fill(0), 0x55, ...framed(bytes)])).toEqual([0, 0xaa, ...framed(bytes), 0xaa]);
  expect([ram, codes]).toEqual([bytes, []]);
});

test("it may start at any point of a stream of H'00", () => {
  for (let µs = 0; µs < 1100; µs += 50) {
    const { scheduler, boot, host, say } = setUp();
    boot.reset();
    host.send([0, 0, 0, 0]);
    scheduler.runFor(µs * 1000);
    boot.start();
    expect([say([0x55]), boot.format.bitRate]).toEqual([[0, 0xaa], 10e6 / 32 / 33]);
  }
});

test('a blank flash is not erased, and any other takes 100 ms a block', () => {
  const [blank, used] = [0xff, 0xfe].map((cell) => {
    const { flash, say, launches } = setUp();
    flash.load(0xffff, [cell]);
    say([0, 0x55, ...framed(ID)]);
    return [launches[0][2], flash.wear[0]];
  });
  expect([used[0] - blank[0], blank[1], used[1]]).toEqual([800e6, 0, 1]);
});

test.each<[string, Setting, number[], number, string[]]>([
  ['a wrong ID code fails', {}, ID.with(5, 0), 0xff, ['boot-id-code']],
  ['a difference in its last two bytes passes', {}, ID.with(6, 0x34), 0xaa, ['boot-id-code']],
  ['another chip has another', { idCode: ID.with(3, 1) }, ID.with(3, 1), 0xaa, []],
])('%s, with the flash erased by then', (_, setting, id, answer, hazards) => {
  const { flash, say, launches, codes } = setUp(setting);
  flash.load(0, [0]);
  expect([say([0, 0x55, ...framed(id)]).at(-1), flash.bytes[0], codes]).toEqual([answer, 0xff, hazards]);
  expect(launches.length).toBe(answer === 0xaa ? 1 : 0);
});

test.each([
  [0, undefined],
  [7, undefined],
  [2049, undefined],
  [17, 16],
])("a length of %d gets H'FF, and nothing more happens", (length, capacity) => {
  const { boot, flash, say, ram, codes } = setUp({ capacity });
  flash.load(0, [0]);
  expect(say([0, 0x55, ...framed(program(length))])).toEqual([0, 0xaa, length >> 8, length & 0xff, 0xff]);
  expect([boot.phase, ram, flash.bytes[0], codes]).toEqual(['failed', [], 0, ['boot-length']]);
});

test('a rate outside table 18.6 and a bad frame are hazards, and a break is no rate', () => {
  const { host, say, codes } = setUp({ hz: 4_915_200, bitRate: 19200 });
  host.sendBreak('1s');
  expect([say([0, 0x55, 0, 8]), codes]).toEqual([[0, 0xaa, 0, 8], ['boot-bit-rate']]);
  host.send([1], { badStop: true });
  expect([say([]), codes]).toEqual([[1], ['boot-bit-rate', 'boot-framing']]);
});

test('a reset stops it half-way through the erasing', () => {
  const { scheduler, boot, flash, host, launches } = setUp();
  flash.load(0, new Uint8Array(0x10000));
  host.send([0, 0x55, ...framed(ID)]);
  scheduler.runFor('300ms');
  boot.reset();
  scheduler.runUntil(Infinity);
  expect([flash.bytes.indexOf(0), launches, boot.readyToReceive]).toEqual([0x800, [], false]);
});

test('bad options are refused', () => {
  for (const setting of [{ idCode: [1] }, { idCode: ID.with(0, 256) }, { capacity: 7 }, { capacity: NaN }]) {
    expect(() => setUp(setting)).toThrow(InputError);
  }
});

test('a boot that is saved and restored at random moments goes the same way', () => {
  const run = (cuts: number[], bitRate: Setting['bitRate']) => {
    const log = newLog();
    let world = setUp({ bitRate }, log);
    world.flash.load(0, [0]);
    world.host.send([0, 0, 0x55, ...framed(program(24))]);
    for (const cut of cuts) {
      world.scheduler.runFor(cut);
      const { scheduler, flash, boot, host } = world;
      world = setUp({ bitRate }, log);
      world.scheduler.restore(scheduler.now);
      world.flash.restore(flash.save());
      world.boot.restore(boot.save());
      world.host.restore(host.save());
      for (const component of [world.flash, world.boot, world.host]) component.resume();
    }
    world.scheduler.runUntil(Infinity);
    return log;
  };
  const cuts = fc.array(fc.integer({ min: 1e5, max: 6e6 }), { minLength: 20, maxLength: 20 });
  fc.assert(
    fc.property(cuts, fc.constantFrom(9600, 'follow' as const), (cuts, bitRate) => {
      const log = run([...cuts, 300e6], bitRate);
      expect([log.launches.length, log]).toEqual([1, run([], bitRate)]);
    }),
    { seed: 2111, numRuns: 15 },
  );
});
