import type { Board, BoardDefinition } from '@h8s/board';
import { InputError } from '@h8s/bus';
import type { Files } from '../files';
import type { RunContext } from './context';

function naming<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

/** Reads the file of `--load`: the board that it was saved from, and a way to load it. */
export async function openSnapshot(
  files: Files,
  path: string,
): Promise<{ board: BoardDefinition; load(board: Board): void }> {
  const { describeSnapshot, loadSnapshot, MAX_SNAPSHOT_BYTES } = await import('@h8s/board/snapshot');
  const bytes = files.read(path, MAX_SNAPSHOT_BYTES);
  return {
    board: naming(path, () => describeSnapshot(bytes)),
    load: (board) => naming(path, () => loadSnapshot(board, bytes)),
  };
}

/** Writes the file of `--save`, however the run ends. */
export async function attachSave({ board, files, attachments }: RunContext, path: string): Promise<void> {
  const { saveSnapshot } = await import('@h8s/board/snapshot');
  const file = files.create(path, '--save');
  attachments.push({
    finish() {
      file.write(naming(path, () => saveSnapshot(board)));
      file.commit();
    },
  });
}
