import { FixedOffsetZone, IANAZone, Settings, SystemZone, type Zone } from 'luxon';

// Luxon would otherwise take these from the machine, the clock, or a program's own settings.
const NEUTRAL = {
  now: () => 0,
  defaultZone: SystemZone.instance,
  defaultLocale: 'en-US',
  defaultNumberingSystem: 'latn',
  defaultOutputCalendar: 'gregory',
  defaultWeekSettings: null,
  twoDigitCutoffYear: 60,
  throwOnInvalid: false,
};

/** Runs work that calls Luxon under settings of our own, and then puts the global ones back. */
export function withNeutralSettings<T>(work: () => T): T {
  const saved = Object.keys(NEUTRAL).map((name) => [name, Reflect.get(Settings, name) as unknown]);
  Object.assign(Settings, NEUTRAL);
  try {
    return work();
  } finally {
    Object.assign(Settings, Object.fromEntries(saved));
  }
}

/**
 * Runs a Luxon function, and returns its result if that is valid. Luxon may also throw, under its
 * `throwOnInvalid` setting.
 */
export function ifValid<T extends { isValid: boolean }>(make: () => T): T | undefined {
  try {
    const result = make();
    return result.isValid ? result : undefined;
  } catch {
    return undefined;
  }
}

/** An invalid value, which Luxon would refuse to make under `throwOnInvalid`. */
export function invalid<T>(Asked: { invalid(reason: string): T }, reason: string): T {
  const { throwOnInvalid } = Settings;
  Settings.throwOnInvalid = false;
  try {
    return Asked.invalid(reason);
  } finally {
    Settings.throwOnInvalid = throwOnInvalid;
  }
}

// Luxon remembers every zone name for good, valid or not.
const MOST_ZONE_NAMES = 1000;
const zoneNames = new Set<string>();

/**
 * Counts a zone name that was passed to Luxon, and clears Luxon's caches when there are too many.
 */
export function noteZoneName(name: string): void {
  if (zoneNames.add(name).size <= MOST_ZONE_NAMES) return;
  zoneNames.clear();
  IANAZone.resetCache();
}

/** A copy of a short text. A slice would keep the whole input alive in Luxon's caches. */
export function detached(text: string): string {
  return [...text].join('');
}

/** The zone of an offset such as `+05:00` or `UTC-8`, or of an IANA name. Never the machine's. */
export function zoneNamed(name: string): Zone | undefined {
  const fixed = FixedOffsetZone.parseSpecifier(
    /^[+-]/.test(name) ? `utc${name}` : name.replace(/^gmt$/i, 'utc'),
  );
  if (fixed) return fixed;
  noteZoneName(name);
  return ifValid(() => IANAZone.create(name));
}
