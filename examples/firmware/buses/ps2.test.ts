import { Board } from '@h8s/board';
import { Ps2Keyboard, type Ps2KeyboardOptions, Ps2Mouse } from '@h8s/parts';
import { describe, expect, test } from 'vitest';
import { ABORT, DONE, LISTEN, NOT_ACKNOWLEDGED, Ps2Host, RECEIVE, SEND, SEND_BY_INTERRUPT, TOO_LATE } from './test/ps2';

/** Bits of KBCRH. */
const [PER, KBS] = [2, 1];

function bench(channel = 0, options: Partial<Ps2KeyboardOptions> = {}) {
  const board = new Board();
  const { scheduler } = board;
  const keyboard = board.addPart('keyboard', new Ps2Keyboard({ scheduler, selfTest: '5ms', ...options }));
  return { scheduler, keyboard, host: new Ps2Host(board, keyboard, channel) };
}

const heard = (device: Ps2Keyboard) =>
  device.transfers.filter(({ from }) => from === 'host').map(({ byte, good }) => (good ? byte : 'bad'));

describe.each([0, 1, 2])('receive on channel %i', (channel) => {
  test('by polling', () => {
    const { keyboard, host } = bench(channel);
    keyboard.tap('Up');
    for (let n = 0; n < 5; n++) host.call(RECEIVE);
    expect(host.received).toEqual([0xe0, 0x75, 0xe0, 0xf0, 0x75]);
    expect(host.flags).toEqual(Array(5).fill(KBS));
  });

  test('by interrupt', () => {
    const { scheduler, keyboard, host } = bench(channel);
    host.call(LISTEN);
    keyboard.send([0x00, 0xff, 0x55, 0x80]);
    scheduler.runFor('10ms');
    expect(host.received).toEqual([0x00, 0xff, 0x55, 0x80]);
  });
});

describe('receive', () => {
  test('holds the clock low after a byte for as long as firmware takes', () => {
    const { scheduler, keyboard, host } = bench();
    keyboard.send([1, 2]);
    scheduler.runFor('50ms');
    expect([keyboard.transfers.length, keyboard.pins.clock.level]).toEqual([1, 0]);
    host.call(RECEIVE);
    host.call(RECEIVE);
    expect(host.received).toEqual([1, 2]);
  });

  test('shows bad parity and a bad stop bit, and the byte comes again on request', () => {
    const { keyboard, host } = bench();
    keyboard.badParity();
    keyboard.send([0x1c]);
    host.call(RECEIVE);
    keyboard.badStopBit();
    for (let n = 0; n < 2; n++) {
      host.call(SEND, { value: 0xfe });
      host.call(RECEIVE);
    }
    expect(host.received).toEqual([0x1c, 0x1c, 0x1c]);
    expect(host.flags).toEqual([PER | KBS, 0, KBS]);
  });
});

describe.each([
  ['by polling', SEND],
  ['by the clock-fall interrupt', SEND_BY_INTERRUPT],
])('transmit %s', (_, request) => {
  function talk(host: Ps2Host, value: number, replies: number): void {
    const count = host.get('received_count') + replies;
    host.call(request, { value, result: 0xff });
    expect(host.get('result')).toBe(DONE);
    if (request === SEND) for (let n = 0; n < replies; n++) host.call(RECEIVE);
    else host.until('received_count', count);
  }

  test.each([
    [0, '10kHz'],
    [1, '12.5kHz'],
    [2, '16.7kHz'],
  ])('resets, identifies and lights a keyboard on channel %i at %s', (channel, rate) => {
    const { keyboard, host } = bench(channel, { rate });
    talk(host, 0xff, 2);
    talk(host, 0xf2, 3);
    talk(host, 0xed, 1);
    talk(host, 0x04, 1);
    expect(heard(keyboard)).toEqual([0xff, 0xf2, 0xed, 0x04]);
    expect(host.received).toEqual([0xfa, 0xaa, 0xfa, 0xab, 0x83, 0xfa, 0xfa]);
    expect(host.flags).toEqual(Array(7).fill(KBS));
    expect(keyboard.leds).toEqual({ scrollLock: false, numLock: false, capsLock: true });
  });

  test('catches a reply that comes at once, and then a packet', () => {
    const board = new Board();
    const mouse = new Ps2Mouse({ scheduler: board.scheduler, replyDelay: 0 });
    const host = new Ps2Host(board, mouse, 1);
    talk(host, 0xf4, 1);
    host.call(LISTEN);
    mouse.move(3, -2);
    host.until('received_count', 4);
    expect(host.received).toEqual([0xfa, 0x28, 0x03, 0xfe]);
  });

  test('breaks into a frame at any moment, and the key still arrives once', () => {
    const { scheduler, keyboard, host } = bench();
    const start = host.board.save();
    for (let delay = 0; delay < 1000; delay += 15) {
      host.board.restore(start);
      keyboard.send([0x1c]);
      scheduler.runFor(`${delay}us`);
      host.call(request, { value: 0xee });
      host.call(LISTEN);
      scheduler.runFor('10ms');
      expect([heard(keyboard), host.received.toSorted((a, b) => b - a)], `after ${delay} µs`).toEqual([
        [0xee],
        [0xee, 0x1c],
      ]);
      host.checkHazards();
    }
  });

  test('sees that a device did not acknowledge', () => {
    const { scheduler, keyboard, host } = bench();
    let falls = 0;
    keyboard.pins.clock.onChange((level) => (falls += 1 - level));
    host.begin(request, { value: 0xee });
    // The inhibit is the first fall, and the stop bit goes out at the eleventh.
    scheduler.waitFor('the stop bit', '10ms', () => falls === 11);
    keyboard.pins.data.disconnect(host.mcu.pin('PA3'));
    host.finish();
    expect(host.get('result')).toBe(NOT_ACKNOWLEDGED);
  });
});

describe('abort', () => {
  test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])('after %i clocks, the byte arrives once', (value) => {
    const { scheduler, keyboard, host } = bench();
    keyboard.send([0x5a]);
    host.call(ABORT, { value });
    expect([host.get('result'), host.received]).toEqual(value < 9 ? [DONE, []] : [TOO_LATE, [0x5a]]);
    host.call(LISTEN);
    scheduler.runFor('5ms');
    expect([host.received, host.flags]).toEqual([[0x5a], [KBS]]);
  });

  test('frees the counter from a frame that was cut off', () => {
    const { scheduler, keyboard, host } = bench();
    keyboard.cutOff(5, '20ms');
    keyboard.send([0x11, 0x22]);
    scheduler.runFor('10ms');
    expect(host.register('KBCRL_0') & 15).toBe(5);
    host.call(ABORT, { value: 5 });
    host.call(RECEIVE);
    expect([host.received, host.flags]).toEqual([[0x22], [KBS]]);
  });
});
