import { isMapObject } from '../../util/builtin-kinds.js';
import { isObject } from '../../util/plain.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { FitCheck } from '../../types/fits.js';
import { classOfType, itemType } from '../../types/kinds.js';
import { isSubclass, lineageOf } from '../../types/lineage.js';
import { heldValues } from '../../types/members.js';
import { isSubsetType, subsetOf, wholeClassOf } from '../../types/subset.js';
import { alternativesOf, unionOf, valueTypes } from '../../types/union.js';
import { propertyTypes } from '../member/in-memory.js';
import { instanceCoding, isListType, membersAt, type Lookup } from '../member/lookup.js';
import { hasMembers, isList, keysOf, type ClassCoding } from '../registry/class-coding.js';
import { chooseAlternative, tagOf, type MapOutline } from './union-choice.js';

// Which type an object in memory is of, judged by its top level.

/** Whether the objects of a class are instances of a resolved type that has fields. */
export function isInstanceOf({ cls, structure }: ClassCoding, type: TypeDescriptor): boolean {
  return structure === 'instance' && type.class !== undefined && isSubclass(cls, type.class);
}

/**
 * Whether an object has the shape of a type, so that the type can be followed into the object.
 * `{ name: 'ann' }` has the shape of User, and `[user]` does not.
 */
export function hasShape(option: Lookup, declared: TypeDescriptor, value: object): boolean {
  const actual = option.registry.codingOfValue(value);
  return valueTypes(declared).some((type) => {
    const cls = classOfType(type);
    if (isSimpleType(option, type)) return false;
    if (!cls) return true;
    const { structure } = option.registry.codingOf(cls);
    if (isList(structure) !== isList(actual.structure)) return false;
    if (isList(structure)) {
      return type.kind !== 'tuple' || [...(value as unknown[])].length <= type.args.length;
    }
    if (structure === 'instance' || type.fields) return hasFieldsOf(option, type, value, actual);
    const [check, item] = [new FitCheck(false), itemType(type, '')];
    const takesObjects = valueTypes(item).some((each) => !isSimpleType(option, each));
    const mayBeEntry = (each: unknown): boolean =>
      (isObject(each) && takesObjects) || check.fits(each, item);
    return heldValues(value).every(mayBeEntry);
  });
}

/** Whether the values of a resolved type have no members, as numbers and Dates have none. */
export function isSimpleType(
  { registry }: Lookup,
  { members, class: cls }: TypeDescriptor,
): boolean {
  return (
    members !== undefined || (cls !== undefined && !hasMembers(registry.codingOf(cls).structure))
  );
}

function hasFieldsOf(
  option: Lookup,
  type: TypeDescriptor,
  value: object,
  actual: ClassCoding,
): boolean {
  const { fields, class: cls } = type;
  const isRelative = cls && lineageOf(cls).at(-2) === lineageOf(actual.cls).at(-2);
  if (isRelative || fields?.size === 0) return true;
  const keys = keysOf(value, actual);
  if (isMapObject(value) && keys.length < value.size) return false;
  const isField = (key: string): boolean =>
    fields ? fields.has(key) : propertyTypes(option, type, key).length > 0;
  if (keys.every(isField)) return true;
  // A row may have only some of a class's fields, but a `t.object` needs its required keys.
  const mayLackFields = !fields || type.implied || isSubsetType(type);
  if (mayLackFields) return keys.some(isField);
  return [...fields].every(([key, field]) => field.optional || keys.includes(key));
}

// Whether a list has no object where a type wants a simple value, and no wrong literal, such as a
// tuple's tag. Unlike `FitCheck`, this lets all else pass, so that a list of rows suits
// `t.array(User)`.
function suitsItems(option: Lookup, type: TypeDescriptor, value: object): boolean {
  const { registry } = option;
  if (!isListType(option, type)) return true;
  const check = new FitCheck(false);
  const isSimple = (item: unknown): boolean =>
    item == null || !hasMembers(registry.codingOfValue(item).structure);
  return [...(value as unknown[])].every((item, index) =>
    valueTypes(itemType(type, index)).some((wanted) => {
      if (wanted.members) return check.fits(item, wanted);
      return !isSimpleType(option, wanted) || isSimple(item);
    }),
  );
}

/** The item type that a single object has where a list is declared: User, for `t.array(User)`. */
export function typeOfSingleItem(
  option: Lookup,
  alternatives: readonly TypeDescriptor[],
  value: object,
): TypeDescriptor | undefined {
  const items = alternatives
    .filter((type) => isListType(option, type))
    .flatMap(({ args }) => args)
    .filter((item) => hasShape(option, item, value));
  return items.length > 0 ? unionOf(items) : undefined;
}

// A row has properties, such as `userName`, but alternatives are chosen by the names in the text,
// such as `user_name`.
function outlineOf(
  option: Lookup,
  alternatives: readonly TypeDescriptor[],
  value: object,
): MapOutline {
  const { registry } = option;
  const layouts = alternatives.flatMap((type) => instanceCoding(option, type)?.layout ?? []);
  const nameOf = (key: string): string =>
    layouts.map((layout) => layout.fieldOf(key)).find(Boolean)?.name ?? key;
  const own = keysOf(value, registry.codingOfValue(value));
  const keys = own.map(nameOf);
  return { keys, valueAt: (name) => registry.memberOf(value, own[keys.indexOf(name)] ?? name) };
}

/** The alternative that an object's tag names, if the alternatives have a tag. */
export function taggedAlternative(
  option: Lookup,
  alternatives: readonly TypeDescriptor[],
  value: object,
): TypeDescriptor | undefined {
  const tag = tagOf(option.registry, unionOf(alternatives));
  return tag && chooseAlternative(option, [], tag, outlineOf(option, alternatives, value)).types[0];
}

/**
 * The alternatives that an object may be of, the likeliest first. An instance's class tells, or
 * else a tag, or else the keys. Empty if the object has the shape of no alternative.
 */
export function likelyAlternatives(
  option: Lookup,
  alternatives: readonly TypeDescriptor[],
  value: object,
): TypeDescriptor[] {
  const { registry } = option;
  const actual = registry.codingOfValue(value);
  const own = alternatives.filter((type) => isInstanceOf(actual, type));
  if (own.length > 0) return own;
  const ownSubsets = alternatives.filter(
    (type) => subsetOf(type.class) && isSubclass(actual.cls, wholeClassOf(type)),
  );
  const isPossible = (type: TypeDescriptor): boolean =>
    hasShape(option, type, value) && (alternatives.length === 1 || suitsItems(option, type, value));
  const shaped = ownSubsets.length > 0 ? ownSubsets : alternatives.filter(isPossible);
  if (shaped.length < 2) return shaped;
  const tagged = taggedAlternative(option, shaped, value);
  if (tagged) return [tagged];

  const outline = outlineOf(option, shaped, value);
  const { keys } = outline;
  const check = new FitCheck(false);
  const exact = shaped.filter((type) => !isSubsetType(type) && check.fits(value, type));
  // A subset may be written from any object, so only an exact fit competes with it.
  const isContender = (type: TypeDescriptor): boolean =>
    isSubsetType(type) || (exact.length > 0 ? exact.includes(type) : !shaped.some(isSubsetType));
  const [likeliest] = chooseAlternative(
    option,
    shaped.filter(isContender),
    undefined,
    outline,
  ).types;
  const countNamed = (type: TypeDescriptor): number =>
    keys.filter((key) => membersAt(option, type, key).some(({ isNamed }) => isNamed)).length;
  const isRival = (type: TypeDescriptor): boolean =>
    type !== likeliest &&
    countNamed(type) >= countNamed(likeliest) &&
    !(isSubsetType(type) && isSubsetType(likeliest));
  return [likeliest, ...shaped.filter(isRival)];
}

/**
 * The alternative of a union whose coders, wrappers and names write a value: the first that the value
 * fits at every depth. Undefined if there is none.
 *
 * This is stricter than `likelyAlternatives`, because a wrong guess there only hides too much, but
 * here would change the text. In `t.union(t.wrapped('user', User), String)`, a copy of a User has its
 * secrets hidden, but gets no wrapper.
 */
export function alternativeToWrite(
  option: Lookup,
  union: TypeDescriptor,
  value: unknown,
): TypeDescriptor | undefined {
  const alternatives = alternativesOf(union);
  const check = new FitCheck(true);
  const fitting = alternatives.find((each) => check.fits(value, each));
  if (fitting && !isSubsetType(fitting)) return fitting;
  // A subset, such as `t.pick(User, 'id')`, may be written from any object with fields, so only the
  // object's class and keys can tell which subset is meant.
  const subset = alternatives.find(isSubsetType);
  if (subset && isObject(value)) {
    const { structure } = option.registry.codingOfValue(value);
    if (structure === 'plain' || structure === 'instance') {
      const [likeliest] = likelyAlternatives(option, alternatives, value);
      return likeliest ?? typeOfSingleItem(option, alternatives, value) ?? subset;
    }
  }
  // A subset may stand further down, as in `t.array(t.pick(User, 'id'))`.
  return fitting ?? alternatives.find((each) => new FitCheck(true, true).fits(value, each));
}
