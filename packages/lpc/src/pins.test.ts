import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { levelsOf, readOf, setUp, writeOf } from '../test/bench';
import { type RegisterName, REGISTERS } from './registers';

describe('I/O cycles (figure 15.2)', () => {
  test('a read and a write take 13 clocks, with no wait', () => {
    const { lpc, play } = setUp();
    lpc.write('ODR1', 0xa5);
    expect(play(readOf(0x60))).toBe('ZZZZZZZZ05AFZ');
    expect(play(writeOf(0x66, 0x84))).toBe('ZZZZZZZZZZ0FZ');
    expect([lpc.read('STR1'), lpc.read('STR2'), lpc.read('IDR2')]).toEqual([0, 0x0a, 0x84]);
  });

  test('LPCBSY runs from the address to the end, and flags change at clock 12', () => {
    const { lpc, play } = setUp();
    const seen = [...writeOf(0x60, 1)].map((nibble, n) => {
      play(nibble, n === 0 ? 1 : 0);
      return [lpc.peek('HICR1') >> 7, lpc.peek('STR1') >> 1];
    });
    expect([0, 1].map((n) => seen.map((pair) => pair[n]).join(''))).toEqual(['0000011111110', '0000000000011']);
  });

  test.each([
    ['another address', readOf(0x160)],
    ['a memory read', '040060FZZZZZZ'],
    ['a DMA cycle', '080060FZZZZZZ'],
    ['another start field', 'D00060FZZZZZZ'],
  ])('%s gets no sync, and its abort sets no ABRT', (_, nibbles) => {
    const { lpc, play } = setUp();
    expect(play(nibbles) + play('FFFF', 4)).toBe('Z'.repeat(17));
    expect(lpc.read('HICR2')).toBe(0x80);
  });

  test('only the last start field counts when LFRAME is long', () => {
    expect(setUp().play(`F5${readOf(0x64)}`, 3)).toBe('ZZZZZZZZZZ000FZ');
  });

  test.each([6, 7, 8, 9, 10, 11])('an abort after clock %i changes nothing but ABRT (figure 15.3)', (clocks) => {
    for (const nibbles of [readOf(0x60), writeOf(0x60, 7)]) {
      const { lpc, play } = setUp();
      lpc.write('HICR2', { ERRIE: 1 });
      lpc.write('ODR1', 1);
      play(nibbles.slice(0, clocks));
      expect(play('ZFFF', 4).slice(1)).toBe('ZZZ');
      expect([lpc.read('STR1'), lpc.read('HICR1'), lpc.read('HICR2')]).toEqual([1, 0, 0x91]);
      expect([lpc.requests.ERRI.active, play(readOf(0x64))]).toEqual([true, 'ZZZZZZZZ010FZ']);
    }
  });

  test('LRESET in mid-cycle frees LAD at once', () => {
    const { lpc, pins, play } = setUp();
    play(readOf(0x60).slice(0, 9));
    expect(lpc.pins.LAD0.output).toBe(0);
    pins.LRESET.drive(0);
    expect([lpc.pins.LAD0.output, lpc.read('HICR1'), play(readOf(0x60))]).toEqual([null, 0, 'Z'.repeat(13)]);
  });
});

describe('SERIRQ (15.4.5 and 15.4.6)', () => {
  const request = ({ lpc }: ReturnType<typeof setUp>, channel: 1 | 2 = 1) => {
    lpc.write(`ODR${channel}`, 0);
    lpc.write('SIRQCR0', channel === 1 ? { IRQ1E1: 1 } : { SMIE2: 1 });
  };

  test.each([17, 21])('a low slot is sample, recovery and turn-around, in a cycle of %i frames', (frames) => {
    const bench = setUp();
    request(bench, 2);
    const slots = bench.serirqCycle(3, 0, frames);
    expect(slots).toEqual(slots.map((_, n) => ([1, 2, 12].includes(n) ? '01Z' : 'ZZZ')));
  });

  test('the stop frame sets Q/C, and IRQBSY covers the cycle', () => {
    const { lpc, clock, serirqCycle } = setUp();
    clock({ serirq: 0 });
    expect(lpc.read('HICR1')).toBe(0x20);
    serirqCycle(2, 1);
    expect([lpc.read('SIRQCR0'), lpc.read('HICR1')]).toEqual([0x80, 0]);
    serirqCycle(3);
    expect(lpc.read('SIRQCR0')).toBe(0);
  });

  test('in continuous mode the chip starts nothing and leaves CLKRUN alone', () => {
    const bench = setUp();
    bench.serirqCycle(3);
    request(bench);
    expect([bench.clock({}).serirq, bench.clock({}).serirq, bench.pins.CLKRUN.level]).toEqual(['Z', 'Z', 1]);
  });

  test('in quiet mode it drives the first clock of the start frame', () => {
    const bench = setUp();
    bench.pins.CLKRUN.drive(0);
    bench.serirqCycle(2);
    request(bench);
    expect([bench.lpc.read('HICR1'), bench.clock({}).serirq, bench.clock({}).serirq]).toEqual([0, 'Z', '0']);
    expect(levelsOf(bench.serirqCycle(2, 1))).toBe(0xefff);
    expect([bench.clock({}).serirq, bench.clock({}).serirq]).toEqual(['Z', 'Z']);
  });

  test('with LCLK stopped it first pulls CLKRUN low for two clocks', () => {
    const bench = setUp();
    const { lpc, pins, clock } = bench;
    bench.serirqCycle(2);
    request(bench);
    expect([pins.CLKRUN.level, lpc.read('HICR1')]).toEqual([0, 0x40]);
    expect([clock({}).serirq, pins.CLKRUN.level, clock({}).serirq, pins.CLKRUN.level]).toEqual(['Z', 0, 'Z', 1]);
    expect([lpc.read('HICR1'), clock({}).serirq]).toEqual([0, '0']);
  });

  test.each([0, 1])('with SELREQ = %i, one of two requests clearing asks for a cycle only if it is 1', (SELREQ) => {
    const bench = setUp();
    bench.lpc.write('SIRQCR0', { SELREQ });
    request(bench, 1);
    request(bench, 2);
    bench.serirqCycle(3);
    bench.serirqCycle(2);
    bench.lpc.ioRead(0x60);
    expect(bench.pins.CLKRUN.level).toBe(1 - SELREQ);
    bench.lpc.ioRead(0x62);
    expect(bench.pins.CLKRUN.level).toBe(0);
  });

  test('a gap between two requests is sent even if it is shorter than a cycle', () => {
    const bench = setUp();
    const irq1 = () => (levelsOf(bench.serirqCycle(3)) >> 1) & 1;
    irq1();
    request(bench);
    expect(irq1()).toBe(1);
    bench.lpc.ioRead(0x60);
    request(bench);
    expect([irq1(), irq1(), irq1()]).toEqual([0, 1, 1]);
  });
});

test('pin-level cycles, saved and restored at any clock, equal whole cycles under random traffic', () => {
  const names = Object.keys(REGISTERS) as RegisterName[];
  const registers = fc.constantFrom(...names.filter((name) => !/^(LADR3|HICR[01]|TWR([2-9]|1[0-4]))/.test(name)));
  const address = fc.constantFrom(0x60, 0x60, 0x64, 0x64, 0x62, 0x66, 0x61, 0x300, 0x304, 0x310, 0x311, 0x31f, 0x320);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0xd1, 0xff));
  const action = fc.record({ kind: fc.nat(6), name: registers, address, byte, cut: fc.integer({ min: 1, max: 12 }) });
  const start = () => {
    const bench = setUp(0);
    bench.lpc.write('LADR3H', 3);
    bench.lpc.write('LADR3L', 1);
    bench.lpc.write('HICR0', 0xf0);
    return bench;
  };
  fc.assert(
    fc.property(fc.array(action, { minLength: 60, maxLength: 60 }), (actions) => {
      const whole = start();
      let [wired, spare] = [start(), start()];
      for (const { kind, name, address, byte, cut } of actions) {
        if (kind <= 3) {
          const nibbles = kind & 1 ? writeOf(address, byte) : readOf(address);
          let seen = wired.play(nibbles.slice(0, cut));
          spare.lpc.restore(structuredClone(wired.lpc.save()));
          [wired, spare] = [spare, wired];
          seen += wired.play(nibbles.slice(cut), 0);
          if (kind & 1) expect(seen[10] === '0').toBe(whole.lpc.ioWrite(address, byte));
          else expect(seen[8] === '0' ? parseInt(seen[10] + seen[9], 16) : undefined).toBe(whole.lpc.ioRead(address));
        } else if (kind === 4) {
          wired.play(readOf(address).slice(0, 8));
          wired.play('FFFFZ', 4);
          whole.lpc.ioAbort(address);
        } else {
          expect(wired.lpc.read(name)).toBe(whole.lpc.read(name));
          if (kind === 6) for (const { lpc } of [whole, wired]) lpc.write(name, byte);
        }
        const view = ({ lpc }: typeof whole) =>
          [...names.map((name) => lpc.peek(name)), ...Object.values(lpc.requests).map((line) => line.active)].join();
        expect(view(wired)).toBe(view(whole));
      }
      wired.serirqCycle(3);
      expect(levelsOf(wired.serirqCycle(3))).toBe(whole.lpc.serirq);
    }),
    { seed: 15, numRuns: 40 },
  );
});
