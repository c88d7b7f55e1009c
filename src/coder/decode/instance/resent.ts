import { isObject, type PlainObject } from '../../../util/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import { ANY } from '../../../types/descriptor.js';
import { Field } from '../../../types/field.js';
import { classOf } from '../../../types/lineage.js';
import { peek } from '../../../types/members.js';
import type { Decoding } from '../decoding.js';
import { compareMembers, type Comparison } from '../keep/members.js';
import type { DecodeSlot } from '../slot.js';
import type { Given, Match } from './given.js';
import { keyInRow, staysLookalike } from './lookalike.js';
import { assign } from './property.js';

// The fields of an instance that a client has read and sent back.

/** A map's keys without those that need no reading, and the old values that a new instance keeps. */
export function withoutUnchanged(
  run: Decoding,
  slot: DecodeSlot,
  layout: ClassLayout,
  match: Match,
): Match & Partial<Pick<Comparison, 'kept'>> {
  const hasGet = match.given.some(({ field }) => field.spec.get !== undefined);
  const { unchanged, kept } = compareMembers(run, slot, hasGet) ?? {};
  const isUnchanged = (key: string): boolean => unchanged?.has(key) === true;
  const isRow = slot.holdsLookalike && staysLookalike(slot, layout);
  const isInstance = isObject(slot.existing) && classOf(slot.existing) === layout.cls;
  const isInPlace = slot.keepsOldValues && (isRow || isInstance);
  // A setter may hash its value or set other fields, and a row may have a driver's `1` for true.
  const hasValueAlready = ({ field, key }: Given): boolean => {
    if (!isInPlace || !(isRow || field.access === 'accessor')) return false;
    const [existing, data] = [slot.existing as object, (slot.data as PlainObject)[key]];
    return (
      !isObject(data) &&
      Object.is(data, peek(existing, isRow ? keyInRow(existing, field) : field.property))
    );
  };
  return {
    given: match.given.filter((each) => !isUnchanged(each.key) && !hasValueAlready(each)),
    // An unwrapped field gathers its keys from the rest, and compares them itself.
    rest: layout.unwrapped.length > 0 ? match.rest : match.rest.filter((key) => !isUnchanged(key)),
    kept: kept?.size ? kept : undefined,
  };
}

/** Gives a new instance the old values that the document does not replace, and returns their fields. */
export function assignKept(
  run: Decoding,
  slot: DecodeSlot,
  layout: ClassLayout,
  kept: Comparison['kept'],
  given: readonly Given[],
): Pick<Given, 'field'>[] {
  return [...kept].flatMap(([property, value]) => {
    const own = layout.backedField(property)?.property ?? property;
    if (given.some(({ field }) => field.property === own)) return [];
    const field = layout.fieldOf(property) ?? new Field(property, {}, 'data', () => ANY);
    if (!Object.is(value, peek(slot.value as object, property))) assign(run, slot, field, value);
    return { field };
  });
}
