import { type Extension, RangeSet, StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, gutter, GutterMarker, keymap } from '@codemirror/view';

/** The lines with a breakpoint, and the line that the CPU has stopped at. They count from 1. */
export interface Marks {
  breakpoints: [line: number, enabled: boolean][];
  current: number | null;
}

export const setMarks = StateEffect.define<Marks>();

const NONE: Marks = { breakpoints: [], current: null };

const marks = StateField.define<Marks>({
  create: () => NONE,
  // Marks belong to the text that was assembled, so an edit takes them away.
  update: (old, { effects, docChanged }) =>
    effects.find((each) => each.is(setMarks))?.value ?? (docChanged ? NONE : old),
});

class Dot extends GutterMarker {
  constructor(private readonly enabled: boolean) {
    super();
  }

  override toDOM(): Node {
    const dot = document.createElement('span');
    dot.className = 'gutter';
    dot.dataset.breakpoint = String(this.enabled);
    return dot;
  }
}

export function debugging(toggle: (line: number) => void): Extension {
  const toggleAt = (view: EditorView, position: number): boolean => {
    toggle(view.state.doc.lineAt(position).number);
    return true;
  };
  return [
    marks,
    keymap.of([{ key: 'F9', run: (view) => toggleAt(view, view.state.selection.main.head) }]),
    gutter({
      class: 'cm-breakpoints',
      markers: ({ state }) =>
        RangeSet.of(
          state.field(marks).breakpoints.map(([line, enabled]) => new Dot(enabled).range(state.doc.line(line).from)),
          true,
        ),
      domEventHandlers: { mousedown: (view, { from }) => toggleAt(view, from) },
    }),
    EditorView.decorations.compute([marks], (state) => {
      const { current } = state.field(marks);
      return Decoration.set(current ? Decoration.line({ class: 'current' }).range(state.doc.line(current).from) : []);
    }),
  ];
}
