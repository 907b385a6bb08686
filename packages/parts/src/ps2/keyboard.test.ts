import { InputError, Scheduler } from '@h8s/bus';
import { describe, expect, test } from 'vitest';
import { hex, Ps2Port, SET2_BY_SET1, talk } from '../../test/ps2-port';
import { Ps2Keyboard, type Ps2KeyboardOptions } from './keyboard';

function setUp(options: Partial<Ps2KeyboardOptions> = {}) {
  const scheduler = new Scheduler();
  const keyboard = new Ps2Keyboard({ scheduler, keyTime: '2ms', ...options });
  const port = new Ps2Port(scheduler, keyboard);
  return { scheduler, keyboard, port, ...talk(scheduler, port) };
}

describe('keys', () => {
  test.each([
    ['a', '1E 9E', '1C F0 1C', '1C F0 1C'],
    ['Digit1', '02 82', '16 F0 16', '16 F0 16'],
    ['F7', '41 C1', '83 F0 83', '37 F0 37'],
    ['esc', '01 81', '76 F0 76', '08 F0 08'],
    ['RightCtrl', 'E0 1D E0 9D', 'E0 14 E0 F0 14', '58 F0 58'],
    ['Up', 'E0 48 E0 C8', 'E0 75 E0 F0 75', '63 F0 63'],
    ['PrintScreen', 'E0 2A E0 37 E0 B7 E0 AA', 'E0 12 E0 7C E0 F0 7C E0 F0 12', '57 F0 57'],
    ['Pause', 'E1 1D 45 E1 9D C5', 'E1 14 77 E1 F0 14 F0 77', '62 F0 62'],
    ['Sleep', 'E0 5F E0 DF', 'E0 3F E0 F0 3F', ''],
  ])('%s in sets 1, 2 and 3', (key, ...codes) => {
    const { keyboard, ask, heard, port } = setUp();
    const sent = [1, 2, 3].map((set) => (ask(`F0 ${set}`), keyboard.tap(key), heard('15ms')));
    expect([sent, port.hazards]).toEqual([codes, []]);
  });

  test('the rows of the main block follow the order of set 1', () => {
    const { keyboard, heard } = setUp();
    keyboard.type("\x1b1234567890-=\b\tqwertyuiop[]\nasdfghjkl;'`\\zxcvbnm,./");
    const codes = SET2_BY_SET1.slice(1, 0x36).filter((code) => code !== 0x14 && code !== 0x12);
    expect(heard('300ms')).toBe(hex(codes.flatMap((code) => [code, 0xf0, code])));
  });

  test.each([
    ['Ctrl+Pause', 0, '14 E0 7E E0 F0 7E F0 14'],
    ['Alt+PrintScreen', 0, '11 84 F0 84 F0 11'],
    ['Home', 2, 'E0 12 E0 6C E0 F0 6C E0 F0 12'],
    ['Shift+Home', 0, '12 E0 F0 12 E0 6C E0 F0 6C E0 12 F0 12'],
    ['Shift+Home', 2, '12 E0 6C E0 F0 6C F0 12'],
  ])('%s with lights %i', (keys, leds, bytes) => {
    const { keyboard, ask, heard } = setUp();
    ask(`ED ${leds}`);
    keyboard.tap(keys);
    expect(heard('30ms')).toBe(bytes);
  });

  test('type adds Shift, and a press waits its turn', () => {
    const { keyboard, heard } = setUp();
    keyboard.type('A!');
    keyboard.press('B');
    expect([keyboard.typing, keyboard.held]).toEqual([true, ['ShiftLeft']]);
    expect(heard('40ms')).toBe('12 1C F0 1C F0 12 12 16 F0 16 F0 12 32');
    expect([keyboard.typing, keyboard.held]).toEqual([false, ['B']]);
  });

  test.each([
    [undefined, 500, 91.7],
    ['00', 250, 33.3],
    ['7F', 1000, 500],
  ])('with typematic %s the last key repeats after %d ms, every %d ms', (setting, delay, period) => {
    const { keyboard, ask, heard } = setUp();
    if (setting) ask(`F3 ${setting}`);
    keyboard.press('A');
    heard(`${delay + period + 2}ms`);
    const [first, second, third] = keyboard.transfers.slice(-3).map(({ time }) => time / 1e6);
    expect(second - first).toBeCloseTo(delay, 1);
    expect(third - second).toBeCloseTo(period, 1);
    keyboard.tap('B');
    expect(heard('1100ms')).toBe('32 F0 32');
  });

  test('an inhibited keyboard keeps 16 bytes, then an overrun code', () => {
    const { keyboard, port, heard } = setUp();
    port.full = true;
    keyboard.type('aaaaaaaa');
    expect(heard('50ms')).toBe('');
    port.full = false;
    expect(heard('30ms')).toBe(`${'1C F0 1C '.repeat(5)}1C 00`);
  });
});

describe('commands', () => {
  test.each([
    ['EE', 'EE'],
    ['F2', 'FA AB 83'],
    ['F0 00', 'FA FA 02'],
    ['F0 04 03 F0 00', 'FA FE FA FA FA 03'],
    ['ED EE', 'FA EE'],
    ['12', 'FE'],
    ['F2 EF FE', 'FA AB 83 FE 83'],
  ])('%s is answered by %s', (bytes, replies) => expect(setUp().ask(bytes)).toBe(replies));

  test('ED sets the lights, and keys wait for its parameter', () => {
    const { keyboard, ask, heard } = setUp();
    const changes: object[] = [];
    keyboard.onLeds((leds) => changes.push(leds));
    ask('ED');
    keyboard.press('A');
    expect([heard(), ask('05')]).toEqual(['', 'FA 1C']);
    expect(changes).toEqual([{ scrollLock: true, numLock: false, capsLock: true }]);
  });

  test('F5 disables and takes the defaults, and F4 enables', () => {
    const { keyboard, ask, heard } = setUp();
    ask('F3 00 F5');
    keyboard.tap('A');
    expect([heard(), keyboard.enabled, keyboard.typematic.delay, ask('F4')]).toEqual(['', false, 500e6, 'FA']);
    keyboard.tap('A');
    expect(heard()).toBe('1C F0 1C');
  });

  test('in set 3, keys can lose their break or their repeat', () => {
    const { keyboard, ask, heard } = setUp();
    ask('F0 03 F3 00 F9 FC 32 FB 21 F4');
    const held = (key: string) => (keyboard.tap(key, '260ms'), heard('270ms'));
    expect(['A', 'B', 'C'].map(held)).toEqual(['1C', '32 F0 32', '21 21']);
  });

  test('FF answers FA, and AA after the self-test, with set 2 and the lights off', () => {
    const { keyboard, ask, heard } = setUp();
    ask('F0 01 ED 07');
    expect([ask('FF'), ask('F2'), heard('480ms'), heard()]).toEqual(['FA', '', '', 'AA']);
    expect([keyboard.scanSet, keyboard.leds.numLock]).toEqual([2, false]);
  });

  test('a cold start and powerOn send AA', () => {
    const { keyboard, heard } = setUp({ coldStart: true, selfTest: '20 ms' });
    expect([heard('19ms'), heard(), keyboard.powerOn(), heard('30ms')]).toEqual(['', 'AA', undefined, 'AA']);
  });

  test('a command with bad parity or a late stop bit is asked for again', () => {
    const { keyboard, port, heard } = setUp();
    for (const fault of [{ parity: 1 }, { stop: 0 }]) {
      port.send(0xf5, fault);
      expect([heard(), keyboard.enabled]).toEqual(['FE', true]);
    }
  });
});

describe('the wire', () => {
  test('the clock is 40 µs low and 40 µs high, data changes 20 µs before a fall, and then all is idle', () => {
    const scheduler = new Scheduler();
    const keyboard = new Ps2Keyboard({ scheduler });
    const edges: Record<string, number[]> = { clock: [], data: [] };
    for (const [name, pin] of Object.entries(keyboard.pins)) pin.onChange(() => edges[name].push(scheduler.now / 1000));
    keyboard.send(0x0f);
    scheduler.runFor('1ms');
    expect(edges.clock).toEqual(Array.from({ length: 22 }, (_, n) => 70 + 40 * n));
    expect([edges.data, scheduler.nextEvent]).toEqual([[50, 130, 450, 770], Infinity]);
  });

  test.each([
    ['packet', 'E0 E0 75'],
    ['byte', 'E0 75'],
  ] as const)('an inhibit at any moment of a frame makes it send the %s again', (retransmit, bytes) => {
    for (let at = 1050; at < 1660; at += 23) {
      const { keyboard, port, scheduler, heard } = setUp({ retransmit });
      keyboard.press('Up');
      scheduler.runFor(`${at}us`);
      port.kbc.write('KBCRL', { KCLKO: 0, KBE: 0 });
      scheduler.runFor('100us');
      port.kbc.write('KBCRL', { KCLKO: 1, KBE: 1 });
      expect(heard()).toBe(bytes);
    }
  });

  test('a command at any moment loses no key, and its reply splits no code', () => {
    for (let at = 0; at < 3000; at += 61) {
      const { keyboard, port, scheduler, heard } = setUp({ retransmit: 'byte' });
      keyboard.send([0xe0, 0xf0, 0x75]);
      scheduler.runFor(`${at}us`);
      while (!port.send(0xee)) scheduler.runFor('10us');
      expect(['EE E0 F0 75', 'E0 F0 75 EE']).toContain(heard());
    }
  });

  test.each(['badParity', 'badStopBit'] as const)('%s spoils frames, and FE gets the byte again', (fault) => {
    const { keyboard, ask, heard } = setUp();
    keyboard[fault](2);
    keyboard.press('A');
    expect([heard(), ask('FE'), ask('FE')]).toEqual(['11C', '11C', '1C']);
    expect(keyboard.transfers.filter(({ good }) => !good)).toHaveLength(2);
  });

  test('a frame that is cut off leaves RXCR stuck, and FE gets the byte again', () => {
    const { keyboard, port, ask, heard } = setUp();
    keyboard.cutOff(4);
    keyboard.press('A');
    expect([heard(), port.kbc.read('KBCRL') & 15, ask('FE')]).toEqual(['', 4, '1C']);
  });

  test.each(['clock', 'data'] as const)('a stuck %s line stops it, at no cost, until it is freed', (line) => {
    const scheduler = new Scheduler();
    const keyboard = new Ps2Keyboard({ scheduler });
    keyboard.stick(line);
    keyboard.send(1);
    expect([keyboard.pins[line].level, scheduler.nextEvent]).toEqual([0, Infinity]);
    keyboard.unstick();
    scheduler.runFor('1ms');
    expect(keyboard.transfers).toEqual([{ time: 870_000, from: 'device', byte: 1, good: true }]);
  });

  test('it gives up on a host that holds data low for ever', () => {
    const { port, scheduler, keyboard } = setUp();
    port.halt();
    port.kbc.write('KBCRL', { KBE: 0, KDO: 0 });
    scheduler.runFor('5ms');
    expect([scheduler.nextEvent, keyboard.transfers]).toEqual([Infinity, []]);
  });
});

test('bad options and arguments are refused, and nothing of them is done', () => {
  const { keyboard, scheduler, heard } = setUp();
  expect(() => keyboard.tap('Ctrl+Entr')).toThrow('there is no key "Entr"; the nearest is "Enter"');
  expect(() => keyboard.type('né')).toThrow('a US keyboard cannot type "é"');
  expect(() => keyboard.type('a'.repeat(5000))).toThrow('at most 4096 characters');
  expect(() => keyboard.cutOff(11)).toThrow('clocks: expected 1 to 10, not 11');
  expect(() => keyboard.send([])).toThrow(InputError);
  expect(() => new Ps2Keyboard({ scheduler, rate: '1MHz' })).toThrow('rate: expected 1000 to 50000 Hz');
  expect(() => new Ps2Keyboard({ scheduler, selfTest: 'soon' })).toThrow('selfTest: "soon" is not a duration');
  expect(heard()).toBe('');
});
