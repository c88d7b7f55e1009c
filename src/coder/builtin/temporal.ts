import type { Class } from '../../types/lineage.js';
import type { DecodeContext } from '../icoder.js';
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
    if (tag !== 'Temporal.ZonedDateTime') return earlier;
    later = Asked.from(text, { disambiguation: 'later' });
  } catch {
    return undefined;
  }
  const exists = earlier.toPlainDateTime().equals(later.toPlainDateTime());
  return exists ? earlier : context.fail(`a ${tag}`, 'the clocks of that zone skip that time');
}

/** What is built in for a class of Temporal, if this is one. Its values never change. */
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
