// The one listing behind `jsonex env`, `helpText` and `jsonex template`.
import { SecretSearch } from '../../coder/for-config.js';
import { withArticle } from '../../schema/keywords.js';
import { stringify } from '../../syntax/stringify.js';
import { describeType } from '../../types/describe.js';
import { ANY, toDescriptor } from '../../types/descriptor.js';
import { classOf, type Class } from '../../types/lineage.js';
import { alternativesOf, isNullable } from '../../types/union.js';
import { addNew } from '../../util/collections.js';
import { formatPath, toPointer } from '../../util/key.js';
import { isObject } from '../../util/plain.js';
import { mergedAt, type MergedValue } from '../merge/merged-value.js';
import { isSecretByOldPath } from '../moved/secrecy.js';
import type { ConfigOptions } from '../options.js';
import { holdsMadeSecret, textsOfSecrets } from '../secrets/made-secrets.js';
import { asMerged } from '../secrets/schema-defaults.js';
import { holdsSecret, readValue, secretsIn } from '../secrets/texts.js';
import { taintByVariableNames } from '../secrets/variable-names.js';
import { flagFor } from '../sources/flags.js';
import { defaultsInForce, type DefaultsInForce } from './defaults-in-force.js';
import { leavesOf, placeAt, placesOf, type Place } from './places.js';

/** A value that an operator can set. Apart from `place`, it holds no secret. */
export interface Setting {
  place: Place;
  /** The type of its value, in words. */
  type: string;
  /** The default in force. Undefined if there is none, or if it is hidden, computed or unknown. */
  initial: unknown;
  description: string | undefined;
  variable: string | undefined;
  flag: string | undefined;
  isSecret: boolean;
  /** Whether printing masks it. A lifetime in a group with a secret name is hidden, but no secret. */
  isHidden: boolean;
  /** Whether its default differs each time, as a random id does. */
  isComputed: boolean;
}

/** The settings of a config under one profile. */
export interface Listing extends DefaultsInForce {
  /** The groups that hold the settings. */
  root: Place;
  settings: Setting[];
}

/** Lists every value that a config's type, its schema, its files or `env.map` name. */
export function listSettings(options: ConfigOptions, nodeEnv?: string): Listing {
  const defaults = defaultsInForce(options, nodeEnv);
  const { context, history } = defaults;
  const root = placesOf(context, history[0]);
  const again = defaultsInForce(options, nodeEnv);
  const secondValues = settingPlaces(again, placesOf(again.context, again.history[0]));
  const settings = settingPlaces(defaults, root).map((place, at) =>
    describeSetting(defaults, place, textOf(place.value) !== textOf(secondValues.at(at)?.value)),
  );

  // A default may be built from a secret default, even from one that a file has replaced.
  const declared = leavesOf(placesOf(context, history[history.length - 1]));
  const secrets = new SecretSearch([
    ...history.flatMap((each) => secretsIn(each, context.secretNames)),
    ...[...settings, ...declared.map((place) => describeSetting(defaults, place, false))].flatMap(
      ({ place, isSecret }) => (isSecret ? (place.value ?? place.output) : []),
    ),
    ...textsOfSecrets(outputsIn(root)),
  ]);
  for (const setting of settings) {
    const { place, initial } = setting;
    if (place.rules.isChoice || !secrets.isIn(initial)) continue;
    Object.assign(setting, { initial: undefined, isSecret: true, isHidden: true });
  }
  return { ...defaults, root, settings };
}

/** What there is to know of a setting besides its default, such as `a string, required, secret`. */
export function factsOf(setting: Setting): string[] {
  return [setting.type, ...marksOf(setting)];
}

/** The facts of a setting without its type. */
export function marksOf({ place, isSecret, isComputed }: Setting): string[] {
  const { isRequired, absentGroup } = place;
  const required = absentGroup ? `required in ${formatPath(absentGroup)}` : 'required';
  return [isRequired && required, isSecret && 'secret', isComputed && 'computed by default'].filter(
    (mark) => mark !== false,
  );
}

/** The lines that describe a setting to people: its description, and why it is deprecated. */
export function notesOf({ description, place: { deprecation } }: Setting): string[] {
  const warning = deprecation ? `Deprecated: ${deprecation}` : 'Deprecated.';
  return [description, deprecation === undefined ? undefined : warning].flatMap(linesOf);
}

/** The lines of a description. */
export function linesOf(text: string | undefined): string[] {
  return text ? text.trim().split(/\r\n?|\n/) : [];
}

/** What the spec or the schema says that a place is for. */
export function descriptionOf({ rules, members }: Place): string | undefined {
  const ofClass = members && rules.coding?.layout.spec.description;
  return rules.field?.spec.description ?? rules.hint?.notes.description ?? ofClass;
}

/** A value as the text of a variable or a flag. */
export function textOf(value: unknown): string | undefined {
  if (value == null) return undefined;
  return isObject(value) ? stringify(value, { indentFactor: 0 }) : `${value as string}`;
}

/** A value of the place's type, since a name alone makes no boolean and no amount secret. */
export function exampleOf({ rules: { type, hint } }: Place): boolean | number | string {
  const isOnly = (cls: Class, name: string): boolean =>
    type.class === cls || (hint?.types.size === 1 && hint.types.has(name));
  return isOnly(Boolean, 'boolean') ? false : isOnly(Number, 'number') ? 0 : '';
}

function outputsIn({ output, members = [] }: Place): unknown[] {
  return [output, ...members.flatMap(outputsIn)];
}

function settingPlaces({ history: [merged], names }: DefaultsInForce, root: Place): Place[] {
  const places = leavesOf(root);
  const paths = new Set(places.map(({ path }) => toPointer(path)));
  for (const { keys } of names.namedIn(merged)) {
    if (!addNew(paths, toPointer(keys))) continue;
    const rules = keys.reduce((owner, key) => owner.member(key)[1], merged.rules);
    places.push({ ...placeAt(keys, mergedAt(merged, keys), rules), absentGroup: [] });
  }
  return places;
}

function describeSetting(defaults: DefaultsInForce, place: Place, isComputed: boolean): Setting {
  const { context, history, names } = defaults;
  const { secretNames, moves } = context;
  const { rules, path, value, isRequired } = place;
  const variable = names.nameFor(path, history[0]);
  const merged = place.merged ?? asMerged(value, rules);
  if (!place.merged) taintByVariableNames(merged, [], secretNames);
  const text = textOf(value) ?? '';
  const example = value ?? exampleOf(place);
  const otherNames = names
    .namedIn(history[0])
    .flatMap(({ names: all, keys }) => (keys.every((key, at) => key === path[at]) ? all : []));
  const isHidden =
    rules.hides(example) ||
    merged.isTainted ||
    holdsMadeSecret(place.output) ||
    (moves !== undefined &&
      isSecretByOldPath(moves, history[0].rules, path, asMerged(example, rules), secretNames)) ||
    secretNames.masked(text, true) !== text ||
    (merged.kind !== 'simple' && holdsSecret(merged, secretNames)) ||
    (!rules.isPublic &&
      [variable ?? path.join('_'), ...otherNames, ...path.slice(-1)].some((name) =>
        secretNames.hides(name, example, rules.isChoice),
      ));
  // A flag or a lifetime in a group with a secret name is no secret, although printing masks the whole group.
  const isInSecretGroup = path.slice(0, -1).some((key) => secretNames.hides(key, {}));
  const isPlain =
    isInSecretGroup &&
    !(rules.field?.spec.secret ?? rules.hint?.secret) &&
    !path.some((key) => secretNames.hides(key, example));
  return {
    place,
    type: typeOf(place, merged),
    initial: isHidden || isComputed || isRequired ? undefined : value,
    description: descriptionOf(place),
    variable,
    flag: path.every((key) => /^[\p{L}\p{N}_-]+$/u.test(key)) ? flagFor(path) : undefined,
    isSecret: isHidden && !isPlain,
    isHidden,
    isComputed,
  };
}

function typeOf({ type, rules: { declared, hint } }: Place, merged: MergedValue): string {
  if (hint?.isTyped) {
    const named = [...hint.types].map(withArticle);
    return [...named, ...hint.values.map((value) => stringify(value))].join(' or ');
  }
  if (type === ANY && merged.kind === 'array') return 'an array';
  const isPlain = type === ANY && merged.kind === 'simple' && !merged.isTemplate;
  const written = isPlain ? readValue(merged) : undefined;
  const words = describeType(written == null ? type : toDescriptor(classOf(written)));
  const saysNull = alternativesOf(type).some(
    ({ kind, members }) =>
      kind === 'json' || kind === 'any' || [...(members?.values() ?? [])].includes(null),
  );
  return [type, declared].some(isNullable) && !saysNull ? `${words} or null` : words;
}
