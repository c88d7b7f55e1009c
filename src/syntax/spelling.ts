import type { SimpleValue } from '../tree/node.js';
import { unicodeEscape } from '../util/printable.js';
import { unicodePattern } from '../util/unicode-pattern.js';
import { Char, charTable } from './chars.js';
import type { QuoteChar } from './write-options.js';

/* eslint-disable no-control-regex -- control characters are what must be escaped */
const MAY_NEED_ESCAPE = /["'`$\\\0-\x1f\ud800-\udfff]/;
const NEEDS_ESCAPE: Record<string, RegExp> = {
  '"': /["\\\0-\x1f\ud800-\udfff]/gu,
  "'": /['\\\0-\x1f\ud800-\udfff]/gu,
  '`': /[`\\\0-\x1f\ud800-\udfff]|\$(?=\{)/gu,
};
/* eslint-enable no-control-regex */
const NAMED_ESCAPES: Record<string, string | undefined> = {
  '\b': '\\b',
  '\f': '\\f',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};
const ESCAPABLE = charTable('"\'`$\\');
// Up to this length, a loop is faster than starting a regular expression.
const SHORT = 10;
const BARE_KEY = unicodePattern(String.raw`^[\p{ID_Start}$_][\p{ID_Continue}$]*$`);

/** Whether a key is written without quotes where that is allowed. */
export function isIdentifier(key: string): boolean {
  return BARE_KEY().test(key);
}

/** Whether a string means the same without quotes, wherever it stands. */
export function isSafeBare(text: string): boolean {
  return /^(?!(?:true|false|null|NaN|Infinity)$)[a-z][\w./-]*$/i.test(text);
}

/** Quotes a string. With `multiline`, back quotes hold line feeds as they are. */
export function spellString(
  text: string,
  choice: QuoteChar | undefined,
  multiline: boolean,
): string {
  if (!mayNeedEscape(text)) {
    const quote = choice === undefined || choice === 'auto' ? '"' : choice;
    return quote + text + quote;
  }
  if (choice === 'auto') {
    const spellings = ['"', "'", '`'].map((quote) => escape(text, quote, multiline));
    return spellings.reduce((best, each) => (each.length < best.length ? each : best));
  }
  return escape(text, choice ?? (multiline && text.includes('\n') ? '`' : '"'), multiline);
}

function mayNeedEscape(text: string): boolean {
  if (text.length > SHORT) return MAY_NEED_ESCAPE.test(text);
  for (let i = 0; i < text.length; i++) {
    const char = text.charCodeAt(i);
    if (char < Char.Space || (char < 0x80 ? ESCAPABLE[char] === 1 : char >= 0xd800)) return true;
  }
  return false;
}

function escape(text: string, quote: string, multiline: boolean): string {
  if (quote === '"') return JSON.stringify(text);
  const escaped = text.replace(NEEDS_ESCAPE[quote], (char) => {
    if (char === '\n' && quote === '`' && multiline) return char;
    return NAMED_ESCAPES[char] ?? (char >= ' ' && char <= '~' ? `\\${char}` : unicodeEscape(char));
  });
  return quote + escaped + quote;
}

/** Spells anything but a string. A node that was never given a value is null. */
export function spellLiteral(value: Exclude<SimpleValue, string>): string {
  if (typeof value !== 'number') return String(value ?? null);
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  // Written as plain digits, an unsafe integer would be read back as a bigint.
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : `${value}`;
}
