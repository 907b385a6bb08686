import { Pin, Scheduler } from '@h8s/bus';
import { describe, expect, test } from 'vitest';
import { Button } from './button';
import { KeyMatrix, type KeyMatrixOptions } from './key-matrix';
import { carry, record } from '../../test/timeline';

describe('Button', () => {
  test.each([false, true])('with activeHigh: %s, a tap is one pulse', (activeHigh) => {
    const scheduler = new Scheduler();
    const button = new Button({ scheduler, activeHigh });
    const edges = record(scheduler, button.pins.OUT);
    button.tap('20ms');
    expect(button.pressed).toBe(true);
    scheduler.runFor('1s');
    expect(edges).toEqual([
      [0, Number(activeHigh)],
      [20e6, Number(!activeHigh)],
    ]);
    expect([button.pressed, scheduler.nextEvent]).toEqual([false, Infinity]);
  });

  test('it bounces for the stated time, alike on press and release', () => {
    const scheduler = new Scheduler();
    const button = new Button({ scheduler, bounce: '5ms' });
    const edges = record(scheduler, button.pins.OUT);
    button.press();
    scheduler.runFor('1s');
    const down = edges.splice(0);
    button.release();
    scheduler.runFor('1s');
    expect([down.length, down[0], down.at(-1)]).toEqual([7, [0, 0], [5e6, 0]]);
    expect(edges).toEqual(down.map(([time, level]) => [time + 1e9, 1 - level]));
  });
});

describe('KeyMatrix', () => {
  const keys = { A: [0, 0], B: [0, 1], C: [1, 0], D: [1, 1], Esc: [2, 1] } as const;

  function setUp(options: Partial<KeyMatrixOptions> = {}) {
    const scheduler = new Scheduler();
    const matrix = new KeyMatrix({ scheduler, keys, ...options });
    const port = Object.fromEntries(Object.keys(matrix.pins).map((name) => [name, new Pin()]));
    for (const [name, pin] of Object.entries(matrix.pins)) pin.connect(port[name]);
    const scan = (reverse = false): string[] =>
      Object.entries(keys).flatMap(([name, [drive, sense]]) => {
        const pair = [port[`DRIVE${drive}`], port[`SENSE${sense}`]];
        const [output, input] = reverse ? pair.reverse() : pair;
        output.drive(0);
        const { level } = input;
        output.release();
        return level ? [] : [name];
      });
    return { scheduler, matrix, port, scan, parts: [matrix] };
  }

  test.each([
    [false, ['A', 'B', 'C', 'D'], ['A', 'B', 'C', 'D']],
    [true, ['A', 'B', 'C'], []],
  ])('with diodes: %s, three corners of a rectangle scan as %j, and backwards as %j', (diodes, seen, backwards) => {
    const { matrix, scan } = setUp({ diodes });
    for (const key of ['a', 'B', 'C']) matrix.press(key);
    expect([matrix.pressed, scan(), scan(true)]).toEqual([['A', 'B', 'C'], seen, backwards]);
    matrix.release('A');
    expect(scan()).toEqual(['B', 'C']);
  });

  test.each([false, true])('with diodes: %s, a tap that is saved while it bounces ends the same', (diodes) => {
    const [first, second] = [setUp({ diodes, bounce: '2ms' }), setUp({ diodes, bounce: '2ms' })];
    second.matrix.press('A');
    const [before, after] = [first, second].map(({ scheduler, port }) => {
      port.DRIVE2.drive(0);
      return record(scheduler, port.SENSE1);
    });
    first.matrix.tap('Esc', '30ms');
    first.scheduler.runFor('600us');
    before.length = 0;
    carry(first, second);
    expect([second.matrix.pressed, second.port.SENSE1.level, after]).toEqual([['Esc'], 0, []]);
    for (const { scheduler } of [first, second]) scheduler.runFor('1s');
    expect([before.length, before.at(-1)]).toEqual([11, [32e6, 1]]);
    expect([after, second.scan(), second.scheduler.nextEvent]).toEqual([before, [], Infinity]);
  });

  test('it has the lines that its keys need, or as many as asked', () => {
    expect(Object.keys(setUp().matrix.pins)).toEqual(['DRIVE0', 'DRIVE1', 'DRIVE2', 'SENSE0', 'SENSE1']);
    expect(Object.keys(setUp({ drives: 16, senses: '8' }).matrix.pins).length).toBe(24);
  });

  test('mistakes are named', () => {
    expect(() => setUp().matrix.press('Escp')).toThrow('there is no key "Escp"; the nearest is "Esc"');
    expect(() => setUp({ drives: 2 })).toThrow('the drive line of key Esc: expected 0 to 1, not 2');
    expect(() => setUp({ keys: { A: [0, 0], B: [0, 0] } })).toThrow('keys A and B are both at [0, 0]');
    expect(() => setUp({ keys: {} })).toThrow('keys: expected names');
  });
});
