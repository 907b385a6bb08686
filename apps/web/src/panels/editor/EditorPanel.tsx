import { yaml } from '@codemirror/lang-yaml';
import { indentUnit } from '@codemirror/language';
import { Download, Play } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { ask } from '../../app/client';
import { toggleBreakpoint } from '../../app/commands';
import { download } from '../../app/download';
import { applyBoard, runSource } from '../../app/loading';
import { editProject, getState, notify, setState, type State, useMachine, useStatus, useStore } from '../../app/store';
import { IconButton } from '../../ui/controls';
import { Tools } from '../../ui/panel';
import { useBreakpoints } from '../breakpoints';
import { assemblyLanguage } from './language';
import { debugging, type Marks } from './marks';
import { TextEditor } from './TextEditor';

const NEW_BOARD = `# What is wired to the chip. Ctrl+Enter applies it.
parts:
  led: { type: led, pin: P20 }
  button: { type: button, pin: P92 }
`;

/** Whether the chip runs the very text that the editor has. */
function isLoaded({ project: { source, work } }: State): boolean {
  const { firmware } = work.setup;
  return firmware !== null && 'text' in firmware && firmware.text === source;
}

function toggleLine(line: number): void {
  if (!isLoaded(getState())) return notify('info', 'Assemble the program first, and then set its breakpoints.');
  const [next] = getState()
    .machine!.lines.filter((each) => each.line >= line)
    .sort((a, b) => a.line - b.line);
  if (next) void toggleBreakpoint(next.address);
}

const SOURCE_EXTENSIONS = [assemblyLanguage, indentUnit.of(' '.repeat(8)), debugging(toggleLine)];
const BOARD_EXTENSIONS = yaml();

function useMarks(): Marks {
  const { lines } = useMachine();
  const loaded = useStore(isLoaded);
  const pc = useStatus((status) => (status.running ? null : status.pc));
  const breakpoints = useBreakpoints();
  return useMemo(() => {
    const known = loaded ? lines : [];
    return {
      breakpoints: known.flatMap(({ address, line }) =>
        breakpoints.has(address) ? [[line, breakpoints.get(address)!]] : [],
      ),
      current: known.find(({ address }) => address === pc)?.line ?? null,
    };
  }, [lines, loaded, pc, breakpoints]);
}

export default function EditorPanel(): ReactNode {
  const shown = useStore((state) => state.document);
  const { source, boardDraft, work } = useStore(({ project }) => project);
  const { setup } = work;
  const applied = setup.board?.text ?? NEW_BOARD;
  const board = boardDraft ?? applied;
  const boardName = setup.board?.name ?? 'board.yaml';
  const isSource = shown === 'source';
  const run = (): void => void (isSource ? runSource() : applyBoard(board));
  return (
    <>
      <Tools>
        <div className="segments" role="group" aria-label="Document">
          <button aria-pressed={isSource} onClick={() => setState({ document: 'source' })}>
            Assembly
          </button>
          <button aria-pressed={!isSource} onClick={() => setState({ document: 'board' })}>
            Board file{boardDraft !== null && ' •'}
          </button>
        </div>
        <IconButton
          icon={Download}
          label="Download this text"
          onClick={() => (isSource ? download('program', 's', source) : download(boardName, 'yaml', board))}
        />
        <button className="button primary editor-run" title="Ctrl+Enter" onClick={run}>
          <Play size={12} /> {isSource ? 'Assemble and run' : 'Apply and restart'}
        </button>
      </Tools>
      <TextEditor
        label="Assembly source"
        text={source}
        hidden={!isSource}
        extensions={SOURCE_EXTENSIONS}
        marks={useMarks()}
        check={(text) => ask('checkSource', text)}
        onChange={(text) => editProject({ source: text })}
        onRun={run}
      />
      <TextEditor
        label="Board file"
        text={board}
        hidden={isSource}
        extensions={BOARD_EXTENSIONS}
        check={(text) => ask('checkBoard', { ...setup, board: { name: 'board', text } })}
        onChange={(text) => editProject({ boardDraft: text === applied ? null : text })}
        onRun={run}
      />
    </>
  );
}
