import { type Level, Pin, Scheduler } from '@h8s/bus';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Kbc } from './kbc';

const ones = (byte: number) => [...byte.toString(2)].filter((digit) => digit === '1').length;
const frameOf = (byte: number) =>
  [0, ...[0, 1, 2, 3, 4, 5, 6, 7].map((n) => (byte >> n) & 1), 1 - (ones(byte) % 2), 1] as Level[];

function setUp() {
  const scheduler = new Scheduler();
  const hazards: string[] = [];
  const kbc = new Kbc({ clock: scheduler.clock, onHazard: ({ code }) => hazards.push(code) });
  const [clock, data] = [new Pin(), new Pin()];
  clock.connect(kbc.pins.KCLK);
  data.connect(kbc.pins.KD);
  const set = (pin: Pin, level: Level) => {
    pin.drive(level ? null : 0);
    scheduler.runFor('20us');
  };
  const send = (bits: Level[]) => {
    for (const bit of bits) {
      set(data, bit);
      set(clock, 0);
      set(clock, 1);
      set(data, 1);
    }
  };
  const listen = () => {
    kbc.write('KBCRH', { KBIOE: 1, KBIE: 1 });
    kbc.write('KBCRL', { KBE: 1 });
  };
  return { scheduler, kbc, hazards, clock, data, set, send, listen };
}

describe('receiving (figure 14.3)', () => {
  test('every byte arrives, and the clock is held until KBF is cleared', () => {
    const { kbc, clock, send, hazards } = setUp();
    expect([kbc.read('KBCRH'), kbc.read('KBCRL')]).toEqual([0x70, 0x70]);
    kbc.write('KBCRH', { KBIOE: 1, KBIE: 1 });
    expect(kbc.read('KBCRH') & 0x60).toBe(0x60);
    kbc.write('KBCRL', { KBE: 1 });
    for (let byte = 0; byte < 256; byte++) {
      send(frameOf(byte));
      expect([kbc.read('KBCRH'), kbc.read('KBBR'), kbc.read('KBCRL')]).toEqual([0xbd, byte, 0xf0]);
      expect([clock.level, kbc.requests.KBI.active]).toEqual([0, true]);
      kbc.write('KBCRH', { KBF: 0 });
      expect([clock.level, kbc.requests.KBI.active]).toEqual([1, false]);
    }
    expect(hazards).toEqual([]);
  });

  test('RXCR counts the falls, and bits go straight into KBBR', () => {
    const { kbc, send, listen } = setUp();
    listen();
    const seen = frameOf(0xff).map((bit) => (send([bit]), [kbc.peek('KBCRL') & 15, kbc.peek('KBBR')]));
    expect(seen.map(([count]) => count)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0]);
    expect(seen.map(([, byte]) => byte)).toEqual([0, 1, 3, 7, 15, 31, 63, 127, 255, 255, 255]);
  });

  test('bad parity sets PER until it is cleared, and a bad stop bit shows in KBS; both still inhibit', () => {
    const { kbc, clock, send, listen } = setUp();
    listen();
    send(frameOf(0x1c).with(9, 1));
    expect([kbc.read('KBCRH') & 7, clock.level]).toEqual([7, 0]);
    kbc.write('KBCRH', { KBF: 0 });
    send(frameOf(0x1c).with(10, 0));
    expect([kbc.read('KBCRH') & 7, clock.level]).toEqual([6, 0]);
    kbc.write('KBCRH', { KBF: 0, PER: 0 });
    expect(kbc.read('KBCRH') & 7).toBe(0);
  });

  test('KBF must be read before it can be cleared, and the request follows KBIE', () => {
    const { kbc, send, listen } = setUp();
    listen();
    send(frameOf(1));
    kbc.write('KBCRH', 0x90);
    expect([kbc.peek('KBCRH') & 4, kbc.requests.KBI.active]).toEqual([4, false]);
    kbc.write('KBCRH', { KBIE: 1 });
    expect(kbc.requests.KBI.active).toBe(true);
  });

  test.each([
    ['KBCRL', { KBE: 0 }, 0],
    ['KBCRH', { KBFSEL: 0 }, 1],
    ['KBCRH', { KBIOE: 0 }, 1],
  ] as const)('after %s %j the inhibited clock is %i', (name, fields, level) => {
    const { kbc, clock, send, listen } = setUp();
    listen();
    send(frameOf(1));
    kbc.write(name, fields as never);
    expect(clock.level).toBe(level);
  });

  test('an abort holds the clock, and KBE = 0 resets the count (figure 14.7)', () => {
    const { kbc, clock, send, listen, scheduler } = setUp();
    listen();
    send(frameOf(0x55).slice(0, 4));
    scheduler.runFor('1s');
    expect(kbc.read('KBCRL') & 15).toBe(4);
    kbc.write('KBCRL', { KCLKO: 0 });
    expect([clock.level, kbc.read('KBCRL') & 15]).toEqual([0, 5]);
    kbc.write('KBCRL', { KBE: 0 });
    kbc.write('KBCRL', { KBE: 1, KCLKO: 1 });
    send(frameOf(0x55));
    expect([kbc.read('KBCRH') & 7, kbc.read('KBBR')]).toEqual([5, 0x55]);
  });
});

test('firmware transmits bit by bit, and enabling reception with the clock low counts no fall (figure 14.5)', () => {
  const { kbc, clock, data, set, send, hazards } = setUp();
  kbc.write('KBCRH', { KBIOE: 1 });
  kbc.write('KBCRL', { KCLKO: 0 });
  kbc.write('KBCRL', { KBE: 0 });
  kbc.write('KBCRL', { KDO: 0 });
  expect(kbc.read('KBCRH') & 0x60).toBe(0);
  kbc.write('KBCRL', { KCLKO: 1 });
  const taken = [data.level];
  for (const bit of frameOf(0xed).slice(1)) {
    set(clock, 0);
    expect(kbc.read('KBCRH') & 0x40).toBe(0);
    kbc.write('KBCRL', { KDO: bit });
    set(clock, 1);
    taken.push(data.level);
  }
  expect(taken).toEqual(frameOf(0xed));
  set(data, 0);
  set(clock, 0);
  expect(kbc.read('KBCRH') & 0x60).toBe(0);
  kbc.write('KBCRL', { KBE: 1 });
  set(clock, 1);
  send(frameOf(0xfa));
  expect([kbc.read('KBCRH') & 7, kbc.read('KBBR'), hazards]).toEqual([5, 0xfa, []]);
});

describe('the clock-fall interrupt (14.4.8)', () => {
  test("every fall sets KBF, the chip's own too, with no inhibit", () => {
    const { kbc, clock, send, scheduler, hazards } = setUp();
    kbc.write('KBCRH', { KBIOE: 1, KBFSEL: 0, KBIE: 1 });
    for (let fall = 0; fall < 12; fall++) {
      send([1]);
      expect([kbc.requests.KBI.active, clock.level, kbc.read('KBCRL') & 15]).toEqual([true, 1, 0]);
      kbc.write('KBCRH', { KBF: 0 });
    }
    scheduler.advance(1);
    kbc.write('KBCRL', { KCLKO: 0 });
    expect([kbc.requests.KBI.active, hazards]).toEqual([true, []]);
  });

  test('with KBE = 1 it still shifts', () => {
    const { kbc, clock, send, listen } = setUp();
    listen();
    kbc.write('KBCRH', { KBFSEL: 0 });
    send(frameOf(0xa5));
    expect([kbc.read('KBBR'), clock.level]).toEqual([0xa5, 1]);
  });

  test.each([
    [0, 4, ['kbc-enabled-with-clock-low']],
    [1, 0, []],
  ])('setting KBIOE with the clock low and KBFSEL = %i (14.5.1)', (KBFSEL, KBF, codes) => {
    for (const connectLate of [false, true]) {
      const { kbc, clock, set, hazards } = setUp();
      if (connectLate) clock.disconnect(kbc.pins.KCLK);
      set(clock, 0);
      kbc.write('KBCRH', { KBFSEL, KBIOE: 1 });
      clock.connect(kbc.pins.KCLK);
      expect([kbc.read('KBCRH') & 4, hazards]).toEqual([KBF, codes]);
    }
  });
});

test('while KBIOE is 0 the pins are released and unwatched, and read as 1', () => {
  const { kbc, clock, data, set } = setUp();
  kbc.write('KBCRL', 0);
  expect([clock.level, data.level, clock.watched]).toEqual([1, 1, false]);
  set(clock, 0);
  set(data, 0);
  expect(kbc.read('KBCRH')).toBe(0x70);
});

test.each(['reset', 'standby', 'module-stop', 'KBIOE'] as const)('%s clears KBBR and the flags', (cause) => {
  const { kbc, clock, send, listen } = setUp();
  listen();
  send(frameOf(0x1c).with(9, 1));
  if (cause === 'KBIOE') kbc.write('KBCRH', { KBIOE: 0, KBIE: 0 });
  else kbc.reset(cause);
  expect([kbc.peek('KBBR'), kbc.peek('KBCRH'), clock.level, kbc.requests.KBI.active]).toEqual([0, 0x70, 1, false]);
});

test('a stopped clock ignores falls', () => {
  const { kbc, scheduler, send, listen } = setUp();
  listen();
  scheduler.clock.setRate(0);
  send([0, 1]);
  expect(kbc.peek('KBCRL') & 15).toBe(0);
});

test('reading KBBR before KBF is a hazard, and polling can be skipped unless KD is lazy', () => {
  const { kbc, listen, hazards } = setUp();
  listen();
  kbc.read('KBBR');
  expect([hazards, kbc.port('KBCRH').steadyUntil()]).toEqual([['kbc-read-before-full'], Infinity]);
  new Pin({ sync: () => undefined }).connect(kbc.pins.KD);
  expect(kbc.port('KBCRH').steadyUntil()).toBe(0);
});

test('a frame that is saved at any bit ends the same in a new channel', () => {
  fc.assert(
    fc.property(fc.nat(255), fc.nat(11), (byte, cut) => {
      const [first, second] = [setUp(), setUp()];
      first.listen();
      first.send(frameOf(byte).slice(0, cut));
      second.scheduler.restore(first.scheduler.now);
      second.kbc.restore(structuredClone(first.kbc.save()));
      second.kbc.resume();
      second.send(frameOf(byte).slice(cut));
      expect([second.kbc.read('KBCRH'), second.kbc.read('KBBR'), second.clock.level]).toEqual([0xbd, byte, 0]);
    }),
    { seed: 14 },
  );
});
