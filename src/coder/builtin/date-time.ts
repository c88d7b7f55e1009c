import { DateTime } from 'luxon';
import type { DecodeContext } from '../icoder.js';
import type { CoderSettings } from '../option/settings.js';
import { A_DATE, ifValid, INVALID_DATE, readDate, writeDate } from './date-text.js';
import { textCoder } from './text-coder.js';

/** Writes a DateTime with its zone, as in RFC 9557. The machine's own zone is written as UTC. */
export function writeDateTime(moment: DateTime, settings: CoderSettings): string | number {
  if (!moment.isValid) return INVALID_DATE;
  const { type, name } = moment.zone;
  const text = writeDate(type === 'system' ? moment.toUTC() : moment, settings);
  const isDefault = settings.dateFormat === undefined && settings.timeZone === undefined;
  return isDefault && type === 'iana' ? `${text}[${name}]` : text;
}

/** Reads a date, with or without a `[zone]` behind it. */
export function readDateTime(
  text: string,
  context: DecodeContext,
  isNumber: boolean,
): DateTime | undefined {
  const zone = /^[^[]+\[([\w/+-]+)\]$/.exec(text)?.[1];
  if (zone === undefined) return readDate(text, context, isNumber);
  const local = text.slice(0, -zone.length - 2);
  return ifValid(() => DateTime.fromISO(local, { zone }));
}

/** Codes Luxon's DateTime. */
export const dateTimeCoder = textCoder<DateTime, typeof DateTime>(
  DateTime,
  A_DATE,
  (moment, { settings }) => writeDateTime(moment, settings),
  (text, Asked, context, isNumber) => {
    if (text === INVALID_DATE) return Asked.invalid(INVALID_DATE);
    const moment = readDateTime(text, context, isNumber);
    // The class that is asked for may be that of another copy of Luxon.
    return moment && Asked.fromMillis(moment.toMillis(), { zone: moment.zoneName as string });
  },
);
