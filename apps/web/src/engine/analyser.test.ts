import { expect, test } from 'vitest';
import { bench, code, notebook, program } from '../../test/bench';
import type { Track } from '../project/project';
import { ANALYSER_LIMITS } from './analyser';
import type { Engine } from './engine';
import { COLUMN } from './ring';

const track = (kind: Track['kind'], ...signals: string[]): Track => ({ kind, label: kind, signals, bitRate: null });

const decoded = (engine: Engine, follow: number, span: number) =>
  engine.picture({ end: 0, span, width: 2000, follow }).tracks[follow].annotations!.map(({ short }) => short);

test("it decodes serial bytes at the SCI's own rate, and shows errors at a wrong one", () => {
  const { engine, run } = bench(program());
  engine.setTracks([track('serial', 'TxD1'), { ...track('serial', 'P84'), bitRate: 9600 }]);
  run(20);
  expect(decoded(engine, 0, 10e6).slice(0, 6)).toEqual(['H', 'e', 'l', 'l', 'o', '20']);
  const { annotations } = engine.picture({ end: 0, span: 10e6, width: 2000, follow: 1 }).tracks[1];
  expect(annotations!.map(({ tone }) => tone)).toContain('error');
});

test("it finds the notebook's buses, and decodes I2C and PS/2", () => {
  const { engine, machine, run } = bench(notebook());
  expect(machine.tracks.slice(0, 3).map(({ kind, signals }) => [kind, ...signals].join())).toEqual([
    'i2c,P52,P97',
    'serial,P84',
    'ps2,PA2,PA3',
  ]);
  run(1100);
  // The sensor is at H'48, and its register 0 gives the 35 °C of the board file.
  expect(decoded(engine, 0, 10e6).join()).toBe('S,48 W,00,Sr,48 R,23,00,P');
  for (const down of [true, false]) engine.key('keyboard', 'A', down);
  run(100);
  expect(decoded(engine, 2, 60e6)).toEqual(['1C', 'F0', '1C']);
});

test('the export has every edge at its time', () => {
  const { engine, run } = bench(program());
  engine.setTracks([track('signal', 'P20'), track('signal', 'p20')]);
  run(1100);
  const vcd = engine.vcd();
  expect(vcd.match(/\$var wire 1 ! P20 \$end/g)).toHaveLength(1);
  const changes = [...vcd.matchAll(/^#(\d+)\n([01])!$/gm)].slice(1);
  expect(changes.map(([, , level]) => level).join('')).toBe('10101');
  expect(changes.slice(1).map(([, time], n) => Number(time) - Number(changes[n][1]))).toEqual([2e8, 2e8, 2e8, 2e8]);
});

test('a fast signal keeps only its latest edges, and draws as a busy band', () => {
  const { engine, run } = bench(code('mov.b #1,r0l\nmov.b r0l,@P2DDR\n1: bnot #0,@P2DR\nbra 1b'));
  engine.setTracks([track('signal', 'P20')]);
  run(300);
  expect(engine.vcd().match(/^[01]!$/gm)).toHaveLength(ANALYSER_LIMITS.edges + 1);
  const [{ columns }] = engine.picture({ end: 300e6, span: 300e6, width: 100, follow: null }).tracks[0].wires;
  expect([columns[0], columns[99] & ~1]).toEqual([COLUMN.unknown, COLUMN.busy]);
});

test('with recording off the record stays as it was, and a track that stays keeps its own', () => {
  const { engine, run } = bench(program());
  engine.setTracks([track('signal', 'P20')]);
  run(500);
  const vcd = engine.vcd();
  engine.setTracks([track('signal', 'nonsense'), track('signal', 'P20')]);
  engine.setRecording(false);
  run(500);
  expect(engine.vcd()).toBe(vcd);
  expect(engine.picture({ end: 0, span: 1e9, width: 9, follow: 'present' }).tracks[0].problem).toContain('nonsense');
  expect(() => engine.checkTrack(track('i2c', 'P52'))).toThrow('two signals');
});
