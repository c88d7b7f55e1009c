import { Duration, type DurationLikeObject } from 'luxon';
import { ifValid, invalid } from './luxon.js';
import { textCoder } from './text-coder.js';

const UNITS: Record<string, keyof DurationLikeObject> = {
  w: 'weeks',
  d: 'days',
  h: 'hours',
  m: 'minutes',
  s: 'seconds',
  ms: 'milliseconds',
};

// `1h 30m`, with each unit at most once.
function readUnits(text: string): DurationLikeObject | undefined {
  const part = /(\d+(?:\.\d+)?) ?(ms|[wdhms]) ?/y;
  const sign = text.startsWith('-') ? -1 : 1;
  const units: DurationLikeObject = {};
  part.lastIndex = sign < 0 ? 1 : 0;
  do {
    const match = part.exec(text);
    if (!match || UNITS[match[2]] in units) return undefined;
    units[UNITS[match[2]]] = sign * Number(match[1]);
  } while (part.lastIndex < text.length);
  return units;
}

const INVALID_DURATION = 'Invalid Duration';
const AMOUNT = '(-?\\d+(?:\\.\\d+)?(?:e[+-]\\d+)?)';
const ISO_UNITS = ['years', 'months', 'weeks', 'days', 'hours', 'minutes', 'seconds'] as const;
const [DATE_PART, TIME_PART] = ['YMWD', 'HMS'].map((letters) =>
  [...letters].map((letter) => `(?:${AMOUNT}${letter})?`).join(''),
);
const ANY_AMOUNTS = new RegExp(`^P${DATE_PART}(?:T${TIME_PART})?$`);

// Luxon writes tiny and huge amounts with more digits than it reads, or with an exponent.
function readLongAmounts(text: string): DurationLikeObject | undefined {
  const amounts = ANY_AMOUNTS.exec(text)?.slice(1);
  return (
    amounts &&
    Object.fromEntries(
      ISO_UNITS.flatMap((unit, i) => (amounts[i] ? [[unit, Number(amounts[i])]] : [])),
    )
  );
}

// ISO 8601 has no exponents.
function withoutExponents(iso: string): string {
  return iso.replace(
    /(\d)(?:\.(\d+))?e([+-]\d+)/g,
    (_, first: string, rest = '', exponent: string) => {
      const [digits, shift] = [first + (rest as string), Number(exponent)];
      return shift < 0 ? `0.${'0'.repeat(-shift - 1)}${digits}` : digits.padEnd(shift + 1, '0');
    },
  );
}

/** Reads a duration in ISO 8601, or with units as in `1h 30m`. */
export function readDuration(text: string, Asked: typeof Duration): Duration | undefined {
  const isIso = /^-?PT?-?\d/.test(text);
  const standard = isIso ? ifValid(() => Asked.fromISO(text)) : undefined;
  const units = isIso ? readLongAmounts(text) : text === '0' ? { seconds: 0 } : readUnits(text);
  return standard ?? (units && ifValid(() => Asked.fromObject(units)));
}

/** Writes Luxon's Duration as ISO 8601, and also reads `30s` and `1h 30m`. */
export const durationCoder = textCoder<Duration, typeof Duration>(
  Duration,
  'a duration with units, such as 30s, 1h 30m or PT30S',
  (duration) => withoutExponents(duration.toISO() ?? INVALID_DURATION),
  (text, Asked) => (text === INVALID_DURATION ? invalid(Asked, text) : readDuration(text, Asked)),
);
