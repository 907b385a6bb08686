import { Scheduler } from '@h8s/bus';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Ps2Port, talk } from '../../test/ps2-port';
import { Ps2Mouse, type Ps2MouseOptions } from './mouse';

const WHEEL = 'F3 C8 F3 64 F3 50';
const FIVE_BUTTONS = 'F3 C8 F3 C8 F3 50';

function setUp(options: Partial<Ps2MouseOptions> = {}) {
  const scheduler = new Scheduler();
  const mouse = new Ps2Mouse({ scheduler, selfTest: '3ms', ...options });
  const port = new Ps2Port(scheduler, mouse);
  return { scheduler, mouse, port, ...talk(scheduler, port) };
}

test.each([
  ['FF', 'FA AA 00'],
  ['E9', 'FA 00 02 64'],
  ['F4 F0 E7 E8 03 F3 28 E9', 'FA FA FA FA FA FA FA FA 70 03 28'],
  ['F4 F0 E7 F5 EA E6 E9', 'FA FA FA FA FA FA FA 00 02 64'],
  ['F4 E8 00 F6 E9', 'FA FA FA FA FA 00 02 64'],
  ['EE 12 F2 FE EC F2', 'FA 12 F2 FE FA FA 00'],
  ['EE FF F2', 'FA FA AA 00 FA 00'],
  ['E9 FE', 'FA 00 02 64 00 02 64'],
  ['F3 07 07 F2', 'FA FE FC FA 00'],
  ['01 F2', 'FE FA 00'],
])('%s is answered by %s', (bytes, replies) => expect(setUp().ask(bytes)).toBe(replies));

test.each([
  ['plain', [0, 0, 0]],
  ['wheel', [3, 3, 0]],
  ['five-button', [3, 4, 0]],
] as const)('a %s mouse answers the wheel probes, and a reset, with IDs %j', (model, ids) => {
  const { ask } = setUp({ model });
  expect([WHEEL, FIVE_BUTTONS, 'FF'].map((bytes) => Number(ask(`${bytes} F2`).slice(-2)))).toEqual(ids);
});

test('it reports only while enabled: buttons, signs, and up as positive', () => {
  const { mouse, ask, heard, scheduler, port } = setUp();
  mouse.move(9, 9);
  expect([heard(), ask('F4')]).toEqual(['', 'FA']);
  mouse.move(5, -3);
  mouse.click('right');
  mouse.press('middle');
  mouse.move(-1, 2);
  expect([heard('50ms'), mouse.held]).toEqual(['28 05 FD 0A 00 00 08 00 00 1C FF 02', ['middle']]);
  const starts = mouse.transfers.slice(-12).filter((_, n) => n % 3 === 0);
  expect(starts.map(({ time }) => (time - starts[0].time) / 1e6)).toEqual([0, 10, 20, 30]);
  port.halt();
  expect(scheduler.nextEvent).toBe(Infinity);
});

test('the wheel and the extra buttons go in a fourth byte', () => {
  const { mouse, ask, heard } = setUp();
  ask(`${WHEEL} F4`);
  mouse.scroll(-1);
  mouse.press('forward');
  expect(heard('30ms')).toBe('08 00 00 FF');
  ask(FIVE_BUTTONS);
  mouse.press('back');
  mouse.scroll(-2);
  expect(heard('30ms')).toBe('08 00 00 3E');
});

test('2:1 scaling applies to streamed packets only', () => {
  const { mouse, ask, heard } = setUp();
  ask('E7 F4');
  const scaled = [1, 2, 3, 4, 5, 6].map((x) => (mouse.move(x, 0), heard().slice(3, 5)));
  expect(scaled).toEqual(['01', '01', '03', '06', '09', '0C']);
  ask('F0');
  mouse.move(4, 0);
  expect([heard(), ask('EB'), ask('EB')]).toEqual(['', 'FA 08 04 00', 'FA 08 00 00']);
});

test('a polled packet shows overflow, and the status shows the buttons', () => {
  const { mouse, ask } = setUp();
  mouse.press('left');
  mouse.move(300, -300);
  expect([ask('EB'), ask('E9')]).toEqual(['FA E9 FF 01', 'FA 04 02 64']);
});

test.each([
  ['packet', '08 101 08 01 02'],
  ['byte', '08 101 01 02'],
] as const)('FE after a bad second byte completes the packet, resending by %s', (retransmit, bytes) => {
  const { mouse, ask, scheduler, port } = setUp({ retransmit });
  ask('F4');
  mouse.move(1, 2);
  scheduler.runFor('930us');
  port.full = true;
  mouse.badParity();
  scheduler.runFor('5ms');
  port.full = false;
  expect(ask('FE')).toBe(bytes);
});

test('however it is inhibited, the packets add up to the movement', () => {
  const counts = fc.integer({ min: -600, max: 600 });
  fc.assert(
    fc.property(fc.array(fc.tuple(counts, counts, fc.nat(9000), fc.boolean()), { maxLength: 8 }), (moves) => {
      const { mouse, ask, scheduler, port } = setUp();
      ask('F3 C8 F4');
      for (const [x, y, wait, full] of moves) {
        mouse.move(x, y);
        port.full = full;
        scheduler.runFor(wait * 1000);
      }
      port.full = false;
      while (mouse.pending) scheduler.runFor('1ms');
      scheduler.runFor('1ms');
      for (const axis of [0, 1]) {
        let total = 0;
        for (let n = 0; n < port.inbox.length; n += 3) {
          total += port.inbox[n + 1 + axis] - (port.inbox[n] & (0x10 << axis) ? 256 : 0);
        }
        expect(total).toBe(moves.reduce((sum, move) => sum + (move[axis] as number), 0));
      }
    }),
    { seed: 2, numRuns: 20 },
  );
});

test('bad arguments are refused', () => {
  const { mouse, scheduler } = setUp();
  expect(() => mouse.press('lft' as never)).toThrow('the nearest is "left"');
  expect(() => mouse.move(0.5, 0)).toThrow('x: "0.5" is not a whole number');
  expect(() => new Ps2Mouse({ scheduler, model: 'ball' as never })).toThrow('there is no mouse model "ball"');
});
