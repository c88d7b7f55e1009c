import { DateTime, FixedOffsetZone, Info, type DateObjectUnits, type Zone } from 'luxon';
import { getOwn, isObject } from '../../util/plain.js';
import { quoted } from '../../util/printable.js';
import type { DecodeContext } from '../option/icoder.js';
import type { CoderSettings } from '../option/settings.js';
import { detached, ifValid, noteZoneName, withNeutralSettings, zoneNamed } from './luxon.js';

/** What an invalid date is written as. */
export const INVALID_DATE = 'Invalid Date';

/** What a message says was expected in place of a bad date. */
export const A_DATE = 'a date such as 2020-01-31 or 2020-01-31T10:00:00Z';

const LONGEST_DATE = 256;
const DAY_MS = 86_400_000;
const ENGLISH = { locale: 'en-US', numberingSystem: 'latn', outputCalendar: 'gregory' } as const;
// Luxon writes these two patterns, but cannot read them.
const EPOCH_UNITS: Record<string, number | undefined> = { X: 1000, x: 1 };

const YEAR_FIRST =
  /^(\d{4}|[+-]\d{6})[-/](\d\d?)[-/](\d\d?)(?:[Tt ](\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?)?(?: ?[Zz]| ?([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?$/;
const OTHER_ISO = /^\d{4}(?:$|-\d\d$|-?W\d\d|-\d{3}(?:$|T)|\d{4}(?:$|T)|-\d\d-\d\dT\d{4})/;
const YEAR_LAST = /^\d\d?[-/.]\d\d?[-/.]\d{2,4}\b/;
const ANNOTATED = /^([^[]+)((?:\[[^[\]]+\])+)$/;

/** Writes a date by the date settings, in the date's own zone unless `timeZone` is set. */
export function writeDate(
  moment: DateTime,
  { dateFormat, timeZone }: CoderSettings,
): string | number {
  if (dateFormat === null) return moment.toMillis();
  return withNeutralSettings(() => {
    const zoned = timeZone === undefined ? moment : moment.setZone(timeZone);
    // The last date, `new Date(8.64e15)`, is out of range on the clocks east of Greenwich.
    if (!zoned.isValid) return moment.toUTC().toISO() as string;
    if (dateFormat !== undefined) return zoned.reconfigure(ENGLISH).toFormat(dateFormat);
    // ISO 8601 cannot write an offset with seconds, which many zones had before standard time.
    return (Number.isInteger(zoned.offset) ? zoned : zoned.toUTC()).toISO() as string;
  });
}

// A parsed date, or the reason why text in a date's format is no valid date. Undefined if the
// format does not match.
type Reading = DateTime | string | undefined;

/**
 * Parses a date by the date settings, and then by the default formats. A zone in the text is kept.
 */
export function readDate(
  given: string,
  context: DecodeContext,
  isNumber: boolean,
): DateTime | undefined {
  if (given.length > LONGEST_DATE) return undefined;
  const text = detached(given);
  const { dateFormat, fallbackDateFormats = [], timeZone = 'utc' } = context.settings;
  const reading = withNeutralSettings((): Reading => {
    const zone = Info.normalizeZone(timeZone);
    let objection: string | undefined;
    for (const pattern of [dateFormat ?? [], fallbackDateFormats].flat()) {
      const result = byPattern(text, pattern, zone);
      if (isObject(result)) return result;
      objection ??= result;
    }
    if (objection) return objection;
    const standard = byAnnotations(text, zone) ?? byDefaultForms(text, zone);
    if (standard && !(isNumber && OTHER_ISO.test(text))) return standard;
    const isMillis = isNumber ? Number.isInteger(Number(text)) : /^-?\d+$/.test(text);
    return isMillis ? ifValid(() => DateTime.fromMillis(Number(text), { zone })) : undefined;
  });
  return typeof reading === 'string' ? context.fail('a date', reading) : reading;
}

function byPattern(text: string, pattern: string, local: Zone): Reading {
  const unit = getOwn(EPOCH_UNITS, pattern) as number | undefined;
  if (unit && !/^-?\d+(\.\d+)?$/.test(text)) return undefined;
  if (unit) {
    return (
      ifValid(() => DateTime.fromMillis(Math.round(Number(text) * unit), { zone: local })) ??
      'that is out of range'
    );
  }
  let parsed;
  try {
    parsed = DateTime.fromFormatExplain(text, pattern, ENGLISH);
  } catch {
    return undefined;
  }
  const { result, rawMatches, zone, specificOffset } = parsed as typeof parsed & {
    specificOffset?: number;
  };
  if (!result || !rawMatches) return undefined;
  if (zone) noteZoneName(zone.name);
  if (zone?.isValid === false) return 'there is no such zone';
  const units = result as DateObjectUnits;
  if (units.year === undefined && units.weekYear === undefined) {
    return `the pattern ${quoted(pattern)} has no year`;
  }
  if (specificOffset === undefined || !zone) return fromUnits(units, zone ?? local);
  return inZone(fromUnits(units, FixedOffsetZone.instance(specificOffset)), zone);
}

// RFC 9557: `[Europe/Paris]`, `[+05:00]` and `[u-ca=iso8601]`. One with a `!` must be understood.
function byAnnotations(text: string, local: Zone): Reading {
  const [, rest, annotations] = ANNOTATED.exec(text) ?? [];
  if (rest === undefined) return undefined;
  let named: Zone | undefined;
  let isCritical = false;
  for (const annotation of annotations.slice(1, -1).split('][')) {
    const body = annotation.replace(/^!/, '');
    if (body.includes('=')) {
      if (body !== annotation && !/^u-ca=(iso8601|gregory)$/.test(body)) {
        return 'it has a critical annotation that is not known';
      }
    } else if (named || !(named = zoneNamed(body))) {
      return 'there is no such zone';
    } else isCritical = body !== annotation;
  }
  const moment =
    byDefaultForms(rest, named ?? local) ?? 'a full date must stand before the brackets';
  const zoned = named ? inZone(moment, named) : moment;
  const disagrees =
    isObject(moment) && isObject(zoned) && moment.offset !== zoned.offset && !/z$/i.test(rest);
  return isCritical && disagrees ? 'its offset is not that of its zone' : zoned;
}

function byDefaultForms(text: string, local: Zone): Reading {
  const parts = YEAR_FIRST.exec(text);
  if (parts) {
    const [year, month, day, hour, minute, second] = parts
      .slice(1, 7)
      .map((part) => (part === undefined ? part : Number(part)));
    const [fraction = '', sign, offsetHours = 0, offsetMinutes = 0] = parts.slice(7);
    const millisecond = Number(fraction.padEnd(3, '0').slice(0, 3));
    const offset = (Number(offsetHours) * 60 + Number(offsetMinutes)) * (sign === '-' ? -1 : 1);
    const zone = sign || /z$/i.test(text) ? FixedOffsetZone.instance(offset) : local;
    return fromUnits({ year, month, day, hour, minute, second, millisecond }, zone);
  }
  if (OTHER_ISO.test(text) && !text.includes('[')) {
    const moment = ifValid(() => DateTime.fromISO(text, { zone: 'utc', setZone: true }));
    if (!moment) return 'there is no such day or time';
    return /T.*[Z+-]/i.test(text) ? moment : onClocksOf(local, moment, /T/i.test(text));
  }
  if (!YEAR_LAST.test(text)) return undefined;
  return 'the order of day and month is ambiguous, so write the year first or set dateFormat';
}

function fromUnits(units: DateObjectUnits, zone: Zone): Reading {
  const wall = ifValid(() => DateTime.fromObject(units, { zone: 'utc' }));
  if (wall) return onClocksOf(zone, wall, units.hour !== undefined);
  const { year = 0, month = 1, day = 1 } = units;
  const days = ifValid(() => DateTime.utc(year, month))?.daysInMonth;
  if (days === undefined) return 'there is no such month';
  return day < 1 || day > days ? `that month has ${days} days` : 'there is no such time';
}

// Converts a wall-clock time in a zone to an instant. If the time occurs twice, the earlier instant
// wins; Luxon would choose by today's offset.
function onClocksOf(zone: Zone, wall: DateTime, hasTime: boolean): Reading {
  const shown = wall.toMillis();
  const less = (offset: number): number => shown - Math.round(offset * 60_000);
  const candidates = [-DAY_MS, 0, DAY_MS].map((shift) => less(zone.offset(shown + shift)));
  const instants = candidates.filter((instant) => less(zone.offset(instant)) === instant);
  if (instants.length === 0 && hasTime) return `the clocks of ${zone.name} skip that time`;
  // A day whose midnight is skipped starts when the gap ends.
  return ifValid(() =>
    DateTime.fromMillis(instants.length > 0 ? Math.min(...instants) : candidates[0], { zone }),
  );
}

function inZone(reading: Reading, zone: Zone): Reading {
  return isObject(reading) ? reading.setZone(zone) : reading;
}
