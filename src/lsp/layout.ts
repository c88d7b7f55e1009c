import {
  FoldingRangeKind,
  type FoldingRange,
  type FormattingOptions,
  type TextEdit,
} from 'vscode-languageserver';
import { commentEnd } from '../syntax/chars.js';
import { lineAt } from '../syntax/gaps.js';
import { format } from '../syntax/rewrite/format.js';
import { unlessRefused } from '../errors/error.js';
import { visitNodes } from '../tree/node.js';
import type { DocumentView } from './view.js';

/** The edit that formats a document with the editor's indentation; none if it has an error. */
export function formattingOf(
  view: DocumentView,
  { tabSize, insertSpaces }: FormattingOptions,
): TextEdit[] {
  const { text, root } = view;
  const options = { file: root.file, indentFactor: tabSize, useTabs: !insertSpaces };
  const newText = unlessRefused(() => format(text, options)) ?? text;
  return newText === text ? [] : [{ range: view.range(0, text.length), newText }];
}

/** The maps, lists, strings and block comments that span lines. A closing bracket stays in view. */
export function foldsOf(view: DocumentView): FoldingRange[] {
  const { text, root, comments } = view;
  const folds: FoldingRange[] = [];
  const add = (from: number, to: number, shownLines: number, kind?: string): void => {
    const { start, end } = view.range(from, to);
    const endLine = end.line - shownLines;
    if (endLine > start.line) folds.push({ startLine: start.line, endLine, kind });
  };
  visitNodes(root, (node) => {
    const { type, start, end } = node;
    // Finding a line's start takes as long as the line, so a value on one line is left out first.
    const range = view.range(start, end);
    if (range.end.line > range.start.line && (node !== root || /[[{]/.test(text[start]))) {
      add(start, end, Number(type !== 'simple' && lineAt(text, end - 1).isFirst));
    }
  });
  for (const start of comments) add(start, commentEnd(text, start), 0, FoldingRangeKind.Comment);
  return folds.sort((a, b) => a.startLine - b.startLine);
}
