import { create } from 'zustand';
import type { Machine } from '../engine/describe';
import type { Status } from '../engine/status';

import { freshProject, type Project } from '../project/project';
import {
  type DockName,
  dockOf,
  type PanelName,
  type Preferences,
  readPreferences,
  writePreferences,
} from './preferences';

export interface Notice {
  id: number;
  tone: 'info' | 'warning' | 'error';
  text: string;
  action?: { label: string; run(): void };
}

export interface State {
  project: Project;
  /** Whether the browser has the project as it is now. */
  storage: 'stored' | 'storing' | 'off';
  /** The keys of projects that could not be read, or that an opened one replaced. */
  setAside: string[];
  machine: Machine | null;
  status: Status | null;
  /** Rises whenever the machine may have changed. */
  revision: number;
  speed: number;
  recording: boolean;
  notices: Notice[];
  preferences: Preferences;
  dark: boolean;
  maximised: DockName | null;
  dialog: 'machine' | 'help' | 'track' | null;
  document: 'source' | 'board';
  /** What the memory panel has been sent to. */
  memoryTarget: { address: number } | null;
}

export const useStore = create<State>(() => ({
  project: freshProject(),
  storage: 'storing',
  setAside: [],
  machine: null,
  status: null,
  revision: 0,
  speed: 1,
  recording: true,
  notices: [],
  preferences: readPreferences(),
  dark: false,
  maximised: null,
  dialog: null,
  document: 'source',
  memoryTarget: null,
}));

export const { getState, setState } = useStore;

/** For the panels, which exist only once there is a machine. */
export const useMachine = (): Machine => useStore((state) => state.machine!);

export function useStatus<Part>(pick: (status: Status) => Part): Part {
  return useStore((state) => pick(state.status!));
}

export function editProject(change: Partial<Project>): void {
  setState(({ project }) => ({ project: { ...project, ...change } }));
}

export function prefer(change: Partial<Preferences>): void {
  setState(({ preferences }) => ({ preferences: { ...preferences, ...change } }));
  writePreferences(getState().preferences);
}

export function showPanel(panel: PanelName): void {
  const dock = dockOf(panel);
  prefer({ [dock]: panel });
  if (getState().maximised !== dock) setState({ maximised: null });
}

const MOST_NOTICES = 3;
const INFO_SHOWN_MS = 4000;
let lastNotice = 0;

export function dismiss(id: number): void {
  setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

export function notify(tone: Notice['tone'], text: string, action?: Notice['action']): void {
  const notice = { id: ++lastNotice, tone, text, action };
  setState(({ notices }) => ({
    notices: [...notices.filter((each) => each.text !== text), notice].slice(-MOST_NOTICES),
  }));
  if (tone === 'info') setTimeout(() => dismiss(notice.id), INFO_SHOWN_MS * (action ? 3 : 1));
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Does something for the user, and shows why if it fails. Gives whether it went well. */
export async function attempt(action: () => unknown): Promise<boolean> {
  try {
    await action();
    return true;
  } catch (error) {
    notify('error', messageOf(error));
    return false;
  }
}
