import type { TDNode } from '../../tree/node.js';
import { isObject } from '../../tree/plain.js';
import { ANY } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { DECLARE_ARGS } from '../../types/instantiate.js';
import type { ClassLayout } from '../../types/class-layout.js';
import { peek, typeOfDefault } from '../../types/sample.js';
import type { Decoder } from './decoder.js';
import { save } from './existing.js';
import { ReadPlace } from './place.js';

// Of a prototype's data only methods count, so that it is never merged into.
function currentValue(instance: object, { property, access }: Field): unknown {
  const value = peek(instance, property);
  const isInherited =
    typeof value === 'object' && access === 'data' && !Object.hasOwn(instance, property);
  return isInherited ? undefined : value;
}

/**
 * Sets a field of the object that a place is filling, even one that is not writable if it can be.
 */
export function assign(
  decoder: Decoder,
  place: ReadPlace,
  field: Field,
  node: TDNode,
  value: unknown,
): void {
  const instance = place.value as Record<string, unknown>;
  const { property } = field;
  if (place.isLive) decoder.journal.saveProperty(instance, property);
  try {
    if (property !== '__proto__' && Reflect.set(instance, property, value)) return;
    const own = Object.getOwnPropertyDescriptor(instance, property);
    if (own && !('value' in own)) return;
    const flags = own ?? { writable: true, enumerable: true, configurable: true };
    if (Reflect.defineProperty(instance, property, { ...flags, value })) return;
    decoder.problems.report('TYPE', 'this field is read-only', node);
  } catch (thrown) {
    decoder.problems.threw(
      new ReadPlace(place, node, field.type, undefined, field),
      'the setter',
      thrown,
    );
  }
}

/** Reads a node into one field of the instance that a place is filling. */
export function readField(
  decoder: Decoder,
  place: ReadPlace,
  layout: ClassLayout,
  field: Field,
  node: TDNode,
): void {
  const instance = place.value as object;
  const { property, access } = field;
  if (field.spec.get && !(property in instance)) return;
  const existing = currentValue(instance, field);
  if (typeof existing === 'function') return decoder.problems.unknown(node, field.name, []);
  if (access === 'getter') return readIntoGetter(decoder, place, layout, field, node, existing);
  if (decoder.markers.isDeletion(node)) {
    if (access === 'accessor') return assign(decoder, place, field, node, undefined);
    save(decoder, place, instance);
    if (!Reflect.deleteProperty(instance, property)) {
      decoder.problems.report('TYPE', 'this field is read-only', node);
    }
    return;
  }
  // Without a sample, only the value that is there shows the type.
  const type =
    field.type === ANY && !field.spec.type && !layout.sample
      ? typeOfDefault(existing)
      : field.typeIn(place.type);
  const value = decoder.member(place, node, type, existing, field);
  if (value !== undefined) assign(decoder, place, field, node, value);
}

// A getter's value is derived, unless it is an object that the instance keeps: that is filled in
// place.
function readIntoGetter(
  decoder: Decoder,
  place: ReadPlace,
  layout: ClassLayout,
  field: Field,
  node: TDNode,
  existing: unknown,
): void {
  if (layout.spec.args?.includes(field.property)) {
    const value = decoder.member(place, node, field.typeIn(place.type), undefined, field);
    if (value !== undefined && value !== existing) {
      decoder.problems.report('TYPE', 'this field is read-only', node);
    }
    return;
  }
  const isKept =
    layout.sample?.owned.has(field.property) &&
    node.type !== 'simple' &&
    !decoder.markers.of(node)?.$ref;
  if (!isKept || !isObject(existing)) return;
  const inner = new ReadPlace(place, node, field.typeIn(place.type), existing, field);
  inner.isPinned = true;
  decoder.decode(inner);
}

/** Reports a value that was lost because only the constructor could have taken it. */
export function checkGetters(
  { problems }: Decoder,
  place: ReadPlace,
  layout: ClassLayout,
  given: ReadonlyMap<Field, TDNode>,
): void {
  for (const [{ access, property }, node] of given) {
    if (access !== 'getter' || node.value === null || !layout.takesArguments) continue;
    if (peek(place.value as object, property) !== undefined) continue;
    problems.report('TYPE', `${layout.cls.name} has no way to set this; ${DECLARE_ARGS}`, node);
  }
}
