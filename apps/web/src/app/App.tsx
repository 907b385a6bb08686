import { Upload } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { Panel, PanelGroup, PanelResizeHandle } from 'react-resizable-panels';
import { TrackDialog } from '../panels/analyser/TrackDialog';
import { Dock } from './Dock';
import { HelpDialog } from './HelpDialog';
import { openFiles } from './loading';
import { MachineDialog } from './MachineDialog';
import { Notices } from './Notices';
import { type DockName, lenientStorage } from './preferences';
import { StatusBar } from './StatusBar';
import { useMachine, useStore } from './store';
import { Toolbar } from './Toolbar';

function Row({ left, right }: { left: DockName; right: DockName }): ReactNode {
  return (
    <PanelGroup direction="horizontal" autoSaveId={`h8s-${left}`} storage={lenientStorage} keyboardResizeBy={2}>
      <Panel defaultSize={59} minSize={20}>
        <Dock name={left} />
      </Panel>
      <PanelResizeHandle className="handle" aria-label={`Width of the ${left} pane`} />
      <Panel minSize={20}>
        <Dock name={right} />
      </Panel>
    </PanelGroup>
  );
}

/** The names that text boxes offer. */
function Suggestions(): ReactNode {
  const { symbols, registers, signals } = useMachine();
  const lists = { symbols, names: [...new Set([...symbols, ...registers.map(({ name }) => name)])], signals };
  return Object.entries(lists).map(([id, names]) => (
    <datalist key={id} id={id}>
      {names.map((name) => (
        <option key={name} value={name} />
      ))}
    </datalist>
  ));
}

function DropTarget(): ReactNode {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const listen = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      // Or the editor would take the file as text to insert.
      event.stopPropagation();
      setOver(event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null));
      if (event.type === 'drop') void openFiles([...event.dataTransfer.files]);
    };
    const stop = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, listen, { capture: true, signal: stop.signal });
    }
    return () => stop.abort();
  }, []);
  return (
    <div className="drop" hidden={!over}>
      <Upload size={28} />
      <strong>Drop to load</strong>
      <span>Firmware, a board file with its images, assembly, a snapshot or a project</span>
    </div>
  );
}

export function App(): ReactNode {
  const ready = useStore(({ machine }) => machine !== null);
  const dialog = useStore((state) => state.dialog);
  return (
    <>
      {ready ? (
        <>
          <Toolbar />
          <main>
            <PanelGroup direction="vertical" autoSaveId="h8s-rows" storage={lenientStorage} keyboardResizeBy={2}>
              <Panel defaultSize={59} minSize={15}>
                <Row left="bench" right="core" />
              </Panel>
              <PanelResizeHandle className="handle" aria-label="Height of the upper panes" />
              <Panel minSize={12}>
                <Row left="instruments" right="consoles" />
              </Panel>
            </PanelGroup>
          </main>
          <StatusBar />
          <Suggestions />
          <DropTarget />
        </>
      ) : (
        <p className="empty">Starting the emulator…</p>
      )}
      {dialog === 'machine' && <MachineDialog />}
      {dialog === 'help' && <HelpDialog />}
      {dialog === 'track' && <TrackDialog />}
      <Notices />
    </>
  );
}
