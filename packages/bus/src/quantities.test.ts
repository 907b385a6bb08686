import { expect, test } from 'vitest';
import { formatDuration, InputError, parseDuration, parseFrequency, parseInteger, parseVoltage } from './quantities';

test.each<[(text: string) => number, string, number]>([
  [parseDuration, '2s', 2e9],
  [parseDuration, ' 1.5 MS ', 1.5e6],
  [parseDuration, '30µs', 30e3],
  [parseDuration, '10min', 600e9],
  [parseDuration, '1h', 3600e9],
  [parseFrequency, '9.8304 MHz', 9_830_400],
  [parseFrequency, '32.768khz', 32768],
  [parseFrequency, '10_000_000', 1e7],
  [parseVoltage, '1.65V', 1.65],
  [parseVoltage, '500 mV', 0.5],
  ...['98', '0x62', "H'62", 'h’62', '62h', '$62', '0b0110_0010'].map(
    (text) => [parseInteger, text, 98] as [typeof parseInteger, string, number],
  ),
])('quantity %# is read', (parse, text, expected) => expect(parse(text)).toBe(expected));

test.each<[(text: string) => number, string]>([
  [parseDuration, '2'],
  [parseDuration, '-1s'],
  [parseDuration, '1,5s'],
  [parseDuration, '1e9h'],
  [parseDuration, '1 constructor'],
  [parseFrequency, '2GHz'],
  [parseVoltage, '1e999V'],
  [parseInteger, '6 2'],
  [parseInteger, '0x'],
  [parseInteger, '9'.repeat(20)],
])('quantity %# is refused', (parse, text) => expect(() => parse(text)).toThrow(InputError));

test('a duration is shown in its own unit', () => {
  expect([999, 1500, 1_250_000, 3600e9].map(formatDuration)).toEqual(['999 ns', '1.5 µs', '1.25 ms', '3600 s']);
});

test('an InputError of another copy of this package counts as one, but not as one of a subclass', () => {
  const foreign = Object.assign(new Error('wrong'), { name: 'InputError' });
  class Special extends InputError {
    override name = 'Special';
  }
  const errors = [foreign, new Special(), new Error()];
  expect(errors.map((error) => [error instanceof InputError, error instanceof Special])).toEqual([
    [true, false],
    [true, true],
    [false, false],
  ]);
});
