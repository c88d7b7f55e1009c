import { DateTime, FixedOffsetZone, Info, type Zone } from 'luxon';
import type { DecodeContext } from '../icoder.js';
import type { CoderSettings } from '../option/settings.js';

/** What an invalid date is written as. */
export const INVALID_DATE = 'Invalid Date';

/** What a message says was expected in place of a bad date. */
export const A_DATE = 'a date such as 2020-01-31 or 2020-01-31T10:00:00Z';

// Luxon would otherwise take these from the machine, or from its global settings.
const FIXED = { locale: 'en-US', numberingSystem: 'latn', outputCalendar: 'gregory' } as const;

const YEAR_FIRST =
  /^(\d{4}|[+-]\d{6})[-/](\d\d?)[-/](\d\d?)(?:[Tt ](\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?)?(?: ?[Zz]| ?([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?$/;
const OTHER_ISO = /^\d{4}(?:$|-\d\d$|-?W\d\d|-\d{3}(?:$|T)|\d{4}(?:$|T))/;
const YEAR_LAST = /^\d\d?[-/.]\d\d?[-/.]\d{2,4}\b/;

/**
 * The result of a Luxon parser, if it is valid. Under its `throwOnInvalid` setting, Luxon throws.
 */
export function ifValid<T extends { isValid: boolean }>(make: () => T): T | undefined {
  try {
    const result = make();
    return result.isValid ? result : undefined;
  } catch {
    return undefined;
  }
}

/** Writes a moment by the date settings, in the zone that it has unless `timeZone` is set. */
export function writeDate(
  moment: DateTime,
  { dateFormat, timeZone }: CoderSettings,
): string | number {
  if (dateFormat === null) return moment.toMillis();
  const zoned = timeZone === undefined ? moment : moment.setZone(timeZone);
  if (dateFormat !== undefined) return zoned.reconfigure(FIXED).toFormat(dateFormat);
  // ISO has no way to write the offsets, in seconds, that zones had before standard time.
  return (Number.isInteger(zoned.offset) ? zoned : zoned.toUTC()).toISO() as string;
}

/** Reads a moment by the date settings, then by the default forms. It keeps a written offset. */
export function readDate(
  text: string,
  context: DecodeContext,
  isNumber: boolean,
): DateTime | undefined {
  const { dateFormat, fallbackDateFormats = [], timeZone } = context.settings;
  const zone = Info.normalizeZone(timeZone ?? 'utc');
  for (const format of [dateFormat ?? [], fallbackDateFormats].flat()) {
    const moment = ifValid(() =>
      DateTime.fromFormat(text, format, { ...FIXED, zone, setZone: true }),
    );
    if (moment) return moment;
  }
  const parts = YEAR_FIRST.exec(text);
  if (parts) return fromParts(parts, zone, context);
  if (!isNumber && OTHER_ISO.test(text)) {
    return ifValid(() => DateTime.fromISO(text, { zone, setZone: true }));
  }
  if (isNumber ? Number.isInteger(Number(text)) : /^-?\d+$/.test(text)) {
    return ifValid(() => DateTime.fromMillis(Number(text), { zone }));
  }
  if (!YEAR_LAST.test(text)) return undefined;
  const hint = 'the order of day and month is ambiguous, so write the year first or set dateFormat';
  return context.fail('a date', hint);
}

function fromParts(parts: RegExpExecArray, local: Zone, context: DecodeContext): DateTime {
  const [year, month, day, hour, minute, second] = parts
    .slice(1, 7)
    .map((part) => Number(part ?? 0));
  const [fraction = '', sign, offsetHours, offsetMinutes = 0] = parts.slice(7);
  const millisecond = Number(fraction.padEnd(3, '0').slice(0, 3));
  const offset = (Number(offsetHours ?? 0) * 60 + Number(offsetMinutes)) * (sign === '-' ? -1 : 1);
  const zone = sign || /z$/i.test(parts[0]) ? FixedOffsetZone.instance(offset) : local;
  const fields = { year, month, day, hour, minute, second, millisecond };
  const moment = ifValid(() => DateTime.fromObject(fields, { zone }));
  if (!moment) {
    const days = ifValid(() => DateTime.utc(year, month))?.daysInMonth;
    if (days === undefined) return context.fail('a date', 'there is no such month');
    const isDayWrong = day < 1 || day > days;
    return context.fail(
      'a date',
      isDayWrong ? `that month has ${days} days` : 'there is no such time',
    );
  }
  const isSkipped =
    parts[4] !== undefined && (moment.hour !== hour % 24 || moment.minute !== minute);
  return isSkipped ? context.fail('a date', `the clocks of ${zone.name} skip that time`) : moment;
}
