import type { TDNode } from '../../tree/node.js';
import { isObject } from '../../tree/plain.js';
import { ANY } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { DECLARE_ARGS } from '../../types/instantiate.js';
import type { ClassPlan } from '../../types/plan.js';
import { peek, typeOfDefault } from '../../types/sample.js';
import type { Decoder } from './decoder.js';
import { save } from './existing.js';
import { Slot } from './slot.js';

// Of a prototype's data only methods count, so that it is never merged into.
function currentValue(instance: object, { property, access }: Field): unknown {
  const value = peek(instance, property);
  const isInherited =
    typeof value === 'object' && access === 'data' && !Object.hasOwn(instance, property);
  return isInherited ? undefined : value;
}

/**
 * Sets a field of the object that a slot is filling, even one that is not writable if it can be.
 */
export function assign(
  decoder: Decoder,
  slot: Slot,
  field: Field,
  node: TDNode,
  value: unknown,
): void {
  const instance = slot.value as Record<string, unknown>;
  const { property } = field;
  if (slot.isLive) decoder.journal.saveProperty(instance, property);
  try {
    if (property !== '__proto__' && Reflect.set(instance, property, value)) return;
    const own = Object.getOwnPropertyDescriptor(instance, property);
    if (own && !('value' in own)) return;
    const flags = own ?? { writable: true, enumerable: true, configurable: true };
    if (Reflect.defineProperty(instance, property, { ...flags, value })) return;
    decoder.problems.report('TYPE', 'this field is read-only', node);
  } catch (thrown) {
    decoder.problems.threw(
      new Slot(slot, node, field.type, undefined, field),
      'the setter',
      thrown,
    );
  }
}

/** Reads a node into one field of the instance that a slot is filling. */
export function readField(
  decoder: Decoder,
  slot: Slot,
  plan: ClassPlan,
  field: Field,
  node: TDNode,
): void {
  const instance = slot.value as object;
  const { property, access } = field;
  if (field.spec.get && !(property in instance)) return;
  const existing = currentValue(instance, field);
  if (typeof existing === 'function') return decoder.problems.unknown(node, field.name, []);
  if (access === 'getter') return readIntoGetter(decoder, slot, plan, field, node, existing);
  if (decoder.markers.isDeletion(node)) {
    if (access === 'accessor') return assign(decoder, slot, field, node, undefined);
    save(decoder, slot, instance);
    if (!Reflect.deleteProperty(instance, property)) {
      decoder.problems.report('TYPE', 'this field is read-only', node);
    }
    return;
  }
  // Without a sample, only the value that is there shows the type.
  const type =
    field.type === ANY && !field.spec.type && !plan.sample
      ? typeOfDefault(existing)
      : field.typeIn(slot.type);
  const value = decoder.member(slot, node, type, existing, field);
  if (value !== undefined) assign(decoder, slot, field, node, value);
}

// A getter's value is derived, unless it is an object that the instance keeps: that is filled in
// place.
function readIntoGetter(
  decoder: Decoder,
  slot: Slot,
  plan: ClassPlan,
  field: Field,
  node: TDNode,
  existing: unknown,
): void {
  if (plan.spec.args?.includes(field.property)) {
    const value = decoder.member(slot, node, field.typeIn(slot.type), undefined, field);
    if (value !== undefined && value !== existing) {
      decoder.problems.report('TYPE', 'this field is read-only', node);
    }
    return;
  }
  const isKept =
    plan.sample?.owned.has(field.property) &&
    node.type !== 'simple' &&
    !decoder.markers.of(node)?.$ref;
  if (!isKept || !isObject(existing)) return;
  const inner = new Slot(slot, node, field.typeIn(slot.type), existing, field);
  inner.isPinned = true;
  decoder.decode(inner);
}

/** Reports a value that was lost because only the constructor could have taken it. */
export function checkGetters(
  { problems }: Decoder,
  slot: Slot,
  plan: ClassPlan,
  given: ReadonlyMap<Field, TDNode>,
): void {
  for (const [{ access, property }, node] of given) {
    if (access !== 'getter' || node.value === null || !plan.takesArguments) continue;
    if (peek(slot.value as object, property) !== undefined) continue;
    problems.report('TYPE', `${plan.cls.name} has no way to set this; ${DECLARE_ARGS}`, node);
  }
}
