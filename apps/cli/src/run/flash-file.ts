import { InputError } from '@h8s/bus';
import type { Mcu } from '@h8s/mcu';
import { existsSync } from 'node:fs';
import { type Files, readFile, writeFile } from '../files';
import type { Attachment } from './context';

/** While firmware is programming, the file is brought up to date this often, in milliseconds. */
const INTERVAL = 1000;

/** Keeps a chip's flash in a file, which is the flash's bytes and nothing else. */
export function keepFlash(files: Files, { flash, chip }: Mcu, path: string): Attachment {
  files.claim(path, 'the file of --flash', true);
  const size = flash.bytes.length;
  let stored = existsSync(path) ? readFile(path, 1 << 24) : undefined;
  if (stored && stored.length !== size) {
    throw new InputError(
      `${path} has ${stored.length} bytes, so it is not the flash of an ${chip.title}, which has ${size}`,
    );
  }
  if (stored) flash.load(0, stored);
  let due = 0;
  const store = (): void => {
    if (!stored || Buffer.compare(stored, flash.bytes) !== 0) writeFile(path, (stored = flash.dump()));
    due = Date.now() + INTERVAL;
  };
  return { pause: () => void (Date.now() >= due && store()), finish: store };
}
