import { Board } from '@h8s/board';
import { Pin } from '@h8s/bus';
import { I2cController } from '@h8s/parts';
import { describe, expect, test } from 'vitest';
import { AAS, AASX, ADZ, Analyser, ESTP, HNDS, IRTR, join, readFrames, Slave, STOP, STOPIM, wiresOf } from './test/i2c';
import { type Variables, word } from './test/program';

const DATA = [0x80, 0x01, 0xff, 0x00, 0x54];

function bench(settings: Variables = {}, rate = '100kHz', pins?: [string, string]) {
  const board = new Board();
  const slave = new Slave(board, settings);
  const host = new I2cController({ scheduler: board.scheduler, rate });
  join(wiresOf(slave, pins), host.pins);
  const bus = new Analyser(board, host.pins);
  /** The frames, counted from 0, before which SCL was low for over 20 µs. */
  const held = () => bus.rises.flatMap((time, n) => (time - bus.falls[n] > 20_000 ? [n / 9] : []));
  return { board, slave, host, bus, held, settle: () => board.scheduler.runFor('2ms') };
}

describe.each([
  ['HNDS = 1', HNDS],
  ['HNDS = 0', 0],
])('slave receive with %s', (_, options) => {
  test.each(['100kHz', '400kHz'])('takes the address and the data at %s, and sees the stop', (rate) => {
    const { slave, host, settle } = bench({ options }, rate);
    host.write(0x2a, DATA);
    settle();
    expect(slave.frames).toEqual([0x54, ...DATA]);
    expect(slave.flags).toEqual([AAS, 0, 0, 0, 0, 0]);
    expect([slave.get('stops'), slave.get('stop_flags') & (STOP | ESTP)]).toEqual([1, STOP]);
  });

  test('holds the clock for slow firmware, and loses nothing', () => {
    const { slave, host, held, settle } = bench({ options, think: word(3000) });
    host.write(0x2a, DATA);
    settle();
    expect(slave.frames).toEqual([0x54, ...DATA]);
    // Without HNDS the address waits in ICDRR while the next frame comes in.
    expect(held()).toEqual(options ? [1, 2, 3, 4, 5, 6] : [2, 3, 4, 5, 6]);
  });

  test('refuses the byte that it has no room after, and takes the next message', () => {
    const { slave, host, bus, settle } = bench({ options, room: 3 });
    expect(host.transfer({ address: 0x2a, write: DATA }).status).toBe('data-nack');
    settle();
    host.write(0x2a, [7]);
    settle();
    expect(bus.text).toBe('S 54+ 80+ 01+ FF- P S 54+ 07+ P');
    expect(slave.frames).toEqual([0x54, 0x80, 0x01, 0xff, 0x54, 7]);
  });

  test('goes back to the address at a repeated start', () => {
    const { slave, host, bus, settle } = bench({ options });
    host.transfer([0x2a, 0x2a, 0x2b].map((address, n) => ({ address, write: [n] })));
    settle();
    expect(bus.text).toBe('S 54+ 00+ S 54+ 01+ S 56- P');
    expect(slave.frames).toEqual([0x54, 0, 0x54, 1]);
    expect(slave.flags).toEqual([AAS, 0, AAS, 0]);
  });
});

describe('addresses', () => {
  test.each([
    [0, 0, [0x00, 0x2a, 0x35]],
    [0, 1, [0x00, 0x2a]],
    [1, 0, [0x35]],
  ])('FS = %i and FSX = %i answer to %j alone', (FS, FSX, addresses) => {
    const { host } = bench({ own_sar: (0x2a << 1) | FS, own_sarx: (0x35 << 1) | FSX }, '400kHz');
    expect([...Array(128).keys()].filter((address) => host.probe(address))).toEqual(addresses);
  });

  test('the flags tell the first address, the second and a general call apart', () => {
    const { slave, host, settle } = bench({ own_sarx: 0x35 << 1 });
    for (const address of [0x2a, 0x35, 0x00]) host.write(address, [6]);
    settle();
    expect(slave.frames).toEqual([0x54, 6, 0x6a, 6, 0x00, 6]);
    expect(slave.flags).toEqual([AAS, 0, AASX | IRTR, AASX | IRTR, AAS | ADZ, 0]);
  });

  test('channel 1 answers on pair B', () => {
    const { slave, host, settle } = bench({ channel: 1, pair: 2, reply: [9] }, '100kHz', ['PG7', 'PG6']);
    expect(host.writeRead(0x2a, [3], 1)).toEqual([9]);
    settle();
    expect(slave.frames).toEqual([0x54, 3]);
  });
});

describe('stop conditions', () => {
  test('STOPIM keeps one from firmware, and leaves STOP set', () => {
    const { slave, host, settle } = bench({ options: HNDS | STOPIM });
    host.write(0x2a, [1]);
    settle();
    expect([slave.get('stops'), slave.register('ICSR_0') & STOP]).toEqual([0, STOP]);
  });

  test('one in the middle of a frame sets ESTP, and the next message is whole', () => {
    const { board, slave, host, settle } = bench();
    const rogue = { SCL: new Pin(), SDA: new Pin() };
    join(host.pins, rogue);
    const set = (pin: Pin, level: string) => {
      pin.drive(level === '0' ? 0 : null);
      board.scheduler.runFor('20us');
    };
    set(rogue.SDA, '0');
    for (const bit of '010101001' + '1010') {
      set(rogue.SCL, '0');
      set(rogue.SDA, bit);
      set(rogue.SCL, '1');
    }
    set(rogue.SDA, '1');
    expect(slave.get('stop_flags') & (STOP | ESTP)).toBe(ESTP);
    host.write(0x2a, [7]);
    settle();
    expect(slave.frames).toEqual([0x54, 0x54, 7]);
  });
});

describe('slave transmit', () => {
  test.each([1, 2, 5].flatMap((count) => ['100kHz', '400kHz'].map((rate) => [count, rate] as const)))(
    'sends %i at %s until the NACK, and lets go for the stop',
    (count, rate) => {
      const { slave, host, bus, settle } = bench({ reply: DATA }, rate);
      const bytes = DATA.slice(0, count);
      expect(host.read(0x2a, count)).toEqual(bytes);
      settle();
      expect(bus.text).toBe(`S 55+ ${readFrames(bytes)} P`);
      expect([slave.get('sent'), slave.get('stops')]).toEqual([count, 1]);
    },
  );

  test('holds the clock before each byte until firmware has it', () => {
    const { host, held } = bench({ reply: DATA, think: word(3000) });
    expect(host.read(0x2a, 3)).toEqual(DATA.slice(0, 3));
    expect(held()).toEqual([1, 2, 3]);
  });

  test.each([
    [HNDS, 0],
    [0, 0],
    [HNDS, 3000],
    [0, 3000],
  ])('turns round at each repeated start, on either address (ICXR %i, %i states a byte)', (options, think) => {
    const { slave, host, settle } = bench({ options, think: word(think), reply: DATA, own_sarx: 0x35 << 1 });
    const messages = [0x2a, 0x35].map((address) => ({ address, write: [address], read: 2 }));
    expect(host.transfer(messages)).toMatchObject({ status: 'done', data: [0x80, 0x01, 0x80, 0x01] });
    settle();
    expect(slave.frames).toEqual([0x54, 0x2a, 0x6a, 0x35]);
  });
});
