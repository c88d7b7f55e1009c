import { JsonexError } from '../../../tree/error.js';
import type { Located } from '../../../tree/located.js';
import { oncePerShape } from '../../../tree/memo.js';
import { isObject, type PlainObject } from '../../../tree/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import type { Field } from '../../../types/field.js';
import { peek } from '../../../types/members.js';
import { unescapeKey } from '../../meta-keys.js';
import { readMember, type Decoding, type Reader, type ReaderCompiler } from '../decoding.js';
import { ReadPlace } from '../place.js';
import { placeOf } from '../problems.js';
import { admissionOf } from './admission.js';

/** A field that the document gives. */
export interface Given {
  field: Field;
  reader: Reader;
  /** The `typeof` of the values that are simply assigned, if the field is ordinary data. */
  asIs?: string;
  /** Its key in the instance's map. */
  key: string;
  /** For an unwrapped field, which has no key: its entries, gathered. */
  gathered?: Located;
}

/** A map's keys, sorted into the fields of a class. */
export interface Match {
  given: readonly Given[];
  /** The keys that match no field. */
  rest: readonly string[];
}

/** What the document has for a field of the instance that a place reads. */
export function locateGiven({ at }: ReadPlace, { key, gathered }: Given): Located {
  return gathered ?? at.child(key);
}

/** Reads what the document has for a field, and has the field's `check` judge it. */
export function readGiven(
  run: Decoding,
  place: ReadPlace,
  given: Given,
  reader: Reader,
  existing: unknown,
): unknown {
  const { field, key, gathered } = given;
  const before = run.problems.count;
  const value = gathered
    ? reader.read(ReadPlace.of(gathered, place, reader.type, existing, field), run)
    : readMember(run, place, key, (place.data as PlainObject)[key], reader, existing, field);
  if (!field.spec.check || value == null || run.problems.count > before) return value;
  return passesCheck(
    run,
    ReadPlace.of(locateGiven(place, given), place, reader.type, undefined, field),
    value,
  )
    ? value
    : undefined;
}

function passesCheck({ problems }: Decoding, place: ReadPlace, value: unknown): true | undefined {
  let objection: unknown;
  try {
    objection = place.field?.spec.check?.(value as never);
  } catch (thrown) {
    return problems.threw(place, 'the check', thrown);
  }
  if (objection === undefined) return true;
  if (typeof objection !== 'string') {
    throw new JsonexError(
      'USAGE',
      'a check must give a message, or undefined for a value that is fine',
      placeOf(place.at),
    );
  }
  if (!problems.isSecret(place)) return problems.report('VALIDATION', objection, place.at);
  const text = isObject(value) ? undefined : `${value as string}`.trim().toLowerCase();
  const mayQuote = text === undefined || (text !== '' && objection.toLowerCase().includes(text));
  return problems.report(
    'VALIDATION',
    mayQuote ? 'this secret value fails its check' : objection,
    place.at,
  );
}

/** Makes the function that sorts keys into the fields of a class. Of two for a field, the last wins. */
export function keyMatcher(
  compiler: ReaderCompiler,
  type: TypeDescriptor,
  layout: ClassLayout,
): (keys: string[]) => Match {
  const { settings } = compiler.option;
  const { ignoreCase, metaKeys } = settings;
  return oncePerShape((keys) => {
    const given = new Map<Field, Given>();
    const rest = keys.filter((key) => {
      const field = layout.fieldNamed(metaKeys ? unescapeKey(key) : key, ignoreCase);
      const admission = field ? admissionOf(layout, field.property, settings) : 'unknown';
      if (field && admission === 'read') {
        const reader = compiler.readerOf(field.typeIn(type));
        given.set(field, {
          field,
          key,
          reader,
          asIs: isOrdinary(layout, field) ? reader.asIs : undefined,
        });
      }
      return admission === 'unknown';
    });
    return { given: [...given.values()], rest };
  });
}

function isOrdinary({ sample }: ClassLayout, { property, access, spec }: Field): boolean {
  return (
    sample !== undefined &&
    access === 'data' &&
    !spec.get &&
    !spec.check &&
    typeof peek(sample.instance, property) !== 'function'
  );
}
