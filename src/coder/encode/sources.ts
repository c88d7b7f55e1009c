import { isMapObject } from '../../util/builtin-kinds.js';
import type { Key } from '../../util/key.js';
import { isObject } from '../../util/plain.js';
import { peek } from '../../types/members.js';
import { candidate, type Candidate } from '../cursor/candidate.js';
import type { Cursor, MemberVerdict } from '../cursor/cursor.js';
import { isSameVerdict } from '../filter/scope.js';
import type { ClassCoding } from '../registry/class-coding.js';
import { classHidingOf } from '../registry/class-hiding.js';
import type { EncodeFrame } from './frame.js';

// A `toJSON` or a coder may put an instance's fields at any depth, as `{ attributes: { ...this } }`
// does. A key there counts as the field if it has the field's name and the field's value.

/** An instance whose `toJSON` or coder has made the value that is being written. */
export interface CopySource {
  instance: object;
  coding: ClassCoding;
  /**
   * The instance's frame. At the top level of the copy, a key with a field's name is that field,
   * whatever its value.
   */
  frame: EncodeFrame;
  outer: CopySource | undefined;
}

/** The value of a member, for a caller that has it at hand. */
export interface Held {
  readonly value: unknown;
}

/**
 * The sources for what is written instead of a frame's value: the outer sources, and the value
 * itself if it is an instance or an object literal with a `toJSON`.
 */
export function sourcesOfCopy(frame: EncodeFrame): CopySource | undefined {
  const { value, cursor, sources: outer } = frame;
  const coding = isObject(value) ? cursor.option.registry.codingOfValue(value) : undefined;
  const isLiteral = coding?.structure === 'plain' && 'toJSON' in (value as object);
  if (!isLiteral && coding?.structure !== 'instance') return outer;
  return { instance: value as object, coding, frame, outer };
}

/**
 * The sources for a member. In `{ address: this.address }`, the member is the field's own value or
 * an equal copy. No other field of the source can be in there, so that source ends.
 */
export function sourcesBelow(source: CopySource, key: Key, value: unknown): CopySource | undefined {
  const field: unknown = Object.getOwnPropertyDescriptor(source.instance, key)?.value;
  const isFieldValue = isObject(field) && isObject(value) && isCopyOf(value, field) === true;
  return isFieldValue ? source.outer : source;
}

/**
 * A cursor for one key of a frame, with the class of each source that the key is a field of. In
 * `{ attributes: { ...this } }`, the instance's class so judges `attributes.password`.
 */
export function withSourcesOf(frame: EncodeFrame, given: Cursor, key: Key, held?: Held): Cursor {
  let cursor = given;
  for (let source = frame.sources; source; source = source.outer) {
    if (source.frame.depth === frame.depth || propertiesAt(source, key).length === 0) continue;
    const { registry } = cursor.option;
    const asField = cursor
      .adding(classOfSource(source, cursor))
      .filteredBy(classHidingOf(registry).hidersOf(source.coding));
    // Comparing may call a getter, so it is skipped if the answer would change nothing.
    if (isSameOutcome(asField.at(key), cursor.at(key))) continue;
    const member = held ?? { value: memberOf(frame.value, key) };
    if (fieldWithValue(source, key, member) !== undefined) cursor = asField;
  }
  return cursor;
}

/** The value of a source's field that a member of a frame is a copy of. */
export function copiedField(frame: EncodeFrame, key: Key, held: Held): unknown {
  for (let source = frame.sources; source; source = source.outer) {
    const field = fieldWithValue(source, key, held);
    if (field !== undefined) return field;
  }
  return undefined;
}

// A source's class as a lookalike, with the type arguments that a quick or a thorough cursor knows.
function classOfSource({ frame, coding }: CopySource, { isThorough }: Cursor): Candidate[] {
  const expected = (isThorough ? (frame.thorough ?? frame.expected) : frame.expected) as Cursor;
  return expected
    .forCopy(coding, false)
    .candidates.filter(({ type }) => type.class === coding.cls)
    .map(({ type }) => candidate(type, 'own', 'lookalike'));
}

function isSameOutcome(a: MemberVerdict, b: MemberVerdict): boolean {
  return isSameVerdict(a, b) && a.cursor === b.cursor && a.callbacks.length === b.callbacks.length;
}

/** The member of a Map or an object at a key. Any other value has none. */
export function memberOf(owner: unknown, key: Key): unknown {
  if (isMapObject(owner)) return owner.get(key);
  return isObject(owner) ? peek(owner, key) : undefined;
}

function propertiesAt({ instance, coding }: CopySource, key: Key): string[] {
  if (typeof key === 'number') return [];
  const field = coding.layout.fieldOfCopy(key, false);
  if (field?.isPromise) return [];
  return [key, field?.property ?? key].filter((property) => property in instance);
}

function fieldWithValue(source: CopySource, key: Key, held: Held): unknown {
  return [...new Set(propertiesAt(source, key))]
    .map((property) => peek(source.instance, property))
    .find((field) => isCopyOf(held.value, field) !== false);
}

// Whether a value is a copy of another, even through JSON or `String`, as `'12'` is of `12`.
// Undefined if a cycle or a bigint prevents the comparison.
function isCopyOf(copy: unknown, original: unknown): boolean | undefined {
  if (Object.is(copy, original)) return true;
  const isComparable = copy != null && original != null && typeof original !== 'function';
  if (!isComparable) return false;
  try {
    const isSameText = !isObject(copy) && `${copy as string}` === `${original as string}`;
    return isSameText || (isObject(original) && JSON.stringify(copy) === JSON.stringify(original));
  } catch {
    return isObject(copy) && isObject(original) ? undefined : false;
  }
}
