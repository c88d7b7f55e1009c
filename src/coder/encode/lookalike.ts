import { isMapObject } from '../../tree/builtin-kinds.js';
import type { Key } from '../../tree/key.js';
import { isObject } from '../../tree/plain.js';
import { narrowedType, toDescriptor, type TypeDescriptor } from '../../types/descriptor.js';
import { classOf, isSubclass } from '../../types/lineage.js';
import { peek } from '../../types/members.js';
import { isSubsetType } from '../../types/subset.js';
import { valueTypes } from '../../types/union.js';
import { propertyTypes } from '../member/in-memory.js';
import { instanceCoding } from '../member/lookup.js';
import type { ClassCoding } from '../option/class-coding.js';
import { classHidingOf } from '../option/class-hiding.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import type { WritePlace } from './place.js';

// TypeScript lets a spread copy or a database row stand where a class is declared. What that class
// hides must stay hidden in such a lookalike.

/**
 * Adds the filters of the class that is meant to stand in a place, if its object is no instance of
 * that class. Tells whether the object is to be written at all.
 */
export function enterMeantClass(
  option: ResolvedOption,
  place: WritePlace,
  actual: ClassCoding,
): boolean {
  if (place.type.class === actual.cls) return true;
  const value = place.value as object;
  const hiding = classHidingOf(option.registry);
  const keys =
    actual.structure === 'map'
      ? [...(value as Map<unknown, unknown>).keys()].filter((key) => typeof key === 'string')
      : Object.keys(value);
  const mayHide = (key: string): boolean => hiding.mayHide(actual, key, place.scope);
  // Learning what a default declares runs its owner's constructor, so that waits for a reason.
  const hasHiddenKey =
    keys.some(mayHide) ||
    (actual.structure === 'instance' && [...actual.layout.described.keys()].some(mayHide));
  if (!hasHiddenKey && place.type.kind === 'any') return true;

  const declared = valueTypes(place.type);
  // A subset that is declared here writes the object itself, by its own filters.
  const meant = classesOf(
    option,
    (hasHiddenKey ? meantTypes(option, place) : declared).filter(
      (type) => !isSubsetType(type) || !declared.includes(type),
    ),
  );
  if (meant.some(({ cls }) => isSubclass(actual.cls, cls))) return true;
  for (const coding of meant) {
    coding.layout.checkSpecAgainst(value);
    if (!hasHiddenKey) continue;
    place.scope = place.scope.enter(hiding.filtersOfLookalike(coding));
    place.copied = coding.layout;
  }
  return place.scope.isOpen || !meant.some(({ isSkipped }) => isSkipped);
}

function classesOf(option: ResolvedOption, types: readonly TypeDescriptor[]): ClassCoding[] {
  return types.flatMap((type) => instanceCoding(option, type) ?? []);
}

// The declared type, and what the types, defaults and originals of the enclosing places add to it.
function meantTypes(option: ResolvedOption, place: WritePlace): readonly TypeDescriptor[] {
  if (place.meant) return place.meant;
  const { outer, key, declared, replaced } = place;
  const types = valueTypes(declared);
  const isOpen = types.every(({ kind }) => kind === 'any');
  const isSettled = types.every(({ kind, args }) => kind === 'class' && args.length === 0);
  if (replaced) types.push(...ownerTypes(option, replaced));
  else if (outer && key === undefined) {
    if (isOpen && place.isStandIn) types.push(...ownerTypes(option, outer));
  } else if (outer && (isOpen || (outer.coding && !isSettled))) {
    const property = place.field?.property ?? (key as Key);
    const members = ownerTypes(option, outer).flatMap((owner) =>
      propertyTypes(option, owner, property),
    );
    types.push(...members.flatMap((type) => valueTypes(type)));
    const original = originalOf(place);
    if (isObject(original) && original !== place.value) types.push(toDescriptor(classOf(original)));
  }
  return (place.meant = [...new Set(types)].filter(({ kind }) => kind !== 'any'));
}

// The types that say what a place's members are. An instance adds its own class to those meant.
function ownerTypes(option: ResolvedOption, place: WritePlace): readonly TypeDescriptor[] {
  const meant = meantTypes(option, place);
  const actual = isObject(place.value) ? option.registry.codingOfValue(place.value) : undefined;
  if (actual?.structure !== 'instance') return meant;
  const bases = meant.filter(({ class: cls }) => cls && isSubclass(actual.cls, cls));
  if (bases.length === 0) return [...meant, toDescriptor(actual.cls)];
  return bases.map((base) => (base.class === actual.cls ? base : narrowedType(base, actual.cls)));
}

// What a value was copied from, if it lies in the result of a `toJSON`. An ORM's `toJSON` turns the
// related records into plain objects too, and only the originals still show their classes.
function originalOf(place: WritePlace): unknown {
  const { outer, key, isStandIn } = place;
  if (!outer) return undefined;
  if (key === undefined) return isStandIn ? outer.value : undefined;
  const owner = originalOf(outer);
  if (isMapObject(owner)) return owner.get(key);
  return isObject(owner) ? peek(owner, key) : undefined;
}
