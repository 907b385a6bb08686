import { writeImage } from '@h8s/image';
import { Button } from '@h8s/parts';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { FIRMWARE } from '../test/rig';
import { loadBoard } from './node';

function files(firmware: string) {
  const folder = mkdtempSync(join(tmpdir(), 'h8s-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'out'));
  const [path, image] = [join(folder, 'b.yaml'), join(folder, 'out', 'fw.mot')];
  writeFileSync(image, writeImage(FIRMWARE, 'srec'));
  writeFileSync(path, `parts: { lid: { type: button, pin: P70 }, host: { type: pc-host } }\nfirmware: ${firmware}`);
  return { path, image };
}

test.each(['out/fw.mot', 'out\\fw.mot'])('the firmware %s is found from the board file', async (named) => {
  const board = await loadBoard(pathToFileURL(files(named).path));
  board.waitForSerial('ready');
  expect(board.parts.host.i8042.command(0xaa)).toEqual([0x55]);
});

test('given firmware stands in for what the file names, which is then not read', async () => {
  const { path, image } = files('missing.mot');
  await expect(loadBoard(path)).rejects.toThrow(/b\.yaml:2: cannot read .*missing\.mot: there is no such file/);
  for (const firmware of [image, pathToFileURL(image), FIRMWARE, { mcu: image }]) {
    expect((await loadBoard(path, { firmware })).waitForSerial('\n')).toBe('ready\n');
  }
  await expect(loadBoard(path, { firmware: { mpu: image } })).rejects.toThrow('the nearest is "mcu"');
  await expect(loadBoard(files('out').path)).rejects.toThrow('it is not an ordinary file');
});

test('the stated types of parts are checked against the file', async () => {
  const { path } = files('out/fw.mot');
  expect((await loadBoard(path, { parts: { lid: 'button' } })).parts.lid).toBeInstanceOf(Button);
  await expect(loadBoard(path, { parts: { lid: 'led' } })).rejects.toThrow('is a button, not a led');
  await expect(loadBoard(path, { parts: { led: 'led' } })).rejects.toThrow('the nearest is "lid"');
});
