import type { Key } from '../../tree/key.js';
import type { TDNode } from '../../tree/node.js';
import { isObject } from '../../tree/plain.js';
import type { Field } from '../../types/field.js';
import type { ClassLayout } from '../../types/class-layout.js';
import { peek } from '../../types/sample.js';
import type { Registry } from '../option/registry.js';
import type { Decoder } from './decoder.js';
import type { ReadPlace } from './place.js';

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
  decoder: Decoder,
  place: ReadPlace,
  layout: ClassLayout,
  instance: object,
  given: ReadonlyMap<Field, TDNode>,
): void {
  for (const field of layout.required) {
    const node = given.get(field);
    if (node && (node.value === null || decoder.markers.isDeletion(node))) {
      decoder.problems.missing(node, []);
    }
  }
  // An override need not repeat what its target has.
  if (place.isLive) return;
  const checkAbsent = (owner: ClassLayout, object: object, below: Key[]): void => {
    const isAbsent = (field: Field): boolean => below.length > 0 || !given.has(field);
    for (const field of owner.required.filter(isAbsent)) {
      if (isUnset(owner, object, field)) {
        decoder.problems.missing(place.node, [...below, field.name]);
      }
    }
    for (const field of nestedOf(decoder.registry, owner).filter(isAbsent)) {
      const value = peek(object, field.property);
      const inner = layoutOf(decoder.registry, value);
      const path = [...below, field.name];
      if (inner && !field.spec.required && path.length <= 16) {
        checkAbsent(inner, value as object, path);
      }
    }
  };
  checkAbsent(layout, instance, []);
}

// A class's own default only shows the type. A value that its owner chose counts as given.
function isUnset(layout: ClassLayout, instance: object, { property }: Field): boolean {
  const value = peek(instance, property);
  const sample = layout.sample?.instance;
  if (value == null) return true;
  return sample !== undefined && (isObject(value) || Object.is(value, peek(sample, property)));
}
