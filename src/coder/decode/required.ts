import type { Key } from '../../tree/key.js';
import type { TDNode } from '../../tree/node.js';
import { isObject } from '../../tree/plain.js';
import type { Field } from '../../types/field.js';
import type { ClassPlan } from '../../types/plan.js';
import { peek } from '../../types/sample.js';
import type { Registry } from '../option/registry.js';
import type { Decoder } from './decoder.js';
import type { Slot } from './slot.js';

const nestedFields = new WeakMap<ClassPlan, readonly Field[]>();

// The fields whose default is an instance with required fields, which no text may mention.
function nestedOf(registry: Registry, plan: ClassPlan): readonly Field[] {
  let fields = nestedFields.get(plan);
  if (!fields) {
    nestedFields.set(plan, []);
    const instance = plan.sample?.instance ?? {};
    fields = plan.table.all.filter(({ property, spec, access }) => {
      const inner = planOf(registry, peek(instance, property));
      return inner && !spec.ignore && access !== 'getter' && hasRequirements(registry, inner);
    });
    nestedFields.set(plan, fields);
  }
  return fields;
}

function planOf(registry: Registry, value: unknown): ClassPlan | undefined {
  const profile = isObject(value) ? registry.profileOfValue(value) : undefined;
  const isMadeOfFields =
    profile?.structure === 'instance' && !profile.builtin && !profile.isSkipped;
  return isMadeOfFields ? profile.plan : undefined;
}

/** Whether a class, or the class of one of its defaults, has a required field. */
export function hasRequirements(registry: Registry, plan: ClassPlan): boolean {
  return plan.required.length > 0 || nestedOf(registry, plan).length > 0;
}

/** Reports the required fields of a filled instance that nothing has given a value. */
export function checkRequired(
  decoder: Decoder,
  slot: Slot,
  plan: ClassPlan,
  instance: object,
  given: ReadonlyMap<Field, TDNode>,
): void {
  for (const field of plan.required) {
    const node = given.get(field);
    if (node && (node.value === null || decoder.markers.isDeletion(node))) {
      decoder.problems.missing(node, []);
    }
  }
  // An override need not repeat what its target has.
  if (slot.isLive) return;
  const checkAbsent = (owner: ClassPlan, object: object, below: Key[]): void => {
    const isAbsent = (field: Field): boolean => below.length > 0 || !given.has(field);
    for (const field of owner.required.filter(isAbsent)) {
      if (isUnset(owner, object, field)) {
        decoder.problems.missing(slot.node, [...below, field.name]);
      }
    }
    for (const field of nestedOf(decoder.registry, owner).filter(isAbsent)) {
      const value = peek(object, field.property);
      const inner = planOf(decoder.registry, value);
      const path = [...below, field.name];
      if (inner && !field.spec.required && path.length <= 16) {
        checkAbsent(inner, value as object, path);
      }
    }
  };
  checkAbsent(plan, instance, []);
}

// A class's own default only shows the type. A value that its owner chose counts as given.
function isUnset(plan: ClassPlan, instance: object, { property }: Field): boolean {
  const value = peek(instance, property);
  const sample = plan.sample?.instance;
  if (value == null) return true;
  return sample !== undefined && (isObject(value) || Object.is(value, peek(sample, property)));
}
