import { command, move, runOrPause } from './commands';
import { pickFiles, takeSnapshot } from './loading';
import { type DockName, PANEL_NAMES, type PanelName } from './preferences';
import { getState, setState, showPanel } from './store';

export interface Shortcut {
  keys: string;
  label: string;
  run(): unknown;
}

function toggleMaximised(): void {
  const dock = document.activeElement?.closest<HTMLElement>('[data-dock]')?.dataset.dock as DockName | undefined;
  setState(({ maximised }) => ({ maximised: maximised ? null : (dock ?? 'bench') }));
}

export const SHORTCUTS = {
  run: { keys: 'F8', label: 'Run or pause', run: runOrPause },
  over: { keys: 'F10', label: 'Step over', run: () => move('over') },
  into: { keys: 'F11', label: 'Step into', run: () => move('into') },
  out: { keys: 'Shift+F11', label: 'Step out', run: () => move('out') },
  back: { keys: 'F7', label: 'Step back', run: () => move('back') },
  runBack: { keys: 'Shift+F8', label: 'Run back to a breakpoint', run: () => move('run-back') },
  reset: { keys: 'Alt+R', label: 'Reset the chip', run: () => command('reset') },
  open: { keys: 'Ctrl+O', label: 'Open files', run: pickFiles },
  snapshot: { keys: 'Alt+S', label: 'Take a snapshot', run: takeSnapshot },
  maximise: { keys: 'Alt+M', label: 'Maximise or restore the pane', run: toggleMaximised },
  help: { keys: 'F1', label: 'Keys', run: () => setState({ dialog: 'help' }) },
} satisfies Record<string, Shortcut>;

/** The panels go along the keyboard's row of digits. */
export const keysOfPanel = (panel: PanelName): string => `Alt+${'1234567890-='[PANEL_NAMES.indexOf(panel)]}`;

function goTo(panel: PanelName): void {
  showPanel(panel);
  requestAnimationFrame(() => {
    const own = document.querySelector<HTMLElement>(`#panel-${panel} :is([data-first], .cm-content, textarea)`);
    (own?.checkVisibility() ? own : document.getElementById(`tab-${panel}`))?.focus();
  });
}

/** By the key's place, since Alt changes the character on a Mac. Cmd counts as Ctrl. */
function keysOf({ code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const key = { Minus: '-', Equal: '=' }[code] ?? code.replace(/^(Key|Digit)/, '');
  return [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift', key].filter(Boolean).join('+');
}

export function listenForShortcuts(): void {
  const actions = new Map<string, () => unknown>([
    ...Object.values(SHORTCUTS).map(({ keys, run }) => [keys, run] as const),
    ...PANEL_NAMES.map((panel) => [keysOfPanel(panel), () => goTo(panel)] as const),
  ]);
  // Before the terminal, the editor and the drawn keyboard, so that a shortcut always leads out of them.
  const onKey = (event: KeyboardEvent): void => {
    const action = actions.get(keysOf(event));
    // On a Mac, Alt with a digit types characters that programs need, such as #.
    const types = event.altKey && /^[!-~]$/.test(event.key) && !keysOf(event).endsWith(event.key.toUpperCase());
    const isText = (event.target as Element).matches?.('input, textarea, .cm-content');
    if (!action || (types && isText) || getState().dialog || !getState().machine) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
  addEventListener('keydown', onKey, { capture: true });
}
