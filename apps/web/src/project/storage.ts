import { readProject } from './format';
import type { Project } from './project';

/** Where projects are kept: IndexedDB, in a browser. */
export interface Shelf {
  get(key: string): Promise<unknown>;
  set(key: string, value: unknown): Promise<void>;
  keys(): Promise<string[]>;
}

const KEY = 'project';
const SET_ASIDE = 'set-aside-';

/** Keeps a copy of a project where nothing will overwrite it. */
export async function setAside(shelf: Shelf, stored: unknown): Promise<void> {
  const taken = await setAsideKeys(shelf);
  await shelf.set(`${SET_ASIDE}${taken.length + 1}`, stored);
}

export async function setAsideKeys(shelf: Shelf): Promise<string[]> {
  return (await shelf.keys()).filter((key) => key.startsWith(SET_ASIDE));
}

/** The stored project, if any. One that cannot be read is set aside first, and `problem` says why. */
export async function openProject(shelf: Shelf): Promise<{ project?: Project; problem?: string }> {
  const stored = await shelf.get(KEY);
  if (stored === undefined) return {};
  try {
    return { project: readProject(stored) };
  } catch (error) {
    await setAside(shelf, stored);
    await shelf.set(KEY, undefined);
    return { problem: (error as Error).message };
  }
}

export const storeProject = (shelf: Shelf, project: Project): Promise<void> => shelf.set(KEY, project);
