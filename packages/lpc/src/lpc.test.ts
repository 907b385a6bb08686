import { InputError } from '@h8s/bus';
import { describe, expect, test } from 'vitest';
import { setUp } from '../test/bench';
import type { Lpc } from './lpc';
import type { RegisterName } from './registers';

/** The slots that are active under the reset value of HISEL. */
const active = (lpc: Lpc) => [...Array(16).keys()].filter((n) => ((lpc.serirq >> n) & 1) === +(n === 1 || n === 12));

function withChannel3(ladr3 = 0xa24f) {
  const bench = setUp(0);
  bench.lpc.write('LADR3H', ladr3 >> 8);
  bench.lpc.write('LADR3L', ladr3 & 0xff);
  bench.lpc.write('HICR0', 0xe0);
  return bench;
}

describe.each([
  [1, 0x60],
  [2, 0x62],
  [3, 0xa24a],
] as const)('channel %i', (n, port) => {
  test('a host write sets IBF and C/D, and reading IDR clears IBF', () => {
    const { lpc } = withChannel3();
    const request = lpc.requests[`IBFI${n}`];
    lpc.ioWrite(port + 4, 0xaa);
    expect([lpc.ioRead(port + 4), request.active]).toEqual([0x0a, false]);
    lpc.write('HICR2', 1 << n);
    expect([lpc.peek(`IDR${n}`), request.active, lpc.port(`IDR${n}`).steadyUntil()]).toEqual([0xaa, true, 0]);
    expect([lpc.read(`IDR${n}`), lpc.read(`STR${n}`), request.active]).toEqual([0xaa, 0x08, false]);
    expect(lpc.port(`IDR${n}`).steadyUntil()).toBe(Infinity);
    lpc.ioWrite(port, 1);
    lpc.ioWrite(port, 2);
    expect([lpc.read(`STR${n}`), lpc.read(`IDR${n}`)]).toEqual([0x02, 2]);
  });

  test('writing ODR sets OBF, which the host clears by reading and the CPU by read 1, write 0', () => {
    const { lpc, hazards } = withChannel3();
    lpc.write(`ODR${n}`, 0x55);
    expect([port + 4, port, port + 4, port].map((at) => lpc.ioRead(at))).toEqual([1, 0x55, 0, 0x55]);
    lpc.write(`ODR${n}`, 0x56);
    lpc.write(`STR${n}`, 0x04);
    expect(lpc.read(`STR${n}`)).toBe(0x05);
    lpc.write(`STR${n}`, 0);
    expect([lpc.ioRead(port + 4), hazards]).toEqual([0, []]);
    lpc.write(`ODR${n}`, 1);
    lpc.write(`ODR${n}`, 2);
    expect([lpc.ioRead(port), hazards]).toEqual([2, ['lpc-output-overwritten']]);
  });

  test('it answers, and reports its status, only while enabled', () => {
    const { lpc } = withChannel3();
    const changes: number[] = [];
    const stop = lpc.onStatus((channel) => changes.push(channel));
    lpc.ioWrite(port, 1);
    lpc.ioWrite(port, 1);
    lpc.write('HICR0', 0xe0 ^ (0x10 << n));
    expect([lpc.ioRead(port), lpc.ioWrite(port, 1), changes]).toEqual([undefined, false, [n, n]]);
    stop();
    lpc.write('HICR0', 0xe0);
    expect(changes).toHaveLength(2);
  });
});

const block = (first: number) => [...Array(16).keys()].map((n) => first + n);

test.each([
  [0xa24f, [0xa24a, 0xa24e, ...block(0xa250)]],
  [0x3fd1, [...block(0x3fc0), 0x3fd0, 0x3fd4]],
  [0x0ca2, [0x0ca2, 0x0ca6]],
])('LADR3 = %d decodes all sixteen address bits', (ladr3, addresses) => {
  const { lpc } = withChannel3(ladr3);
  const answered = [...Array(0x10000).keys()].filter((address) => lpc.ioRead(address) !== undefined);
  expect(answered).toEqual([0x60, 0x62, 0x64, 0x66, ...addresses]);
});

test('changing the address of a running channel 3 is a hazard, but TWRE is not', () => {
  const { lpc, hazards } = withChannel3();
  lpc.write('LADR3L', { TWRE: 0 });
  expect(hazards).toEqual([]);
  lpc.write('LADR3H', 0);
  expect(hazards).toEqual(['lpc-address-changed-while-enabled']);
});

test('addresses and data out of range are refused', () => {
  const { lpc } = setUp();
  for (const bad of [-1, 0x10000, 1.5, NaN]) expect(() => lpc.ioRead(bad)).toThrow(InputError);
  expect(() => lpc.ioWrite(0x60, 256)).toThrow("an LPC data byte is from 0 to H'FF, not 256");
});

describe('TWR', () => {
  const W = 0xa250;
  const twr = (n: number) => (n === 0 ? 'TWR0MW' : `TWR${n}`) as RegisterName;

  test('the host claims the block, fills it, and the CPU frees it by reading TWR15', () => {
    const { lpc, hazards } = withChannel3();
    lpc.write('HICR2', { IBFIE3: 1 });
    lpc.ioWrite(W, 100);
    lpc.write('TWR0SW', 7);
    expect([lpc.ioRead(0xa24e), lpc.ioRead(W), lpc.requests.IBFI3.active]).toEqual([0x20, 100, false]);
    for (let n = 1; n < 16; n++) lpc.ioWrite(W + n, 100 + n);
    expect([lpc.read('STR3'), lpc.requests.IBFI3.active]).toEqual([0xa0, true]);
    expect(block(0).map((n) => lpc.read(twr(n)))).toEqual(block(100));
    expect([lpc.read('STR3'), lpc.requests.IBFI3.active, lpc.ioRead(W), hazards]).toEqual([0, false, 0, []]);
  });

  test('the CPU claims the block, fills it, and the host frees it by reading TWR15', () => {
    const { lpc, scheduler, hazards } = withChannel3();
    lpc.write('TWR0SW', 50);
    scheduler.advance(1);
    lpc.ioWrite(W, 9);
    expect([lpc.read('STR3'), lpc.read('TWR0MW')]).toEqual([0x10, 50]);
    for (let n = 1; n < 16; n++) lpc.write(twr(n), 50 + n);
    lpc.write('SIRQCR0', { SMIE3B: 1 });
    expect([lpc.ioRead(0xa24e), active(lpc)]).toEqual([0x50, [2]]);
    expect(block(W).map((address) => lpc.ioRead(address))).toEqual(block(50));
    expect([lpc.read('STR3'), lpc.read('SIRQCR0'), active(lpc), hazards]).toEqual([0, 0, [], []]);
  });

  test('the host wins a claim in the same state, and writing its block is a hazard', () => {
    const { lpc, hazards } = withChannel3();
    lpc.write('TWR0SW', 1);
    lpc.ioWrite(W, 2);
    lpc.write('TWR1', 3);
    expect([lpc.read('STR3'), lpc.read('TWR0MW'), hazards]).toEqual([0x20, 2, ['lpc-twr-owned-by-host']]);
  });

  test.each([
    [0, 0, 0x04],
    [0, 1, 0xf4],
    [1, 0, 0x04],
    [1, 1, 0x04],
  ])('with TWRE = %i and SELSTR3 = %i, STR3 keeps %d of a write of all ones', (TWRE, SELSTR3, kept) => {
    const { lpc } = withChannel3(0xa24e | TWRE);
    lpc.write('HISEL', { SELSTR3 });
    lpc.write('STR3', 0xff);
    expect([lpc.read('STR3'), lpc.ioRead(0xa24e)]).toEqual([kept, kept]);
  });
});

describe('fast A20', () => {
  // C is a command and D is data. Each step gives GA20, then whether firmware is told.
  test.each([
    ['CD1 DDD CFF', '1- 0- 0-'],
    ['CD1 DDD CFF CD1 DDF CFF', '1- 0- 0- 0- 1- 1-'],
    ['CD1 CD1 DDD CD1 DDF', '1- 1- 0- 0- 1-'],
    ['CD1 CAA DDD', '1- 1! 1!'],
    ['CD1 CFF DDD', '1- 1! 1!'],
    ['CD1 DDD DDF CFF', '1- 0- 0! 0!'],
    ['CD1 DDD C20', '1- 0- 0!'],
    ['CFF DD1 DDD', '1! 1! 1!'],
  ])('%s gives %s', (writes, expected) => {
    const { lpc, pins } = setUp(0x30);
    const steps = writes.split(' ').map((write) => {
      lpc.ioWrite(write[0] === 'C' ? 0x64 : 0x60, parseInt(write.slice(1), 16));
      const told = lpc.read('STR1') & 2;
      lpc.read('IDR1');
      expect(lpc.read('HICR2') >> 7).toBe(pins.GA20.level);
      return pins.GA20.level + (told ? '!' : '-');
    });
    expect(steps.join(' ')).toBe(expected);
  });

  test('hidden bytes spare an unread one, and FGA20E = 0 hides nothing and returns GA20 to 1', () => {
    const { lpc, pins } = setUp(0x30);
    lpc.ioWrite(0x60, 0x42);
    lpc.ioWrite(0x64, 0xd1);
    lpc.ioWrite(0x60, 0xdd);
    expect([lpc.read('STR1'), lpc.read('IDR1'), pins.GA20.level]).toEqual([2, 0x42, 0]);
    lpc.write('HICR0', 0x20);
    lpc.ioWrite(0x64, 0xd1);
    expect(lpc.read('IDR1')).toBe(0xd1);
    lpc.write('HICR0', 0x30);
    expect(pins.GA20.floating).toBe(true);
  });
});

describe('host interrupts (figure 15.8)', () => {
  const SOURCES = [
    ['SIRQCR0', 0x01, 1, 1],
    ['SIRQCR0', 0x02, 1, 12],
    ['SIRQCR0', 0x04, 2, 2],
    ['SIRQCR0', 0x08, 3, 2],
    ...[6, 9, 10, 11].flatMap((irq, n) => [
      ['SIRQCR1', 1 << n, 2, irq] as const,
      ['SIRQCR1', 16 << n, 3, irq] as const,
    ]),
  ] as const;

  test.each(SOURCES)('%s mask %d asks for channel %i in slot %i until ODR is read', (name, mask, channel, slot) => {
    const { lpc, hazards } = withChannel3();
    const changes: number[][] = [];
    lpc.onSerirq(() => changes.push(active(lpc)));
    lpc.write(`ODR${channel}`, 1);
    lpc.write(name, lpc.read(name) | mask);
    lpc.ioRead([0x60, 0x62, 0xa24a][channel - 1]);
    lpc.write(`ODR${channel}`, 2);
    expect([changes, lpc.read(name), hazards]).toEqual([[[slot], []], 0, []]);
  });

  test('an enable waits for its OBF', () => {
    const { lpc } = setUp();
    lpc.write('SIRQCR0', { IRQ1E1: 1 });
    expect(active(lpc)).toEqual([]);
    lpc.write('ODR1', 0);
    expect(active(lpc)).toEqual([1]);
  });

  test('IEDIR frees channels 2 and 3 from OBF, but not channel 1', () => {
    const { lpc } = setUp();
    lpc.write('SIRQCR0', { IEDIR: 1, IRQ1E1: 1 });
    lpc.write('SIRQCR1', { IRQ9E2: 1, IRQ9E3: 1 });
    lpc.write('ODR2', 0);
    lpc.ioRead(0x62);
    lpc.write('SIRQCR1', { IRQ9E3: 0 });
    expect(active(lpc)).toEqual([9]);
    lpc.write('SIRQCR1', 0);
    expect(active(lpc)).toEqual([]);
  });

  test('each bit of HISEL inverts its slot', () => {
    const { lpc } = setUp();
    expect(lpc.serirq).toBe(0xeffd);
    const levels = [0, 1, 2, 3, 4, 5, 6].map((n) => (lpc.write('HISEL', 1 << n), lpc.serirq));
    expect(levels).toEqual([1, 12, 2, 6, 9, 10, 11].map((slot) => 0xffff ^ (1 << slot)));
  });

  test('a 1 with no read is ignored and reported, but not one that the hardware cleared after the read', () => {
    const { lpc, hazards } = setUp();
    lpc.write('ODR1', 0);
    lpc.write('SIRQCR0', { IRQ1E1: 1 });
    const read = lpc.read('SIRQCR0');
    lpc.ioRead(0x60);
    lpc.write('SIRQCR0', read);
    expect([lpc.peek('SIRQCR0'), hazards]).toEqual([0, []]);
    lpc.write('SIRQCR0', 1);
    expect([lpc.peek('SIRQCR0'), hazards]).toEqual([0, ['lpc-set-without-read']]);
  });
});

test.each([
  ['PME', 4],
  ['LSMI', 2],
  ['LSCI', 1],
] as const)('%s is low only while it is enabled and its bit is 0', (name, mask) => {
  const { lpc, pins } = setUp(0);
  expect(pins[name].floating).toBe(true);
  lpc.write('HICR0', mask);
  expect([pins[name].level, lpc.read('HICR3')]).toEqual([0, 0xff ^ mask]);
  lpc.write('HICR1', mask);
  expect(pins[name].floating).toBe(true);
});

test('with no channel enabled, pins are released, unwatched and ignored, but show in HICR2 and HICR3', () => {
  const { lpc, pins } = setUp(0);
  const order = ['LFRAME', 'CLKRUN', 'SERIRQ', 'LRESET', 'LPCPD', 'PME', 'LSMI', 'LSCI'] as const;
  expect(order.map((name) => (pins[name].drive(0), lpc.read('HICR3')))).toEqual([127, 63, 31, 15, 7, 3, 1, 0]);
  expect(lpc.read('HICR2')).toBe(0x80);
  expect(Object.values(lpc.pins).filter((pin) => pin.output !== null || pin.watched)).toEqual([]);
  expect([lpc.serirq, lpc.port('HICR3').steadyUntil()]).toEqual([0xffff, Infinity]);
});

describe('reset and shutdown (table 15.6)', () => {
  function busy() {
    const bench = setUp(0xf7);
    const { lpc } = bench;
    lpc.write('HICR2', 0x0f);
    lpc.write('STR1', 0xf4);
    lpc.write('ODR1', 0x11);
    lpc.write('SIRQCR0', { SELREQ: 1, IRQ1E1: 1 });
    lpc.ioWrite(0x64, 0xd1);
    lpc.ioWrite(0x60, 0xdd);
    lpc.ioAbort(0x60);
    const read = (...names: RegisterName[]) => names.map((name) => lpc.peek(name));
    const outputs = () => (['GA20', 'PME', 'LSMI', 'LSCI'] as const).map((name) => bench.pins[name].level);
    return { ...bench, read, outputs };
  }

  test.each(['hardware', 'software'])('a %s LPC reset clears the status and keeps the settings', (kind) => {
    const { lpc, pins, read, outputs } = busy();
    const hardware = kind === 'hardware';
    lpc.write('HICR1', { LRSTB: 1 });
    if (hardware) pins.LRESET.drive(0);
    lpc.write('STR1', 0xf0);
    expect(read('STR1', 'SIRQCR0', 'HICR0', 'ODR1')).toEqual([0, 0, 0xf7, 0x11]);
    expect(read('HICR1', 'HICR2')).toEqual(hardware ? [0, 0xcf] : [0x10, 0x8f]);
    expect([lpc.ioRead(0x64), lpc.serirq, outputs()]).toEqual([undefined, 0xffff, [1, 0, 0, 0]]);
    expect(lpc.requests.ERRI.active).toBe(hardware);
    if (hardware) pins.LRESET.drive(1);
    else lpc.write('HICR1', 0);
    lpc.write('HICR2', { LRST: 0 });
    expect([lpc.ioRead(0x64), lpc.requests.ERRI.active]).toEqual([0, false]);
  });

  test('the usual suspend keeps the status, releases the pins, and ends as LPCPD rises', () => {
    const { lpc, pins, read, outputs, hazards } = busy();
    pins.LPCPD.drive(0);
    expect([lpc.read('HICR2') & 0x70, lpc.ioRead(0x64)]).toEqual([0x30, 0xf5]);
    lpc.write('HICR2', { SDWN: 0 });
    lpc.write('HICR1', { SDWNB: 1 });
    expect([lpc.ioRead(0x64), lpc.requests.ERRI.active, outputs()]).toEqual([undefined, false, [1, 1, 1, 1]]);
    lpc.write('HICR0', { SDWNE: 1 });
    expect(read('HICR0', 'HICR1', 'HICR3', 'STR1', 'SIRQCR0')).toEqual([0xff, 0, 0xf7, 0xf5, 0x41]);
    expect([lpc.ioRead(0x64), lpc.serirq]).toEqual([undefined, 0xffff]);
    pins.LPCPD.drive(1);
    expect([lpc.read('HICR0'), lpc.ioRead(0x64), active(lpc), outputs()]).toEqual([0xf7, 0xf5, [1], [0, 0, 0, 0]]);
    expect(hazards).toEqual([]);
  });

  test('an LPC reset beats a shutdown', () => {
    const { lpc, pins, read, outputs } = busy();
    lpc.write('HICR0', { SDWNE: 1 });
    pins.LPCPD.drive(0);
    pins.LRESET.drive(0);
    expect([read('HICR0', 'HICR2'), outputs()]).toEqual([
      [0xf7, 0xcf],
      [1, 0, 0, 0],
    ]);
  });

  test('a system reset initialises all but the data registers', () => {
    const { lpc, read, outputs } = busy();
    lpc.reset();
    expect(read('HICR0', 'HICR1', 'HICR2', 'STR1', 'SIRQCR0', 'HISEL', 'ODR1')).toEqual([0, 0, 0x80, 0, 0, 3, 0x11]);
    expect([outputs(), lpc.serirq]).toEqual([[1, 1, 1, 1], 0xffff]);
  });

  test('it answers in standby, and not in module stop, which keeps its registers', () => {
    const { lpc, scheduler } = busy();
    scheduler.clock.setRate(0);
    lpc.reset('standby');
    expect(lpc.ioRead(0x64)).toBe(0xf5);
    lpc.lines.stopped.set(true);
    lpc.reset('module-stop');
    expect(lpc.ioRead(0x64)).toBeUndefined();
    lpc.lines.stopped.set(false);
    expect([lpc.ioRead(0x64), active(lpc)]).toEqual([0xf5, [1]]);
  });
});

test('a listener hears of each whole cycle, answered or not', () => {
  const { lpc } = withChannel3();
  const heard: unknown[] = [];
  const stop = lpc.onCycle((cycle) => heard.push(Object.values(cycle)));
  lpc.write('ODR1', 0x1e);
  lpc.ioRead(0x60);
  lpc.ioWrite(0x66, 0x84);
  lpc.ioRead(0x80);
  lpc.ioWrite(0x80, 1);
  lpc.ioAbort(0x60);
  stop();
  lpc.ioRead(0x60);
  expect(heard).toEqual([
    [false, 0x60, 0x1e, true],
    [true, 0x66, 0x84, true],
    [false, 0x80, null, false],
    [true, 0x80, 1, false],
    [false, 0x60, null, false],
  ]);
});
