import { addNew } from '../../../util/collections.js';
import type { Key } from '../../../util/key.js';
import { isObject } from '../../../util/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import { ANY, type TypeDescriptor } from '../../../types/descriptor.js';
import type { Field } from '../../../types/field.js';
import { itemType } from '../../../types/kinds.js';
import { peek } from '../../../types/members.js';
import { subsetOf } from '../../../types/subset.js';
import { valueTypes } from '../../../types/union.js';
import type { Registry } from '../../registry/registry.js';
import { plansOfClass, plansOfObject, type Plan } from './plan.js';

// A default that no input touches is never read, so its checks are found by searching its value.

/** An object within a default. */
export interface Held {
  key: Key;
  value: object;
  type: TypeDescriptor;
  field?: Field;
}

/** How far a default is searched. */
export const DEEPEST_CHECK = 8;

/** The checks of an object within a default. */
export function plansOfHeld(registry: Registry, { value, type }: Held): readonly Plan[] {
  const { structure, layout } = registry.codingOfValue(value);
  if (structure === 'instance') return plansOfClass(registry, layout);
  return type.class && subsetOf(type.class)
    ? plansOfClass(registry, registry.codingOf(type.class).layout)
    : plansOfObject(type);
}

/** The objects that an object holds. No getter or constructor runs, since the object may be a library's. */
export function heldBy(registry: Registry, { value, type }: Omit<Held, 'key'>): Held[] {
  const { structure, layout, builtin, isSkipped } = registry.codingOfValue(value);
  if (structure === 'value' || (structure === 'instance' && (builtin || isSkipped))) return [];
  if (structure === 'map') {
    const entries = [...(value as Map<unknown, unknown>)];
    return entries.flatMap(([key, each]) => held(String(key), each, type.args[1] ?? ANY));
  }
  if (structure === 'set' || Array.isArray(value)) {
    const typeAt = (index: number): TypeDescriptor =>
      structure === 'set' ? (type.args[0] ?? ANY) : itemType(type, index);
    return [...(value as Set<unknown>)].flatMap((each, index) => held(index, each, typeAt(index)));
  }
  return Object.entries(Object.getOwnPropertyDescriptors(value)).flatMap(([key, property]) => {
    if (structure !== 'instance') return held(key, property.value, itemType(type, key));
    const field = layout.backedField(key) ?? layout.described.get(key);
    if (field?.spec.ignore || field?.spec.parent) return [];
    return held(field?.name ?? key, property.value, field?.declared ?? ANY, field);
  });
}

/** The objects in some fields of an instance. */
export function heldIn(instance: object, fields: readonly Field[]): Held[] {
  return fields.flatMap((field) =>
    held(field.name, peek(instance, field.property), field.declared, field),
  );
}

/** The fields of a class whose defaults hold an object with checks. */
export function fieldsHoldingChecks(registry: Registry, layout: ClassLayout): Field[] {
  const fields = layout.table.all.filter(
    ({ access, spec }) => access !== 'getter' && !spec.ignore && !spec.parent,
  );
  return heldIn(layout.sample?.instance ?? {}, fields).flatMap((each) => {
    const seen = new Set<object>();
    const holdsChecks = (inner: Held, depth: number): boolean =>
      depth < DEEPEST_CHECK &&
      addNew(seen, inner.value) &&
      (plansOfHeld(registry, inner).length > 0 ||
        heldBy(registry, inner).some((member) => holdsChecks(member, depth + 1)));
    return holdsChecks(each, 0) ? (each.field as Field) : [];
  });
}

// Of a union, a default does not say which alternative it is.
function held(key: Key, value: unknown, declared: TypeDescriptor, field?: Field): Held[] {
  if (!isObject(value)) return [];
  const types = valueTypes(declared);
  return [{ key, value, type: types.length === 1 ? types[0] : ANY, field }];
}
