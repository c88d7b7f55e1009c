import { Interval } from 'luxon';
import { ifValid } from './date-text.js';
import { readDateTime, writeDateTime } from './date-time.js';
import { textCoder } from './text-coder.js';

// A zone's name, such as [Europe/Paris], holds slashes of its own.
const TWO_ENDS = /^([^/[]+(?:\[[^\]]+\])?)\/([^/[]+(?:\[[^\]]+\])?)$/;

/** Writes Luxon's Interval as ISO 8601, whatever `dateFormat` is: a pattern may hold slashes. */
export const intervalCoder = textCoder<Interval, typeof Interval>(
  Interval,
  'an interval such as 2020-01-01/2020-02-01, its start first',
  ({ start, end }, { settings: { timeZone } }) => {
    if (!start || !end) return 'Invalid Interval';
    return [start, end].map((moment) => writeDateTime(moment, { timeZone })).join('/');
  },
  (text, Asked, context) => {
    const ends = TWO_ENDS.exec(text)?.slice(1);
    if (!ends) return undefined;
    const [start, end] = ends.map((each) => readDateTime(each, context, false));
    if (start && end) return ifValid(() => Asked.fromDateTimes(start, end));
    // Otherwise one end must be a duration. Luxon would read an end such as 15:30 as today's.
    if (!ends.some((each) => each.startsWith('P'))) return undefined;
    const zone = context.settings.timeZone ?? 'utc';
    return (start ?? end) && ifValid(() => Asked.fromISO(text, { zone, setZone: true }));
  },
);
