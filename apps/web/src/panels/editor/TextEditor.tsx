import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { linter, lintGutter } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { EditorView, highlightActiveLine, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import { CircleAlert } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import type { SourceError } from '../../engine/assembly';
import { appearance } from './language';
import { type Marks, setMarks } from './marks';

interface TextEditorProps {
  label: string;
  text: string;
  hidden: boolean;
  /** Taken once, as the editor is made. */
  extensions: Extension;
  marks?: Marks;
  check(text: string): Promise<readonly SourceError[]>;
  onChange(text: string): void;
  onRun(): void;
}

/** CodeMirror, with errors on their lines and in a list below. */
export function TextEditor({
  label,
  text,
  hidden,
  extensions,
  marks,
  check,
  onChange,
  onRun,
}: TextEditorProps): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const [errors, setErrors] = useState<readonly SourceError[]>([]);
  const changed = useEffectEvent((now: string) => now === text || onChange(now));
  const run = useEffectEvent(onRun);
  const lint = useEffectEvent(check);
  const first = useEffectEvent(() => ({ label, text, extensions }));

  useEffect(() => {
    const { label, text, extensions } = first();
    const view = (editor.current = new EditorView({
      parent: box.current!,
      doc: text,
      extensions: [
        extensions,
        lineNumbers(),
        lintGutter(),
        history(),
        highlightActiveLine(),
        highlightSpecialChars(),
        appearance,
        keymap.of([{ key: 'Mod-Enter', run: () => (run(), true) }, ...defaultKeymap, ...historyKeymap, indentWithTab]),
        EditorView.contentAttributes.of({ 'aria-label': label }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && changed(state.doc.toString())),
        linter(
          async ({ state: { doc } }) => {
            const found = await lint(doc.toString());
            setErrors(found);
            return found.map(({ line, message }) => {
              const { from, to, text } = doc.line(Math.min(line, doc.lines));
              return { from: from + Math.max(0, text.search(/\S/)), to, severity: 'error', message };
            });
          },
          { delay: 350 },
        ),
      ],
    }));
    return () => view.destroy();
  }, []);

  useEffect(() => {
    const { state } = editor.current!;
    if (state.doc.toString() !== text)
      editor.current!.dispatch({ changes: { from: 0, to: state.doc.length, insert: text } });
  }, [text]);

  useEffect(() => {
    if (!marks) return;
    const view = editor.current!;
    const reveal =
      marks.current && !view.hasFocus
        ? [EditorView.scrollIntoView(view.state.doc.line(marks.current).from, { yMargin: 40 })]
        : [];
    view.dispatch({ effects: [setMarks.of(marks), ...reveal] });
  }, [marks]);

  // The list of errors takes its room from the text, and must not cover the caret.
  useEffect(() => {
    if (errors.length > 0 && editor.current!.hasFocus) editor.current!.dispatch({ scrollIntoView: true });
  }, [errors.length]);

  const goTo = (line: number): void => {
    const view = editor.current!;
    view.dispatch({
      selection: { anchor: view.state.doc.line(Math.min(line, view.state.doc.lines)).to },
      scrollIntoView: true,
    });
    view.focus();
  };

  return (
    <div className="editor" hidden={hidden}>
      <div ref={box} />
      {errors.length > 0 && (
        <ul className="errors scrolls" aria-label={`Errors in the ${label.toLowerCase()}`}>
          {errors.map(({ line, message }, n) => (
            <li key={n}>
              <button onClick={() => goTo(line)}>
                <CircleAlert size={13} /> <b>Line {line}</b> {message}
              </button>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
