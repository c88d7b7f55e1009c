import type { ClassLayout } from '../../../types/class-layout.js';
import { ANY } from '../../../types/descriptor.js';
import { Field } from '../../../types/field.js';
import { peek } from '../../../types/members.js';
import type { Decoding } from '../decoding.js';
import { compareMembers, type Comparison } from '../keep/members.js';
import type { DecodeSlot } from '../slot.js';
import type { Given, Match } from './given.js';
import { assign } from './property.js';

// The fields of an instance that a client has read and sent back.

/** A map's keys without those that need no reading, and the old values that a new instance keeps. */
export function withoutUnchanged(
  run: Decoding,
  slot: DecodeSlot,
  { unwrapped }: ClassLayout,
  match: Match,
): Match & Partial<Pick<Comparison, 'kept'>> {
  const comparison = compareMembers(
    run,
    slot,
    match.given.some(({ field }) => field.spec.get !== undefined),
  );
  if (!comparison) return match;
  const { unchanged, kept } = comparison;
  return {
    given: match.given.filter(({ key }) => !unchanged.has(key)),
    // An unwrapped field gathers its keys from the rest, and compares them itself.
    rest: unwrapped.length > 0 ? match.rest : match.rest.filter((key) => !unchanged.has(key)),
    kept: kept.size > 0 ? kept : undefined,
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
