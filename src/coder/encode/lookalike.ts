import type { Key } from '../../tree/key.js';
import { isObject } from '../../tree/plain.js';
import type { ClassLayout } from '../../types/class-layout.js';
import {
  alternativesOf,
  ANY,
  memberType,
  toDescriptor,
  TypeDescriptor,
} from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { isSubclass } from '../../types/lineage.js';
import type { ClassCoding } from '../option/class-coding.js';
import type { Registry } from '../option/registry.js';
import type { WritePlace } from './place.js';

// TypeScript lets a spread copy or a database row stand where a class is declared. What that class
// hides must stay hidden.

/**
 * Adds the filters of the class that is meant to stand in a place, if its object is no instance of
 * it. Tells whether the object is to be written at all.
 */
export function enterMeantClass(
  registry: Registry,
  place: WritePlace,
  actual: ClassCoding,
): boolean {
  const type = meantType(registry, place);
  if (type.class === actual.cls || type.kind === 'any') return true;
  const meant = meantClasses(registry, type);
  if (meant.length === 0 || meant.some(({ cls }) => isSubclass(actual.cls, cls))) return true;
  for (const coding of meant) {
    coding.layout.checkSpecAgainst(place.value as object);
    place.scope = place.scope.enter(registry.filtersOfLookalike(coding));
    place.copied = coding.layout;
  }
  return place.scope.isOpen || !meant.some(({ isSkipped }) => isSkipped);
}

function meantClasses(registry: Registry, type: TypeDescriptor): ClassCoding[] {
  return alternativesOf(type).flatMap(({ class: cls }) => {
    const coding = cls && registry.codingOf(cls);
    return coding?.structure === 'instance' ? coding : [];
  });
}

// The declared type, or else what the types and defaults of the enclosing places say.
function meantType(registry: Registry, place: WritePlace): TypeDescriptor {
  if (place.meant) return place.meant;
  const { outer, key, isStandIn } = place;
  let type = place.type.resolved;
  if (type.kind === 'any' && outer) {
    if (key !== undefined) type = meantForMember(registry, outer, key, place.field);
    else if (isStandIn) type = typeOfOwner(registry, outer);
  }
  while (type.kind === 'wrapped') type = type.args[0].resolved;
  return (place.meant = type);
}

/** The type that a place's members are meant by. An instance knows its fields better than its place. */
export function typeOfOwner(registry: Registry, place: WritePlace): TypeDescriptor {
  const type = meantType(registry, place);
  if (type.class && Object.getPrototypeOf(place.value ?? 0) === type.class.prototype) return type;
  const actual = isObject(place.value) ? registry.codingOfValue(place.value) : undefined;
  const isItself =
    actual?.structure === 'instance' &&
    !meantClasses(registry, type).some(
      ({ cls }) => cls === actual.cls || !isSubclass(actual.cls, cls),
    );
  return isItself ? toDescriptor(actual.cls) : type;
}

function meantForMember(
  registry: Registry,
  outer: WritePlace,
  key: Key,
  own: Field | undefined,
): TypeDescriptor {
  const owner = typeOfOwner(registry, outer);
  const members = alternativesOf(owner).map((type) => {
    const layout = meantClasses(registry, type)[0]?.layout as ClassLayout | undefined;
    if (!layout) return memberType(type, key).resolved;
    const field =
      layout.fieldOf(own?.property ?? String(key)) ?? layout.fieldNamed(String(key), false);
    return field ? field.typeIn(type).resolved : ANY;
  });
  return members.length === 1 ? members[0] : new TypeDescriptor({ kind: 'union', args: members });
}
