import { Char } from '../../syntax/chars.js';
import { REAL_DATE } from '../../util/libraries/fake-timers.js';

// The form that dates are written in by default. The engine's own parser and formatter are several
// times slower, and the parser would roll February 30 over into March.

const ISO_IN_UTC =
  /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-[0-3]\dT(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z$/;
const UPPER_T = 0x54;
const UPPER_Z = 0x5a;

function digitsAt(text: string, start: number, count: number): number {
  let number = 0;
  for (let i = start; i < start + count; i++) number = number * 10 + text.charCodeAt(i) - Char.Zero;
  return number;
}

/** The epoch milliseconds of ISO 8601 text in UTC; undefined for any other text. */
export function readIsoInUtc(text: string): number | undefined {
  if (!ISO_IN_UTC.test(text)) return undefined;
  const year = digitsAt(text, 0, 4);
  const month = digitsAt(text, 5, 2) - 1;
  const day = digitsAt(text, 8, 2);
  const midnight = Date.UTC(year, month, day);
  if (day === 0 || (day > 28 && midnight >= Date.UTC(year, month + 1))) return undefined;
  const seconds = digitsAt(text, 11, 2) * 3600 + digitsAt(text, 14, 2) * 60 + digitsAt(text, 17, 2);
  return midnight + seconds * 1000 + (text.length > 20 ? digitsAt(text, 20, 3) : 0);
}

/** What `toISOString` gives for a valid date. */
export function writeIsoInUtc(date: Date): string {
  const year = date.getUTCFullYear();
  const isOverridden = date.toISOString !== REAL_DATE.prototype.toISOString;
  if (year < 1000 || year > 9999 || isOverridden) return date.toISOString();
  const month = date.getUTCMonth() + 1;
  const day = date.getUTCDate();
  const hour = date.getUTCHours();
  const minute = date.getUTCMinutes();
  const second = date.getUTCSeconds();
  const ms = date.getUTCMilliseconds();
  // prettier-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), Char.Minus,
    digit(month, 10), digit(month, 1), Char.Minus, digit(day, 10), digit(day, 1), UPPER_T,
    digit(hour, 10), digit(hour, 1), Char.Colon, digit(minute, 10), digit(minute, 1), Char.Colon,
    digit(second, 10), digit(second, 1), Char.Dot, digit(ms, 100), digit(ms, 10), digit(ms, 1), UPPER_Z,
  );
}

function digit(number: number, place: number): number {
  return Char.Zero + (((number / place) | 0) % 10);
}
