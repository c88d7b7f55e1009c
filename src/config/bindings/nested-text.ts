import { MASKED } from '../../coder/for-config.js';
import type { ParseSettings } from '../../syntax/parse-options.js';
import { readTree } from '../../syntax/parse.js';
import { JsonexError } from '../../errors/error.js';
import { createIssue } from '../../errors/issue.js';
import type { Key } from '../../util/key.js';
import { detailsOf, type TDNode } from '../../tree/node.js';
import { Source } from '../../errors/source.js';

// One item: a quoted string, or the text up to the next comma outside brackets.
const ITEM =
  /\s*("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`(?:[^`\\]|\\.)*`)[^\S\n]*(?=[,\n]|$)|((?:\[[^[\]\n]{0,999}\]|\{[^{}\n]{0,999}\}|\([^()\n]{0,999}\)|[^,\n])*)/y;

/** Whether a text starts as a map or a list does. */
export function startsWithBracket(text: string): boolean {
  return /^\s*[[{]/.test(text);
}

/** Parses the text of a variable or a placeholder. Errors name the origin of that text. */
export function parseText(
  node: TDNode,
  settings: ParseSettings,
  path: readonly Key[],
  hides: (text: string) => boolean,
): TDNode {
  const text = node.value as string;
  const isDirective = /^\s*\{\s*["']?\$(append|replace|delete)\b/.test(text);
  const hasBrackets = startsWithBracket(text) && /[\]}],?\s*$/.test(text);
  const details = detailsOf(node, path);
  const { file, line = 1, column = 1, env, flag } = details;
  const origin = {
    file,
    env,
    flag,
    isForeign: node.source?.origin.isForeign,
    start: { line, column },
  };
  const source = new Source(
    settings.rootType === 'array' && !hasBrackets ? bracketed(text) : text,
    origin,
  );
  try {
    return readTree(source, {
      ...settings,
      dialect: undefined,
      rootType: isDirective ? 'map' : settings.rootType,
    });
  } catch (error) {
    if (!(error instanceof JsonexError)) throw error;
    // A reason may quote a key.
    const isSecret = hides(text);
    const shown = (reason: string): string =>
      isSecret ? reason.replace(/"[^"]{2,}"/g, MASKED) : reason;
    throw new JsonexError(
      error.issues.map(({ code, reason }) => createIssue(code, shown(reason), details)),
    );
  }
}

// Converts a list without brackets, such as `a, b`, to JSONEX. Nothing in it is read as a comment
// or a key.
function bracketed(text: string): string {
  const items: string[] = [];
  for (let offset = 0; offset < text.length; offset = ITEM.lastIndex + 1) {
    ITEM.lastIndex = offset;
    const [, quotedItem, bare = ''] = ITEM.exec(text) as (string | undefined)[];
    const item = bare.trim();
    // A single word stays bare, since it may be a literal. An empty item stays empty, so that it is
    // reported.
    if (quotedItem ?? item) {
      items.push(quotedItem ?? (/^[\w.+-]+$|^\{.*\}$/.test(item) ? item : JSON.stringify(item)));
    } else if (text[ITEM.lastIndex] === ',' && text[offset - 1] !== '\n') items.push('');
  }
  return `[${items.map((item) => `${item},`).join('')}]`;
}
