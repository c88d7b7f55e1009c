import { membersAt } from '../../coder/for-config.js';
import { unlessRefused } from '../../errors/error.js';
import { parse } from '../../syntax/parse.js';
import { stringify } from '../../syntax/stringify.js';
import { describeType } from '../../types/describe.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { isTransparent } from '../../types/kinds.js';
import { addNew } from '../../util/collections.js';
import { getOwn, isObject } from '../../util/plain.js';
import { targetBelow, type Target } from '../bindings/targets.js';
import { takesPaths } from '../merge/file-paths.js';
import type { MergeContext } from '../merge/merge-context.js';
import { membersOf, MergedValue, visitMerged } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import { readValue } from '../secrets/texts.js';

/** A group or a setting of a config, with what its enclosing groups add. Its value may be secret. */
export interface Place extends Target {
  path: string[];
  /** The types that it may have. In a union, `rules` are only those of the default's alternative. */
  type: TypeDescriptor;
  /** What the files, the class or the schema give, as it is written. */
  value: unknown;
  /** The places in a group. Undefined for a setting. */
  members?: Place[];
  /** Whether its group cannot do without its key. */
  isNeeded: boolean;
  /** Whether it is needed, and nothing gives it. */
  isRequired: boolean;
  /** Whether its value needs a variable, a secret file or a resolver, is built from a `t.path`, or cannot be written. */
  isUnknown: boolean;
  /** The nearest enclosing group that is null, absent or a union, so that a variable could switch it on. */
  absentGroup: string[] | undefined;
  /** Why the place or its group is deprecated; empty if no reason is given. */
  deprecation: string | undefined;
}

/** A place that no walk has reached, such as a key of a record that `env.map` names. */
export function placeAt(path: string[], merged: MergedValue | undefined, rules: PathRules): Place {
  const isUnknown = isUnshowable(merged);
  return {
    path,
    merged,
    rules,
    type: rules.type,
    value: merged && !isUnknown ? valueOf(merged) : undefined,
    isNeeded: false,
    isRequired: false,
    isUnknown,
    absentGroup: undefined,
    deprecation: undefined,
  };
}

/** The tree of the places that the type or the schema names; where those say nothing, that the files name. */
export function placesOf(context: MergeContext, root: MergedValue): Place {
  const top = { ...placeAt([], root, root.rules), isUnknown: false };
  return { ...top, members: membersBelow(context, top, []) };
}

/** The settings at or below a place. */
export function leavesOf(place: Place): Place[] {
  return place.members?.flatMap(leavesOf) ?? [place];
}

function membersBelow(context: MergeContext, owner: Place, seen: readonly string[]): Place[] {
  const keys = keysOf(owner);
  // A type that holds itself has the same keys again.
  const signature = `${describeType(owner.rules.type)} ${keys.join()}`;
  const isRepeated = owner.rules.names.length > 0 && seen.includes(signature);
  return (isRepeated ? [] : keys).flatMap((key) => {
    const place = memberOf(owner, key);
    const { merged, rules, path } = place;
    const { field } = rules;
    if (field && (!field.isRead || field.spec.parent || isComputedAt(context, owner, key))) {
      return [];
    }
    if (rules.isReadWhole || rules.type.keyType || keysOf(place).length === 0) return place;
    const isThere = merged ? merged.kind !== 'simple' : place.isRequired;
    const inside = {
      ...place,
      merged: merged && isThere ? merged : context.merger('file').defaultsAt(rules),
      isUnknown: owner.isUnknown || (merged !== undefined && needsDeployment(merged)),
      absentGroup: !isThere || isTransparent(rules.type) ? path : owner.absentGroup,
    };
    return { ...place, members: membersBelow(context, inside, [...seen, signature]) };
  });
}

function keysOf({ merged, rules }: Place): string[] {
  const { names, type, hint } = rules;
  if (names.length > 0) return [...new Set(names.map((name) => rules.member(name)[0]))];
  // The keys of a secret map may be the secret.
  const isOpen = type.kind === 'any' && !hint?.isTyped && !merged?.isSecret;
  return isOpen ? [...(merged?.entries.keys() ?? [])] : [];
}

function memberOf(owner: Place, key: string): Place {
  // The default of a union lacks the keys of the other alternatives.
  const target = targetBelow(owner, key);
  const merged = target?.merged?.kind === 'deleted' ? undefined : target?.merged;
  const rules = target?.rules ?? owner.rules.member(key)[1];
  const place = placeAt([...owner.path, key], merged, rules);
  const initial = merged ? undefined : schemaDefault(owner, key, rules);
  // A schema's default may be any object, such as a URL or a Set.
  const written = isObject(initial) ? unlessRefused(() => parse(stringify(initial))) : initial;
  const isUnwritable =
    initial !== undefined && (written === undefined || typeof written === 'function');
  const isUnknown = owner.isUnknown || place.isUnknown || isUnwritable;
  const value = merged ? place.value : written;
  const isDeclared = rules.field?.spec.required === true;
  const isNeeded = isDeclared || needs(owner.rules, key);
  const isGiven = isDeclared ? merged?.layer === 'file' : value !== undefined;
  return {
    ...place,
    type: isTransparent(owner.rules.type) ? owner.rules.member(key)[1].type : rules.type,
    value: isUnknown ? undefined : value,
    isNeeded,
    isRequired: isNeeded && !isGiven && !isUnknown,
    isUnknown,
    absentGroup: owner.absentGroup,
    deprecation: rules.deprecated ?? owner.deprecation,
  };
}

function schemaDefault(owner: Place, key: string, { hint }: PathRules): unknown {
  const inherited = isObject(owner.value) && hint ? getOwn(owner.value, key) : undefined;
  // The alternatives of a union may have different defaults for one key.
  const isShared =
    (owner.rules.hint?.keySets ?? []).filter((keys) => keys.includes(key)).length > 1;
  return inherited ?? (isShared ? owner.rules.hint?.defaultFor(key) : hint?.notes.default);
}

function valueOf(merged: MergedValue): unknown {
  const { kind, layer, node, cls } = merged;
  if (merged.writtenPath !== undefined) return merged.writtenPath;
  if (layer === 'default') return node.toValue();
  if (kind === 'simple') return readValue(merged);
  const entries = membersOf(merged)
    .filter(([, member]) => member.kind !== 'deleted')
    .map(([key, member]) => [key, valueOf(member)] as const);
  if (kind === 'array') return entries.map(([, value]) => value);
  // Merging has taken the type name out of the entries.
  const name = cls && node.getChild('$type')?.value;
  return Object.fromEntries([...(name ? [['$type', name] as const] : []), ...entries]);
}

function isUnshowable(merged: MergedValue | undefined): boolean {
  return merged !== undefined && holds(merged, needsDeployment);
}

// A placeholder that names a `t.path` gives an absolute path, which differs from machine to machine.
function needsDeployment(merged: MergedValue): boolean {
  return merged.hasFailed === true || namesPath(merged);
}

function namesPath({ placeholders = [] }: MergedValue, seen = new Set<MergedValue>()): boolean {
  const isPath = (each: MergedValue): boolean =>
    addNew(seen, each) &&
    ((each.kind === 'simple' && takesPaths(each.rules.type)) || namesPath(each, seen));
  return placeholders.some(({ from }) => from instanceof MergedValue && holds(from, isPath));
}

function holds(merged: MergedValue, test: (each: MergedValue) => boolean): boolean {
  let found = false;
  visitMerged(merged, (each) => (found ||= test(each)));
  return found;
}

function isComputedAt({ option }: MergeContext, { rules }: Place, key: string): boolean {
  return membersAt(option, rules.type, key).every(({ steps }) => {
    const { owner, field } = steps[steps.length - 1];
    return field !== undefined && owner.layout.isComputed(field);
  });
}

function needs({ type, hint }: PathRules, key: string): boolean {
  return hint?.requires(key) ?? (!type.implied && type.fields?.get(key)?.optional === false);
}
