import { Duration, type DurationLikeObject } from 'luxon';
import { ifValid } from './date-text.js';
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

/** Writes Luxon's Duration as ISO 8601, and also reads `30s` and `1h 30m`. */
export const durationCoder = textCoder<Duration, typeof Duration>(
  Duration,
  'a duration with units, such as 30s, 1h 30m or PT30S',
  (duration) => duration.toISO() ?? 'Invalid Duration',
  (text, Asked) => {
    if (/^-?PT?-?\d/.test(text)) return ifValid(() => Asked.fromISO(text));
    const units = text === '0' ? { seconds: 0 } : readUnits(text);
    return units && ifValid(() => Asked.fromObject(units));
  },
);
