import {
  Char,
  charAt,
  charTable,
  isCloser,
  isCommentStart,
  isLineEnd,
  isSpace,
  isTypographicQuote,
  trimEnd,
} from './chars.js';
import type { Cursor } from './cursor.js';
import { readLiteral } from './literal.js';
import { checkCall, checkTail, failControl, isControl } from './mistakes/refusals.js';

const MAY_END_VALUE = charTable('\n\r,[]{}/#');

/** The reason given for a key or value that starts with a word processor's quote. */
export const TYPOGRAPHIC_QUOTES = `typographic quotes do not make a string; use " or '`;

/** The end of the bare value at the cursor, without trailing space. */
export function findBareEnd(cursor: Cursor): number {
  const { text, offset: start } = cursor;
  let mayBeLiteral = true;
  let offset = start;
  for (; offset < text.length; offset++) {
    const char = text.charCodeAt(offset);
    if (char > Char.CloseBrace || MAY_END_VALUE[char] === 0) continue;
    if (char === Char.OpenBrace || char === Char.OpenBracket) {
      offset = skipBrackets(cursor, offset) - 1;
    } else if (char !== Char.Slash && char !== Char.Hash) {
      break;
    } else if (isCommentStart(text, offset)) {
      if (isSpace(text.charCodeAt(offset - 1))) break;
      mayBeLiteral &&= char === Char.Slash && readLiteral(cursor, start, offset) !== undefined;
      if (mayBeLiteral) break;
    }
  }
  if (offset === text.length) cursor.reachedEnd = true;
  return trimEnd(text, start, offset);
}

// Skips brackets inside a bare value. An unclosed bracket is text too, unless a comma or a comment
// follows it: then the value's end is ambiguous, which is an error.
function skipBrackets(cursor: Cursor, start: number): number {
  const { text } = cursor;
  const closers: number[] = [];
  let hidesAnEnd = false;
  let offset = start;
  for (; offset < text.length && !isLineEnd(text.charCodeAt(offset)); offset++) {
    const char = text.charCodeAt(offset);
    if (opensPlaceholder(text, offset)) {
      const end = placeholderEnd(text, offset);
      if (end < 0) {
        cursor.reachedEnd ||= !/[\r\n]/.test(text.slice(offset));
        return failUnclosed(cursor, offset - 1, '${');
      }
      offset = end - 1;
    } else if (char === Char.OpenBrace || char === Char.OpenBracket) {
      closers.push(char === Char.OpenBrace ? Char.CloseBrace : Char.CloseBracket);
    } else if (isCloser(char)) {
      if (closers.pop() !== char) return failUnclosed(cursor, start, text[start]);
    } else {
      const startsComment = isCommentStart(text, offset) && isSpace(text.charCodeAt(offset - 1));
      hidesAnEnd ||= char === Char.Comma || startsComment;
    }
    if (closers.length === 0) return offset + 1;
  }
  if (offset === text.length) cursor.reachedEnd = true;
  return hidesAnEnd ? failUnclosed(cursor, start, text[start]) : offset;
}

function failUnclosed(cursor: Cursor, offset: number, opener: string): never {
  return cursor.fail(
    `this ${opener} is not closed on its line; close it, or quote the value`,
    offset,
  );
}

function opensPlaceholder(text: string, offset: number): boolean {
  return text.charCodeAt(offset) === Char.OpenBrace && text.charCodeAt(offset - 1) === Char.Dollar;
}

// Inside `${…}` only braces count.
function placeholderEnd(text: string, brace: number): number {
  let depth = 0;
  for (let offset = brace; offset < text.length; offset++) {
    const char = text.charCodeAt(offset);
    if (isLineEnd(char)) break;
    if (char === Char.OpenBrace) depth++;
    else if (char === Char.CloseBrace && --depth === 0) return offset + 1;
  }
  return -1;
}

/** Refuses a bare string that is more likely a typo than data. */
export function checkBareString(cursor: Cursor, start: number, end: number, inMap: boolean): void {
  const { text } = cursor;
  const first = text.charCodeAt(start);
  if (isTypographicQuote(first)) cursor.fail(TYPOGRAPHIC_QUOTES, start);
  if (cursor.lenient) return;
  if (first === Char.Colon) {
    cursor.fail('a value cannot start with a colon; remove the colon, or quote the value', start);
  }
  if (isControl(first)) failControl(cursor, start);
  let [hasTail, hasCall] = [false, false];
  let firstSpace = -1;
  let afterLiteral: boolean | undefined;
  for (let offset = start + 1; offset < end; offset++) {
    const char = text.charCodeAt(offset);
    if (char > Char.Semicolon && char < Char.OpenBrace) continue;
    if (isControl(char)) {
      failControl(cursor, offset);
    } else if ((char === Char.Semicolon || char === Char.Hash) && !hasTail) {
      hasTail = true;
      checkTail(cursor, start, offset, end);
    } else if (char === Char.OpenParenthesis && !hasCall) {
      hasCall = true;
      checkCall(cursor, offset, end);
    } else if (char === Char.Colon) {
      afterLiteral ??= firstSpace > 0 && readLiteral(cursor, start, firstSpace) !== undefined;
      if (afterLiteral) {
        cursor.fail('missing comma before the next key; add it, or quote the value', firstSpace);
      }
      if (offset + 1 === end || isSpace(charAt(text, offset + 1))) {
        const otherwise = inMap ? 'add the missing comma' : 'put { } around keys and their values';
        cursor.fail(`a bare value cannot hold ": "; quote the value, or ${otherwise}`, offset);
      }
    } else if (char === Char.OpenBrace && opensPlaceholder(text, offset)) {
      offset = placeholderEnd(text, offset) - 1;
    } else if (firstSpace < 0 && isSpace(char)) {
      firstSpace = offset;
    }
  }
}
