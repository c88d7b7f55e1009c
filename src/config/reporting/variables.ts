import { membersAt, SecretSearch } from '../../coder/for-config.js';
import { unlessRefused } from '../../errors/error.js';
import { withArticle } from '../../schema/keywords.js';
import { parse } from '../../syntax/parse.js';
import { stringify } from '../../syntax/stringify.js';
import { TDNode } from '../../tree/node.js';
import { describeType } from '../../types/describe.js';
import { isTransparent } from '../../types/kinds.js';
import { classOf, type Class } from '../../types/lineage.js';
import { addNew, addTo } from '../../util/collections.js';
import { toPointer } from '../../util/key.js';
import { getOwn, isObject } from '../../util/plain.js';
import { ANY, toDescriptor } from '../../types/descriptor.js';
import { targetBelow, type Target } from '../bindings/targets.js';
import { convertText } from '../bindings/text.js';
import { MergeContext } from '../merge/merge-context.js';
import { mergedAt, type MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import { defaultsOf, mergeSources } from '../merge/sources.js';
import { asMerged } from '../secrets/schema-defaults.js';
import { holdsSecret, secretsIn } from '../secrets/texts.js';
import { taintByVariableNames } from '../secrets/variable-names.js';
import { ConfigFolders } from '../sources/folder.js';
import { filesSource } from '../sources/layers.js';
import { variableNames } from '../sources/variables.js';

/** A variable that can set a config value. */
export interface ListedVariable {
  name: string;
  /** The type of its value, in words. */
  type: string;
  /** The default as a variable's text. Undefined if there is none, or if the value is secret. */
  initial: string | undefined;
  description: string | undefined;
  isRequired: boolean;
  isSecret: boolean;
  /** Whether setting the variable to `initial`, or to nothing if it is required, overrides no value. */
  isHarmless: boolean;
}

// A place in the config, with what its enclosing groups add.
interface Place extends Target {
  path: string[];
  /** The class's or the schema's default. */
  value: unknown;
  isRequired: boolean;
  /** Whether an enclosing group is null or absent by default, so that a variable would switch it on. */
  isInAbsentGroup: boolean;
}

/**
 * The variables for every value that the config's type, its schema or `env.map` names. The files of
 * all profiles are read to learn which values they set.
 */
export function listVariables(context: MergeContext): ListedVariable[] {
  const type = toDescriptor(context.options.type ?? ANY);
  const root = defaultsOf(context, type);
  const layered = profilesOf(context).map(
    (each) => mergeSources(each, type, [filesSource(each)])[0],
  );
  const source = variableNames(context);
  const named = source.namedIn(layered[0]);
  const places = leavesOf(context, root);
  const again = new MergeContext(context.options, {});
  const secondDefaults = leavesOf(again, defaultsOf(again, type)).map(({ value }) => textOf(value));
  const paths = new Set(places.map(({ path }) => toPointer(path)));
  for (const { keys } of named) {
    if (!addNew(paths, toPointer(keys))) continue;
    const rules = keys.reduce((owner, key) => owner.member(key)[1], root.rules);
    places.push({
      merged: mergedAt(layered[0], keys),
      rules,
      path: keys,
      value: undefined,
      isRequired: false,
      isInAbsentGroup: true,
    });
  }
  for (const each of [root, ...layered]) taintByVariableNames(each, named, context.secretNames);

  const listed = places.flatMap((place, at) => {
    const name = source.nameFor(place.path, layered[0]);
    const isInFile = layered.some((each) => isSetByFile(each, place.path));
    if (name === undefined) return [];
    const variable = describeVariable(context, place, name, isInFile);
    // A computed default, such as a random id, must not be pinned.
    variable.isHarmless &&= textOf(place.value) === secondDefaults[at];
    return { place, variable };
  });
  const byName = new Map<string, ListedVariable[]>();
  for (const { variable } of listed) addTo(byName, variable.name, variable);
  // One variable may set several values, and so must be harmless for each.
  for (const [first, ...others] of byName.values()) {
    const isHarmless = others.every((each) => each.isHarmless && each.initial === first.initial);
    for (const each of [first, ...others]) each.isHarmless = first.isHarmless && isHarmless;
  }
  // A default may be built from a secret default.
  const secrets = new SecretSearch([
    ...secretsIn(root, context.secretNames),
    ...listed.flatMap(({ place, variable }) => (variable.isSecret ? place.value : [])),
  ]);
  // An object is compared as it is printed, which may be through its `toJSON`.
  const holdsCopy = ({ rules, value }: Place, initial: string): boolean =>
    !rules.isChoice && secrets.isIn(isObject(value) ? parse(initial) : value);
  return listed.map(({ place, variable }) =>
    variable.initial !== undefined && holdsCopy(place, variable.initial)
      ? { ...variable, initial: undefined, isSecret: true, isHarmless: false }
      : variable,
  );
}

// A context for each profile that the config may be loaded with.
function profilesOf(context: MergeContext): MergeContext[] {
  const { options } = context;
  const profiles =
    options.dir === undefined || options.profile !== undefined
      ? []
      : new ConfigFolders(context).profiles();
  const withProfile = (profile: typeof options.profile): MergeContext =>
    new MergeContext({ ...options, profile, env: { source: {} } }, {});
  return [
    withProfile(options.profile ?? (options.dir === undefined ? undefined : [])),
    ...profiles.map(withProfile),
  ];
}

function isSetByFile(merged: MergedValue | undefined, [key, ...rest]: readonly string[]): boolean {
  if (merged?.layer !== 'file') return false;
  // A file may also have replaced or removed the enclosing group.
  return (
    key === undefined ||
    merged.kind !== 'map' ||
    (merged.replaces && merged.previous !== undefined) ||
    isSetByFile(merged.getChild(key), rest)
  );
}

function leavesOf(context: MergeContext, root: MergedValue): Place[] {
  const top = { path: [], value: undefined, isRequired: false, isInAbsentGroup: false };
  return leavesBelow(context, { ...top, merged: root, rules: root.rules }, []);
}

function leavesBelow(context: MergeContext, owner: Place, seen: readonly string[]): Place[] {
  const keys = [...new Set(owner.rules.names.map((name) => owner.rules.member(name)[0]))];
  // A type that holds itself has the same keys again.
  const signature = `${describeType(owner.rules.type)} ${keys.join()}`;
  return (seen.includes(signature) ? [] : keys).flatMap((key) => {
    // The default of a union lacks the keys of the other alternatives.
    const { merged, rules } = targetBelow(owner, key) ?? {
      merged: undefined,
      rules: owner.rules.member(key)[1],
    };
    const { field, hint } = rules;
    if (field && (!field.isRead || field.spec.parent || isComputedAt(context, owner, key))) {
      return [];
    }
    const inherited = isObject(owner.value) && hint ? getOwn(owner.value, key) : undefined;
    const value = merged ? merged.node.toValue() : (inherited ?? hint?.notes.default);
    const isRequired =
      field?.spec.required === true || (value === undefined && isNeeded(owner.rules, key));
    const place = { ...owner, merged, rules, path: [...owner.path, key], value, isRequired };
    if (rules.isReadWhole || rules.names.length === 0 || rules.type.keyType) return place;
    const isThere = merged ? merged.kind !== 'simple' : isRequired;
    return leavesBelow(
      context,
      {
        ...place,
        merged: merged && isThere ? merged : context.merger('file').defaultsAt(rules),
        isInAbsentGroup: owner.isInAbsentGroup || !isThere || isTransparent(rules.type),
      },
      [...seen, signature],
    );
  });
}

function isComputedAt({ option }: MergeContext, { rules }: Place, key: string): boolean {
  return membersAt(option, rules.type, key).every(({ steps }) => {
    const { owner, field } = steps[steps.length - 1];
    return field !== undefined && owner.layout.isComputed(field);
  });
}

function describeVariable(
  context: MergeContext,
  place: Place,
  name: string,
  isInFile: boolean,
): ListedVariable {
  const { secretNames } = context;
  const { merged, rules, path, value, isRequired, isInAbsentGroup } = place;
  const text = isRequired ? undefined : textOf(value);
  const example = value ?? exampleOf(place);
  const isHidden =
    rules.hides(example) ||
    merged?.isTainted === true ||
    hasSecretPart(context, merged ?? asMerged(value, rules), text) ||
    (!rules.isPublic &&
      [name, ...path.slice(-1)].some((each) => secretNames.hides(each, example, rules.isChoice)));
  // A flag or a lifetime in a group with a secret name is no secret, although printing masks the whole group.
  const isInSecretGroup = path.slice(0, -1).some((key) => secretNames.hides(key, {}));
  const isPlain =
    isInSecretGroup &&
    !(rules.field?.spec.secret ?? rules.hint?.secret) &&
    !path.some((key) => secretNames.hides(key, example));
  return {
    name,
    type: typeOf(place),
    initial: isHidden ? undefined : text,
    description: rules.field?.spec.description ?? rules.hint?.notes.description,
    isRequired,
    isSecret: isHidden && !isPlain,
    isHarmless:
      !isInFile &&
      !isInAbsentGroup &&
      (isRequired || (!isHidden && readsBack(context, place, text))),
  };
}

function textOf(value: unknown): string | undefined {
  if (value == null) return undefined;
  return isObject(value) ? stringify(value, { indentFactor: 0 }) : `${value as string}`;
}

// A value of the place's type, since a name alone makes no boolean and no amount secret.
function exampleOf({ merged, rules: { type, hint } }: Place): unknown {
  const isOnly = (cls: Class, name: string): boolean =>
    type.class === cls || (hint?.types.size === 1 && hint.types.has(name));
  return isOnly(Boolean, 'boolean')
    ? true
    : isOnly(Number, 'number')
      ? 0
      : (merged?.node.value ?? '');
}

// Whether a default's text, as a variable, gives that default again.
function readsBack(
  context: MergeContext,
  { rules, path, merged, value }: Place,
  text: string | undefined,
): boolean {
  if (!text || text.includes('$') || (Array.isArray(value) && rules.mergeArray)) return false;
  const node = Object.assign(new TDNode(), { value: text });
  const read = unlessRefused(() =>
    convertText(context, node, { rules, path, lower: merged, taints: () => false }),
  );
  return read !== undefined && stringify(read.node.toValue()) === stringify(value);
}

function isNeeded({ type, hint }: PathRules, key: string): boolean {
  return hint?.requires(key) ?? (!type.implied && type.fields?.get(key)?.optional === false);
}

function hasSecretPart({ secretNames }: MergeContext, merged: MergedValue, text = ''): boolean {
  return (
    secretNames.masked(text, true) !== text ||
    (merged.kind !== 'simple' && holdsSecret(merged, secretNames))
  );
}

function typeOf({ merged, rules: { type, hint } }: Place): string {
  const written =
    type === ANY && merged?.kind === 'simple' && !merged.isTemplate ? merged.node.value : undefined;
  if (!hint?.isTyped) return describeType(written == null ? type : toDescriptor(classOf(written)));
  const named = [...hint.types].map(withArticle);
  return [...named, ...hint.values.map((value) => JSON.stringify(value))].join(' or ');
}
