import { JsonexError } from '../tree/error.js';
import type { TDNode } from '../tree/node.js';
import type { Source } from '../tree/source.js';
import { Char, isCloser } from './chars.js';
import { detach } from './parse.js';
import { withParseDefaults } from './parse-options.js';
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

/** Reads a text that is being typed. What makes no sense is skipped, up to a comma, bracket or line end. */
export function readOutline(source: Source): Outline {
  const scanner = new Scanner(source, withParseDefaults({}));
  const { text, openers } = scanner;
  const comments = (scanner.comments = new Set());
  const attempt = (work: () => void): boolean => {
    try {
      work();
      return true;
    } catch (error) {
      if (error instanceof JsonexError) return false;
      throw error;
    }
  };
  // A half-typed first key is no list, and neither is an empty config.
  attempt(
    () =>
      (scanner.inMap = scanner.rootIsMap = !/[[{]/.test(String.fromCharCode(scanner.skipSpace()))),
  );
  const builder = new TreeBuilder(scanner, 'keep');
  let depth = 0;
  for (let before = -1; !scanner.is(Tokens.TextEnd) && openers.length === depth;) {
    const { expecting } = scanner;
    const isRead = attempt(() => scanner.advance()) && !scanner.is(Tokens.Misplaced);
    if (!isRead) {
      const start = Math.max(scanner.start, before);
      const char = text.charCodeAt(start);
      scanner.offset = start;
      scanner.expecting = Expecting.Entry;
      if (expecting !== Expecting.Entry && start > before) {
        before = start;
        continue;
      }
      if (char === Char.OpenBrace || char === Char.OpenBracket) scanner.expecting = Expecting.Value;
      else {
        RESUMPTION.lastIndex = start + 1;
        scanner.offset =
          char === Char.Comma || isCloser(char)
            ? start + 1
            : (RESUMPTION.exec(text)?.index ?? text.length);
      }
      before = scanner.offset;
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
