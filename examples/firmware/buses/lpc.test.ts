import { describe, expect, test } from 'vitest';
import * as lpc from './test/lpc';
import { CHANNELS, FGA20E, type HostOptions, lpcBench, OUTPUTS, PORTS, TWR } from './test/lpc';
import { word } from './test/program';

const [OBF, COMMAND] = [0x01, 0x80];
const [IBF3B, OBF3B, MWMF, SWMF] = [0x80, 0x40, 0x20, 0x10];
const [SELREQ, IEDIR] = [0x40, 0x20];
const BLOCK = Array.from({ length: 16 }, (_, n) => 0xf0 - 15 * n);
/** The interrupt, its channel, and its bits in SIRQCR0 and SIRQCR1. */
const SOURCES = [
  [1, 1, 0x01, 0],
  [12, 1, 0x02, 0],
  ['SMI', 2, 0x04, 0],
  ['SMI', 3, 0x08, 0],
  ...[6, 9, 10, 11].flatMap((irq, n) => [[irq, 2, 0, 0x01 << n] as const, [irq, 3, 0, 0x10 << n] as const]),
] as const;
const QUIET: HostOptions = { cycles: 'pins', serirq: 'quiet' };

describe.each<[string, HostOptions]>([
  ['whole cycles', {}],
  ['pins and continuous SERIRQ', { cycles: 'pins' }],
  ['pins and quiet SERIRQ', QUIET],
])('with %s', (_, options) => {
  describe('channels', () => {
    test.each([1, 2, 3])('channel %i takes commands and data by interrupt', (channel) => {
      const { chip, write, settle } = lpcBench(options);
      write(PORTS[channel] + 4, 0x81);
      write(PORTS[channel], 0x10, 0xa5);
      write(PORTS[channel] + 4, 0x00);
      settle();
      expect(chip.list('received')).toEqual([0x81, 0x10, 0xa5, 0x00]);
      expect(chip.bytes('received_from', 4)).toEqual([COMMAND | channel, channel, channel, COMMAND | channel]);
    });

    test.each([1, 2, 3])('channel %i sends each byte once the one before is read', (channel) => {
      const { chip, host, settle } = lpcBench(options);
      chip.begin(lpc.SEND, { channel, out: [0x1e, 0x9e, 0x00], out_count: 3 });
      for (const byte of [0x1e, 0x9e, 0x00]) {
        settle();
        expect([host.inb(PORTS[channel] + 4), host.inb(PORTS[channel])]).toEqual([OBF, byte]);
      }
      settle();
      expect(host.inb(PORTS[channel] + 4)).toBe(0);
    });

    test.each([
      [0x20, 0xa24b, [0x60, 0x64]],
      [0x40, 0xa24b, [0x62, 0x66]],
      [0x80, 0xa24a, [0xa24a, 0xa24e]],
      [0x80, 0x3fd1, [...BLOCK.map((_, n) => 0x3fc0 + n), 0x3fd0, 0x3fd4]],
    ])('HICR0 %i with LADR3 %i answers at its own addresses alone', (enables, address, ports) => {
      const { host, start } = lpcBench(options, null);
      expect(host.inb(ports[0])).toBe(0xff);
      start({ enables, address: word(address) });
      const near = [0x50, 0x160, 0x3fc0, 0xa240].flatMap((base) => Array.from({ length: 32 }, (_, n) => base + n));
      expect(near.filter((port) => host.inb(port) !== 0xff)).toEqual(ports);
    });
  });

  describe('TWR', () => {
    test('a block goes from the host to firmware, which cannot claim it meanwhile', () => {
      const { chip, host, settle } = lpcBench(options);
      host.outb(TWR, BLOCK[0]);
      chip.call(lpc.SEND_BLOCK, { out: [0x77] });
      expect([chip.get('result'), host.inb(0xa24e)]).toEqual([0, MWMF]);
      for (let n = 1; n < 16; n++) host.outb(TWR + n, BLOCK[n]);
      expect(host.inb(0xa24e)).toBe(IBF3B | MWMF);
      settle();
      expect([chip.get('blocks'), chip.bytes('block', 16), host.inb(0xa24e)]).toEqual([1, BLOCK, 0]);
    });

    test('a block goes from firmware to the host with an SMI, and the host cannot claim it meanwhile', () => {
      const { chip, host, settle } = lpcBench(options);
      chip.call(lpc.SEND_BLOCK, { out: BLOCK, irqs0: 0x10 });
      host.outb(TWR, 0x77);
      settle();
      expect([chip.get('result'), host.inb(0xa24e), host.smi]).toEqual([1, OBF3B | SWMF, true]);
      expect(BLOCK.map((_, n) => host.inb(TWR + n))).toEqual(BLOCK);
      settle();
      expect([host.inb(0xa24e), host.smi]).toEqual([0, false]);
    });
  });

  describe('A20', () => {
    test.each([
      ['the fast gate follows with no interrupt', FGA20E, []],
      ['firmware can work the gate on P81 instead', 0, [0xd1, 0xdd, 0xff, 0xd1, 0xdf, 0xff]],
    ])('%s', (_, fast, received) => {
      const { chip, host, write, settle } = lpcBench(options, { enables: CHANNELS | fast });
      const levels = [host.a20];
      for (const byte of [0xdd, 0xdf]) {
        write(0x64, 0xd1);
        write(0x60, byte);
        write(0x64, 0xff);
        settle();
        levels.push(host.a20);
        expect(chip.register('HICR2') >> 7).toBe(+host.a20);
      }
      expect([levels, chip.list('received')]).toEqual([[true, false, true], received]);
    });

    test('another command cancels the fast gate and reaches firmware', () => {
      const { chip, host, write, settle } = lpcBench(options, { enables: CHANNELS | FGA20E });
      write(0x64, 0xd1, 0xd1, 0xaa);
      write(0x60, 0xdd);
      write(0x64, 0xff);
      settle();
      expect([host.a20, chip.list('received')]).toEqual([true, [0xaa, 0xdd, 0xff]]);
    });
  });

  describe('SERIRQ', () => {
    test('each interrupt comes once for each byte, and ends as that is read', () => {
      const { chip, host, settle } = lpcBench(options);
      const changes: unknown[] = [];
      host.onIrq(({ irq, active }) => changes.push(irq, active));
      host.onSmi((active) => changes.push('SMI', active));
      for (const [irq, channel, irqs0, irqs1] of SOURCES) {
        chip.begin(lpc.SEND, { channel, out: [1, 2, 3], out_count: 3, irqs0, irqs1 });
        for (const byte of [1, 2, 3]) {
          settle();
          expect(changes.splice(0)).toEqual(byte === 1 ? [irq, true] : [irq, false, irq, true]);
          expect(host.inb(PORTS[channel])).toBe(byte);
        }
        settle();
        expect(changes.splice(0)).toEqual([irq, false]);
        expect([chip.register('SIRQCR0'), chip.register('SIRQCR1')]).toEqual([options === QUIET ? 0x80 : 0, 0]);
      }
    });

    test('HISEL turns the polarity of each slot round', () => {
      const { host, send } = lpcBench({ ...options, activeHigh: [2, 6, 9, 10, 11] }, { selects: 0x7c });
      expect([host.irqs, host.smi]).toEqual([[], false]);
      send(1, 0, 0x03);
      send(2, 0, 0x04, 0x0f);
      expect([host.irqs, host.smi]).toEqual([[1, 6, 9, 10, 11, 12], true]);
    });

    test('with IEDIR a request outlasts the read, until firmware ends it', () => {
      const { chip, host, send, settle } = lpcBench(options);
      // The LPC reset at power-on has cleared IEDIR, so the firmware starts again.
      chip.call(lpc.INIT, { modes: IEDIR });
      send(2, 0x5a, 0, 0x02);
      host.inb(0x62);
      settle();
      expect(host.irqs).toEqual([9]);
      chip.call(lpc.WITHDRAW);
      settle();
      expect(host.irqs).toEqual([]);
    });

    test('firmware can take a byte back', () => {
      const { chip, host, send, settle } = lpcBench(options);
      send(1, 0x5a, 0x01);
      chip.call(lpc.WITHDRAW, { irqs0: 0 });
      settle();
      expect([host.irqs, host.inb(0x64)]).toEqual([[], 0]);
    });
  });

  test('PME, LSMI and LSCI follow their bits, but only while enabled', () => {
    for (const enabled of [OUTPUTS, 0]) {
      const { chip, host } = lpcBench(options, { enables: CHANNELS | enabled });
      for (const value of [7, 3, 5, 6, 0]) {
        chip.call(lpc.SIGNAL, { value });
        const { PME, SMI, SCI } = host.pins;
        const levels = enabled ? value : 7;
        expect([(PME.level << 2) | (SMI.level << 1) | SCI.level, chip.register('HICR3') & 7]).toEqual([levels, levels]);
      }
    }
  });

  describe('errors', () => {
    /** A byte waits with IRQ1, A20 is off, and PME is low. */
    function busy() {
      const bench = lpcBench(options, { enables: CHANNELS | FGA20E | OUTPUTS });
      const { chip, host, write, send } = bench;
      write(0x64, 0xd1);
      write(0x60, 0xdd);
      send(1, 0x1e, 0x01);
      chip.call(lpc.SIGNAL, { value: 3 });
      const seen = () => ({ status: host.inb(0x64), a20: host.a20, pme: host.pme, irqs: host.irqs });
      expect(seen()).toEqual(BUSY);
      return { ...bench, seen };
    }
    const BUSY = { status: OBF, a20: false, pme: true, irqs: [1] };
    const AFTER_RESET = { status: 0, a20: true, pme: true, irqs: [] };

    test('LRESET interrupts, empties the channels and keeps the settings', () => {
      const { chip, host, seen, settle, send } = busy();
      host.reset('20us');
      settle();
      expect([chip.get('resets'), seen()]).toEqual([2, AFTER_RESET]);
      send(3, 0x42, 0, 0x10);
      expect([host.irqs, host.inb(0xa24a)]).toEqual([[6], 0x42]);
    });

    test('a software reset does the same, and answers nothing while it lasts', () => {
      const { chip, host, seen, settle } = busy();
      chip.call(lpc.SOFTWARE_RESET, { value: 1 });
      expect(host.inb(0x64)).toBe(0xff);
      chip.call(lpc.SOFTWARE_RESET, { value: 0 });
      settle();
      expect([chip.get('resets'), seen()]).toEqual([1, AFTER_RESET]);
    });

    test.each([false, true])('LPCPD shuts it down, and it wakes (with LRESET: %s)', (reset) => {
      const { board, chip, host, seen, settle } = busy();
      host.suspend();
      settle();
      // SDWNE has taken over from SDWNB, and the outputs are released.
      expect([chip.get('shutdowns'), chip.register('HICR0') & 8, chip.register('HICR1') & 8]).toEqual([1, 8, 0]);
      expect([host.a20, host.pme]).toEqual([true, false]);
      host.wake({ reset });
      board.scheduler.runFor('300us');
      expect([chip.register('HICR0') & 8, seen()]).toEqual([0, reset ? AFTER_RESET : BUSY]);
    });

    test('a software shutdown answers nothing, and keeps the byte that waits', () => {
      const { chip, host, seen, settle } = busy();
      chip.call(lpc.SOFTWARE_SHUTDOWN, { value: 1 });
      expect([host.inb(0x60), host.a20, host.pme]).toEqual([0xff, true, false]);
      chip.call(lpc.SOFTWARE_SHUTDOWN, { value: 0 });
      settle();
      expect([seen(), host.inb(0x60)]).toEqual([BUSY, 0x1e]);
    });

    test('an aborted read interrupts, and leaves its byte', () => {
      const { chip, host, seen, settle } = busy();
      host.queueAbort(0x60);
      settle();
      expect([chip.get('aborts'), seen(), host.inb(0x60)]).toEqual([1, BUSY, 0x1e]);
    });
  });
});

describe('with LCLK stopped', () => {
  test.each([
    ['in quiet mode the chip asks on CLKRUN, and starts the cycle', QUIET, ['CLKRUN', 'SERIRQ']],
    ['in continuous mode it does neither', { cycles: 'pins' } as const, []],
  ])('%s', (_, options, expected) => {
    const { host, send } = lpcBench(options);
    // The wires that first fell with the host not driving them.
    const firsts = new Map<string, boolean>();
    for (const name of ['CLKRUN', 'SERIRQ'] as const)
      host.pins[name].onChange(() => firsts.has(name) || firsts.set(name, host.pins[name].output === null));
    expect(host.pins.CLKRUN.level).toBe(1);
    send(1, 0x1e, 0x01);
    expect([...firsts.keys()].filter((name) => firsts.get(name))).toEqual(expected);
    expect([host.irqs, host.pins.CLKRUN.level]).toEqual([[1], 1]);
  });

  test.each([
    [0, [1, 9]],
    [SELREQ, [9]],
  ])('in quiet mode with SIRQCR0 %i, the host sees %j after the first of two requests ends', (modes, irqs) => {
    const { chip, host, send, settle } = lpcBench(QUIET);
    chip.call(lpc.INIT, { modes });
    send(1, 0, 0x01);
    send(2, 0, 0, 0x02);
    host.inb(0x60);
    settle();
    expect(host.irqs).toEqual(irqs);
    host.inb(0x62);
    settle();
    expect(host.irqs).toEqual([]);
  });
});
