import { Scheduler, TimeoutError } from '@h8s/bus';
import { Lpc } from '@h8s/lpc';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { notebook, type Options } from '../../test/embedded-controller';
import { PcHost } from './host';

const MODES: Options[] = [{ cycles: 'whole' }, { cycles: 'pins' }, { cycles: 'pins', serirq: 'quiet' }];

function bare(options: Options = {}) {
  const scheduler = new Scheduler();
  const lpc = new Lpc({ clock: scheduler.clock });
  const host = new PcHost({ scheduler, lpc, handleInterrupts: false, ...options });
  scheduler.runFor('20us');
  lpc.write('HICR0', 0x60);
  scheduler.runFor('20us');
  return { scheduler, lpc, host };
}

describe.each(MODES)('%j', (mode) => {
  test("raw cycles reach the registers, and a port that nothing answers reads H'FF", () => {
    const { host, lpc } = bare(mode);
    host.outb("H'66", '0x84');
    lpc.write('ODR1', 0xa5);
    expect([0x66, 0x64, 0x60, 0x64, 0x80].map((port) => host.inb(port))).toEqual([0x0a, 1, 0xa5, 0, 0xff]);
    expect([lpc.read('IDR2'), lpc.read('HICR2')]).toEqual([0x84, 0x80]);
    host.queueAbort(0x60);
    expect([host.inb(0x66), lpc.read('HICR2')]).toEqual([0x08, 0x90]);
  });

  test('IRQs and SMI are decoded, and no edge is lost', () => {
    const { host, lpc, scheduler } = bare(mode);
    const seen: string[] = [];
    host.onIrq(({ irq, active }) => seen.push(`${active ? '+' : '-'}${irq}`));
    host.onSmi((active) => seen.push(active ? '+SMI' : '-SMI'));
    expect([host.irqs, lpc.read('SIRQCR0') >> 7]).toEqual([[], mode.serirq ? 1 : 0]);
    lpc.write('SIRQCR0', { IEDIR: 1, SMIE2: 1, SELREQ: 1 });
    scheduler.runFor('20us');
    for (const IRQ10E2 of [1, 0]) lpc.write('SIRQCR1', { IRQ10E2 });
    scheduler.runFor('20us');
    lpc.write('SIRQCR1', { IRQ6E3: 1 });
    scheduler.runFor('20us');
    expect([seen, host.irqs, host.smi]).toEqual([['+SMI', '+10', '-10', '+6'], [6], true]);
    expect([scheduler.nextEvent, host.pins.CLKRUN.level]).toEqual([Infinity, 1]);
  });

  test("Linux's start-up sequence passes, and then keys and packets arrive with their interrupts", () => {
    const { host, keyboard, mouse, scheduler, hazards } = notebook(mode);
    const steps = host.i8042.startUp({ reset: true });
    expect(Object.fromEntries(steps.map(({ name, detail }) => [name, detail]))).toMatchObject({
      'controller self-test': "H'55",
      'read command byte': "H'47",
      'disable keyboard': "H'56",
      IRQ12: "H'A5",
      'multiplexer probe': 'none',
      'enable keyboard': "H'47",
      'identify keyboard': "H'AB H'41",
      'probe wheel': "ID H'04",
    });
    expect([keyboard.enabled, keyboard.typematic.delay, mouse.enabled, mouse.resolution]).toEqual([
      true,
      250e6,
      true,
      8,
    ]);
    keyboard.tap('A');
    mouse.move(1, 2);
    expect(host.i8042.read({ within: '20ms' })).toBe(0x1e);
    scheduler.runFor('20ms');
    expect([host.i8042.keyboardBytes, host.i8042.mouseBytes]).toEqual([[0x9e], [8, 1, 2, 0]]);
    const data = host.i8042.received.filter(({ reply }) => !reply);
    expect(data.map(({ irq }) => irq)).toEqual(data.map(({ from }) => (from === 'mouse' ? 12 : 1)));
    expect([host.i8042.readMouse(), host.i8042.mouseCommand(0xeb), hazards]).toEqual([8, [8, 0, 0, 0], []]);
  });

  test('the EC reads, writes and bursts, and its events are queried in order', () => {
    const { host, controller, hazards } = notebook(mode);
    const { ec } = host;
    const events: number[] = [];
    ec.onEvent((event) => events.push(event));
    ec.write(0x10, 0x42);
    expect([ec.read(0x10), ec.read('0x11'), ec.query(), ec.sciCount]).toEqual([0x42, 0xee, 0, 8]);
    ec.setBurst(true);
    for (const event of [0x51, 0x52, 0x53]) controller.raise(event);
    expect([ec.inBurst, ec.read(0, { within: '200us' })]).toEqual([true, 0xff]);
    ec.setBurst(false);
    expect([ec.inBurst, ec.nextEvent(), ec.nextEvent(), ec.nextEvent()]).toEqual([false, 0x51, 0x52, 0x53]);
    expect([events, ec.events, hazards]).toEqual([[0x51, 0x52, 0x53], [], []]);
  });

  test('a suspend holds back a key, and the wake-up follows figure 15.5', () => {
    const { host, lpc, keyboard, scheduler } = notebook(mode);
    const edges: string[] = [];
    for (const name of ['LPCPD', 'LRESET'] as const) {
      host.pins[name].onChange((level) => edges.push(`${name}=${level} ${scheduler.now / 1000}`));
    }
    host.suspend();
    keyboard.press('A');
    scheduler.runFor('5ms');
    expect([host.suspended, host.i8042.keyboardBytes, lpc.read('HICR2') & 0x60]).toEqual([true, [], 0x20]);
    host.wake({ reset: false });
    scheduler.runFor('1ms');
    expect(host.i8042.keyboardBytes).toEqual([0x1e]);
    host.suspend();
    host.wake();
    host.reset('2ms');
    expect([host.inb(0x64), lpc.read('HICR2') & 0x60]).toEqual([0, 0x40]);
    expect(edges.join()).toBe(
      'LPCPD=0 0,LPCPD=1 5100,LPCPD=0 6000,LRESET=0 6030,LPCPD=1 6130,LRESET=1 6190,LRESET=0 6190,LRESET=1 8190',
    );
    keyboard.release('A');
    scheduler.runFor('5ms');
    expect(host.i8042.keyboardBytes).toEqual([0x1e, 0x9e]);
  });

  test('an idle host schedules nothing, and a waiting one only its time-out', () => {
    const { host, controller, scheduler } = notebook(mode);
    host.ec.read(0);
    controller.halt();
    scheduler.runFor('1ms');
    expect(scheduler.nextEvent).toBe(Infinity);
    host.ec.queueRead(0);
    host.i8042.queueCommand(0xaa);
    scheduler.runFor('1ms');
    expect(scheduler.nextEvent - scheduler.now).toBeGreaterThan(490e6);
  });

  test('a run is the same however it is sliced, and when it moves to a new board at any moment', () => {
    const start = () => {
      const board = notebook(mode);
      board.host.i8042.queueStartUp();
      for (let n = 0; n < 20; n++) board.host.ec.queueWrite(n, n);
      board.host.ec.queueRead(3);
      board.controller.raise(7);
      board.keyboard.type('abcdefgh');
      return board;
    };
    const END = 40e6;
    const straight = start();
    straight.scheduler.runUntil(END);
    expect([straight.host.ec.events, straight.host.ec.results.at(-1)!.bytes]).toEqual([[7], [3]]);
    // Most cuts fall among the bus cycles of the first millisecond.
    const cut = fc.oneof(fc.nat(3000), fc.nat(1e6), fc.nat(END));
    fc.assert(
      fc.property(fc.noShrink(fc.array(fc.noBias(cut), { minLength: 30, maxLength: 30 })), (cuts) => {
        let board = start();
        for (const time of cuts.sort((a, b) => a - b)) {
          board.scheduler.runUntil(time);
          const saved = board.save();
          board = notebook(mode);
          board.restore(saved);
        }
        board.scheduler.runUntil(END);
        expect(board.save()).toEqual(straight.save());
      }),
      { seed: 4, numRuns: 2 },
    );
  });
});

test('pin-level and whole cycles give the same results under random traffic', () => {
  const port = fc.constantFrom(0x60, 0x64, 0x62, 0x66, 0x80);
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(4), port, fc.nat(255)), { minLength: 30, maxLength: 30 }), (actions) => {
      const [whole, ...others] = MODES.map((mode) => {
        const { host, lpc, scheduler } = bare(mode);
        lpc.write('SIRQCR0', { SELREQ: 1 });
        return actions.map(([kind, address, value]) => {
          if (kind === 0) host.queueIn(address);
          if (kind === 1) host.queueOut(address, value);
          if (kind === 2) host.queueAbort(address);
          if (kind === 3) lpc.write(address & 2 ? 'ODR2' : 'ODR1', value);
          if (kind === 4) lpc.write('SIRQCR0', (lpc.read('SIRQCR0') | value) & 0x5f);
          scheduler.runFor('20us');
          const registers = (['IDR1', 'IDR2', 'STR1', 'STR2', 'HICR2'] as const).map((name) => lpc.peek(name));
          return [host.results.at(-1)?.bytes, host.irqs, host.smi, registers];
        });
      });
      expect(others).toEqual([whole, whole]);
    }),
    { seed: 5, numRuns: 10 },
  );
});

describe('the i8042 driver', () => {
  test('commands give their replies, standard or not', () => {
    const { host, keyboard } = notebook();
    const { i8042 } = host;
    expect([i8042.command(0xaa), i8042.command([0x60, 7]), i8042.command('0x20')]).toEqual([[0x55], [], [7]]);
    expect(i8042.command(0xca, { replies: 2 })).toEqual([1, 2]);
    const replies = [0xee, 0xf2, [0xf0, 0], 0xfe, [0xed, 4]].map((bytes) => i8042.keyboardCommand(bytes));
    expect([replies, keyboard.leds.capsLock]).toEqual([[[0xee], [0xab, 0x83], [2], [2], []], true]);
    expect([i8042.mouseCommand(0xff), i8042.mouseCommand(0xe9)]).toEqual([
      [0xaa, 0],
      [0, 2, 100],
    ]);
    expect(() => i8042.keyboardCommand(0x12)).toThrow(
      "keyboard command H'12 failed: the keyboard answered H'12 with H'FE",
    );
    expect(keyboard.transfers.filter(({ byte }) => byte === 0x12)).toHaveLength(3);
  });

  test('keys that come during a command go to the queue', () => {
    const { host, keyboard, scheduler } = notebook();
    keyboard.type('abc');
    for (let n = 0; n < 4; n++) host.i8042.keyboardCommand([0xed, n & 1]);
    scheduler.runFor('30ms');
    expect(host.i8042.keyboardBytes).toEqual([0x1e, 0x9e, 0x30, 0xb0, 0x2e, 0xae]);
  });

  test('with IRQ1 off a byte waits for a read, and is not taken for a reply', () => {
    const { host, keyboard, scheduler } = notebook();
    host.i8042.command([0x60, 0x44]);
    keyboard.press('A');
    scheduler.runFor('5ms');
    expect([host.i8042.keyboardBytes, host.i8042.command(0xaa), host.i8042.read()]).toEqual([[], [0x55], 0x1e]);
    keyboard.release('A');
    expect([host.i8042.read(), host.i8042.received.at(-1)!.irq]).toEqual([0x9e, null]);
  });

  test('A20 goes through the fast gate', () => {
    const { host } = notebook();
    expect([false, true].map((on) => (host.i8042.setA20(on), host.a20))).toEqual([false, true]);
  });

  test.each([
    [{ faults: { noIrq12: true } }, ['IRQ12: IRQ12 did not come within 250 ms'], 'set up keyboard'],
    [{ unplugged: 'mouse' }, ['identify mouse: the controller reports no mouse'], 'identify mouse'],
    [{ unplugged: 'keyboard' }, ['identify keyboard: the controller reports no keyboard'], 'set up mouse'],
    [{ faults: { endlessOutput: true } }, ['drain: no controller: OBF is still 1 after 256 bytes'], 'drain'],
  ] as const)('the start-up sequence reports %j', (options, failures, last) => {
    const { host, scheduler } = notebook(options);
    scheduler.runFor('1ms');
    expect(() => host.i8042.startUp()).toThrow(`the i8042 start-up sequence failed: ${failures[0]}`);
    const steps = host.i8042.startUpReport;
    expect(steps.filter(({ ok }) => !ok).map(({ name, detail }) => `${name}: ${detail}`)).toEqual(failures);
    expect(steps.at(-1)!.name).toBe(last);
  });

  test('with no loop-back it tries the port test, and with no mouse it leaves the port off', () => {
    const { host } = notebook({ faults: { noLoopBack: true, noIrq12: true } });
    expect(() => host.i8042.startUp()).toThrow('IRQ12');
    expect(host.i8042.startUpReport).toContainEqual({
      name: 'mouse loop-back',
      ok: true,
      detail: "no loop-back; the port test gave H'00",
    });
    host.i8042.startUp({ mouse: false });
    expect(host.i8042.command(0x20)).toEqual([0x65]);
  });
});

describe('the EC driver', () => {
  test('with no SCI it polls, and finds an event only after a command', () => {
    const { host, controller } = notebook({ faults: { noSci: true } });
    controller.raise(9);
    expect(() => host.ec.nextEvent({ within: '5ms' })).toThrow('waited 5 ms for an EC event: the host saw no SCI');
    expect([host.ec.read(1, { within: '2ms' }), host.ec.nextEvent()]).toEqual([0xfe, 9]);
  });

  test('a stale byte is not taken for a reply, and a wrong burst reply is an error', () => {
    const { host, lpc } = notebook({ faults: { badBurst: true } });
    lpc.write('ODR2', 0x77);
    expect(host.ec.read(2)).toBe(0xfd);
    expect(() => host.ec.setBurst(true)).toThrow("the EC answered H'00 with status H'18, not H'90 with BURST");
  });
});

test('time-outs say what the host was waiting for', () => {
  const { host, lpc, scheduler } = bare();
  expect(() => host.i8042.read({ within: '20ms' })).toThrow(
    new TimeoutError("waited 20 ms for a keyboard byte at port H'60: the host is polling port H'64, which reads H'00"),
  );
  expect(() => host.ec.read(0x10, { within: '2ms' })).toThrow(
    "waited 2 ms for a read of EC address H'10: the host is waiting for IBF to be 0 at port H'66, which reads H'0A",
  );
  scheduler.runUntil(30e6);
  lpc.write('HICR0', 0);
  expect(() => host.i8042.command(0xaa, { within: '1s' })).toThrow(
    new TimeoutError(
      "controller command H'AA failed: waited 500 ms for IBF to be 0 at port H'64, where nothing answers, " +
        'because LPC1E = 0\nLPC1E has been 0 since 30 ms',
    ),
  );
  expect([host.ec.results.map(({ timedOut }) => timedOut), scheduler.nextEvent]).toEqual([[true], Infinity]);
});

test('the side-band inputs and their polarities', () => {
  const { host, lpc } = bare({ sciActive: 'high', activeHigh: [1, 9] });
  for (const [input, output] of [
    ['SCI', 'LSCI'],
    ['SMI', 'LSMI'],
    ['PME', 'PME'],
  ] as const) {
    host.pins[input].connect(lpc.pins[output]);
  }
  lpc.write('HICR0', 0x67);
  expect([host.smi, host.pme, host.ec.sciCount, host.irqs]).toEqual([true, true, 0, [9, 12]]);
  lpc.write('HICR1', 7);
  expect([host.smi, host.pme, host.ec.sciCount]).toEqual([false, false, 1]);
});

test('logs and queues are bounded', () => {
  const { host, scheduler } = bare();
  for (let n = 0; n < 4096; n++) host.queueIn(0x64);
  expect(() => host.queueIn(0x64)).toThrow('at most 4096 operations can wait their turn');
  scheduler.runFor('2ms');
  host.inb(0x64);
  expect([host.results.length, host.results[0].id]).toEqual([4096, 2]);
});

test('logs that have overflowed are read, taken from and saved with the oldest entry first', () => {
  const { host, lpc, scheduler } = bare();
  const { i8042 } = host;
  const sent: number[] = [];
  const send = (count: number): void => {
    i8042.poll('100s');
    for (let n = 0; n < count; n++) {
      sent.push(sent.length % 251);
      lpc.write('ODR1', sent.at(-1)!);
      scheduler.runFor('300us');
    }
  };
  send(4100);
  const copy = bare().host;
  copy.restore(host.save());
  expect(copy.i8042.keyboardBytes).toEqual(sent.slice(-4096));
  expect(copy.i8042.received.map(({ byte }) => byte)).toEqual(sent.slice(-4096));
  send(5);
  expect(i8042.read()).toBe(sent.at(-4096));
  send(5);
  expect(i8042.keyboardBytes).toEqual(sent.slice(-4096));
  expect(i8042.received.map(({ byte }) => byte)).toEqual(sent.slice(-4096));
});

test('bad options and arguments are refused', () => {
  const { host, scheduler } = bare();
  expect(() => bare({ cycles: 'pin' as never })).toThrow('the nearest is "pins"');
  expect(() => bare({ serirq: 'quiet' })).toThrow("needs cycles: 'pins'");
  expect(() => new PcHost({ scheduler } as never)).toThrow('a PC host needs an LPC interface');
  expect(() => host.outb(0x10000, 0)).toThrow('port: expected 0 to 65535, not 65536');
  expect(() => host.ec.write(0, 256)).toThrow('value: expected 0 to 255, not 256');
  expect(() => host.ec.read(0, { within: 'long' })).toThrow('within: "long" is not a duration');
  expect([host.busy, host.ec.busy]).toEqual([false, false]);
});
