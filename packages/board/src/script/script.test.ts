import { encode } from 'cborg';
import { describe, expect, test } from 'vitest';
import { FaultError } from '..';
import { boardOf, BUSY } from '../../test/rig';

const PARTS =
  'parts: { host: { type: pc-host }, fan: { type: fan, pwm: P44, inertia: 1ms }, kbd: { type: ps2-keyboard }, ' +
  'lid: { type: button, pin: P70 }, i2c: { type: i2c-controller }, wave: { type: clock-source, frequency: 0 } }';

/** Its first step is on line 3. */
const scripted = (...steps: string[]) => boardOf(`${PARTS}\nscript:\n${steps.map((step) => `- ${step}`).join('\n')}`);

function play(...steps: string[]) {
  const board = scripted(...steps);
  board.script!.play();
  return board;
}

describe('a script', () => {
  test('stays idle until it is started', () => {
    const board = scripted('lid.press');
    board.runFor('1ms');
    expect([board.script!.status, board.pin('P70').level]).toEqual(['idle', 1]);
  });

  test('keeps its times, counted from its start', () => {
    const board = scripted('note: a', 'wait: 2ms', 'note: b', 'at: 3ms', 'note: c', 'at: 1ms', 'note: 1.10');
    const notes: unknown[] = [];
    board.script!.onNote(({ text, line, time }) => notes.push([text, line, time - start]));
    board.runFor('1ms');
    const start = board.scheduler.now;
    board.script!.play();
    expect(notes).toEqual([
      ['a', 3, 0],
      ['b', 5, 2e6],
      ['c', 7, 3e6],
      ['1.10', 9, 3e6],
    ]);
  });

  test.each([
    [
      'serial text, used up as it matches',
      '{ expect: serial, contains: ea }',
      '{ expect: serial, is: "dy\\n" }',
      'send: é',
      '{ expect: mcu.serial, is: [0xc3, 0xa9] }',
      '{ expect: serial, is: [], within: 2ms }',
    ],
    [
      'levels',
      'set: { P70: 0 }',
      '{ expect: P10, is: low }',
      'set: { p70: z }',
      '{ expect: p10, not: 0 }',
      '{ expect: lid.OUT, is: 1 }',
    ],
    ['a pulse far shorter than any poll', 'wave.setFrequency: 40MHz', '{ expect: wave.out, is: high, within: 20ns }'],
    [
      'voltages',
      'set: { AN1: 1.65V }',
      '{ expect: AN1.volts, is: 1655mV }',
      '{ expect: AN1.volts, above: 1.6, below: 1.7V }',
    ],
    [
      'duty and readings',
      '{ expect: P44.duty, is: 25% }',
      '{ expect: fan.speed, is: 1300 rpm, tolerance: 60 }',
      '{ expect: fan.stalled, is: no }',
    ],
    [
      'variables',
      'set: { symbol.level: -2 }',
      '{ expect: symbol.level, is: 0xfffe }',
      '{ expect: symbol.level, signed: true, below: 0 }',
      '{ expect: symbol.level+1, size: 1, mask: 3, is: 2 }',
      '{ expect: symbol.level, is: [255, 254] }',
      '{ expect: symbol.rounds, above: 100 }',
    ],
    [
      'registers',
      'set: { register.TCORA_0: 0x5a }',
      "{ expect: register.tcora_0, is: H'5A }",
      '{ expect: register.P1DDR, is: 1 }',
    ],
    [
      'lists',
      'kbd.press: ShiftLeft',
      'kbd.press: A',
      '{ expect: kbd.held, contains: shift-left }',
      '{ expect: kbd.held, is: [ShiftLeft, a] }',
    ],
    [
      'what the host receives',
      'wait: 2ms',
      'host.poll: 1s',
      'host.out: [0x60, 0x1e]',
      '{ expect: host.keyboard, is: 0x1e }',
      '{ host.command: 0xaa, is: [0x55] }',
    ],
    [
      'an EC read that comes right later',
      'wait: 2ms',
      '{ host.ecRead: 0xf0, is: 0 }',
      'set: { symbol.table: [0x34, 0x12] }',
      '{ host.ecReadWord: { address: 0 }, is: 0x1234 }',
    ],
    ['a reset', '{ expect: serial, contains: "ready\\n" }', 'wait: 1ms', 'mcu.reset', '{ expect: serial, is: ready }'],
  ])('passes on %s', (_, ...steps) => expect(play(...steps).script!.status).toBe('passed'));

  test('repeats a read until it gives what is expected', () => {
    const board = scripted('{ host.ecRead: 0, is: 7, within: 100ms }');
    board.script!.start();
    board.runFor('25ms');
    expect(board.script!.status).toBe('playing');
    board.write('table', [7]);
    board.runFor('12ms');
    expect(board.script!.status).toBe('passed');
  });

  test.each([
    [
      '{ expect: serial, contains: steady, within: 5ms }',
      'expected serial to contain "steady" within 5 ms, but "ready\\n" came',
    ],
    ['{ expect: serial, is: eady }', 'expected serial to bring "eady", but "ready\\n" came'],
    ['{ expect: serial, is: [] }', 'expected serial to bring nothing, but "ready\\n" came'],
    ['{ expect: host.mouse, is: [8], within: 1ms }', "expected host.mouse to bring H'08 within 1 ms, but nothing came"],
    ['{ expect: P10, is: 0, within: 1ms }', 'expected P10 to be low within 1 ms, but it is high'],
    ['{ expect: P44.duty, is: 26%, within: 0 }', 'expected P44.duty to be 26%, but it is 25%'],
    [
      '{ expect: fan.speed, above: 2000, within: 60ms }',
      'expected fan.speed to be above 2000 rpm within 60 ms, but it is 1250 rpm',
    ],
    ['{ expect: symbol.flag, is: 16, within: 0 }', "expected symbol.flag to be 16 (H'10), but it is 0"],
    ['{ expect: kbd.held, is: [KeyA], within: 0 }', 'expected kbd.held to be ["KeyA"], but it is []'],
    ['{ host.ecRead: 1, is: 5, within: 15ms }', 'expected host.ecRead 1 to be 5 within 15 ms, but it gave 0'],
    ['{ host.command: 0xaa, is: 0 }', "expected host.command 0xaa to be H'00, but it gave H'55"],
    ['{ host.reset: 5ms, within: 1ms }', 'expected host.reset 5ms to succeed within 1 ms, but it had not ended'],
    ['i2c.write: [0x50, 1]', 'expected i2c.write to succeed, but it failed: the transfer ended with address-nack'],
  ])('fails at %s', (step, message) => {
    const board = scripted('wait: 3ms', step, 'lid.press');
    expect(() => board.script!.play()).toThrow(`b.yaml:4: ${message}\nthe CPU is at`);
    expect([board.script!.status, board.script!.line, board.pin('P70').level]).toEqual(['failed', 4, 1]);
  });

  test('says what the CPU was polling', () => {
    expect(() => play('{ expect: serial, contains: x, within: 10ms }')).toThrow(
      /it read SSR_1 \d+ times at .*\(loop\+0x\w+\).*testing RDRF = 0/,
    );
  });

  test('ends at a fault', () => {
    const board = scripted('send: "!"', 'wait: 1h');
    expect(() => board.script!.play()).toThrow(FaultError);
    expect(board.scheduler.now).toBeLessThan(3e6);
  });

  test('is no recorded input, since it plays again by itself', () => {
    const board = scripted('lid.press', 'set: { P92: 0 }', 'send: a');
    const inputs: unknown[] = [];
    board.onInput((input) => inputs.push(input));
    board.script!.play();
    expect(inputs).toEqual([]);
  });

  test('plays the same however the run is sliced', () => {
    const [whole, sliced] = [20e6, 7919].map((slice) => {
      const board = boardOf(BUSY);
      board.script!.start();
      for (let time = slice; time < 20e6; time += slice) board.scheduler.runUntil(time);
      board.scheduler.runUntil(20e6);
      expect(board.script!.status).toBe('passed');
      return Buffer.from(encode(board.save())).toString('latin1');
    });
    expect(sliced === whole).toBe(true);
  });
});

test.each([
  ['expct: P10', 'there is no key of a step named "expct"; the nearest is "expect"'],
  ['within: 1s', 'a step needs one of note, wait, at, send, set, expect, or an action'],
  ['{ wait: 1s, note: a }', 'note needs a step of its own'],
  ['{ lid.press, lid.release }', '"lid.release" needs a step of its own'],
  ['wait: 100', 'wait: "100" is not a duration'],
  ['kdb.tap: A', 'there is no chip or part "kdb"; the nearest is "kbd"'],
  ['kbd.tip: A', 'there is no action of kbd named "tip"; the nearest is "tap"'],
  ['kbd.restore: {}', 'there is no action of kbd named "restore"'],
  ['mcu.setCpu: [pc, 0]', 'there is no action of mcu named "setCpu"'],
  ['kbd.tap: Entre', 'the nearest is "Enter"'],
  ['kbd.tap', 'tap needs its keys'],
  ['lid.press: 1', 'press takes no arguments'],
  ['host.out: [0x10000, 0]', 'port: expected 0 to 65535'],
  ['host.ecRead: 256', 'address: "256" is not a byte'],
  ['{ lid.press: ~, is: 1 }', 'is does not go with lid.press'],
  ['expect: fan.speed', 'say what fan.speed should be'],
  ['expect: { P10: 1 }', 'write an expectation like'],
  ['{ expect: fan.sped, is: 1 }', 'there is no reading or pin of fan named "sped"; the nearest is "speed"'],
  ['{ expect: fam.duty, is: 1 }', 'there is no chip or part "fam"; the nearest is "fan"'],
  ['{ expect: seriel, is: a }', 'the nearest is "serial"'],
  ['{ expect: rounds, is: 1 }', 'write symbol.rounds'],
  ['{ expect: P10.volt, is: 1 }', 'the nearest is "volts"'],
  ['{ expect: fan.state, is: 1 }', 'there is no reading or pin of fan named "state"'],
  ['{ expect: P10, above: 0 }', 'above does not apply to P10'],
  ['{ expect: P44.duty, is: 25 }', 'is: expected 0 to 1, or 0% to 100%'],
  ['{ expect: serial, above: 1 }', 'above does not go with serial; use is or contains'],
  ['{ expect: symbol.round, is: 1 }', 'there is no symbol "round"; the nearest is "rounds"'],
  ['{ expect: symbol.table, is: 1 }', 'table has 8 bytes: give a size of 1, 2 or 4'],
  ['set: { symbol.flag: 256 }', '256 does not fit in a byte'],
  ['set: { symbol.flag: [1, 2] }', 'flag has room for 1, not for 2 bytes'],
  ['set: { P10: 5 }', 'P10 can be set to 0, 1, z or a voltage'],
  ['set: { fan.speed: 5 }', 'fan is a part, so it is changed by its actions'],
])('the step %s is refused as the file is read', (step, complaint) => {
  const read = () => scripted('wait: 1ms', step);
  expect(read).toThrow(/^b\.yaml:4: /);
  expect(read).toThrow(complaint);
});
