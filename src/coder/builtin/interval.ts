import { DateTime, Duration, Interval } from 'luxon';
import { readDate } from './date-text.js';
import { asDateTime, writeDateTime } from './date-time.js';
import { readDuration } from './duration.js';
import { ifValid, invalid } from './luxon.js';
import { textCoder } from './text-coder.js';

const INVALID_INTERVAL = 'Invalid Interval';

// A zone's name, such as [Europe/Paris], holds slashes of its own.
const TWO_ENDS = /^([^/[]+(?:\[[^\]]+\])*)\/([^/[]+(?:\[[^\]]+\])*)$/;

/** Writes Luxon's Interval as ISO 8601, whatever `dateFormat` is: a pattern may hold slashes. */
export const intervalCoder = textCoder<Interval, typeof Interval>(
  Interval,
  'an interval such as 2020-01-01/2020-02-01, its start first',
  ({ start, end }, { settings: { timeZone } }) => {
    if (!start || !end) return INVALID_INTERVAL;
    return [start, end].map((moment) => writeDateTime(moment, { timeZone })).join('/');
  },
  (text, Asked, context) => {
    if (text === INVALID_INTERVAL) return invalid(Asked, text);
    const ends = TWO_ENDS.exec(text)?.slice(1);
    if (!ends) return undefined;
    const lengths = ends.map((each) =>
      each.startsWith('P') ? readDuration(each, Duration) : undefined,
    );
    // Next to a duration, a number is not read as epoch milliseconds: 12/PT1H may have been meant
    // as noon.
    if (lengths.some(Boolean) && ends.some((each) => /^-?(\d{1,3}|\d{5,7})$/.test(each))) {
      return undefined;
    }
    const [first, second] = ends.map((each, i) =>
      lengths[i] ? undefined : readDate(each, context, false),
    );
    const [before, after] = lengths;
    const start = first ?? (before && second && ifValid(() => second.minus(before)));
    const end = second ?? (after && first && ifValid(() => first.plus(after)));
    return (
      start &&
      end &&
      ifValid(() => Asked.fromDateTimes(asDateTime(DateTime, start), asDateTime(DateTime, end)))
    );
  },
);
