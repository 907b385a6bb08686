import { FitAddon } from '@xterm/addon-fit';
import { type ITheme, Terminal } from '@xterm/xterm';
import '@xterm/xterm/css/xterm.css';
import { Eraser } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { ask } from '../app/client';
import { command } from '../app/commands';
import { attempt, useMachine, useStore } from '../app/store';
import { IconButton } from '../ui/controls';
import { Tools } from '../ui/panel';
import { token } from '../ui/theme';

const HYPERLINK = 8;

function theme(): ITheme {
  const [background, foreground] = [token('surface'), token('text')];
  return {
    background,
    foreground,
    cursor: token('accent'),
    cursorAccent: background,
    selectionBackground: token('selection'),
  };
}

/** Takes more output only once the last has been drawn, so a flood is dropped in the worker and not queued here. */
function feed(terminal: Terminal, machine: number): () => void {
  let [busy, again] = [false, false];
  const take = async (): Promise<void> => {
    again = busy;
    if (busy) return;
    busy = true;
    const { bytes, skipped } = await ask('takeSerial', machine);
    if (skipped > 0) terminal.write(`\n\x1b[2m[${skipped} bytes came too fast to show]\x1b[22m\n`);
    if (bytes.length > 0) await new Promise<void>((resolve) => terminal.write(bytes, resolve));
    busy = false;
    if (again) await take();
  };
  void attempt(take);
  return useStore.subscribe((state, before) => state.revision === before.revision || void attempt(take));
}

export default function TerminalPanel(): ReactNode {
  const { id, hasSerial } = useMachine();
  const dark = useStore((state) => state.dark);
  const screenReader = useStore(({ preferences }) => preferences.screenReader);
  const box = useRef<HTMLDivElement>(null);
  const made = useRef<Terminal>(null);

  useEffect(() => {
    const terminal = (made.current = new Terminal({
      convertEol: true,
      scrollback: 5000,
      fontFamily: token('mono'),
      fontSize: 12,
      lineHeight: 1.15,
      minimumContrastRatio: 4.5,
      disableStdin: !hasSerial,
      // Stray bytes from firmware are no fault of the page.
      logLevel: 'off',
      theme: theme(),
    }));
    const fit = new FitAddon();
    terminal.loadAddon(fit);
    // Firmware's output stays text: it cannot make a link.
    terminal.parser.registerOscHandler(HYPERLINK, () => true);
    terminal.attachCustomKeyEventHandler(({ key, shiftKey, ctrlKey }) => {
      const copies = ctrlKey && key === 'c' && terminal.hasSelection();
      return !(key === 'Tab' && shiftKey) && !copies && !(ctrlKey && key === 'v');
    });
    terminal.onData((text) => void command('chip', 'send', text));
    terminal.open(box.current!);
    const observer = new ResizeObserver(([{ contentRect }]) => contentRect.width > 0 && fit.fit());
    observer.observe(box.current!);
    const stop = feed(terminal, id);
    return () => {
      stop();
      observer.disconnect();
      terminal.dispose();
    };
  }, [id, hasSerial]);

  useEffect(() => {
    made.current!.options = { theme: theme(), screenReaderMode: screenReader };
  }, [dark, screenReader]);

  return (
    <>
      <Tools>
        <IconButton icon={Eraser} label="Clear the terminal" onClick={() => made.current?.reset()} />
      </Tools>
      <div className="terminal-frame">
        <div ref={box} data-testid="terminal" />
      </div>
    </>
  );
}
