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
import { defaultAt, definedHintOf, schemaAt } from '../schema/declared-default.js';
import type { SchemaHint } from '../schema/schema-hint.js';
import { readValue } from '../secrets/texts.js';
import { findInput, type FoundDefault } from './default-input.js';

/** A group or a setting of a config, with what its enclosing groups add. Its value may be secret. */
export interface Place extends Target {
  path: string[];
  /** The types that it may have. In a union, `rules` are only those of the default's alternative. */
  type: TypeDescriptor;
  /** What the files, the class or the schema give, as it is written. */
  value: unknown;
  /** A schema's default for which no input may be shown. */
  output?: unknown;
  /** The hint that leads to the schema's own definition. */
  defined?: SchemaHint | undefined;
  /** Whether the transform of an enclosing group gets the value. */
  isInTransform?: boolean;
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
  const { schema } = context.options;
  const defined = schema && definedHintOf(schema);
  const top = { ...placeAt([], root, root.rules), isUnknown: false, defined };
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
  const place = {
    ...placeAt([...owner.path, key], merged, rules),
    defined: definedBelow(owner, key),
    isInTransform: owner.isInTransform === true || owner.rules.hint?.isTransformed === true,
  };
  const { input: initial, output } = merged ? NO_DEFAULT : schemaDefault(owner, key, place);
  // A schema's default may be any object, such as a URL or a Set.
  const written = isObject(initial) ? unlessRefused(() => parse(stringify(initial))) : initial;
  const isUnwritable =
    (initial !== undefined || output !== undefined) &&
    (written === undefined || typeof written === 'function');
  const isUnknown = owner.isUnknown || place.isUnknown || isUnwritable;
  const value = merged ? place.value : written;
  const isDeclared = rules.field?.spec.required === true;
  const isNeeded = isDeclared || needs(owner.rules, key);
  const isGiven = isDeclared ? merged?.layer === 'file' : value !== undefined;
  return {
    ...place,
    type: isTransparent(owner.rules.type) ? owner.rules.member(key)[1].type : rules.type,
    value: isUnknown ? undefined : value,
    output,
    isNeeded,
    isRequired: isNeeded && !isGiven && !isUnknown,
    isUnknown,
    absentGroup: owner.absentGroup,
    deprecation: rules.deprecated ?? owner.deprecation,
  };
}

// In a union, the alternative in force comes first.
function definedBelow({ defined, value, output }: Place, key: string): SchemaHint | undefined {
  const entries = Object.entries(Object(value ?? output) as object);
  return defined?.narrowedTo(entries)?.member(key) ?? defined?.member(key);
}

const NO_DEFAULT: FoundDefault = { input: undefined };

function schemaDefault(owner: Place, key: string, place: Place): FoundDefault {
  const { defined, rules, isInTransform } = place;
  const partOf = (group: unknown): unknown =>
    isObject(group) && rules.hint ? getOwn(group, key) : undefined;
  const inherited = partOf(owner.value);
  if (inherited != null) return { input: inherited };
  // What a transform has made of a group cannot be taken apart.
  const part = owner.rules.hint?.isTransformed ? undefined : partOf(owner.output);
  const listed = part === undefined ? listedDefault(owner, key, rules) : undefined;
  // zod lists no default that involves a transform, and zod/mini lists the output.
  if (listed !== undefined && (rules.hint?.parsesDefault || !holdsTransform(rules.hint, listed))) {
    return { input: listed };
  }
  const declared =
    part === undefined
      ? defaultAt(defined)
      : { value: part, isInput: false, schema: schemaAt(defined) };
  if (!declared || (declared.isInput && listed !== undefined)) return { input: listed };
  // The transform of a group may make a Secret of any member.
  const mayBeSecret = isInTransform && typeof declared.value !== 'boolean';
  return mayBeSecret ? { output: declared.value } : findInput(defined, declared);
}

function holdsTransform(hint: SchemaHint | undefined, value: unknown, levels = 8): boolean {
  if (!hint || hint.isTransformed) return hint !== undefined;
  return (
    isObject(value) &&
    levels > 0 &&
    Object.entries(value).some(([key, each], index) =>
      holdsTransform(hint.member(Array.isArray(value) ? index : key), each, levels - 1),
    )
  );
}

function listedDefault(owner: Place, key: string, { hint }: PathRules): unknown {
  // The alternatives of a union may have different defaults for one key.
  const isShared =
    (owner.rules.hint?.keySets ?? []).filter((keys) => keys.includes(key)).length > 1;
  return isShared ? owner.rules.hint?.defaultFor(key) : hint?.notes.default;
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
