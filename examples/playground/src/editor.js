// The CodeMirror editors of the page.
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { javascript } from '@codemirror/legacy-modes/mode/javascript';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { notes, setNotes } from './notes.js';

const CLOSERS = {
  '"': /^(?:[^"\\]|\\.)*"/,
  "'": /^(?:[^'\\]|\\.)*'/,
  '`': /^(?:[^`\\]|\\.)*`/,
  '/*': /^.*?\*\//,
};

const BARE = /^(?:\$\{[^}]*\}|.)(?:\$\{[^}]*\}|(?!\s(#|\/\/))[^,\]}])*/s;

// Enough of the syntax for colours. Errors come from the real parser.
const jsonex = StreamLanguage.define({
  startState: () => ({ opener: undefined }),
  token(stream, state) {
    if (!state.opener) {
      if (stream.eatSpace() || stream.match(/^[[\]{},:]/)) return null;
      if (stream.match(/^(#|\/\/).*/)) return 'comment';
      // A placeholder or a time has a colon, but no key.
      if (stream.match(/^(\$\{|\d{4}-\d\d-\d\dT)/, false)) return (stream.match(BARE), 'string');
      if (stream.match(/^("[^"]*"|'[^']*'|[\w$.-]+)(?=\s*(:(?!\/\/)|[{[]))/)) return 'propertyName';
      if (stream.match(/^(true|false|null|NaN|[+-]?(Infinity|\d[\d.e]*))(?=\s*([,\]}#]|\/\/|$))/)) {
        return 'literal';
      }
      state.opener = stream.match(/^(["'`]|\/\*)/)?.[0];
      if (!state.opener) return (stream.match(BARE), 'string');
    }
    const { opener } = state;
    const isClosed = stream.match(CLOSERS[opener]);
    if (!isClosed) stream.skipToEnd();
    if (isClosed || opener === '"' || opener === "'") state.opener = undefined;
    return opener === '/*' ? 'comment' : 'string';
  },
  tokenTable: { literal: tags.literal },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, class: 'comment' },
  { tag: tags.keyword, color: 'var(--keyword)' },
  { tag: tags.propertyName, color: 'var(--key)' },
  { tag: tags.string, color: 'var(--string)' },
  { tag: tags.literal, color: 'var(--literal)' },
]);

/** Makes an editor, which is read-only without `onChange`. Tab is left to the browser, so it moves the focus on. */
export function createEditor(parent, { label, text = '', isPlain, isCode, onChange }) {
  const language = isCode ? StreamLanguage.define(javascript) : jsonex;
  const extensions = [
    isPlain ? [] : [language, syntaxHighlighting(colours)],
    onChange && !isPlain ? [lineNumbers(), notes] : [],
    history(),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    EditorState.readOnly.of(!onChange),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': label }),
    EditorView.updateListener.of(({ docChanged }) => docChanged && onChange?.()),
  ];
  return new EditorView({ parent, doc: text, extensions });
}

/** Replaces all the text of an editor. */
export function setText(editor, text) {
  editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: text } });
}

/** Underlines each issue from its place to the end of the word there, and puts its reason below the line. */
export function underline(editor, issues) {
  const { doc } = editor.state;
  const diagnostics = issues.map(({ line = 1, column = 1, reason, severity }) => {
    const { from: start, text } = doc.line(Math.min(line, doc.lines));
    // A problem at the end of a line is shown on its last character.
    const offset = Math.max(0, Math.min(column, text.length) - 1);
    const [word] = /^.?[\w$.-]*/.exec(text.slice(offset));
    return {
      from: start + offset,
      to: start + offset + word.length,
      severity,
      message: reason,
    };
  });
  editor.dispatch(setDiagnostics(editor.state, diagnostics), { effects: setNotes.of(diagnostics) });
}
