import { detailsAt } from '../errors/issue.js';
import { limitError } from '../errors/limits.js';
import type { SimpleValue } from '../tree/node.js';
import { Char } from './chars.js';
import type { Cursor } from './cursor.js';

const INTEGER = /^[+-]?(?:0|[1-9]\d*|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i;
const FRACTION = /^[+-]?(?:(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|Infinity|NaN)$/;
// Up to 15 digits fit a double exactly, so one division by a power of ten rounds correctly.
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, n) => Number(`1e${n}`));

/** The value of an integer in any base, with an optional sign. */
export function toBigInt(integer: string): bigint {
  const magnitude = BigInt(integer.replace(/^[+-]/, ''));
  return integer.startsWith('-') ? -magnitude : magnitude;
}

/** How many digits an integer has, without its sign and base. */
export function countDigits(integer: string): number {
  return integer.replace(/^[+-]?(?:0[xbo])?/i, '').length;
}

/** The literal that a range of the text spells, or undefined if it is none. */
export function readLiteral(cursor: Cursor, start: number, end: number): SimpleValue {
  const { text } = cursor;
  const first = text.charCodeAt(start);
  if (first <= Char.Nine || first === Char.UpperI || first === Char.UpperN) {
    return readDecimal(cursor, start, end) ?? readNumber(cursor, start, end);
  }
  const length = end - start;
  if (first === Char.LowerT && length === 4 && text.startsWith('true', start)) return true;
  if (first === Char.LowerF && length === 5 && text.startsWith('false', start)) return false;
  if (first === Char.LowerN && length === 4 && text.startsWith('null', start)) return null;
  return undefined;
}

// Most numbers are plain decimals, which need no regular expression.
function readDecimal({ text, settings }: Cursor, start: number, end: number): number | undefined {
  const first = text.charCodeAt(start) === Char.Minus ? start + 1 : start;
  if (first === end) return undefined;
  let digits = 0;
  let dot = end;
  for (let i = first; i < end; i++) {
    const char = text.charCodeAt(i);
    if (char >= Char.Zero && char <= Char.Nine) digits = digits * 10 + (char - Char.Zero);
    else if (char === Char.Dot && dot === end && i > first) dot = i;
    else return undefined;
  }
  if (dot - first > 1 && text.charCodeAt(first) === Char.Zero) return undefined;
  if (dot === end && end - first > Math.min(EXACT_DIGITS, settings.maxIntegerDigits)) {
    return undefined;
  }
  if (end - first > EXACT_DIGITS) return Number(text.slice(start, end));
  const magnitude = dot === end ? digits : digits / POWERS_OF_TEN[end - dot - 1];
  return first === start ? magnitude : -magnitude;
}

function readNumber(cursor: Cursor, start: number, end: number): SimpleValue {
  const spelling = cursor.text.slice(start, end);
  if (!INTEGER.test(spelling)) return FRACTION.test(spelling) ? Number(spelling) : undefined;
  const { bigIntegers, maxIntegerDigits } = cursor.settings;
  if (countDigits(spelling) > maxIntegerDigits) {
    const details = detailsAt(cursor.source, start);
    throw limitError('maxIntegerDigits', maxIntegerDigits, 'this integer is too long', details);
  }
  const number = Number(spelling.replace(/^[+-]/, '')) * (spelling.startsWith('-') ? -1 : 1);
  if (Number.isSafeInteger(number) || bigIntegers === 'number') return number;
  return bigIntegers === 'string' ? spelling : toBigInt(spelling);
}
