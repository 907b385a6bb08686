import { Board } from '@h8s/board';
import { deepStrictEqual } from 'node:assert';
import { describe, expect, test } from 'vitest';
import { contest, END, GO, MESSAGES, OWN, range, sweep } from './test/contest';
import * as i2c from './test/i2c';
import { ALSL, BY_HNDS, BY_WAIT, HNDS, join, Master, Slave, wiresOf } from './test/i2c';

const DATA = [0x80, 0x01, 0xff, 0x00, 0x54];

describe('master and slave', () => {
  const CLOCKS = [
    ['10MHz', '10MHz'],
    ['10MHz', '4.9152MHz'],
    ['4MHz', '10MHz'],
    ['7.3728MHz', '8MHz'],
  ];

  test.each(CLOCKS)('at %s and %s write and read by each method, at the fastest rate and at φ/100', (one, other) => {
    for (const rate of [0, 5]) {
      const board = new Board();
      const master = new Master(board, { rate }, one);
      const slave = new Slave(board, { reply: DATA.toReversed(), options: HNDS }, other);
      join(wiresOf(master), wiresOf(slave));
      for (const method of [BY_HNDS, BY_WAIT])
        for (const count of [1, 5])
          expect(master.transfer(0x2a, DATA, count, method)).toEqual(DATA.toReversed().slice(0, count));
      expect(master.transfer(0x2b, DATA)).toBe('address refused');
      expect(slave.frames).toEqual([1, 2, 3, 4].flatMap(() => [0x54, ...DATA]));
    }
  });

  test.each([HNDS, 0])('talk in the clocked serial format (ICXR %i)', (options) => {
    const board = new Board();
    const master = new Master(board, { own_sar: 1 });
    const slave = new Slave(board, { own_sar: 1, options }, '8MHz');
    join(wiresOf(master), wiresOf(slave));
    master.call(i2c.SERIAL_SEND, { out: DATA, out_count: DATA.length });
    board.scheduler.runFor('100us');
    expect(slave.frames).toEqual(DATA);
  });
});

describe.each([0, ALSL])('two masters with ICXR bits %i', (options) => {
  describe.each([
    { clocks: ['10MHz', '10MHz'], offsets: [-4000, -1500, ...range(-400, 400, 100), 1500, 4000] },
    { clocks: ['10MHz', '4MHz'], offsets: range(-24_000, -6000, 1500) },
  ])('at $clocks', ({ clocks, offsets }) => {
    test.each([
      ['to each other', false],
      ['to one device', true],
    ])('deliver each message %s once, whole and in order, whenever they start', (_, shared) => {
      sweep({ clocks, options, shared }, offsets);
    });
  });
});

test('a loss between the write of ICDR and the clearing of IRIC is not missed', () => {
  const { peers, run } = contest({ clocks: ['10MHz', '4MHz'], options: 0, shared: true, rate: 15 });
  run(-26_000);
  expect(peers.map((peer) => peer.get('delivered'))).toEqual([2, 2]);
  expect(peers[1].get('losses')).toBeGreaterThan(0);
});

describe('at the very same state', () => {
  const clocks = ['10MHz', '10MHz'];
  const messages = MESSAGES.map(([first]) => [first]);

  test('the lower address wins, and the loser is addressed by the frame that it lost', () => {
    const { peers, bus, run } = contest({ clocks, options: 0, shared: false, messages });
    run(0);
    expect(bus.text).toBe('S 42+ 10+ FF+ 00+ 02+ P S 44+ 10+ FF+ 00+ 03+ P');
    expect(peers.map((peer) => peer.get('losses'))).toEqual([1, 0]);
  });

  test('the last bit of the data can decide', () => {
    const { peers, bus, run } = contest({ clocks, options: 0, shared: true, messages });
    run(0);
    expect(bus.text).toBe('S 60+ 10+ FF+ 00+ 02+ P S 60+ 10+ FF+ 00+ 03+ P');
    expect(peers.map((peer) => peer.get('losses'))).toEqual([1, 0]);
  });

  test("the winner's data is taken for the loser's address if it matches, as usage note 14 warns", () => {
    const matching = [[[0x43, 1, 2, 3]], [[OWN[0] << 1, 4, 5, 6]]];
    const { peers, run } = contest({ clocks, options: 0, shared: true, messages: matching });
    peers[0].hazards = ['iic-data-as-address'];
    run(0);
    expect(peers[0].list('inbox')).toEqual([4, 5, 6]);
  });
});

test.each([
  [{ clocks: ['10MHz', '10MHz'], options: 0, shared: true }, 0],
  [{ clocks: ['10MHz', '10MHz'], options: ALSL, shared: false }, 100],
  [{ clocks: ['10MHz', '9.8304MHz'], options: 0, shared: false }, -130],
  [{ clocks: ['10MHz', '4MHz'], options: ALSL, shared: true }, -15_000],
])('a contest of %j has the same edges and ends in the same state, however it is sliced', (settings, offset) => {
  const { board, peers, bus, arm } = contest(settings);
  function outcome(longestSlice = 0, between?: () => void) {
    arm(offset);
    let seed = longestSlice;
    for (let time = GO + 1000; seed > 0 && time < GO + 1_000_000; time += 1 + (seed % longestSlice)) {
      seed = (seed * 48271) % 0x7fffffff;
      board.scheduler.runUntil(time);
      between?.();
    }
    board.scheduler.runUntil(END);
    expect(peers[0].get('losses') + peers[1].get('losses')).toBeGreaterThan(0);
    return { edges: [[...bus.rises], [...bus.falls], bus.raw], state: board.save() };
  }
  const whole = outcome();
  deepStrictEqual(outcome(300), whole);
  deepStrictEqual(outcome(20_000), whole);
  deepStrictEqual(
    outcome(100_000, () => board.restore(board.save())),
    whole,
  );
  board.mcu.observe({ instruction: () => undefined });
  deepStrictEqual(outcome(), whole);
});
