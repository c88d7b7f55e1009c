import { toBigInt } from '../../syntax/literal.js';
import type { Class } from '../../types/lineage.js';
import { INTEGER_TEXT } from '../builtin/bigint.js';
import type { Written } from '../data/written.js';

const DECIMAL_TEXT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const NON_FINITE_TEXT = /^[+-]?(?:Infinity|NaN)$/;
// No double has more digits before its point.
const MOST_DIGITS = 310;

const BOOLEANS = new Map<string, boolean>([
  ...['true', 'yes', 'on', '1'].map((text) => [text, true] as const),
  ...['false', 'no', 'off', '0'].map((text) => [text, false] as const),
]);

/** A simple value as a string, number or boolean; undefined if it is not exactly one. */
export function convert(
  written: Written<unknown>,
  cls: Class | undefined,
): string | number | boolean | undefined {
  const { value } = written;
  if (cls === Number) return typeof value === 'number' ? value : toNumber(written.text ?? '');
  if (cls === Boolean) {
    return typeof value === 'boolean' ? value : BOOLEANS.get(written.text?.toLowerCase() ?? '');
  }
  return cls === String ? written.text : undefined;
}

function toNumber(text: string): number | undefined {
  if (INTEGER_TEXT.test(text)) return text.length > MOST_DIGITS ? undefined : exactNumber(text);
  if (NON_FINITE_TEXT.test(text)) return Number(text);
  const number = DECIMAL_TEXT.test(text) ? Number(text) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

// Converts only if no digits are lost: the double must equal the integer, or be printed as that
// integer.
function exactNumber(text: string): number | undefined {
  const integer = toBigInt(text);
  const number = integer === 0n && text.startsWith('-') ? -0 : Number(integer);
  const survives =
    Number.isFinite(number) && (BigInt(number) === integer || String(number) === String(integer));
  return survives ? number : undefined;
}
