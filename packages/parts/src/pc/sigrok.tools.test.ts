import { type Pin, Scheduler } from '@h8s/bus';
import { Lpc } from '@h8s/lpc';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Ps2Port } from '../../test/ps2-port';
import { Ps2Keyboard } from '../ps2';
import { PcHost } from './host';

/** Records the pins, named as the decoder's channels, while `run` runs. Gives the decoder's annotations. */
function decode(scheduler: Scheduler, decoder: string, pins: Record<string, Pin>, unit: 'ns' | 'us', run: () => void) {
  const entries = Object.entries(pins);
  const stamp = () => `#${Math.round(scheduler.now / (unit === 'us' ? 1000 : 1))}`;
  const lines = [`$timescale 1 ${unit} $end`, ...entries.map(([name]) => `$var wire 1 ${name} ${name} $end`)];
  lines.push('$enddefinitions $end', stamp(), ...entries.map(([name, pin]) => `${pin.level}${name}`));
  for (const [name, pin] of entries) pin.onChange((level) => lines.push(stamp(), `${level}${name}`));
  run();
  const folder = mkdtempSync(join(tmpdir(), 'h8s-sigrok-'));
  try {
    const file = join(folder, 'wave.vcd');
    writeFileSync(file, [...lines, stamp(), ''].join('\n'));
    const channels = entries.map(([name]) => `:${name}=${name}`).join('');
    return execFileSync('sigrok-cli', ['-I', 'vcd', '-i', file, '-P', decoder + channels], { encoding: 'utf8' });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const found = (text: string, pattern: RegExp, base = 16) =>
  [...text.matchAll(pattern)].map((match) => parseInt(match[1], base));

test('sigrok decodes LPC reads and writes', () => {
  const scheduler = new Scheduler();
  const lpc = new Lpc({ clock: scheduler.clock });
  const host = new PcHost({ scheduler, lpc, cycles: 'pins', handleInterrupts: false });
  lpc.write('LADR3H', 0xa2);
  lpc.write('LADR3L', 0x4a);
  lpc.write('HICR0', 0xe0);
  lpc.write('ODR1', 0x1e);
  lpc.write('ODR3', 0xc5);
  const { LFRAME, LCLK, LAD0, LAD1, LAD2, LAD3 } = host.pins;
  const pins = { lframe: LFRAME, lclk: LCLK, lad0: LAD0, lad1: LAD1, lad2: LAD2, lad3: LAD3 };
  const text = decode(scheduler, 'lpc', pins, 'ns', () => {
    scheduler.runFor('10us');
    for (const port of [0x64, 0x60, 0xa24a]) host.queueIn(port);
    host.queueOut(0x66, 0x84);
    scheduler.runFor('10us');
  });
  expect(text.match(/I\/O \w+/g)).toEqual(['I/O read', 'I/O read', 'I/O read', 'I/O write']);
  expect(found(text, /Address: 0x(\w+)/g)).toEqual([0x64, 0x60, 0xa24a, 0x66]);
  expect(found(text, /DATA: 0x(\w+)/g).slice(0, 3)).toEqual([0x01, 0x1e, 0xc5]);
  // The decoder lays a write out like a read, so it shows the two data nibbles as the first turn-around.
  expect(found(text.slice(text.indexOf('I/O write')), /TAR, cycle \d: (\d+)$/gm, 2).slice(0, 2)).toEqual([4, 8]);
});

test('sigrok decodes what a keyboard sends', () => {
  const scheduler = new Scheduler();
  const keyboard = new Ps2Keyboard({ scheduler });
  const { kbc } = new Ps2Port(scheduler, keyboard);
  const text = decode(scheduler, 'ps2', { clk: keyboard.pins.clock, data: keyboard.pins.data }, 'us', () => {
    keyboard.tap('Up');
    // The decoder ends a frame at a twelfth fall, which a PC makes by inhibiting after each byte.
    for (let bytes = 1; bytes <= 5; bytes++) {
      scheduler.waitFor('a byte', '20ms', () => keyboard.transfers.length === bytes && keyboard.pins.clock.level === 1);
      scheduler.runFor('10us');
      kbc.write('KBCRL', { KBE: 0, KCLKO: 0 });
      scheduler.runFor('100us');
      kbc.write('KBCRL', { KBE: 1, KCLKO: 1 });
    }
  });
  expect(found(text, /Data: (\w+)/g)).toEqual([0xe0, 0x75, 0xe0, 0xf0, 0x75]);
  expect(text.match(/Parity \w+/g)).toEqual(Array(5).fill('Parity OK'));
});
