import { DateTime } from 'luxon';
import type { CoderSettings } from '../option/settings.js';
import { A_DATE, INVALID_DATE, readDate, writeDate } from './date-text.js';
import { invalid } from './luxon.js';
import { textCoder } from './text-coder.js';

/** Writes a DateTime with its zone, as in RFC 9557. The machine's own zone is written as UTC. */
export function writeDateTime(moment: DateTime, settings: CoderSettings): string | number {
  if (!moment.isValid) return INVALID_DATE;
  const { type, name } = moment.zone;
  const text = writeDate(type === 'system' ? moment.toUTC() : moment, settings);
  const isDefault = settings.dateFormat === undefined && settings.timeZone === undefined;
  return isDefault && type === 'iana' ? `${text}[${name}]` : text;
}

/**
 * Converts a date to the DateTime class of the caller's copy of Luxon, with the program's own
 * locale.
 */
export function asDateTime(Asked: typeof DateTime, moment: DateTime): DateTime {
  return Asked.fromMillis(moment.toMillis(), { zone: moment.zoneName as string });
}

/** Codes Luxon's DateTime. */
export const dateTimeCoder = textCoder<DateTime, typeof DateTime>(
  DateTime,
  A_DATE,
  (moment, { settings }) => writeDateTime(moment, settings),
  (text, Asked, context, isNumber) => {
    if (text === INVALID_DATE && !context.settings.strict) return invalid(Asked, text);
    const moment = readDate(text, context, isNumber);
    return moment && asDateTime(Asked, moment);
  },
);
