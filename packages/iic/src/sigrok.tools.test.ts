import { Eeprom24 } from '@h8s/parts';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Bench, type Firmware } from '../test/bench';

test('sigrok decodes a random read of an EEPROM that stretches the clock', () => {
  const bench = new Bench();
  const cpu = bench.cpu.initialise();
  bench.attach(new Eeprom24({ scheduler: bench.scheduler, contents: [0, 0xc3, 0x5a], stretch: '20us' }));
  function* firmware(): Firmware {
    yield* cpu.start();
    yield* cpu.sendAll([0xa0, 0x01]);
    yield* cpu.restart();
    yield* cpu.send(0xa1);
    yield* cpu.receiveWithHnds(2);
  }
  bench.run(firmware());

  const folder = mkdtempSync(join(tmpdir(), 'h8s-iic-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'bus.vcd');
  const header = ['$timescale 100 ns $end', '$var wire 1 c SCL $end', '$var wire 1 d SDA $end', '$enddefinitions $end'];
  const changes = bench.edges.map(({ line, level, state }) => `#${state} ${level}${line === 'SCL' ? 'c' : 'd'}`);
  writeFileSync(file, [...header, '#0 1c 1d', ...changes, `#${bench.scheduler.clock.cycles + 100}`, ''].join('\n'));
  const decoder = ['-P', 'i2c:scl=SCL:sda=SDA', '-A', 'i2c=addr-data'];
  const output = execFileSync('sigrok-cli', ['-I', 'vcd', '-i', file, ...decoder], { encoding: 'utf8' });

  expect(output.replaceAll('i2c-1: ', '').trim().split('\n')).toEqual([
    ...['Start', 'Write', 'Address write: 50', 'ACK', 'Data write: 01', 'ACK'],
    ...['Start repeat', 'Read', 'Address read: 50', 'ACK', 'Data read: C3', 'ACK', 'Data read: 5A', 'NACK', 'Stop'],
  ]);
});
