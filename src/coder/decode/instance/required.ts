import type { Key } from '../../../tree/key.js';
import { isObject, type PlainObject } from '../../../tree/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import type { Field } from '../../../types/field.js';
import { peek } from '../../../types/sample.js';
import type { Registry } from '../../option/registry.js';
import type { Decoding } from '../decoding.js';
import type { ReadPlace } from '../place.js';
import { locateGiven, type Given } from './given.js';
import { isDeleted } from './property.js';

const nestedFields = new WeakMap<ClassLayout, readonly Field[]>();

// The fields whose default is an instance with required fields, which no text may mention.
function nestedOf(registry: Registry, layout: ClassLayout): readonly Field[] {
  let fields = nestedFields.get(layout);
  if (!fields) {
    nestedFields.set(layout, []);
    const instance = layout.sample?.instance ?? {};
    fields = layout.table.all.filter(({ property, spec, access }) => {
      const inner = layoutOf(registry, peek(instance, property));
      return inner && !spec.ignore && access !== 'getter' && hasRequirements(registry, inner);
    });
    nestedFields.set(layout, fields);
  }
  return fields;
}

function layoutOf(registry: Registry, value: unknown): ClassLayout | undefined {
  const coding = isObject(value) ? registry.codingOfValue(value) : undefined;
  const isMadeOfFields = coding?.structure === 'instance' && !coding.builtin && !coding.isSkipped;
  return isMadeOfFields ? coding.layout : undefined;
}

/** Whether a class, or the class of one of its defaults, has a required field. */
export function hasRequirements(registry: Registry, layout: ClassLayout): boolean {
  return layout.required.length > 0 || nestedOf(registry, layout).length > 0;
}

/** Reports the required fields of a filled instance that nothing has given a value. */
export function checkRequired(
  run: Decoding,
  place: ReadPlace,
  layout: ClassLayout,
  given: readonly Given[],
): void {
  for (const each of given) {
    if (!each.field.spec.required) continue;
    const isNull = (place.data as PlainObject)[each.key] === null;
    if (isNull || (run.merges && isDeleted(run, place, each))) {
      run.problems.missing(locateGiven(place, each));
    }
  }
  // An override need not repeat what its target has.
  if (!place.isLive) checkAbsent(run, place, layout, place.value as object, given, []);
}

function checkAbsent(
  run: Decoding,
  place: ReadPlace,
  layout: ClassLayout,
  instance: object,
  given: readonly Given[],
  below: Key[],
): void {
  const { registry } = run.compiler.option;
  const isAbsent = (field: Field): boolean => !given.some((each) => each.field === field);
  for (const field of layout.required) {
    if (isAbsent(field) && isUnset(layout, instance, field)) {
      run.problems.missing(place.at, [...below, field.name]);
    }
  }
  for (const field of nestedOf(registry, layout)) {
    if (field.spec.required || !isAbsent(field) || below.length >= 16) continue;
    const value = peek(instance, field.property);
    const inner = layoutOf(registry, value);
    if (inner) checkAbsent(run, place, inner, value as object, [], [...below, field.name]);
  }
}

// A class's own default only shows the type. A value that its owner chose counts as given.
function isUnset(layout: ClassLayout, instance: object, { property }: Field): boolean {
  const value = peek(instance, property);
  const sample = layout.sample?.instance;
  if (value == null) return true;
  return sample !== undefined && (isObject(value) || Object.is(value, peek(sample, property)));
}
