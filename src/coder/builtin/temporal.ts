import type { Class } from '../../types/lineage.js';
import type { DecodeContext } from '../option/icoder.js';
import { builtinValue, ownTagOf, type Builtin } from './builtin.js';
import { textCoder } from './text-coder.js';

// Temporal's classes, the engine's or a polyfill's, are known by their tags.

interface Value {
  toString(): string;
  toPlainDateTime(): { equals(other: unknown): boolean };
}
type TemporalClass = Class<Value> & { from(text: string, options?: object): Value };

const TAG =
  /^Temporal\.(Instant|Duration|ZonedDateTime|Plain(Date|Time|DateTime|YearMonth|MonthDay))$/;

// A polyfill need not be global, so a type name stands for the class that the program last used.
const met = new Map<string, Class>();

/** The Temporal class that has a name in `$type`. */
export function temporalNamed(name: string): Class | undefined {
  if (!TAG.test(name)) return undefined;
  const { Temporal } = globalThis as { Temporal?: Record<string, Class> };
  return Temporal?.[name.slice('Temporal.'.length)] ?? met.get(name);
}

function read(
  text: string,
  Asked: TemporalClass,
  tag: string,
  context: DecodeContext,
): Value | undefined {
  let earlier: Value, later: Value;
  try {
    earlier = Asked.from(text, { disambiguation: 'earlier' });
    later =
      tag !== 'Temporal.ZonedDateTime' ? earlier : Asked.from(text, { disambiguation: 'later' });
  } catch {
    return undefined;
  }
  const dropped = droppedPart(text, tag, earlier);
  if (dropped) return context.fail(`a ${tag}`, `its ${dropped} would be lost`);
  if (later === earlier) return earlier;
  const exists = earlier.toPlainDateTime().equals(later.toPlainDateTime());
  return exists ? earlier : context.fail(`a ${tag}`, 'the clocks of that zone skip that time');
}

// Temporal's `from` takes any ISO text that has the parts it needs, and ignores the other parts.
function droppedPart(text: string, tag: string, value: Value): string | undefined {
  const kind = /^Temporal\.Plain(.*)/.exec(tag)?.[1];
  if (kind === undefined) return undefined;
  const plain = text.replace(/\[[^\]]*=[^\]]*\]/g, '');
  const [, date, time = ''] = /^((?:[+-]\d\d)?\d{4}-?\d\d-?\d\d)(?:[Tt ](.*))?$/.exec(plain) ?? [];
  if (plain.includes('[') || /[+-]/.test(kind === 'Time' && !date ? plain : time)) {
    return 'offset or zone';
  }
  if (!date || kind === 'DateTime') return undefined;
  if (kind === 'Time') return 'date';
  if (/[1-9]/.test(time)) return 'time';
  // In other calendars, a month or a day of the year is written as a whole date.
  if (kind === 'Date' || value.toString().includes('[')) return undefined;
  return kind === 'YearMonth' ? 'day' : 'year';
}

/** The built-in description of a Temporal class, or undefined for any other class. */
export function temporalBuiltin(cls: Class): Builtin | undefined {
  const tag = ownTagOf(cls);
  if (typeof tag !== 'string' || !TAG.test(tag)) return undefined;
  met.set(tag, cls);
  const coder = textCoder<Value, TemporalClass>(
    cls as TemporalClass,
    `a ${tag} in ISO 8601`,
    (value) => {
      met.set(tag, cls);
      return value.toString();
    },
    (text, Asked, context) => read(text, Asked, tag, context),
  );
  return builtinValue(coder, tag, { copy: (value) => value });
}
