import { InputError } from '@h8s/bus';
import { fromJson } from './format';
import { textOf } from './intake';
import { EMPTY_SETUP, type NamedFile, type Setup } from './project';

/** What `h8s web` was given. The site's own launch.json holds null. */
type Launch = { id: string; board: NamedFile | null; firmware: NamedFile | null; files: NamedFile[] };

/** The files of the command line, with a name that changes when they do. */
export async function fetchLaunch(): Promise<{ id: string; setup: Setup } | undefined> {
  const response = await fetch('launch.json', { cache: 'no-store' }).catch(() => undefined);
  if (!response?.ok || !response.headers.get('content-type')?.includes('json')) return undefined;
  const launch = fromJson(await response.text()) as Launch | { error: string } | null;
  if (launch === null) return undefined;
  if ('error' in launch) throw new InputError(launch.error);
  const { id, board, firmware, files } = launch;
  const title = (firmware ?? board)!.name;
  return { id, setup: { ...EMPTY_SETUP, title, board: board && textOf(board), firmware, files } };
}
