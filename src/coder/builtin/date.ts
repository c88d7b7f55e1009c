import { DateTime } from 'luxon';
import type { Class } from '../../types/lineage.js';
import { REAL_DATE } from '../../util/libraries/fake-timers.js';
import type { ICoder } from '../option/icoder.js';
import type { CoderSettings } from '../option/settings.js';
import { A_DATE, INVALID_DATE, readDate, writeDate } from './date-text.js';
import { readIsoInUtc, writeIsoInUtc } from './iso.js';
import { textCoder } from './text-coder.js';

const LATEST_MILLIS = 8.64e15;

/**
 * Creates a date of a class. For plain `Date` it uses the global constructor, which fake timers may
 * have replaced.
 */
export function createDate(cls: Class, millis: number): Date {
  return new (cls === REAL_DATE ? Date : (cls as DateConstructor))(millis);
}

/** Writes a Date as ISO 8601 in UTC, or as the date settings say. */
export const dateCoder: ICoder<Date> = textCoder(
  REAL_DATE,
  A_DATE,
  (date: Date, { settings }) => {
    if (Number.isNaN(date.getTime())) return INVALID_DATE;
    return (
      writeUsualDate(date, settings) ??
      writeDate(DateTime.fromMillis(date.getTime(), { zone: 'utc' }), settings)
    );
  },
  (text, Asked, context, isNumber) => {
    if (text === INVALID_DATE && !context.settings.strict) return createDate(Asked, NaN);
    const moment = readDate(text, context, isNumber);
    return moment && createDate(Asked, moment.toMillis());
  },
);

/**
 * Reads ISO 8601 in UTC and epoch milliseconds without Luxon, unless a pattern must be tried first.
 */
export function readUsualDate(
  value: unknown,
  cls: Class,
  settings: CoderSettings,
): Date | undefined {
  if (settings.dateFormat || settings.fallbackDateFormats) return undefined;
  const millis = typeof value === 'string' ? readIsoInUtc(value) : (value as number);
  const isValid = Number.isInteger(millis) && Math.abs(millis as number) <= LATEST_MILLIS;
  return isValid ? createDate(cls, millis as number) : undefined;
}

/** Writes a valid date as ISO 8601 in UTC without Luxon, unless a setting asks for another form. */
export function writeUsualDate(date: unknown, settings: CoderSettings): string | undefined {
  const isUsual = settings.dateFormat === undefined && settings.timeZone === undefined;
  try {
    return isUsual && !Number.isNaN((date as Date).getTime())
      ? writeIsoInUtc(date as Date)
      : undefined;
  } catch {
    // A proxy of a Date has no time. The coder reports that, with the path.
    return undefined;
  }
}
