import { Char, charAt, isLineEnd } from './chars.js';
import type { Cursor } from './cursor.js';

const NAMED_ESCAPES: Record<string, string | undefined> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\n': '',
  '\u2028': '',
  '\u2029': '',
};
const CODE_ESCAPE = /x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{([\da-fA-F]+)\}/y;
const OCTAL_ESCAPE = /[0-3][0-7]{0,2}|[4-7][0-7]?/y;
// After this many plain characters, searching for the next special one beats looking at each.
const LONG_RUN = 12;
const DOUBLE_IT = 'for a backslash, as in a Windows path, write \\\\';

/** Reads the quoted string at the cursor. */
export function readQuoted(cursor: Cursor): string {
  const { text, offset: start } = cursor;
  const quote = text.charCodeAt(start);
  let value = '';
  let runStart = start + 1;
  let offset = runStart;
  let nextQuote = -1;
  while (offset < text.length) {
    if (offset - runStart === LONG_RUN) {
      if (nextQuote < offset) nextQuote = text.indexOf(text[start], offset);
      if (nextQuote < 0) nextQuote = text.length;
      offset = Math.min(nextQuote, cursor.findBreak(offset));
      if (offset === text.length) break;
    }
    const char = text.charCodeAt(offset);
    if (char === quote) {
      cursor.offset = offset + 1;
      return value + text.slice(runStart, offset);
    }
    if (char === Char.Backslash) {
      cursor.offset = offset + 1;
      value += text.slice(runStart, offset) + readEscape(cursor);
      runStart = offset = cursor.offset;
    } else if (char > Char.Return || !isLineEnd(char)) {
      offset++;
    } else if (quote !== Char.BackQuote && !cursor.lenient) {
      const fix = `add the closing ${text[start]}, or use back quotes (\`) to span lines`;
      cursor.fail(`this string is not closed on its line; ${fix}`, start);
    } else {
      value += `${text.slice(runStart, offset)}\n`;
      offset += char === Char.Return && charAt(text, offset + 1) === Char.LineFeed ? 2 : 1;
      runStart = offset;
    }
  }
  cursor.reachedEnd = true;
  return cursor.fail(`this string is never closed; add the closing ${text[start]}`, start);
}

// The cursor stands just past the backslash.
function readEscape(cursor: Cursor): string {
  const { text, offset } = cursor;
  const letter = text.charAt(offset);
  if (letter === 'x' || letter === 'u') return readCodeEscape(cursor, letter);
  if (letter >= '0' && letter <= '9') return readDigitEscape(cursor);
  cursor.offset++;
  if (letter !== '\r') return NAMED_ESCAPES[letter] ?? letter;
  if (charAt(text, offset + 1) === Char.LineFeed) cursor.offset++;
  return '';
}

function readCodeEscape(cursor: Cursor, letter: 'x' | 'u'): string {
  const match = take(cursor, CODE_ESCAPE);
  const code = match ? parseInt(match[1] ?? match[2] ?? match[3], 16) : NaN;
  if (code <= 0x10ffff) return String.fromCodePoint(code);
  const needs = letter === 'x' ? 'two hex digits' : 'four hex digits, or {hex} up to 10FFFF';
  const start = cursor.offset - (match?.[0].length ?? 0) - 1;
  return cursor.fail(`bad \\${letter} escape, which needs ${needs}; ${DOUBLE_IT}`, start);
}

function readDigitEscape(cursor: Cursor): string {
  const octal = cursor.lenient && take(cursor, OCTAL_ESCAPE);
  if (octal) return String.fromCharCode(parseInt(octal[0], 8));
  if (take(cursor, /0(?!\d)/y)) return '\0';
  return cursor.fail(`a digit cannot be escaped; ${DOUBLE_IT}`, cursor.offset - 1);
}

function take(cursor: Cursor, pattern: RegExp): RegExpExecArray | null {
  pattern.lastIndex = cursor.offset;
  const match = pattern.exec(cursor.text);
  if (match) cursor.offset = pattern.lastIndex;
  return match;
}
