import { Eeprom24, I2cController } from '@h8s/parts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Bench, type Cpu, type Firmware } from '../test/bench';

const [HNDS, ALIE, ALSL] = [0x40, 0x08, 0x04];

function setUp(ICXR = ALIE) {
  const bench = new Bench();
  const a = bench.cpu.initialise({ SAR: 0x20, ICXR });
  const b = bench.addCpu().initialise({ SAR: 0x40, ICXR });
  return { bench, a, b, scheduler: bench.scheduler };
}

function* after<T>(states: number, firmware: Firmware<T>): Firmware<T> {
  yield states;
  return yield* firmware;
}

/** Sends a message whatever happens, and serves as a slave each time that it loses. Returns what it received. */
function* insist(cpu: Cpu, bytes: number[]): Firmware<number[]> {
  const received: number[] = [];
  for (;;) {
    yield* cpu.set({ MST: 1, TRS: 1, ACKE: 1, IRIC: 0 });
    yield* cpu.set({ BBSY: 1, SCP: 0 });
    yield* cpu.until('IRIC');
    if (!cpu.get('AL') && (yield* cpu.sendAll(bytes))) break;
    expect(cpu.flags('MST TRS')).toBe('');
    yield* cpu.set({ AL: 0 });
    yield* cpu.clear();
    received.push(...(yield* cpu.serve()));
  }
  yield* cpu.stop();
  yield* cpu.set({ MST: 0, TRS: 0 });
  return received;
}

test('a master writes to and reads from a slave at any rate, however slow the slave is', () => {
  const bytes = fc.array(fc.nat(255), { minLength: 1, maxLength: 4 });
  const property = fc.property(bytes, bytes, fc.nat(7), fc.nat(600), fc.boolean(), (out, back, CKS, delay, wait) => {
    const { bench, a, b } = setUp(HNDS);
    function* master(): Firmware<number[]> {
      yield* a.set({ CKS });
      yield* a.start();
      expect(yield* a.sendAll([0x40, ...out])).toBe(true);
      yield* a.restart();
      yield* a.send(0x41);
      // The wait of step 8 must outlast the slave's stretching.
      return yield* wait && delay < 5 ? a.receiveWithWait(back.length, 150) : a.receiveWithHnds(back.length);
    }
    expect(bench.run(master(), b.serve([...back], delay))).toEqual([back, [0x40, ...out, 0x41]]);
    expect([a.hazards, b.hazards]).toEqual([[], []]);
  });
  fc.assert(property, { seed: 13, numRuns: 40 });
});

describe('arbitration', () => {
  test.each([ALIE, ALIE | ALSL].flatMap((ICXR) => [0, 1, 2, 3, 4].map((lag) => [ICXR, lag])))(
    'with ICXR = %i, two chips that address each other %i states apart lose no data',
    (ICXR, lag) => {
      const { bench, a, b } = setUp(ICXR);
      function* exchange(cpu: Cpu, bytes: number[]): Firmware<number[]> {
        const received = yield* insist(cpu, bytes);
        return received.length > 0 ? received : yield* cpu.serve();
      }
      expect(bench.run(exchange(a, [0x40, 1, 2]), after(lag, exchange(b, [0x20, 3, 4])))).toEqual([
        [0x20, 3, 4],
        [0x40, 1, 2],
      ]);
      expect([a.hazards, b.hazards]).toEqual([[], []]);
    },
  );

  test.each([
    [0, 'AL BBSY'],
    [ALIE, 'IRIC AL BBSY'],
  ])('with ICXR = %i, the loser shows %s at the rise that it lost, and lets go', (ICXR, flags) => {
    const { bench, a, b, scheduler } = setUp(ICXR);
    bench.run(a.start(), b.start());
    a.iic.write('ICDR', 0xb0);
    b.iic.write('ICDR', 0xa0);
    a.iic.write('ICCR', { IRIC: 0 });
    while (!a.get('AL')) scheduler.advance(1);
    expect(scheduler.clock.cycles - bench.times('SCL', 1)[3]).toBe(2);
    expect(a.flags('IRIC AL BBSY MST TRS')).toBe(flags);
    scheduler.advance(2000);
    expect([bench.traffic(), b.get('AL'), bench.SCL.output, bench.SDA.output]).toEqual(['S a0-', 0, null, null]);
    a.iic.write('ICCR', 0xb9);
    expect(a.flags('MST TRS')).toBe('');
    a.iic.read('ICCR');
    a.iic.write('ICCR', 0xb9);
    expect(a.flags('MST TRS')).toBe('MST TRS');
  });

  test.each([
    [ALIE, 'S a1- P', 'AL', ''],
    [ALIE | ALSL, 'S a0- P', '', 'AL'],
  ])('with ICXR = %i, a slow and a fast master give %s', (ICXR, traffic, slow, fast) => {
    const { bench, a, b } = setUp(ICXR);
    function* attempt(cpu: Cpu, CKS: number, byte: number): Firmware {
      yield* cpu.set({ CKS });
      yield* cpu.start();
      yield* cpu.send(byte);
      if (cpu.get('MST')) yield* cpu.stop();
    }
    bench.run(attempt(a, 7, 0xa0), attempt(b, 1, 0xa1));
    expect([bench.traffic(), a.flags('AL'), b.flags('AL')]).toEqual([traffic, slow, fast]);
    if (!(ICXR & ALSL)) return;
    // The longer low time and the shorter high time make the common clock.
    const [rises, falls] = [bench.times('SCL', 1), bench.times('SCL', 0)];
    expect([rises[2] - falls[2], falls[3] - rises[2]]).toEqual([64, 20]);
  });

  test.each([
    [0, 0],
    [ALSL, 1],
  ])('with ICXR = %i, another start between the command and the own start gives AL = %i', (ICXR, AL) => {
    const { a, b, scheduler } = setUp(ICXR);
    a.iic.write('ICCR', 0xbc);
    scheduler.advance(2);
    b.iic.write('ICCR', 0xbc);
    scheduler.advance(200);
    expect([a.get('AL'), b.get('AL')]).toEqual([0, AL]);
  });

  test('a data frame that is lost is taken for an address (note 14)', () => {
    const { bench, a, b, scheduler } = setUp();
    bench.attach(new Eeprom24({ scheduler }));
    const [received] = bench.run(insist(a, [0xa0, 0x30]), b.transmit([0xa0, 0x20]));
    expect([received, a.hazards]).toEqual([[0x20], ['iic-data-as-address']]);
  });

  test('a start on a busy bus drives nothing, and the chip still answers the frame under way', () => {
    const { bench, a, scheduler } = setUp();
    bench.attach(new Eeprom24({ scheduler }));
    bench.attach(new I2cController({ scheduler })).submit({ address: 0x10, write: [9] });
    expect(bench.run(after(400, insist(a, [0xa0])))).toEqual([[0x20, 9]]);
    expect(bench.traffic()).toBe('S 20+ 09+ P S a0+ P');
  });
});

describe('the clocked serial format', () => {
  const serial = (MLS: number) => ({ SAR: 0x01, SARX: 0x01, ICMR: (MLS << 7) | 0x28, ICXR: HNDS });

  function* collect(cpu: Cpu, count: number): Firmware<number[]> {
    const bytes: number[] = [];
    while (bytes.length < count) {
      yield* cpu.until('ICDRF');
      expect(cpu.flags('IRIC IRTR')).toBe('IRIC IRTR');
      yield* cpu.clear();
      yield 300;
      if (cpu.get('MST') && bytes.length === count - 1) yield* cpu.set({ TRS: 1 });
      bytes.push(yield* cpu.take());
    }
    return bytes;
  }

  test.each([
    [0, 0, [0x12, 0xc5]],
    [1, 1, [0x12, 0xc5]],
    [1, 0, [0x48, 0xa3]],
  ])('frames are 8 clocks with no acknowledge, from MLS = %i to MLS = %i', (from, to, bytes) => {
    const { bench, a, b } = setUp();
    a.initialise(serial(from));
    b.initialise(serial(to));
    expect(bench.run(a.transmit([0x12, 0xc5]), collect(b, 2))).toEqual([true, bytes]);
    expect([bench.times('SCL', 1).length, b.flags('STOP ESTP BBSY'), a.hazards, b.hazards]).toEqual([17, '', [], []]);
  });

  test('a master receives from a slave that transmits, and both see IRIC at the start', () => {
    const { bench, a, b } = setUp();
    a.initialise(serial(0));
    b.initialise({ ...serial(0), ICCR: 0x91 });
    function* master(): Firmware<number[]> {
      yield* a.set({ MST: 1, BBSY: 1, SCP: 0 });
      yield* a.until('IRIC');
      yield* a.take();
      return yield* collect(a, 2);
    }
    function* slave(): Firmware {
      yield* b.until('IRIC');
      yield 500;
      yield* b.sendAll([0x69, 0x96]);
    }
    expect([bench.run(master(), slave())[0], a.hazards, b.hazards]).toEqual([[0x69, 0x96], [], []]);
  });
});
