import type { Key } from '../../util/key.js';
import { oncePerObject } from '../../util/memo.js';
import { ANY, narrowedType, toDescriptor, type TypeDescriptor } from '../../types/descriptor.js';
import { itemType } from '../../types/kinds.js';
import { isSubclass } from '../../types/lineage.js';
import { mayHoldSubset } from '../../types/parts.js';
import { isSubsetType, wholeClassOf } from '../../types/subset.js';
import { t } from '../../types/t.js';
import { valueTypes } from '../../types/union.js';
import {
  hasShape,
  isInstanceOf,
  isSimpleType,
  likelyAlternatives,
  taggedAlternative,
  typeOfSingleItem,
} from '../choice/shape.js';
import { propertyTypes } from '../member/in-memory.js';
import { contentsOf, instanceCoding, isListType } from '../member/lookup.js';
import { isList, type ClassCoding } from '../registry/class-coding.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { candidate, isRuledOut, mustFit, UNFOLLOWED, type Candidate } from './candidate.js';
import { straysOf } from './strays.js';

// How the candidates change on the way down an object graph. Losing track of a type must never
// show more than following the type would have.
//
// In these examples `user` is a User, whose `password` is secret, and `row` is `{ ...user }`.
//
// Role         | The value                       | User has this role in
// -------------|---------------------------------|------------------------------------------------
// declared     | should be of the type           | `row` as User
// followed     | the same, but less surely       | `order.user`, which the class Order declares
// own          | is an instance of the class     | `user`, with or without a declared type
// original     | is a copy of such an instance   | `user: { ...this.user }` in Order's `toJSON`
// ruledOut     | has another alternative's shape | `{ url }` as `t.union(User, Link)`
// otherTag     | has another alternative's tag   | `{ kind: 'bot' }` as `t.union(User, Bot)`
// stray        | lies in a value that misfits    | `page` of `{ page: row }` as `t.array(User)`
//
// Trait        | The value                       | User has this trait in
// -------------|---------------------------------|------------------------------------------------
// lookalike    | is no instance of the class     | `row` as User
// forPlainData | lies under a row's extra key    | `extra` of `{ ...row, extra: {} }` as User
//
// `candidate.ts` says what each role hides. Only `declared` and `followed` choose among a union's
// alternatives, and only they can limit an object to the keys of its type.

const listOf = oncePerObject((item: TypeDescriptor) => t.array(item));

/**
 * The candidates for an object, given those for its place. No union is left among them: for a User,
 * `t.union(User, Link)` becomes User alone.
 */
export function candidatesFor(
  option: ResolvedOption,
  expected: readonly Candidate[],
  value: object,
): Candidate[] {
  const actual = option.registry.codingOfValue(value);
  const matched = withoutOtherClasses(expected, actual)
    .flatMap((each) => (mustFit(each) ? match(option, each, value) : split(each)))
    .filter((each) => each === UNFOLLOWED || each.type.kind !== 'any');
  const others = matched
    .flatMap((each) => {
      const { type, role } = each;
      const mayHaveLookalike =
        role !== 'stray' && instanceCoding(option, type) && !isList(actual.structure);
      if (!mayHaveLookalike) return each;
      if (!isRuledOut(each)) return candidate(type, role, 'lookalike');
      const whole = toDescriptor(wholeClassOf(type));
      return hasOwnClass(matched, actual)
        ? []
        : candidate(whole, role, role === 'otherTag' ? undefined : 'lookalike');
    })
    .filter(({ type, role }) => role === 'stray' || !isInstanceOf(actual, type));
  return [...ownCandidates(option, matched, actual), ...others];
}

/**
 * Whether `candidatesFor` gives the same for all objects of a class. It does for Users where User
 * is declared, but not for plain objects there, whose keys decide.
 */
export function isSameForClass(expected: readonly Candidate[], actual: ClassCoding): boolean {
  const fitsByClass = ({ type }: Candidate): boolean =>
    isInstanceOf(actual, type) || (type.kind === 'array' && isList(actual.structure));
  return expected.filter(mustFit).every(fitsByClass);
}

// A candidate for each alternative of a union, in the union's role.
function split(given: Candidate): Candidate[] {
  return valueTypes(given.type).map((type) => candidate(type, given.role));
}

// Whether the object is an instance of some candidate, other than a stray.
function hasOwnClass(candidates: readonly Candidate[], actual: ClassCoding): boolean {
  return candidates.some(
    ({ type, role }) =>
      role !== 'stray' && valueTypes(type).some((each) => isInstanceOf(actual, each)),
  );
}

// An instance of an expected class is no lookalike of the other classes. Where User and Link are
// both candidates, a Link shows a field that only User hides.
function withoutOtherClasses(
  given: readonly Candidate[],
  actual: ClassCoding,
): readonly Candidate[] {
  const expected =
    actual.structure === 'instance' ? given.filter((each) => !each.isForPlainData) : given;
  // A copy has its own class among the candidates, whether or not that class was expected.
  const declared = expected.filter(({ role }) => role !== 'own');
  if (!hasOwnClass(declared, actual)) return expected;
  const isOtherClass = (each: Candidate): boolean =>
    !mayHoldSubset(each.type) &&
    !hasOwnClass([each], actual) &&
    valueTypes(each.type).every((type) => type.class);
  return expected.filter((each) => each.role === 'stray' || !isOtherClass(each));
}

// The instance's own class, with the type arguments that are declared for it, as in
// `t.generic(Page, User)`.
function ownCandidates(
  { settings }: ResolvedOption,
  candidates: readonly Candidate[],
  actual: ClassCoding,
): Candidate[] {
  if (actual.structure !== 'instance') return [];
  const { cls, named } = actual;
  const bases = candidates
    .filter(({ role }) => role !== 'stray')
    .flatMap(split)
    .filter(({ type }) => isInstanceOf(actual, type));
  const types = bases.map(({ type }) => (type.class === cls ? type : narrowedType(type, cls)));
  const isUndeclared = settings.onlyDeclared && !candidates.some(({ role }) => role === 'declared');
  const own = (types.length > 0 ? types : [toDescriptor(cls)]).map((type) =>
    candidate(type, isUndeclared ? 'declared' : 'own'),
  );
  const limiting = bases.filter(({ role }) => role === 'declared' && settings.onlyDeclared);
  // Under `onlyDeclared`, an Admin where User is declared keeps its own fields if Admin has a type
  // name.
  const variants = limiting.map(({ type }) => {
    const isVariant = named && named.cls !== type.class && isSubclass(named.cls, type.class ?? cls);
    return candidate(isVariant ? narrowedType(type, named.cls) : type, 'declared');
  });
  return [...own, ...variants];
}

// Gives each alternative of an expected type its role, by how well the object fits the alternative.
function match(option: ResolvedOption, expected: Candidate, value: object): Candidate[] {
  const { role } = expected;
  const alternatives = valueTypes(expected.type);
  const likely = likelyAlternatives(option, alternatives, value);
  if (likely.length === 0) return matchWrongShape(option, expected, value);
  const isByTag =
    alternatives.length > 1 && taggedAlternative(option, alternatives, value) === likely[0];
  return alternatives.flatMap((type) => {
    if (type === likely[0]) return [candidate(type, role), ...matchText(option, type, value)];
    if (!likely.includes(type)) return candidate(type, isByTag ? 'otherTag' : 'ruledOut');
    // A subset that is only second best hides what it leaves out, but must not drop the keys of the
    // likeliest alternative.
    return isSubsetType(type) ? straysOf(option, type) : candidate(type, 'followed');
  });
}

// Where a class with `asValue: 'user'` is declared, an object without the key `user` may be the
// value of that field, and so a row of User.
function matchText(option: ResolvedOption, type: TypeDescriptor, value: object): Candidate[] {
  const { asValue } = instanceCoding(option, type)?.layout.spec ?? {};
  if (asValue === undefined || asValue in value) return [];
  return contentsOf(option, type)
    .filter((content) => instanceCoding(option, content.type)?.layout.spec.asValue === undefined)
    .flatMap((content) => match(option, candidate(content.type, 'followed'), value));
}

// For an object that has the shape of no alternative, such as `[row]` where User is declared, or
// `row` where a list of Users is. The type is followed to where it may have been meant.
function matchWrongShape(option: ResolvedOption, expected: Candidate, value: object): Candidate[] {
  const { type, role } = expected;
  const alternatives = valueTypes(type);
  const kept = (types: TypeDescriptor[]): Candidate[] => types.map((each) => candidate(each, role));
  if (alternatives.every((each) => isSimpleType(option, each))) return kept(alternatives);
  const lists = alternatives.filter((each) => isListType(option, each));
  const records = alternatives.filter((each) => itemType(each, '') !== ANY);
  if (isList(option.registry.codingOfValue(value).structure)) {
    // A list that misfits a declared list, such as three items for a tuple of two, gets strays.
    // Where no list is declared, each item may be of the declared type.
    return lists.length > 0
      ? [...kept(lists), ...straysOf(option, type)]
      : kept([listOf(type), ...records]);
  }
  const item = typeOfSingleItem(option, alternatives, value);
  if (item) {
    const others = alternatives.filter((each) => !lists.includes(each));
    return [
      ...match(option, candidate(item, role), value),
      ...others.map((each) => candidate(each, 'ruledOut')),
    ];
  }
  const entries = records
    .map((each) => itemType(each, ''))
    .filter((each) => hasShape(option, each, value));
  return [
    // A subset that is only followed is given up. If a `toJSON` writes a field of
    // `t.pick(User, 'name')` as `{ label: 'ann' }`, the subset would drop `label` and leave `{}`.
    ...kept(alternatives.filter((each) => role === 'declared' || !isSubsetType(each))),
    ...entries.flatMap((entry) => match(option, candidate(entry, role), value)),
    ...straysOf(option, type),
  ];
}

/**
 * The candidates for a member of an object. `names` has the member's key, and then its property if
 * that differs. Without `readsDefaults`, only what an instance's class declares is followed, so
 * that no constructor runs.
 */
export function candidatesAt(
  option: ResolvedOption,
  candidates: readonly Candidate[],
  names: readonly Key[],
  readsDefaults: boolean,
): Candidate[] {
  const property = names[names.length - 1];
  return candidates.flatMap((each) => {
    const { type, role, isLookalike } = each;
    if (role === 'stray' || each === UNFOLLOWED) return each;
    const layout = instanceCoding(option, type)?.layout;
    const isQuick = role === 'own' && !readsDefaults;
    const typesAt = (key: Key): TypeDescriptor[] => propertyTypes(option, type, key, !isQuick);
    const types = layout ? typesAt(property) : names.flatMap(typesAt);
    const inner = role === 'own' || role === 'original' ? 'followed' : role;
    const found = types.map((member) => candidate(member, inner));
    if (isQuick) found.push(UNFOLLOWED);
    if (isRuledOut(each)) return found;
    // In `t.generic(Page, User)`, if no field of Page has `t.arg()`, any field may hold a User.
    const hasUnplacedArguments = layout && type.args.length > 0 && !layout.usesTypeArguments;
    if (hasUnplacedArguments) {
      found.push(...type.args.flatMap((argument) => straysOf(option, argument)));
    }
    // A key that the type lacks, such as `extra` in `{ ...row, extra: row }`, may hold the type's
    // fields again.
    const isUnknownKey = (isLookalike || type.omitted) && role !== 'own' && types.length === 0;
    const isOfInstance = candidates.some((other) => other.role === 'own' && !other.isLookalike);
    return isUnknownKey && !isOfInstance
      ? [...found, candidate(type, 'stray', role === 'original' ? undefined : 'forPlainData')]
      : found;
  });
}

/** The candidates for the keys of a Map: User, for `t.map(User, Number)`. */
export function candidatesForMapKeys(candidates: readonly Candidate[]): Candidate[] {
  return candidates.flatMap((each) => {
    const { type, role } = each;
    if (role === 'stray' || each === UNFOLLOWED) return each;
    return type.class && type.args.length > 0 ? candidate(type.args[0], role) : [];
  });
}

/**
 * The candidates for what is written in place of a value, such as the result of its `toJSON`, given
 * those for the value's place.
 */
export function candidatesForCopy(
  option: ResolvedOption,
  given: readonly Candidate[],
  actual: ClassCoding,
  isFromToJSON: boolean,
): Candidate[] {
  // The value may be a single User where `t.array(User)` or `t.record(User)` is declared.
  const expected = given.flatMap((each) => {
    const items = valueTypes(each.type).map((type) => candidate(itemType(type, 0), each.role));
    const own = items.filter((item) => hasOwnClass([item], actual));
    return own.length > 0 ? own : each;
  });
  const others = withoutOtherClasses(expected, actual).filter(
    (each) => !hasOwnClass([each], actual),
  );
  return [...ownCandidates(option, expected.flatMap(split), actual), ...others].map((each) => {
    const { type, role } = each;
    // A coder, or the `toJSON` of the declared class, decides what is written for the class. A
    // `toJSON` that only a subclass has does not lift the limit of `onlyDeclared`.
    const isOwnForm =
      !isFromToJSON || Reflect.has(Object(type.class?.prototype) as object, 'toJSON');
    const staysLimited = option.settings.onlyDeclared && !isOwnForm;
    if (role !== 'declared' || staysLimited) return each;
    return candidate(type, isInstanceOf(actual, type) ? 'own' : 'followed');
  });
}
