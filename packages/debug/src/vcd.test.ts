import { Board, CHIPS } from '@h8s/board';
import { Device, type DeviceOptions, Line } from '@h8s/bus';
import { bare } from '@h8s/mcu';
import { Led } from '@h8s/parts';
import { expect, test } from 'vitest';
import { signalsOf } from './signals';
import { recordVcd, VcdWriter } from './vcd';

function boardOf() {
  const board = new Board();
  board.addChip('ec', CHIPS.h8s2111b).load({ segments: [{ address: 0, data: Uint8Array.of(0, 0, 0, 4, 0x40, 0xfe) }] });
  return board;
}

test('a dump has the form that IEEE 1364 gives', () => {
  const board = boardOf();
  const set = (pin: string, level: number) => board.apply({ target: 'ec', action: 'setPin', args: [pin, level] });
  let text = '';
  set('P11', 0);
  const stop = recordVcd(board.scheduler, signalsOf(board, ['P10', 'ec.P11']), (more) => (text += more));
  board.scheduler.runFor('1us');
  set('P10', 0);
  set('P11', 1);
  board.scheduler.runFor('2us');
  stop();
  set('P10', 1);
  expect(text).toBe(`$version h8s $end
$timescale 1 ns $end
$scope module ec $end
$var wire 1 ! P10 $end
$var wire 1 " P11 $end
$upscope $end
$enddefinitions $end
#0
$dumpvars
1!
0"
$end
#1000
0!
1"
#3000
`);
});

function header(signals: { scope: string; name: string }[]) {
  let text = '';
  new VcdWriter(signals, (more) => (text += more));
  return text.split('\n').map((line) => line.split(' '));
}

test('identifier codes are printable and all different', () => {
  const lines = header(Array.from({ length: 9000 }, (_, n) => ({ scope: 'a', name: `n${n}` })));
  const codes = lines.filter(([keyword]) => keyword === '$var').map((words) => words[3]);
  expect([new Set(codes).size, codes.every((code) => /^[!-~]{1,3}$/.test(code))]).toEqual([9000, true]);
});

test('names become Verilog identifiers, and stay apart', () => {
  const names = ['a-b', 'a_b', '1st', '', 'x $end\n#5'];
  const lines = header([...names.map((name) => ({ scope: 'my-fan', name })), { scope: 'my_fan', name: 'a-b' }]);
  expect(lines.filter(([keyword]) => /\$var|\$scope/.test(keyword)).map((words) => words.at(-2))).toEqual(
    'my_fan a_b a_b_2 _1st _ x__end__5 my_fan_2 a_b'.split(' '),
  );
});

test('time that is gone over again is not written twice', () => {
  let text = '';
  const writer = new VcdWriter([{ scope: 'a', name: 'b' }], (more) => (text += more));
  text = '';
  [10, 20, 30, 10, 20, 40].forEach((time) => writer.change(time, 0, (time / 10) & 1));
  expect(text).toBe('#10\n1!\n#20\n0!\n#30\n1!\n#40\n0!\n');
});

test("signals are pins, a part's pins and requests, in any case", () => {
  const board = boardOf();
  const led = board.addPart('led', new Led({ scheduler: board.scheduler }));
  const [pin] = Object.keys(led.pins);
  const found = signalsOf(board, ['TxD1', 'rxi1', `LED.${pin}`]);
  expect(found.map(({ scope, name }) => `${scope} ${name}`)).toEqual(['ec TxD1', 'ec RXI1', `led ${pin}`]);
  expect(signalsOf(board).map(({ name }) => name)).toEqual(expect.arrayContaining(['P10', 'PG7', 'NMI', 'OCIA']));
  expect(() => signalsOf(board, ['P1O'])).toThrow('there is no pin "P1O"');
  expect(() => signalsOf(board, ['lde.x'])).toThrow('there is no chip or part "lde"');
  expect(() => signalsOf(board, ['led.'])).toThrow('a signal needs a name');
});

test('requests that share a vector are one signal', () => {
  class Pair extends Device {
    override readonly requests = { A: new Line() };
    override readonly lines = { B: new Line() };
    constructor(options: DeviceOptions) {
      super(options, { registers: {}, state: {} });
    }
  }
  const board = new Board();
  const { units } = board.addChip('ec', {
    ...bare,
    units: { pair: { create: (context) => new Pair(context) } },
    vectors: [
      [30, 'BOTH', 'pair.A'],
      [30, 'BOTH', 'pair.B'],
    ],
  });
  const levels: number[] = [];
  signalsOf(board, ['BOTH'])[0].onChange((level) => levels.push(level));
  for (const active of [true, false]) for (const line of [units.pair.requests.A, units.pair.lines.B]) line.set(active);
  expect(levels).toEqual([1, 0]);
});
