import { oncePerShape } from '../../../tree/lists.js';
import type { Located } from '../../../tree/located.js';
import type { PlainObject } from '../../../tree/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import type { Field } from '../../../types/field.js';
import { peek } from '../../../types/sample.js';
import { unescapeKey } from '../../meta-keys.js';
import { readMember, type Decoding, type Reader, type ReaderCompiler } from '../decoding.js';
import { ReadPlace } from '../place.js';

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

/** Reads what the document has for a field. */
export function readGiven(
  run: Decoding,
  place: ReadPlace,
  { field, key, gathered }: Given,
  reader: Reader,
  existing: unknown,
): unknown {
  if (gathered) {
    return reader.read(ReadPlace.of(gathered, place, reader.type, existing, field), run);
  }
  return readMember(run, place, key, (place.data as PlainObject)[key], reader, existing, field);
}

/** Makes the function that sorts keys into the fields of a class. Of two for a field, the last wins. */
export function keyMatcher(
  compiler: ReaderCompiler,
  type: TypeDescriptor,
  layout: ClassLayout,
): (keys: string[]) => Match {
  const { ignoreCase, metaKeys } = compiler.option.settings;
  return oncePerShape((keys) => {
    const given = new Map<Field, Given>();
    const rest = keys.filter((key) => {
      const field = layout.fieldNamed(metaKeys ? unescapeKey(key) : key, ignoreCase);
      if (field && !field.spec.ignore) {
        const reader = compiler.readerOf(field.typeIn(type));
        given.set(field, {
          field,
          key,
          reader,
          asIs: isOrdinary(layout, field) ? reader.asIs : undefined,
        });
      }
      return !field;
    });
    return { given: [...given.values()], rest };
  });
}

function isOrdinary({ sample }: ClassLayout, { property, access, spec }: Field): boolean {
  return (
    sample !== undefined &&
    access === 'data' &&
    !spec.get &&
    typeof peek(sample.instance, property) !== 'function'
  );
}
