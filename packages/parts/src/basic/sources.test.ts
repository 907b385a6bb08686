import { InputError, Pin, Scheduler } from '@h8s/bus';
import { expect, test } from 'vitest';
import { Button, ClockSource, Fan, Led, PullResistor, SerialTerminal, VoltageSource } from '.';
import { carry, record } from '../../test/timeline';

test('a pull resistor sets the level until something drives the wire', () => {
  const { OUT } = new PullResistor({ scheduler: new Scheduler(), pull: 'down' }).pins;
  const other = new Pin();
  other.connect(OUT);
  expect([other.level, other.floating]).toEqual([0, false]);
  other.drive(1);
  expect(OUT.level).toBe(1);
});

test('a voltage source carries its voltage', () => {
  const source = new VoltageSource({ scheduler: new Scheduler(), voltage: '330 mV' });
  expect(source.pins.OUT.volts).toBeCloseTo(0.33);
  source.setVoltage('2.5V');
  expect([source.voltage, source.pins.OUT.volts, source.pins.OUT.level]).toEqual([2.5, 2.5, 1]);
});

test('a clock source costs nothing unwatched, and is still exact after an hour and a restore', () => {
  const [first, second] = ['32.768kHz', 5].map((frequency) => {
    const scheduler = new Scheduler();
    return { scheduler, parts: [new ClockSource({ scheduler, frequency })] };
  });
  first.scheduler.runFor('1h');
  expect([first.scheduler.nextEvent, first.parts[0].pins.OUT.duty]).toEqual([Infinity, 0.5]);
  const edges = record(second.scheduler, second.parts[0].pins.OUT);
  carry(first, second);
  second.scheduler.runFor('125ms');
  expect([edges.length, edges[0], edges.at(-1)]).toEqual([8192, [3600e9 + 15259, 1], [3600.125e9, 0]]);
  second.parts[0].setFrequency(0);
  expect(second.scheduler.nextEvent).toBe(Infinity);
});

function terminals(options: object = {}, senderOptions = options) {
  const scheduler = new Scheduler();
  const sender = new SerialTerminal({ scheduler, bitRate: '115.2k', ...senderOptions });
  const terminal = new SerialTerminal({ scheduler, bitRate: 115200, ...options });
  sender.pins.TxD.connect(terminal.pins.RxD);
  return { scheduler, sender, terminal, parts: [sender, terminal] };
}

test('a terminal reads UTF-8, though saved in the middle of a character', () => {
  const [first, second] = [terminals(), terminals()];
  first.sender.send('5 €😀');
  first.scheduler.runFor('300us');
  carry(first, second);
  const pieces: string[] = [];
  second.terminal.onText((text) => pieces.push(text));
  second.scheduler.runFor('1ms');
  expect([first.terminal.text, second.terminal.text, pieces]).toEqual(['5 ', '5 €😀', ['€', '😀']]);
});

test('a terminal keeps a bounded tail', () => {
  const { scheduler, sender, terminal } = terminals({ tail: 4 });
  sender.send('0123456789'.repeat(50));
  scheduler.runFor('1s');
  expect([terminal.text, JSON.stringify(terminal.save()).length < 1000]).toEqual(['6789', true]);
  terminal.clear();
  expect(terminal.text).toBe('');
});

test('a terminal marks bad frames and bad UTF-8', () => {
  const { scheduler, sender, terminal } = terminals({ parity: 'even' });
  sender.send([0xe2, 0x41]);
  sender.send('x', { badParity: true });
  sender.send('B');
  scheduler.runFor('1ms');
  expect([terminal.text, terminal.errors]).toEqual(['\ufffdA\ufffdB', 1]);
});

test.each<[new (options: any) => unknown, object, string]>([
  [Fan, { maxSpeed: 'fast' }, 'maxSpeed: expected a number such as 3000 rpm, not "fast"'],
  [Fan, { minDuty: '120%' }, 'minDuty: expected 0 to 100 %, not 120'],
  [Fan, { maxSpeed: NaN }, 'maxSpeed: expected a number such as 3000 rpm, not NaN'],
  [Fan, { inertia: '2 parsecs' }, 'inertia: "2 parsecs" is not a duration'],
  [Led, { activeLow: 'yes' }, 'activeLow: expected true or false, not "yes"'],
  [Button, { bounce: null }, 'bounce: expected a number or text, not null'],
  [ClockSource, {}, 'frequency: expected a number or text, not nothing'],
  [ClockSource, { frequency: '50MHz' }, 'frequency: expected 0 to 40000000 Hz'],
  [PullResistor, { pull: 'dwn' }, 'there is no pull "dwn"; the nearest is "down"'],
  [VoltageSource, { voltage: -1 }, 'voltage: expected 0 to 100 V, not -1'],
  [SerialTerminal, { dataBits: 9 }, 'dataBits: expected 7 to 8, not 9'],
])('a bad option is refused by name (%#)', (Part, options, message) => {
  const make = () => new Part({ scheduler: new Scheduler(), ...options });
  expect(make).toThrow(InputError);
  expect(make).toThrow(message);
});
