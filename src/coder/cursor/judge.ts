import type { Key } from '../../util/key.js';
import { isSubsetType } from '../../types/subset.js';
import type { Filter } from '../filter/filter.js';
import { joinVerdicts, type Scope, type Verdict } from '../filter/scope.js';
import { propertyTypes } from '../member/in-memory.js';
import { instanceCoding, membersAt, splitPrefix } from '../member/lookup.js';
import { judgeMember } from '../member/secrecy.js';
import { classHidingOf } from '../registry/class-hiding.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { mustFit, type Candidate } from './candidate.js';
import type { Cursor } from './cursor.js';
import { hasKey, limitsKeys } from './key-limit.js';
import { filtersOfOmitted, filtersOfStray, straysOf } from './strays.js';

/**
 * The filters that a candidate brings to an object. User brings the mask of its `password` to
 * `{ ...user }`, but nothing to an instance, which has the filters of its own class.
 */
export function filtersOfCandidate(option: ResolvedOption, each: Candidate): readonly Filter[] {
  const { type, isLookalike } = each;
  const isOfType = mustFit(each) || each.role === 'original';
  if (type.omitted && isOfType) return filtersOfOmitted(type);
  const coding = isLookalike && instanceCoding(option, type);
  if (!coding) return [];
  // A subset that limits the keys drops its ignored fields anyway, and needs no filter for those.
  const isLimited = isSubsetType(type) && limitsKeys(option, each);
  return isLimited ? coding.filters : classHidingOf(option.registry).filtersOfLookalike(coding);
}

/**
 * What the filters and all candidates of a cursor say about a key. If any hides the key, it is
 * hidden.
 */
export function judgeKey(cursor: Cursor, key: Key, property: string | undefined): Verdict {
  const { option, candidates, lookalikes } = cursor;
  const otherName =
    typeof key === 'number'
      ? undefined
      : (property ?? lookalikes.map(({ layout }) => layout.otherNameOf(key)).find(Boolean));
  const verdict =
    typeof key === 'number' ? cursor.scope.item(key) : judgeName(cursor, key, otherName);
  const isAllowed = ({ type }: Candidate): boolean =>
    hasKey(option, type, key) || (otherName !== undefined && hasKey(option, type, otherName));
  const isDropped = candidates.some((each) => limitsKeys(option, each) && !isAllowed(each));
  return isDropped ? { ...verdict, drop: true, isClear: false } : verdict;
}

function judgeName(cursor: Cursor, key: string, otherName: string | undefined): Verdict {
  const { option, candidates } = cursor;
  // In a union of Card and Bank, a row with `kind: 'card'` shows the fields of Card whatever Bank
  // hides. Bank judges only the row's other keys.
  const others = candidates.filter(({ role }) => role === 'otherTag');
  const isChosen =
    others.length === 0 ||
    candidates.some((each) => mustFit(each) && propertyTypes(option, each.type, key).length > 0);
  const strays = isChosen ? cursor.strays : [...cursor.strays, ...others];
  const scope = withStrays(option, cursor.scope, strays, key);
  return candidates
    .filter((each) => each.isLookalike || strays.includes(each))
    .flatMap((each) => judgeAsField(option, scope, each, key, otherName))
    .reduce(
      joinVerdicts,
      otherName === undefined ? scope.field(key) : scope.renamedField(key, otherName),
    );
}

// The verdicts on the field that a key of a copy stands for. The key may be the field's name in the
// text or an alias, as `pw` for `password`; or a key of an unwrapped value or of `asValue`, as
// `db_password` under `unwrap: 'db_'`.
function judgeAsField(
  option: ResolvedOption,
  scope: Scope,
  { type }: Candidate,
  key: string,
  otherName: string | undefined,
): Verdict[] {
  const layout = instanceCoding(option, type)?.layout;
  const field =
    layout?.fieldOfCopy(key, option.settings.ignoreCase) ?? layout?.hiddenFieldLike(key);
  // An ignored property may share its name with another field, as in
  // `{ id: { ignore: true }, publicId: { name: 'id' } }`. No filter hides that name, so the
  // property is dropped here.
  if (field?.spec.ignore && otherName === undefined) {
    return [{ ...scope.field(key), isExcluded: true }];
  }
  if (field) return field.property === key ? [] : [scope.renamedField(field.name, field.property)];
  const hasInnerKeys = layout && (layout.unwrapped.length > 0 || layout.spec.asValue !== undefined);
  if (!hasInnerKeys) return [];
  const members = membersAt(option, type, key);
  const verdicts = members.map((member) => {
    const verdict = judgeMember(scope, member);
    return member.steps.some((step) => step.field?.spec.ignore)
      ? { ...verdict, isExcluded: true }
      : verdict;
  });
  const isUnderPrefix = layout.unwrapped.some(({ prefix }) => splitPrefix(prefix as string, key));
  if (!isUnderPrefix || members.some(({ isNamed }) => isNamed)) return verdicts;
  // The key has a prefix, but names no field of the unwrapped value. The rest of the key may still
  // be a field that a subset leaves out, or the property of a renamed field.
  const bare = String(members[0]?.steps.at(-1)?.key ?? key);
  return [...verdicts, withStrays(option, scope, straysOf(option, type), bare).field(bare)];
}

function withStrays(
  option: ResolvedOption,
  scope: Scope,
  strays: readonly Candidate[],
  key: string,
): Scope {
  return strays.reduce((outer, { type }) => outer.enter(filtersOfStray(option, type, key)), scope);
}
