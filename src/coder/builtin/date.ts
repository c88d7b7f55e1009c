import { DateTime } from 'luxon';
import { REAL_DATE, type Class } from '../../types/lineage.js';
import type { ICoder } from '../icoder.js';
import type { CoderSettings } from '../option/settings.js';
import { A_DATE, INVALID_DATE, readDate, writeDate } from './date-text.js';
import { readIsoInUtc, writeIsoInUtc } from './iso.js';
import { textCoder } from './text-coder.js';

const LATEST_MILLIS = 8.64e15;

/** A date of a class. Under fake timers, a plain one is made as the program's own are. */
export function createDate(cls: Class, millis: number): Date {
  return new (cls === REAL_DATE ? Date : (cls as DateConstructor))(millis);
}

const textualCoder = textCoder(
  REAL_DATE,
  A_DATE,
  (date: Date, { settings }) => {
    if (Number.isNaN(date.getTime())) return INVALID_DATE;
    if (settings.dateFormat === undefined && settings.timeZone === undefined) {
      return writeIsoInUtc(date);
    }
    return writeDate(DateTime.fromMillis(date.getTime(), { zone: 'utc' }), settings);
  },
  (text, Asked, context, isNumber) => {
    if (text === INVALID_DATE && !context.settings.strict) return createDate(Asked, NaN);
    const moment = readDate(text, context, isNumber);
    return moment && createDate(Asked, moment.toMillis());
  },
);

// The usual forms, unless a pattern must be tried first. Luxon stays off this hot path.
function readMillis(value: unknown, settings: CoderSettings): number | undefined {
  if (settings.dateFormat || settings.fallbackDateFormats) return undefined;
  if (typeof value === 'string') return readIsoInUtc(value);
  const millis = value as number;
  return Number.isInteger(millis) && Math.abs(millis) <= LATEST_MILLIS ? millis : undefined;
}

/** Writes a Date as ISO 8601 in UTC, or as the date settings say. */
export const dateCoder: ICoder<Date> = {
  ...textualCoder,
  decode(node, Asked, context) {
    const millis = readMillis(node.value, context.settings);
    if (millis === undefined) return textualCoder.decode(node, Asked, context);
    return createDate(Asked as Class, millis);
  },
};
