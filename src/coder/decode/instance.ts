import type { TDNode } from '../../tree/node.js';
import { ANY } from '../../types/descriptor.js';
import { Field } from '../../types/field.js';
import type { ClassLayout } from '../../types/class-layout.js';
import { peek, typeOfDefault } from '../../types/sample.js';
import type { ClassCoding } from '../option/class-coding.js';
import { findOwner } from '../owner.js';
import { construct, lockedAgainst, thaw } from './construct.js';
import type { Decoder } from './decoder.js';
import { baseOf, isShared } from './existing.js';
import { assign, checkGetters, readField } from './property.js';
import { checkRequired, hasRequirements } from './required.js';
import { asFields, regroupUnwrapped } from './reshape.js';
import type { ReadPlace } from './place.js';

/** Reads a class instance: makes it, or takes the one that is there, and then fills it. */
export function readInstance(decoder: Decoder, place: ReadPlace, coding: ClassCoding): unknown {
  const { cls, layout } = coding;
  const { problems, registry } = decoder;
  const node = asFields(decoder, place, layout);
  if (!node) return undefined;
  if (layout.spec.abstract) {
    const names = registry.namesUnder(cls).join(', ') || 'none has a name yet';
    return problems.report(
      'TYPE',
      `${cls.name} is abstract, so name one of its subclasses: ${names}`,
      node,
    );
  }
  const given = new Map<Field, TDNode>();
  const base = baseOf(decoder, place, cls);
  const rest = matchFields(decoder, node, layout, given);
  let instance = base && canUpdate(place, layout, base, given) ? base : undefined;
  const isNew = !instance;
  if (instance && place.directive === '$replace') reset(decoder, place, layout, instance);
  instance ??= construct(decoder, place, layout, base, (field) => {
    const child = given.get(field);
    const existing = base && peek(base, field.property);
    return child
      ? decoder.member(place, child, field.typeIn(place.type), existing, field)
      : existing;
  });
  if (!instance) return undefined;
  const thawed = isNew ? thaw(decoder, place, layout, instance, given, base) : { instance };
  if (!thawed) return undefined;
  const target = thawed.instance;
  return decoder.references.fill(place, target, () => {
    matchRest(decoder, node, layout, target, rest, given);
    for (const [field, child] of given) {
      if (!isNew || !layout.spec.args?.includes(field.property)) {
        readField(decoder, place, layout, field, child);
      }
    }
    if (isNew && !base) checkGetters(decoder, place, layout, given);
    for (const field of layout.parents) if (!given.has(field)) restoreParent(decoder, place, field);
    if (hasRequirements(registry, layout)) checkRequired(decoder, place, layout, target, given);
    thawed.relock?.();
  });
}

// Sorts a node's children into the fields of the class, and returns those that match none.
function matchFields(
  decoder: Decoder,
  node: TDNode,
  layout: ClassLayout,
  given: Map<Field, TDNode>,
): TDNode[] {
  const rest: TDNode[] = [];
  for (const child of node.children) {
    const name = decoder.markers.dataKey(child);
    if (name === undefined) continue;
    const field = layout.fieldNamed(name, decoder.settings.ignoreCase);
    if (!field) rest.push(child);
    else if (!field.spec.ignore) given.set(field, child);
  }
  return rest;
}

// What the class does not show may be a property of this one instance, or belong to an unwrapped
// field.
function matchRest(
  decoder: Decoder,
  node: TDNode,
  layout: ClassLayout,
  instance: object,
  rest: TDNode[],
  given: Map<Field, TDNode>,
): void {
  if (rest.length === 0) return;
  const isOpen = layout.spec.create === 'bare' && layout.unwrapped.length === 0;
  const strays = rest.filter((child) => {
    const name = decoder.markers.dataKey(child) as string;
    const own = Object.getOwnPropertyDescriptor(instance, name);
    const isData = own
      ? own.enumerable && typeof own.value !== 'function'
      : isOpen && !(name in instance);
    if (!isData || layout.described.has(name)) return true;
    given.set(
      new Field(name, {}, 'data', () => (layout.sample ? ANY : typeOfDefault(own?.value))),
      child,
    );
    return false;
  });
  for (const child of regroupUnwrapped(decoder, node, layout, strays, given)) {
    decoder.problems.unknown(
      child,
      decoder.markers.dataKey(child) as string,
      layout.table.byName.keys(),
    );
  }
}

// Constructor arguments go through the constructor, unless the caller's object can keep its
// identity.
function canUpdate(
  place: ReadPlace,
  layout: ClassLayout,
  base: object,
  given: Map<Field, TDNode>,
): boolean {
  if (place.isPinned) return true;
  if (isShared(place, base) || lockedAgainst(base, layout, given)) return false;
  const { args } = layout.spec;
  const isFixed = (field: Field): boolean => !place.isLive || field.access === 'getter';
  return (
    !args || ![...given.keys()].some((field) => args.includes(field.property) && isFixed(field))
  );
}

// `$replace` on an object that must stay: it takes the values of a new one.
function reset(decoder: Decoder, place: ReadPlace, layout: ClassLayout, instance: object): void {
  const fresh = construct(decoder, place, layout, undefined, () => undefined);
  for (const [key, value] of Object.entries(fresh ?? {})) {
    if (typeof value !== 'function') Reflect.set(instance, key, value);
  }
}

function restoreParent(decoder: Decoder, place: ReadPlace, field: Field): void {
  // An owner that takes this object as a constructor argument does not exist yet.
  findOwner(place.outer, field)?.watch((owner) => assign(decoder, place, field, place.node, owner));
}
