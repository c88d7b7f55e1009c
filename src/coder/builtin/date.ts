import { DateTime } from 'luxon';
import type { CoderSettings } from '../option/settings.js';
import { A_DATE, INVALID_DATE, readDate, writeDate } from './date-text.js';
import { textCoder } from './text-coder.js';

// Date would roll February 30 over into March, so the day is checked afterwards.
const ISO_IN_UTC = /^\d{4}-\d\d-(\d\d)T\d\d:\d\d:\d\d(?:\.\d{3})?Z$/;

/** Reads the form that dates are written in by default, unless a pattern must be tried first. */
export function readIsoInUtc(
  text: string,
  Asked: DateConstructor,
  { dateFormat, fallbackDateFormats }: CoderSettings,
): Date | undefined {
  const day = dateFormat || fallbackDateFormats ? undefined : ISO_IN_UTC.exec(text)?.[1];
  const date = day === undefined ? undefined : new Asked(text);
  return date?.getUTCDate() === Number(day) ? date : undefined;
}

/** Writes a Date as ISO 8601 in UTC, or as the date settings say. Luxon stays off that hot path. */
export const dateCoder = textCoder(
  Date,
  A_DATE,
  (date: Date, { option }) => {
    if (Number.isNaN(date.getTime())) return INVALID_DATE;
    if (option.dateFormat === undefined && option.timeZone === undefined) return date.toISOString();
    return writeDate(DateTime.fromJSDate(date, { zone: 'utc' }), option);
  },
  (text, Asked, context, isNumber) => {
    if (text === INVALID_DATE) return new Asked(NaN);
    const date = readIsoInUtc(text, Asked, context.option);
    if (date) return date;
    const moment = readDate(text, context, isNumber);
    return moment && new Asked(moment.toMillis());
  },
);
