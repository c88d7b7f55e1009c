// Shows the reasons of a line's problems below that line, since CodeMirror's tooltip needs a mouse.
// The style sheet draws them. With a block widget, typing at the end of the line lost the line break.
import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';

/** Replaces an editor's notes with those of a list of diagnostics. */
export const setNotes = StateEffect.define();

function noteAt(start, diagnostics) {
  const attributes = {
    class: diagnostics.some(({ severity }) => severity === 'error') ? 'error' : 'warning',
    'data-note': diagnostics.map(({ message }) => message).join('\n'),
  };
  return Decoration.line({ attributes }).range(start);
}

/** The extension that shows the notes. */
export const notes = StateField.define({
  create: () => Decoration.none,
  update(shown, { effects, changes, newDoc }) {
    const diagnostics = effects.find((effect) => effect.is(setNotes))?.value;
    if (!diagnostics) return shown.map(changes);
    const byLine = new Map();
    for (const diagnostic of diagnostics) {
      const start = newDoc.lineAt(diagnostic.from).from;
      byLine.set(start, [...(byLine.get(start) ?? []), diagnostic]);
    }
    return Decoration.set(
      [...byLine].map(([start, each]) => noteAt(start, each)),
      true,
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});
