import { isObject, type PlainObject } from '../../../util/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import { ANY, UNKNOWN } from '../../../types/descriptor.js';
import type { Field } from '../../../types/field.js';
import { typeOfDefault } from '../../../types/implied.js';
import { DECLARE_ARGS } from '../../../types/instantiate.js';
import { peek } from '../../../types/members.js';
import { passesCheck } from '../checks/objection.js';
import type { Decoding } from '../decoding.js';
import { save } from '../existing.js';
import { keptBehindMask } from '../keep/masked.js';
import { isUnresolved } from '../layered.js';
import { DecodeSlot } from '../slot.js';
import { locateGiven, readGiven, type Given } from './given.js';

const READ_ONLY = 'this field is read-only';

// An object that is inherited from a prototype is ignored, so that decoding never merges into a
// prototype.
function currentValue(instance: object, { property, access }: Field): unknown {
  const value = peek(instance, property);
  const isInherited = isObject(value) && access === 'data' && !Object.hasOwn(instance, property);
  return isInherited ? undefined : value;
}

/**
 * Sets a field of the object that a slot is filling, even one that is not writable if it can be.
 */
export function assign(
  run: Decoding,
  slot: DecodeSlot,
  field: Field,
  value: unknown,
  given?: Given,
): void {
  const instance = slot.value as PlainObject;
  const { property } = field;
  if (slot.isLive) run.journal.saveProperty(instance, property);
  let thrown: unknown;
  try {
    if (property !== '__proto__') return void (instance[property] = value);
  } catch (error) {
    thrown = error;
  }
  // The failure is handled in another function, so that the engine can inline `assign`.
  defineInstead(run, slot, field, value, given, thrown);
}

function defineInstead(
  run: Decoding,
  slot: DecodeSlot,
  field: Field,
  value: unknown,
  given: Given | undefined,
  thrown: unknown,
): void {
  const instance = slot.value as PlainObject;
  const { property } = field;
  const at = given ? locateGiven(slot, given) : slot.at;
  const own = Object.getOwnPropertyDescriptor(instance, property);
  const hasSetter = own ? (own.writable ?? own.set !== undefined) : field.access === 'accessor';
  if (hasSetter && property !== '__proto__') {
    return run.problems.threw(
      DecodeSlot.of(at, slot, field.type, undefined, field),
      'the setter',
      thrown,
    );
  }
  if (own && !('value' in own)) return;
  const flags = own ?? { writable: true, enumerable: true, configurable: true };
  if (!Reflect.defineProperty(instance, property, { ...flags, value })) {
    run.problems.report('TYPE', READ_ONLY, at);
  }
}

/** Reads one field of the instance that a slot is filling. */
export function readField(
  run: Decoding,
  slot: DecodeSlot,
  layout: ClassLayout,
  given: Given,
): void {
  const instance = slot.value as object;
  const { field, key } = given;
  if (run.keepsMasked && keepsField(run, slot, given)) return;
  const { property, access, spec } = field;
  if (spec.get && !(property in instance) && !layout.spec.isSubset) return;
  const existing = currentValue(instance, field);
  if (typeof existing === 'function') return run.problems.unknown(slot.at, key, field.name, []);
  if (access === 'getter') return readIntoGetter(run, slot, layout, given, existing);
  if (run.marks.hasDirectives && isDeleted(run, slot, given)) {
    if (!run.merges) {
      if (spec.required) return run.problems.missing(locateGiven(slot, given));
      const reason = 'a field can only be deleted in a merge; leave it out to keep its default';
      return run.problems.report('TYPE', reason, locateGiven(slot, given));
    }
    const isOptional =
      given.reader.type.optional || spec.required === false || given.reader.type.resolved === ANY;
    if (run.compiler.option.settings.strict && !isOptional && !spec.required) {
      return run.problems.report(
        'TYPE',
        'strict deletes only a field that is t.optional',
        locateGiven(slot, given),
      );
    }
    if (access === 'accessor') return assign(run, slot, field, undefined, given);
    save(run, slot, instance);
    if (!Reflect.deleteProperty(instance, property)) {
      run.problems.report('TYPE', READ_ONLY, locateGiven(slot, given));
    }
    return;
  }
  // Without a sample, only the value that is there shows the type.
  const isUnknown = given.reader.type === UNKNOWN && !spec.type && !layout.sample;
  const reader = isUnknown ? run.compiler.readerOf(typeOfDefault(existing)) : given.reader;
  const value = readGiven(run, slot, given, reader, existing);
  if (run.merges && access === 'accessor' && isUnresolved(locateGiven(slot, given))) return;
  if (value !== undefined) assign(run, slot, field, value, given);
}

// Keeps a field whose input is a mask. The old value is not assigned again, since a setter may hash
// it.
function keepsField(run: Decoding, slot: DecodeSlot, given: Given): boolean {
  const { field, reader } = given;
  const kept = keptBehindMask(
    run,
    DecodeSlot.of(locateGiven(slot, given), slot, reader.type, undefined, field),
  );
  if (!kept) return false;
  if (kept.value !== undefined && kept.value !== peek(slot.value as object, field.property)) {
    assign(run, slot, field, kept.value, given);
  }
  return true;
}

/** Whether the document has `{$delete: true}` for a field. */
export function isDeleted(
  { marks }: Decoding,
  slot: DecodeSlot,
  { key, gathered, reader }: Given,
): boolean {
  return !gathered && marks.deletes(slot, key, (slot.data as PlainObject)[key], reader);
}

// A getter's value is taken to be derived and is skipped, unless the getter returns an object that
// the instance keeps. That object is filled in place.
function readIntoGetter(
  run: Decoding,
  slot: DecodeSlot,
  layout: ClassLayout,
  given: Given,
  existing: unknown,
): void {
  const { field, reader } = given;
  const at = locateGiven(slot, given);
  if (layout.spec.args?.includes(field.property)) {
    const value = readGiven(run, slot, given, reader, undefined);
    if (value !== undefined && value !== existing) run.problems.report('TYPE', READ_ONLY, at);
    return;
  }
  const isReference = run.marks.hasDirectives && run.marks.hasReferences && at.getChild('$ref');
  const isKept = layout.sample?.owned.has(field.property) && at.type !== 'simple' && !isReference;
  if (!isKept || !isObject(existing)) return;
  const inner = DecodeSlot.of(at, slot, reader.type, existing, field);
  inner.isPinned = true;
  const before = run.problems.count;
  reader.read(inner, run);
  if (run.problems.count === before && !isUnresolved(at)) passesCheck(run, inner, existing);
}

/** Reports a value that was lost because only the constructor could have taken it. */
export function checkGetters(
  { problems }: Decoding,
  slot: DecodeSlot,
  { cls }: ClassLayout,
  given: readonly Given[],
): void {
  for (const each of given) {
    const { access, property } = each.field;
    if (access !== 'getter' || peek(slot.value as object, property) !== undefined) continue;
    const at = locateGiven(slot, each);
    if (at.value !== null) {
      problems.report('TYPE', `${cls.name} has no way to set this; ${DECLARE_ARGS}`, at);
    }
  }
}
