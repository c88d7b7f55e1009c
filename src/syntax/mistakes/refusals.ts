import { unicodeEscape } from '../../util/printable.js';
import { Char, isSpace, trimEnd } from '../chars.js';
import type { Cursor } from '../cursor.js';
import { readLiteral } from '../literal.js';

/** The reasons that are given for text in another syntax. What follows such text is not read. */
export const OTHER_SYNTAX = {
  conflict: 'this is a merge-conflict marker; resolve the conflict',
  assignment:
    'use : instead of = after a key; to read lines as a list of strings, put [ ] around them',
  dashes: 'this is a YAML list; put [ ] around the items, and { } around an item with keys',
  include: 'this is a HOCON include; a config file names its base with $extends',
  markup: 'this is XML or HTML, not JSONEX',
  brace:
    'the { of this key is on a later line; put a colon after the key, or a comma after an item',
  colours: 'this is the escape character of a colour code; make the text with colours turned off',
  separator: 'this is the record separator of a JSON text sequence (RFC 7464); remove those first',
  tripleQuotes: 'triple quotes make no string; use back quotes (`) to span lines',
  fence: 'this is a Markdown code fence; remove it, and the one that ends it',
  block: 'indentation does not nest as it does in YAML; put { } or [ ] around the block',
  blockText: 'this is a YAML block of text; use back quotes (`) to span lines',
  section: 'there are no [section] headers; write section { key: value }',
} as const;

/** Whether an error's reason is one of `OTHER_SYNTAX`. */
export function isOtherSyntax(reason: string): boolean {
  return Object.values<string>(OTHER_SYNTAX).includes(reason);
}

/** A line of a merge conflict, from its first character. */
export const CONFLICT_MARKER = /(?:<{7}|>{7}|\|{7})(?!\S)|(?<!.)={7}(?!.)/y;

const TOP_LINES: [RegExp, string][] = [
  [/^(?:export )?[\w$][\w$."-]*[ \t]*\+?=(?!=|$)|^[\w$][\w$. "-]* =$/, OTHER_SYNTAX.assignment],
  [/^-[ \t]/, OTHER_SYNTAX.dashes],
  [/^include (?:"|\w+\()/, OTHER_SYNTAX.include],
  [/^<(?:\?xml|!doctype|\/\w|.*<\/\w)/i, OTHER_SYNTAX.markup],
];
// How many characters after a bare value are searched for the `)` of a call such as `rgb(1,2,3)`.
const CALL_REACH = 400;

/** Refuses a merge-conflict marker at the cursor. */
export function checkConflictMarker(cursor: Cursor): void {
  CONFLICT_MARKER.lastIndex = cursor.offset;
  if (CONFLICT_MARKER.test(cursor.text)) cursor.fail(OTHER_SYNTAX.conflict);
}

/** Whether a character has no place outside quotes and comments. */
export function isControl(char: number): boolean {
  return (char < Char.Space && char !== Char.Tab) || char === Char.Delete;
}

/** Refuses the control character at an offset. */
export function failControl(cursor: Cursor, offset: number): never {
  const char = cursor.text[offset];
  if (char === '\x1b') cursor.fail(OTHER_SYNTAX.colours, offset);
  if (char === '\x1e') cursor.fail(OTHER_SYNTAX.separator, offset);
  const reason = `bare text cannot hold the control character ${unicodeEscape(char)}`;
  return cursor.fail(`${reason}; remove it, or quote the text`, offset);
}

/** Refuses a bare top value that is a line of HOCON, TOML, INI, YAML or XML. */
export function checkTopLine(cursor: Cursor, start: number, end: number): void {
  const { text } = cursor;
  const line = text.slice(start, end);
  for (const [pattern, reason] of TOP_LINES) if (pattern.test(line)) cursor.fail(reason, start);
  cursor.offset = end;
  // A record of JSON Lines has its first quote right behind the brace.
  const opensBlock = cursor.skipSpace() === Char.OpenBrace && text[cursor.offset + 1] !== '"';
  if (opensBlock) cursor.fail(OTHER_SYNTAX.brace, start);
}

/** Refuses a bare string that is a literal up to the `;` or `#` at an offset. */
export function checkTail(cursor: Cursor, start: number, tail: number, end: number): void {
  const { text } = cursor;
  const isComment = text[tail] === '#';
  const literal = readLiteral(cursor, start, trimEnd(text, start, tail));
  const isWord = literal === null || typeof literal === 'boolean';
  // `80;443` and `555#b` may be meant.
  const endsValue =
    tail + 1 === end || (isComment && (isWord || isSpace(text.charCodeAt(tail + 1))));
  if (literal === undefined || !endsValue) return;
  const fix = isComment ? 'put a space before a comment' : 'remove it';
  cursor.fail(`this ${text[tail]} makes a string of the value; ${fix}, or quote the value`, tail);
}

/**
 * Refuses `rgb(1, 2)` without quotes: the comma at `end` would end the value at `rgb(1`. `opener`
 * is the offset of the `(`.
 */
export function checkCall(cursor: Cursor, opener: number, end: number): void {
  const { text } = cursor;
  if (text[end] !== ',' || !/\w/.test(text[opener - 1])) return;
  let depth = 0;
  for (let offset = opener; offset < end + CALL_REACH; offset++) {
    const char = text.charAt(offset);
    if (char === '(') depth++;
    else if (char === ')') depth--;
    if (offset < end) continue;
    if (depth <= 0 && offset > end) {
      cursor.fail('this comma ends the value inside its ( ); quote the value', end);
    }
    cursor.reachedEnd ||= char === '';
    if (depth <= 0 || /^$|[\r\n"'`\]}]/.test(char)) return;
  }
}
