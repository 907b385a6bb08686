import type { Board } from './board';
import { PART_TYPES } from './catalogue';
import type { BoardDefinition } from './definition';
import { damaged, pack, unpack } from './snapshot/container';
import { checkDefinition, compareBoards } from './snapshot/identity';
import { type Body, migrate, newestVersion } from './snapshot/migrations';
import { checkPlain, checkShape, checkState } from './snapshot/shape';

export { MAX_SNAPSHOT_BYTES } from './snapshot/container';

function open(bytes: Uint8Array): Body {
  const { version, body } = unpack(bytes, newestVersion()) as { version: number; body: Body };
  checkPlain(body, 'snapshot');
  migrate(body, version);
  checkShape(body, { board: null, state: null }, 'snapshot');
  checkDefinition(body.board);
  return body;
}

/** The whole board as a file: chips, memory, parts, frames in flight and the script's progress. Call it between runs. */
export function saveSnapshot(board: Board): Uint8Array {
  return pack(newestVersion(), { board: board.definition, state: board.save() } satisfies Body);
}

/** The board that a snapshot was saved from. */
export function describeSnapshot(bytes: Uint8Array): BoardDefinition {
  return open(bytes).board;
}

/**
 * Takes a board to the moment of a snapshot. One that is damaged, newer, or of another board throws an `InputError`
 * with the cause, and leaves the board as it was.
 */
export function loadSnapshot(board: Board, bytes: Uint8Array): void {
  const { board: saved, state } = open(bytes);
  const { definition } = board;
  compareBoards(saved, definition);
  const before = board.save();
  checkState(state, before, (part) => Object.hasOwn(PART_TYPES, definition.parts[part].type ?? ''));
  try {
    board.restore(state);
    // Saving brings every lazy unit up to date, so a state that they cannot work with fails here.
    board.save();
  } catch (error) {
    board.restore(before);
    throw damaged(`its state cannot be restored (${String((error as Error).message).slice(0, 200)})`);
  }
}
