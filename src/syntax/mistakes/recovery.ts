import { JsonexError } from '../../errors/error.js';
import type { Issue } from '../../errors/issue.js';
import type { TDNode } from '../../tree/node.js';
import { Source } from '../../errors/source.js';
import type { ParseSettings } from '../parse-options.js';
import { readTree } from '../parse.js';
import { isOtherSyntax } from './refusals.js';

const MOST_ERRORS = 20;
// A longer line is a minified file, of which nothing would be left to check.
const LONGEST_LINE = 5000;
const ABOUT_BRACKETS = /never closed|closes nothing|was expected, to close|by the indentation/;

/** What reading a text past its syntax errors gives. */
export interface Recovery {
  errors: Issue[];
  /** The tree of the text without its bad lines, with duplicates kept, if that could be read. */
  root?: TDNode;
}

/**
 * Finds several syntax errors: after each error, blanks that line except for its brackets, and
 * parses again. Offsets stay the same. It stops when later errors could be caused by earlier ones.
 */
export function readPastErrors(original: Source, settings: ParseSettings): Recovery {
  const errors: Issue[] = [];
  let repairs = [original.text];
  for (let text; (text = repairs.shift()) !== undefined;) {
    const source = errors.length === 0 ? original : new Source(text, original.origin);
    try {
      return { errors, root: readTree(source, { ...settings, dialect: undefined }, 'keep') };
    } catch (error) {
      if (!(error instanceof JsonexError)) throw error;
      const [issue] = error.issues;
      const { line = 0, reason } = issue;
      const latest = errors.at(-1)?.line ?? -1;
      if (line === latest) continue;
      const isBrackets = ABOUT_BRACKETS.test(reason);
      if (line < latest || (isBrackets && errors.length > 0)) break;
      errors.push(issue);
      if (
        isBrackets ||
        isOtherSyntax(reason) ||
        error.code !== 'SYNTAX' ||
        errors.length === MOST_ERRORS
      ) {
        break;
      }
      repairs = withoutLine(text, line);
    }
  }
  return { errors };
}

// Blanks a line, but keeps its brackets. Inside a map, an opening bracket also gets a dummy key.
function withoutLine(text: string, number: number): string[] {
  const pieces = text.split(/(\r\n?|\n)/);
  const line = pieces[(number - 1) * 2];
  if (line.length > LONGEST_LINE) return [];
  const unpaired: string[] = [];
  for (const [token] of line.matchAll(/"(?:[^"\\]|\\.)*"|(?<!\S)(?:#|\/\/).*|[[\]{}`]/g)) {
    if (/^(?:\{\}|\[\]|``)$/.test((unpaired.at(-1) ?? '') + token)) unpaired.pop();
    else if (token.length === 1 && token !== '#') unpaired.push(token);
  }
  const skeleton = unpaired.join('');
  return [skeleton, skeleton.replace(/[[{`]/g, '_:$&')]
    .filter((each) => each.length <= line.length)
    .map((each) => pieces.with((number - 1) * 2, each.padEnd(line.length)).join(''));
}
