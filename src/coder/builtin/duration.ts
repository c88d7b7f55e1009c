import { Duration } from 'luxon';
import { readIsoAmounts, readUnitAmounts } from '../../types/constraints/duration.js';
import { ifValid, invalid } from './luxon.js';
import { textCoder } from './text-coder.js';

const INVALID_DURATION = 'Invalid Duration';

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
  // Luxon writes tiny and huge amounts with more digits than it reads, or with an exponent.
  const units = isIso
    ? readIsoAmounts(text)
    : text === '0'
      ? { seconds: 0 }
      : readUnitAmounts(text);
  return standard ?? (units && ifValid(() => Asked.fromObject(units)));
}

/** Writes Luxon's Duration as ISO 8601, and also reads `30s` and `1h 30m`. */
export const durationCoder = textCoder<Duration, typeof Duration>(
  Duration,
  'a duration with units, such as 30s, 1h 30m or PT30S',
  (duration) => withoutExponents(duration.toISO() ?? INVALID_DURATION),
  (text, Asked) => (text === INVALID_DURATION ? invalid(Asked, text) : readDuration(text, Asked)),
);
