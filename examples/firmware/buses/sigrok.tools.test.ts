import { Board } from '@h8s/board';
import { recordVcd, signalsOf } from '@h8s/debug';
import { Eeprom24, Ps2Keyboard } from '@h8s/parts';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join as joinPath } from 'node:path';
import { describe, expect, test } from 'vitest';
import { contest } from './test/contest';
import { BY_HNDS, BY_WAIT, join, Master, Slave, wiresOf } from './test/i2c';
import * as lpc from './test/lpc';
import * as ps2 from './test/ps2';

/** Records the chip's pins while `run` runs, and gives the decoder's annotations. A sample is `step` nanoseconds. */
function decode(
  board: Board,
  decoder: string,
  pins: Record<string, string>,
  step: number,
  run: () => void,
  mayCrash = false,
): string[] {
  let vcd = '';
  const stop = recordVcd(board.scheduler, signalsOf(board, Object.values(pins)), (text) => (vcd += text));
  board.scheduler.runFor('1us');
  run();
  board.scheduler.runFor('1us');
  stop();
  const folder = mkdtempSync(joinPath(tmpdir(), 'h8s-sigrok-'));
  try {
    const file = joinPath(folder, 'wave.vcd');
    writeFileSync(file, vcd);
    const channels = Object.entries(pins).map(([channel, pin]) => `:${channel}=${pin}`);
    const options = ['-I', `vcd:downsample=${step}`, '-i', file, '-P', decoder + channels.join('')];
    const { error, stdout, stderr } = spawnSync('sigrok-cli', options, { encoding: 'utf8' });
    if (error) throw error;
    const annotations = [...stdout.matchAll(/^\w+-1: (.*)$/gm)].map((match) => match[1]);
    // A decoder that crashes says so only here.
    if (stderr && !mayCrash) throw new Error(stderr);
    return annotations;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

describe('I2C', () => {
  /** Everything but the bits, in a line. */
  const decodeI2c = (board: Board, run: () => void) =>
    decode(board, 'i2c', { scl: 'P52', sda: 'P97' }, 50, run)
      .filter((line) => !/^([01]|Read|Write)$/.test(line))
      .join(', ')
      .replace(/Data (read|write): /g, '');

  test.each([BY_HNDS, BY_WAIT])('a write, a refusal and a read by method %i, with a stretched clock', (method) => {
    const board = new Board();
    const master = new Master(board, { rate: 0 });
    join(wiresOf(master), new Eeprom24({ scheduler: board.scheduler, stretch: '9us', writeTime: 0 }).pins);
    const text = decodeI2c(board, () => {
      master.transfer(0x50, [0x10, 0xde, 0xad]);
      master.transfer(0x51, []);
      master.transfer(0x50, [0x10], 2, method);
    });
    expect(text).toBe(
      'Start, Address write: 50, ACK, 10, ACK, DE, ACK, AD, ACK, Stop, Start, Address write: 51, NACK, Stop, ' +
        'Start, Address write: 50, ACK, 10, ACK, Start repeat, Address read: 50, ACK, DE, ACK, AD, NACK, Stop',
    );
  });

  test('a second chip as the slave', () => {
    const board = new Board();
    const master = new Master(board);
    join(wiresOf(master), wiresOf(new Slave(board, { reply: [0x5a, 0x01] }, '4.9152MHz')));
    expect(decodeI2c(board, () => master.transfer(0x2a, [0xc3], 2))).toBe(
      'Start, Address write: 2A, ACK, C3, ACK, Start repeat, Address read: 2A, ACK, 5A, ACK, 01, NACK, Stop',
    );
  });

  test("two masters at once: the winner's message, and then the loser's", () => {
    const messages = [[[1, 2, 3, 4]], [[5, 6, 7, 8]]];
    const { board, peers, arm } = contest({ clocks: ['10MHz', '10MHz'], options: 0, shared: false, messages });
    arm(0);
    expect(decodeI2c(board, () => board.scheduler.runFor('3ms'))).toBe(
      'Start, Address write: 21, ACK, 05, ACK, 06, ACK, 07, ACK, 08, ACK, Stop, ' +
        'Start, Address write: 22, ACK, 01, ACK, 02, ACK, 03, ACK, 04, ACK, Stop',
    );
    expect(peers[0].get('losses')).toBe(1);
  });
});

describe('PS/2', () => {
  /** Each frame as its byte and the verdict on its parity. */
  function decodePs2(run: (host: ps2.Ps2Host, keyboard: Ps2Keyboard) => void): string {
    const board = new Board();
    const keyboard = new Ps2Keyboard({ scheduler: board.scheduler });
    const host = new ps2.Ps2Host(board, keyboard);
    return decode(board, 'ps2', { clk: 'PA2', data: 'PA3' }, 100, () => run(host, keyboard))
      .flatMap((line) => /^(?:Data:|Parity) (\w+)$/.exec(line)?.[1] ?? [])
      .join(' ');
  }

  // The decoder ends a frame at a twelfth fall of the clock, which the firmware makes by inhibiting the device.
  function receive(host: ps2.Ps2Host, count: number): void {
    for (let n = 0; n < count; n++) for (const request of [ps2.RECEIVE, ps2.INHIBIT]) host.call(request);
  }

  test('scan codes, and a parity error', () => {
    const text = decodePs2((host, keyboard) => {
      keyboard.badParity();
      keyboard.tap('Up');
      receive(host, 5);
    });
    expect(text).toBe('e0 error 75 OK e0 OK f0 OK 75 OK');
  });

  // It knows no direction, but reads the chip's frames rightly, because each bit lasts until the next fall.
  test.each([ps2.SEND, ps2.SEND_BY_INTERRUPT])(
    'bytes that the chip sends by request %i, and the replies',
    (request) => {
      const text = decodePs2((host) => {
        for (const [n, value] of [0xed, 0x04].entries()) {
          host.call(request, { value });
          host.call(ps2.INHIBIT);
          if (request === ps2.SEND) host.call(ps2.RECEIVE);
          else host.until('received_count', n + 1);
          host.call(ps2.INHIBIT);
        }
      });
      expect(text).toBe('ed OK fa OK 04 OK fa OK');
    },
  );

  test('with the automatic inhibit alone it keeps in step for only the first byte', () => {
    const text = decodePs2((host, keyboard) => {
      keyboard.send([0x1c, 0x33, 0x55]);
      for (let n = 0; n < 3; n++) host.call(ps2.RECEIVE);
      expect(host.received).toEqual([0x1c, 0x33, 0x55]);
    });
    expect(text).toMatch(/^1c OK /);
    expect(text).not.toMatch(/33|55/);
  });
});

describe('LPC', () => {
  const PINS = { lad0: 'P30', lad1: 'P31', lad2: 'P32', lad3: 'P33', lframe: 'P34', lclk: 'P36' };

  /** Each cycle's fields, less the warnings. */
  function decodeLpc(board: Board, run: () => void, mayCrash = false): string[] {
    const fields = decode(board, 'lpc', PINS, 1, run, mayCrash).flatMap(
      (line) => /^(?:Cycle type: I\/O |Address: 0x|DATA: 0x|(?:TAR|SYNC), cycle \d: )(\w+)$/.exec(line)?.[1] ?? [],
    );
    return fields.join(' ').split(/ (?=read|write)/);
  }

  test('reads of each channel and of TWR, field by field', () => {
    const { board, chip, host, send } = lpc.lpcBench({ cycles: 'pins' });
    [0x1e, 0x90, 0xc5].forEach((byte, n) => send(n + 1, byte));
    chip.call(lpc.SEND_BLOCK, { out: [0x3c, 0xa7] });
    const cycles = decodeLpc(board, () => {
      for (const port of [0x64, 0x60, 0x62, 0xa24a, 0xa250, 0xa251]) host.queueIn(port);
      board.scheduler.runFor('10us');
    });
    const read = (address: string, data: string) => `read ${address} 1111 1111 0000 ${data} 1111 1111`;
    expect(cycles).toEqual([
      read('0064', '01'),
      read('0060', '1e'),
      read('0062', '90'),
      read('a24a', 'c5'),
      read('a250', '3c'),
      read('a251', 'a7'),
    ]);
  });

  // The decoder lays a write out like a read. Its first TAR is then the data, low nibble first; its SYNC and the low
  // half of its DATA are the turn-around; and the high half of its DATA is the chip's sync.
  test('writes, with their fields under the wrong names', () => {
    const { board, chip, write, settle } = lpc.lpcBench({ cycles: 'pins' });
    const cycles = decodeLpc(board, () => {
      write(0x64, 0xd4);
      write(0x62, 0x81);
      write(0xa24a, 0x5e);
      settle();
    });
    expect(cycles.filter((cycle) => cycle.startsWith('write'))).toEqual([
      'write 0064 0100 1101 1111 0f 1111 1111',
      'write 0062 0001 1000 1111 0f 1111 1111',
      'write a24a 1110 0101 1111 0f 1111 1111',
    ]);
    expect(chip.list('received')).toEqual([0xd4, 0x81, 0x5e]);
  });

  // The abort that comes next crashes the decoder, so this cycle has to be the last.
  test('no sync at an address that is not ours', () => {
    const { board, host } = lpc.lpcBench({ cycles: 'pins' });
    expect(decodeLpc(board, () => host.inb(0x80), true)[0]).toMatch(/^read 0080 1111 1111 1111 ff/);
  });
});
