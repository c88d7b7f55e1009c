import { unlessRefused } from '../errors/error.js';
import type { TDNode } from '../tree/node.js';
import type { Source } from '../errors/source.js';
import { Char, isCloser } from './chars.js';
import { withParseDefaults } from './parse-options.js';
import { detach } from './parse.js';
import { Expecting, Scanner } from './scanner.js';
import { Tokens } from './tokens.js';
import { TreeBuilder } from './tree-builder.js';

/** What can be made out of any text, however broken. */
export interface Outline {
  /** A map or array that is never closed ends where the text does. */
  root: TDNode;
  /** The offsets at which comments start. */
  comments: ReadonlySet<number>;
}

const RESUMPTION = /[,[\]{}\r\n]|$/g;

/**
 * Reads a text that is being typed. What makes no sense is skipped, up to a comma, bracket or line
 * end.
 */
export function readOutline(source: Source): Outline {
  const scanner = new Scanner(source, withParseDefaults({}));
  const { text, openers } = scanner;
  const comments = (scanner.comments = new Set());
  // A half-typed first key, or an empty file, is read as a map rather than a list.
  unlessRefused(() => {
    const first = scanner.skipSpace();
    scanner.inMap = scanner.rootIsMap = first !== Char.OpenBrace && first !== Char.OpenBracket;
  });
  const builder = new TreeBuilder(scanner, 'keep');
  let depth = 0;
  for (let before = -1; !scanner.is(Tokens.TextEnd) && openers.length === depth;) {
    const { expecting } = scanner;
    const isRead = unlessRefused(() => {
      scanner.advance();
      return !scanner.is(Tokens.Misplaced);
    });
    if (!isRead) {
      before = resume(scanner, expecting, before);
    } else if (openers.length > depth) {
      builder.open(scanner.inMap);
      depth++;
    } else if (openers.length < depth) {
      builder.close();
      depth--;
    } else if (scanner.expecting === Expecting.EntryEnd) builder.simple();
  }
  scanner.offset = text.length + 1;
  for (; depth > 0; depth--) builder.close();
  const { root } = builder;
  Object.assign(root, { start: 0, end: scanner.offset });
  const [first, second] = root.children;
  return { root: root.type === 'array' && first && !second ? detach(first) : root, comments };
}

// Moves the scanner past an invalid token, and never back before `before`. Returns the offset where
// scanning goes on.
function resume(scanner: Scanner, expected: Expecting, before: number): number {
  const { text } = scanner;
  const start = (scanner.offset = Math.max(scanner.start, before));
  const char = text.charCodeAt(start);
  scanner.expecting = Expecting.Entry;
  // A token that is invalid as a value or a comma may still start a new entry.
  if (expected !== Expecting.Entry && start > before) return start;
  if (char === Char.OpenBrace || char === Char.OpenBracket) scanner.expecting = Expecting.Value;
  else if (char === Char.Comma || isCloser(char)) scanner.offset++;
  else {
    RESUMPTION.lastIndex = start + 1;
    scanner.offset = RESUMPTION.exec(text)?.index ?? text.length;
  }
  return scanner.offset;
}
