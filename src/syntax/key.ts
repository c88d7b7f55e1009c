import { unicodePattern } from '../util/unicode-pattern.js';
import { TYPOGRAPHIC_QUOTES } from './bare-value.js';
import {
  Char,
  charAt,
  charTable,
  isCommentStart,
  isLineEnd,
  isQuote,
  isSpace,
  isTypographicQuote,
  trimEnd,
} from './chars.js';
import type { Cursor } from './cursor.js';
import { isControl } from './mistakes/refusals.js';
import { readQuoted } from './quoted.js';

const MAY_END_KEY = charTable('\n\r:{,[]}="\'`/#\\');
MAY_END_KEY.fill(1, 0, Char.Tab).fill(1, Char.Return, Char.Space)[Char.Delete] = 1;
const WORDS = unicodePattern(String.raw`^[\p{ID_Continue}\p{Join_Control}$\\. -]+$`);
const EXTENSION_KEY = /\[[\w./]+\]/y;

/** Reads a quoted or bare key; undefined if none starts at the cursor. */
export function readKey(cursor: Cursor): string | undefined {
  const first = charAt(cursor.text, cursor.offset);
  if (isQuote(first)) return readQuoted(cursor);
  if (first === Char.OpenBracket && cursor.lenient) return readExtensionKey(cursor);
  return readBareKey(cursor);
}

/** Moves past space, and tells whether what follows makes the text before it a key. */
export function followsKey(cursor: Cursor): boolean {
  const keyEnd = cursor.offset;
  const char = cursor.skipSpace();
  if (char === Char.Colon) return true;
  if (cursor.crossedLine) return false;
  if (char === Char.OpenBracket) return cursor.lenient;
  // `${` opens a placeholder, not an object under a key that ends in a dollar.
  return char === Char.OpenBrace && !cursor.text.startsWith('${', keyEnd - 1);
}

/** Whether a key and its colon stand at the cursor, which does not move. */
export function isAtKey(cursor: Cursor): boolean {
  const { offset, crossedLine } = cursor;
  const hasKey = readKey(cursor) !== undefined;
  const touchesComment =
    hasKey &&
    !isQuote(cursor.text.charCodeAt(offset)) &&
    cursor.text.startsWith('/*', cursor.offset);
  const found = hasKey && followsKey(cursor);
  if (touchesComment && !found) {
    cursor.fail(
      'this /* could be text or a comment; quote the text, or put a space before it',
      offset,
    );
  }
  cursor.offset = offset;
  cursor.crossedLine = crossedLine;
  return found;
}

/** Refuses a bare key that starts with a word processor's quote. */
export function checkKeyStart(cursor: Cursor, first: number): void {
  if (isTypographicQuote(first)) cursor.fail(TYPOGRAPHIC_QUOTES);
}

function readBareKey(cursor: Cursor): string | undefined {
  const { text, offset: start } = cursor;
  let hasEscape = false;
  let mayBeWords = true;
  let offset = start;
  for (; offset < text.length; offset++) {
    const char = text.charCodeAt(offset);
    if (char > Char.Delete || MAY_END_KEY[char] === 0) continue;
    if (char === Char.Backslash) {
      hasEscape = true;
    } else if (isControl(char) && !isLineEnd(char)) {
      if (!isSpace(char)) cursor.controlInKey = offset;
    } else if (char !== Char.Slash && char !== Char.Hash) {
      break;
    } else if (isCommentStart(text, offset)) {
      if (isSpace(text.charCodeAt(offset - 1))) break;
      // JSON5 allows a comment right after a bare key. But in a key such as `/api/*`, the slash and
      // star belong to the key.
      mayBeWords &&= char === Char.Slash && WORDS().test(text.slice(start, offset));
      if (mayBeWords) break;
    }
  }
  cursor.offset = trimEnd(text, start, offset);
  if (cursor.offset === start) return undefined;
  const key = text.slice(start, cursor.offset);
  return hasEscape ? key.replace(/\\u[\da-fA-F]{4}/g, unescape) : key;
}

function unescape(escape: string): string {
  return String.fromCharCode(parseInt(escape.slice(2), 16));
}

// Protobuf's text format names an extension field `[a.b]`.
function readExtensionKey(cursor: Cursor): string | undefined {
  EXTENSION_KEY.lastIndex = cursor.offset;
  const key = EXTENSION_KEY.exec(cursor.text)?.[0];
  cursor.offset += key?.length ?? 0;
  return key;
}
