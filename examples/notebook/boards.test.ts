import { loadBoard } from '@h8s/board/node';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { loadNotebook } from './notebook';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

it("has notebook.yaml's board in demo.yaml, with fewer keys", async () => {
  const [notebook, demo] = [(await loadNotebook()).definition, (await loadBoard(here('demo.yaml'))).definition];
  expect(notebook.parts.matrix.options).toMatchObject(demo.parts.matrix.options);
  demo.parts.matrix.options.keys = notebook.parts.matrix.options.keys;
  expect(demo).toEqual(notebook);
});

it('joins an H8S/2161B to the light, the fan, the matrix, the subclock and a PC in thinkpad-t4x.yaml', async () => {
  const board = await loadBoard(here('thinkpad-t4x.yaml'), {
    firmware: here('test/thinkpad-wiring.mot'),
    parts: { host: 'pc-host', light: 'led', fan: 'fan', matrix: 'key-matrix' },
  });
  const { host, light, fan, matrix } = board.parts;
  const tachometerSeen = () => (host.inb(0x66) & 0x10) !== 0;
  board.runFor('20ms');
  expect([board.mcu.chip.name, board.mcu.powerMode]).toEqual(['h8s2161b', 'watch']);
  expect([host.inb(0x62), light.lit]).toEqual([0, false]);

  for (let drive = 0; drive < 16; drive++) {
    const sense = drive % 8;
    const key = `P${drive < 8 ? 'E' : 'F'}${drive % 8}-PG${sense}`;
    matrix.press(key);
    board.runFor('40ms');
    expect([host.inb(0x62), light.lit], key).toEqual([8 * drive + sense + 1, true]);
    matrix.release(key);
  }
  expect(fan.speed).toBeGreaterThan(3000);
  expect(tachometerSeen()).toBe(true);
  expect(board.mcu.hazards).toEqual([]);
});
