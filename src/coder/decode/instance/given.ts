import type { Located } from '../../../tree/located.js';
import type { FieldSpec } from '../../../types/spec.js';
import { oncePerShape } from '../../../util/memo.js';
import { type PlainObject } from '../../../util/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import type { Field } from '../../../types/field.js';
import { peek } from '../../../types/members.js';
import { unescapeKey } from '../../data/meta-keys.js';
import { passesCheck } from '../checks/objection.js';
import {
  readMember,
  type Decoding,
  type Reader,
  type ReaderCompiler,
  type ReadLeaf,
} from '../decoding.js';
import { isUnresolved } from '../layered.js';
import { ANY_LEAF, NO_LEAF } from '../leaf.js';
import { DecodeSlot } from '../slot.js';
import { admissionOf } from './admission.js';

// The field settings that do not change how a leaf is read and assigned. Any other setting, and so any
// new one, sends the value through `readField`.
const LEAVES_LEAF_ALONE: ReadonlySet<string> = new Set<keyof FieldSpec>([
  'type',
  'emitted',
  'name',
  'aliases',
  'required',
  'refusesEmpty',
  'ignore',
  'decode',
  'encode',
  'description',
  'deprecated',
  'secret',
  'views',
  'order',
  'env',
]);

/** A field that the document gives. */
export interface Given {
  field: Field;
  reader: Reader;
  /** Reads a value that is then simply assigned, if the field is ordinary data. */
  readLeaf?: ReadLeaf;
  /** Its key in the instance's map. */
  key: string;
  /**
   * For an unwrapped field, which has no key of its own: the entries that were collected for it.
   */
  gathered?: Located;
}

/** A map's keys, sorted into the fields of a class. */
export interface Match {
  given: readonly Given[];
  /** The keys that match no field. */
  rest: readonly string[];
}

/** Locates a field's data in the document. */
export function locateGiven({ at }: DecodeSlot, { key, gathered }: Given): Located {
  return gathered ?? at.child(key);
}

/** Decodes a field's data, and runs the field's `check` on the result. */
export function readGiven(
  run: Decoding,
  slot: DecodeSlot,
  given: Given,
  reader: Reader,
  existing: unknown,
): unknown {
  const { field, key, gathered } = given;
  const before = run.problems.count;
  const value = gathered
    ? reader.read(DecodeSlot.of(gathered, slot, reader.type, existing, field), run)
    : readMember(run, slot, key, (slot.data as PlainObject)[key], reader, existing, field);
  if (!field.spec.check || value == null || run.problems.count > before) return value;
  const checked = DecodeSlot.of(locateGiven(slot, given), slot, reader.type, undefined, field);
  return isUnresolved(checked.at) || passesCheck(run, checked, value) ? value : undefined;
}

/**
 * Makes the function that matches keys to the fields of a class. If two keys name one field, the
 * current name wins over an alias, and otherwise the last wins.
 */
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
      const earlier = field && given.get(field);
      const givesWay = earlier && field.isAlias(key) && !field.isAlias(earlier.key);
      if (field && admission === 'read' && !givesWay) {
        const reader = compiler.readerOf(field.typeIn(type));
        given.set(field, {
          field,
          key,
          reader,
          // Under a field of any type, the existing value may show a type.
          readLeaf:
            isOrdinary(layout, field) && ![ANY_LEAF, NO_LEAF].includes(reader.readLeaf)
              ? reader.readLeaf
              : undefined,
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
    Object.entries(spec).every(
      ([name, value]) => value === undefined || LEAVES_LEAF_ALONE.has(name),
    ) &&
    typeof peek(sample.instance, property) !== 'function'
  );
}
