import { isMapObject } from '../../util/builtin-kinds.js';
import type { Key } from '../../util/key.js';
import { isObject } from '../../util/plain.js';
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
import type { EncodeFrame } from './frame.js';

// TypeScript lets a spread copy or a database row stand where a class is declared. What that class
// hides must stay hidden in such a lookalike.

/**
 * Adds the filters of the class that is meant to stand in a frame, if its object is no instance of
 * that class. Tells whether the object is to be written at all.
 */
export function enterMeantClass(
  option: ResolvedOption,
  frame: EncodeFrame,
  actual: ClassCoding,
): boolean {
  if (frame.type.class === actual.cls) return true;
  const value = frame.value as object;
  const hiding = classHidingOf(option.registry);
  const keys =
    actual.structure === 'map'
      ? [...(value as Map<unknown, unknown>).keys()].filter((key) => typeof key === 'string')
      : Object.keys(value);
  const mayHide = (key: string): boolean => hiding.mayHide(actual, key, frame.scope);
  // Finding the type of a default runs its owner's constructor, so that is done only if some class
  // hides one of the keys.
  const hasHiddenKey =
    keys.some(mayHide) ||
    (actual.structure === 'instance' && [...actual.layout.described.keys()].some(mayHide));
  if (!hasHiddenKey && frame.type.kind === 'any') return true;

  const declared = valueTypes(frame.type);
  // A subset that is declared here writes the object itself, by its own filters.
  const meant = classesOf(
    option,
    (hasHiddenKey ? meantTypes(option, frame) : declared).filter(
      (type) => !isSubsetType(type) || !declared.includes(type),
    ),
  );
  if (meant.some(({ cls }) => isSubclass(actual.cls, cls))) return true;
  for (const coding of meant) {
    coding.layout.checkSpecAgainst(value);
    if (!hasHiddenKey) continue;
    frame.scope = frame.scope.enter(hiding.filtersOfLookalike(coding));
    frame.copied = coding.layout;
  }
  return frame.scope.isOpen || !meant.some(({ isSkipped }) => isSkipped);
}

function classesOf(option: ResolvedOption, types: readonly TypeDescriptor[]): ClassCoding[] {
  return types.flatMap((type) => instanceCoding(option, type) ?? []);
}

// The declared type, and what the types, defaults and originals of the enclosing frames add to it.
function meantTypes(option: ResolvedOption, frame: EncodeFrame): readonly TypeDescriptor[] {
  if (frame.meant) return frame.meant;
  const { outer, key, declared, replaced } = frame;
  const types = valueTypes(declared);
  const isOpen = types.every(({ kind }) => kind === 'any');
  const isSettled = types.every(({ kind, args }) => kind === 'class' && args.length === 0);
  if (replaced) types.push(...ownerTypes(option, replaced));
  else if (outer && key === undefined) {
    if (isOpen && frame.isStandIn) types.push(...ownerTypes(option, outer));
  } else if (outer && (isOpen || (outer.coding && !isSettled))) {
    const property = frame.field?.property ?? (key as Key);
    const members = ownerTypes(option, outer).flatMap((owner) =>
      propertyTypes(option, owner, property),
    );
    types.push(...members.flatMap((type) => valueTypes(type)));
    const original = originalOf(frame);
    if (isObject(original) && original !== frame.value) types.push(toDescriptor(classOf(original)));
  }
  return (frame.meant = [...new Set(types)].filter(({ kind }) => kind !== 'any'));
}

// The types that declare a frame's members: the meant types, and an instance's own class.
function ownerTypes(option: ResolvedOption, frame: EncodeFrame): readonly TypeDescriptor[] {
  const meant = meantTypes(option, frame);
  const actual = isObject(frame.value) ? option.registry.codingOfValue(frame.value) : undefined;
  if (actual?.structure !== 'instance') return meant;
  const bases = meant.filter(({ class: cls }) => cls && isSubclass(actual.cls, cls));
  if (bases.length === 0) return [...meant, toDescriptor(actual.cls)];
  return bases.map((base) => (base.class === actual.cls ? base : narrowedType(base, actual.cls)));
}

// What a value was copied from, if it lies in the result of a `toJSON`. An ORM's `toJSON` turns the
// related records into plain objects too, and only the originals still show their classes.
function originalOf(frame: EncodeFrame): unknown {
  const { outer, key, isStandIn } = frame;
  if (!outer) return undefined;
  if (key === undefined) return isStandIn ? outer.value : undefined;
  const owner = originalOf(outer);
  if (isMapObject(owner)) return owner.get(key);
  return isObject(owner) ? peek(owner, key) : undefined;
}
