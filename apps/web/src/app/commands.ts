// What the user does to the machine that is loaded.
import type { Motion } from '../engine/runner';
import type { BreakSpec, Track, Work } from '../project/project';
import { type Args, ask, type Method } from './client';
import { attempt, editProject, getState, setState, showPanel } from './store';

/** How often the page looks at a machine that runs, in milliseconds. */
const POLL_PERIOD = 50;
let poll: ReturnType<typeof setTimeout> | undefined;

/** The page asks, and the worker never pushes, so a fast machine cannot flood it. */
export async function refresh(): Promise<void> {
  const status = await ask('status');
  setState(({ revision }) => ({ status, revision: revision + 1 }));
  clearTimeout(poll);
  if (status.running) poll = setTimeout(() => void attempt(refresh), POLL_PERIOD);
}

export function command<Name extends Method>(method: Name, ...args: Args<Name>): Promise<boolean> {
  return attempt(() => Promise.all([ask(method, ...args), refresh()]));
}

export const move = (motion: Motion): Promise<boolean> => command('move', motion);

export const runOrPause = (): Promise<boolean> => (getState().status?.running ? command('pause') : move('run'));

export const act = (target: string, action: string, ...args: unknown[]): Promise<boolean> =>
  command('apply', { target, action, args });

export function setSpeed(speed: number): void {
  setState({ speed });
  void command('setSpeed', speed);
}

export function setRecording(recording: boolean): void {
  setState({ recording });
  void command('setRecording', recording);
}

export function editWork(change: Partial<Work>): void {
  editProject({ work: { ...getState().project.work, ...change } });
}

export function setBreakpoints(breakpoints: BreakSpec[]): Promise<boolean> {
  editWork({ breakpoints });
  return command('setBreakpoints', breakpoints);
}

export function toggleBreakpoint(address: number): Promise<boolean> {
  return attempt(async () => {
    const [where, status] = await Promise.all([ask('spell', address), ask('status')]);
    const { breakpoints } = getState().project.work;
    const others = breakpoints.filter(({ kind }, n) => kind !== 'at' || status.breakpoints[n]?.address !== address);
    const added: BreakSpec = { kind: 'at', where, when: '', enabled: true };
    await setBreakpoints(others.length < breakpoints.length ? others : [...breakpoints, added]);
  });
}

export function setTracks(tracks: Track[] | null): void {
  editWork({ tracks });
  void command('setTracks', tracks ?? getState().machine!.tracks);
}

export function showCode(address: number): void {
  showPanel('CPU');
  void command('showCode', address);
}

export function showMemory(address: number): void {
  showPanel('Memory');
  setState({ memoryTarget: { address } });
}
