import type { SecretNames } from '../../coder/for-config.js';
import { addTo } from '../../util/collections.js';
import { isObject } from '../../util/plain.js';
import { guessSimple } from '../bindings/simple-text.js';
import type { Environment } from '../environment/environment.js';
import type { MergeContext } from '../merge/merge-context.js';
import { forEachMember, mergedAt, MergedValue, visitMerged } from '../merge/merged-value.js';
import { keysOfName, splitTemplate, wholePlaceholder } from '../placeholders/template.js';

/**
 * If a variable, file or value is used in a secret, marks all its other uses as secret too:
 * `password: ${P}` hides `url: pg://u:${P}@h`. `users` are the values that had placeholders.
 */
export function spreadTaint(
  context: MergeContext,
  variables: Environment,
  root: MergedValue,
  users: readonly MergedValue[],
): void {
  const { maxDepth } = context.option.settings;
  const usersOf = new Map<unknown, unknown[]>();
  for (const user of users) {
    for (const { source } of user.placeholders ?? []) addTo(usersOf, source, user);
  }
  // A variable of a `.env` file uses other variables, as a config value does.
  const textsOf = new Map<unknown, string[]>();
  for (const [name, text] of variables.templates) {
    addTo(textsOf, name, text);
    for (const source of namesIn(text, maxDepth)) addTo(usersOf, source, name);
  }
  const secret = new Set<unknown>([
    ...users.filter((user) => user.isSecret),
    ...secretSources(context, variables, root),
  ]);
  for (const each of secret) {
    for (const user of usersOf.get(each) ?? []) secret.add(user);
    for (const text of textsOf.get(each) ?? []) {
      for (const source of wholeSources(text, undefined, maxDepth)) secret.add(source);
    }
    if (!(each instanceof MergedValue)) continue;
    each.isTainted ||= !each.isSecret;
    forEachMember(each, (member) => secret.add(member));
    for (const source of wholeSources(each.template?.value, root, maxDepth)) secret.add(source);
  }
  const setBy = new Map<unknown, MergedValue[]>();
  for (const [name, merged] of context.setByVariables) addTo(setBy, name, merged);
  // A variable shows its text in the values that it sets, and in those that use it.
  const valuesOf = (each: unknown): unknown[] =>
    typeof each === 'string' ? [...(setBy.get(each) ?? []), ...(usersOf.get(each) ?? [])] : [each];
  for (const [source, sharers] of usersOf) {
    const text =
      source instanceof MergedValue ? source.node.text : variables.rawText(source as string);
    if (text) taintSharedPart(text, [source, ...sharers].flatMap(valuesOf), context.secretNames);
  }
  if (textsOf.size > 0) taintSetBy(secret, context, root);
}

// The variables, by name, and the values that are known to be secret before any taint has spread.
function* secretSources(
  { templates, setByVariables, option, secretNames }: MergeContext,
  variables: Environment,
  root: MergedValue,
): Iterable<string | MergedValue> {
  for (const [name, merged] of setByVariables) if (merged.isSecret) yield name;
  for (const [name, text] of variables.templates) {
    const rules = setByVariables.flatMap(([each, merged]) => (each === name ? merged.rules : []));
    const isChoice = rules.some((each) => each.isChoice);
    if (!rules.some((each) => each.isPublic) && secretNames.hides(name, text, isChoice)) yield name;
  }
  const valueOf = (source: string | MergedValue): unknown => {
    if (typeof source !== 'string') return source.node.value;
    const text = variables.rawText(source) ?? '';
    return guessSimple(text) ?? text;
  };
  // `password: ${P}` is never resolved if a later layer replaces it, but still shows that `P` holds
  // a secret.
  for (const { node, rules, isTainted } of templates.filter((each) => each.isTemplate)) {
    for (const source of wholeSources(node.value, root, option.settings.maxDepth)) {
      if (isTainted || rules.hides(valueOf(source))) yield source;
    }
  }
}

// Marks the values that would show a text which another value masks by its position.
// `url: pg://u:${P}@h` masks `P` as a password, so `note: ${P}` is hidden too.
function taintSharedPart(text: string, sharers: readonly unknown[], names: SecretNames): void {
  const holders = sharers.filter(
    (each): each is MergedValue =>
      each instanceof MergedValue && Boolean(each.node.text?.includes(text)),
  );
  const showing = holders.filter(({ node }) => names.masked(node.text as string).includes(text));
  if (showing.length === holders.length) return;
  for (const each of showing) each.isTainted ||= !each.isSecret && !each.rules.isPublic;
}

// Marks the values that secret variables have set. Those that a later layer has overridden are
// marked too, since `explain` shows them.
function taintSetBy(
  secret: ReadonlySet<unknown>,
  { setByVariables }: MergeContext,
  root: MergedValue,
): void {
  const taint = (merged: MergedValue): void => {
    const { layer, kind, node } = merged;
    const isOneText = layer === 'text' && kind === 'simple';
    if (isOneText && secret.has(node.source?.origin.env)) {
      merged.isTainted ||= !merged.isSecret;
    }
  };
  for (const top of [root, ...setByVariables.map(([, merged]) => merged)]) visitMerged(top, taint);
}

// The names of a text's placeholders, and of those in their defaults: `A` and `B` for `${A:-${B}}`.
function namesIn(text: string | undefined, levels: number): string[] {
  const parts = text === undefined || levels < 0 ? [] : (splitTemplate(text) ?? []);
  return parts.flatMap((part) =>
    isObject(part) ? [part.name, ...namesIn(part.fallback, levels - 1)] : [],
  );
}

// The variables and values that may make up a whole text: `A` and `B` for `${A:-${B}}`, but none
// for `pg://${HOST}`. A mere part of a secret, such as that host, is not secret itself.
function wholeSources(
  text: unknown,
  root: MergedValue | undefined,
  levels: number,
): (string | MergedValue)[] {
  const placeholder = levels < 0 ? undefined : wholePlaceholder(text);
  if (!placeholder) return [];
  const { name, kind, fallback } = placeholder;
  const mayBePath = !kind && name !== '';
  const value = mayBePath && root ? mergedAt(root, keysOfName(name, root)) : undefined;
  return [name, ...(value ? [value] : []), ...wholeSources(fallback, root, levels - 1)];
}
