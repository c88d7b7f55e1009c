import type { Constraint } from './constraint.js';

// Each unit's milliseconds, and how it is spelled. `m` is minutes; months have no fixed length.
const UNITS = {
  weeks: [604_800_000, 'weeks?|w'],
  days: [86_400_000, 'days?|d'],
  hours: [3_600_000, 'hours?|hrs?|h'],
  milliseconds: [1, 'milliseconds?|msecs?|ms'],
  minutes: [60_000, 'minutes?|mins?|m'],
  seconds: [1000, 'seconds?|secs?|s'],
} as const;

/** The amounts of a duration, by the names that Luxon has for its units. */
export type Amounts = Partial<Record<keyof typeof UNITS | 'years' | 'months', number>>;

const UNIT_NAMES = Object.keys(UNITS) as (keyof typeof UNITS)[];
const SPELLINGS = Object.values(UNITS).map(([, spelling]) => spelling);
const NUMBER = '\\d+(?:\\.\\d+)?';
const AMOUNT = '(-?\\d+(?:\\.\\d+)?(?:e[+-]\\d+)?)';

const ISO_UNITS = ['years', 'months', 'weeks', 'days', 'hours', 'minutes', 'seconds'] as const;

const [DATE_PART, TIME_PART] = ['YMWD', 'HMS'].map((letters) =>
  [...letters].map((letter) => `(?:${AMOUNT}${letter})?`).join(''),
);
const ANY_AMOUNTS = new RegExp(`^P${DATE_PART}(?:T${TIME_PART})?$`);

/** Reads `1h30m` or `2 days`, with each unit at most once. */
export function readUnitAmounts(text: string): Amounts | undefined {
  const part = new RegExp(`(${NUMBER}) ?(?:(${SPELLINGS.join(')|(')})) ?`, 'y');
  const sign = text.startsWith('-') ? -1 : 1;
  const amounts: Amounts = {};
  part.lastIndex = sign < 0 ? 1 : 0;
  do {
    const [, amount, ...spelled] = part.exec(text) ?? [];
    const unit = UNIT_NAMES[spelled.findIndex(Boolean)];
    if (amount === undefined || unit in amounts) return undefined;
    amounts[unit] = sign * Number(amount);
  } while (part.lastIndex < text.length);
  return amounts;
}

/** Reads a duration in ISO 8601, such as `PT30S`. */
export function readIsoAmounts(text: string): Amounts | undefined {
  const amounts = ANY_AMOUNTS.exec(text)?.slice(1);
  return (
    amounts &&
    Object.fromEntries(
      ISO_UNITS.flatMap((unit, i) => (amounts[i] ? [[unit, Number(amounts[i])]] : [])),
    )
  );
}

/** The constraint of `t.duration`. */
export const DURATION: Constraint<number> = {
  description: 'a duration such as 250ms, 1h30m or 2 days (months and years have no fixed length)',
  read(text) {
    const amounts = /^P.*\d[A-Z]$/.test(text) ? readIsoAmounts(text) : readUnitAmounts(text);
    if (!amounts || amounts.years || amounts.months) return undefined;
    const sum = UNIT_NAMES.reduce(
      (total, unit) => total + (amounts[unit] ?? 0) * UNITS[unit][0],
      0,
    );
    // In binary, 1.1 times 1,000 is a little more than 1,100.
    return Number.isInteger(sum) ? sum : Number(sum.toPrecision(15));
  },
  check: (millis) =>
    millis >= 0 && millis <= Number.MAX_SAFE_INTEGER
      ? undefined
      : { rule: 'duration', expected: 'a finite duration that is not negative' },
  schema: (base) => ({
    anyOf: [
      { ...base, minimum: 0 },
      {
        type: 'string',
        pattern: `^(?:${NUMBER}|(?:${NUMBER} ?(?:${SPELLINGS.join('|')}) ?)+|P[\\d.WD]*(?:T[\\d.HMS]+)?)$`,
      },
    ],
  }),
};
