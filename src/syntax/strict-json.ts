import { DEFAULT_LIMITS } from '../errors/limits.js';
import { isObject, type PlainObject } from '../util/plain.js';
import { Char, charTable } from './chars.js';
import type { ParseSettings } from './parse-options.js';

const OTHER_JSON_CHARS = charTable(' \t\r\n,:+-.Eaeflnrstu');
// An integer of up to this many digits is always a safe one.
const SAFE_DIGITS = 15;
// Spelled out, this search costs 4% of `JSON.parse`. As `\d{16}` it costs 22%.
const UNSAFE_DIGITS = /\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d/;
// A `JSON.parse` that throws is slow. Text that is not JSON nearly always shows so at its start, by a
// comment, a bare key or another quote.
const HEAD_LENGTH = 2048;
const JSON_HEAD =
  /^[\s\d,:[\]{}+.Eaeflnrstu-]*(?:"[^"\\]*(?:\\.[^"\\]*)*(?:"[\s\d,:[\]{}+.Eaeflnrstu-]*|\\?$))*$/;

/**
 * What `JSON.parse` gives, if that is what the grammar would give; otherwise undefined. So every
 * error, and every text near a limit, goes to the grammar.
 */
export function parseStrictJson(text: string, settings: ParseSettings): unknown {
  const { duplicateKeys, lenient, rootType, maxDepth, maxIntegerDigits } = settings;
  if (duplicateKeys !== 'last' || lenient || rootType !== undefined) return undefined;
  if (settings.dialect === 'jsonl') return undefined;
  const depth = Math.min(maxDepth, DEFAULT_LIMITS.maxDepth);
  if (!JSON_HEAD.test(text.slice(0, HEAD_LENGTH))) return undefined;
  // Digits in a string or a fraction are harmless, but only a scan can tell where they stand.
  const needsScan = maxIntegerDigits < SAFE_DIGITS || UNSAFE_DIGITS.test(text);
  if (needsScan && !mayBeJson(text, depth, Math.min(maxIntegerDigits, SAFE_DIGITS))) {
    return undefined;
  }
  try {
    const value: unknown = JSON.parse(text);
    // Each level takes two characters.
    const isShallow = needsScan || text.length <= 2 * depth;
    return isShallow || !isObject(value) || isWithinDepth(value, depth) ? value : undefined;
  } catch {
    return undefined;
  }
}

// A value that a duplicate key has replaced is not seen. `JSON.parse` needs no stack for it.
function isWithinDepth(container: object, levels: number): boolean {
  if (levels === 0) return false;
  if (Array.isArray(container)) {
    for (const item of container as unknown[]) {
      if (isObject(item) && !isWithinDepth(item, levels - 1)) return false;
    }
    return true;
  }
  for (const key in container) {
    const member = (container as PlainObject)[key];
    if (isObject(member) && !isWithinDepth(member, levels - 1)) return false;
  }
  return true;
}

// Looks only outside strings, and gives up at the first comment, bare key or other quote.
function mayBeJson(text: string, maxDepth: number, maxDigits: number): boolean {
  let depth = 0;
  let digits = 0;
  for (let offset = 0; offset < text.length; offset++) {
    const char = text.charCodeAt(offset);
    if (char >= Char.Zero && char <= Char.Nine) {
      if (++digits === maxDigits + 1 && text.charCodeAt(offset - digits) !== Char.Dot) return false;
      continue;
    }
    digits = 0;
    if (char === Char.Space) continue;
    if (char === Char.DoubleQuote) {
      offset = closingQuote(text, offset);
      if (offset < 0) return false;
    } else if (char === Char.OpenBrace || char === Char.OpenBracket) {
      if (++depth > maxDepth) return false;
    } else if (char === Char.CloseBrace || char === Char.CloseBracket) {
      depth--;
    } else if (char > Char.CloseBrace || OTHER_JSON_CHARS[char] === 0) {
      return false;
    }
  }
  return true;
}

function closingQuote(text: string, opening: number): number {
  for (let quote = text.indexOf('"', opening + 1); ; quote = text.indexOf('"', quote + 1)) {
    if (quote < 0) return quote;
    let before = quote - 1;
    while (text.charCodeAt(before) === Char.Backslash) before--;
    if ((quote - before) % 2 === 1) return quote;
  }
}
