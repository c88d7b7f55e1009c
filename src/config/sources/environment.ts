import { isList, type ResolvedOption } from '../../coder/for-config.js';
import { JsonexError } from '../../tree/error.js';
import { indexOfKey, type Key } from '../../tree/key.js';
import { limitError } from '../../tree/limits.js';
import { TDNode } from '../../tree/node.js';
import { getOwn } from '../../tree/plain.js';
import { quoted } from '../../tree/printable.js';
import { foldName } from '../../tree/suggest.js';
import type { Class } from '../../types/lineage.js';
import { materialize, membersOf, MergedValue, visitMerged } from '../merge/merged-value.js';
import type { Merger } from '../merge/merger.js';
import type { PlaceRules } from '../merge/place-rules.js';
import type { Variables } from '../options.js';
import { convertText, variableNode } from './variable-text.js';

/** A variable that sets a config value. */
export interface Binding {
  name: string;
  text: string;
  /** The keys, in whatever case style the variable has them. */
  keys: readonly string[];
  isSecret: boolean;
}

/** The text of a variable, if it is set. */
export function readVariable(variables: Variables, name: string): string | undefined {
  // process.env on Windows ignores letter case, and `hasOwn` follows it.
  const text = getOwn(variables, name) as string | undefined;
  return text === undefined ? undefined : String(text);
}

/**
 * The variables that set values: prefixed ones, outermost first, and then those that fields name.
 */
export function findBindings(
  variables: Variables,
  prefix: string | undefined,
  root: MergedValue,
  isSecretName: (name: string) => boolean,
): Binding[] {
  const named = [...namedOnFields(root, root.rules, [], [])];
  const prefixed = Object.keys(variables)
    .filter(
      (name) =>
        prefix !== undefined && name.startsWith(prefix) && !named.some(([each]) => each === name),
    )
    .sort((a, b) => (sortable(a) < sortable(b) ? -1 : 1))
    .map((name): [string, string[]] => [
      name,
      name.slice(prefix?.length).replace(/^_+/, '').split('__'),
    ])
    // Without a prefix, PATH and HOME are not ours.
    .filter(
      ([, [first]]) =>
        first !== '' && (prefix !== '' || matchesOf(first, root, root.rules).length > 0),
    )
    .sort((a, b) => a[1].length - b[1].length);
  return [...prefixed, ...named].flatMap(([name, keys], index) => {
    const text = readVariable(variables, name);
    // A prefixed name only repeats the keys, which speak for themselves.
    const isSecret = index >= prefixed.length && isSecretName(name);
    return text === undefined ? [] : { name, text, keys, isSecret };
  });
}

// Item 2 of a list must be set before item 10.
function sortable(name: string): string {
  return name.replace(/\d+/g, (digits) => digits.padStart(9, '0'));
}

function* namedOnFields(
  merged: MergedValue | undefined,
  declared: PlaceRules,
  path: string[],
  classes: Class[],
): Generator<[string, string[]]> {
  const rules = declared.as(merged?.cls);
  if (!rules.coding || rules.isOpaque || classes.includes(rules.coding.cls)) return;
  for (const { name, spec, prefix, access } of rules.fields) {
    if (spec.env !== undefined) yield [spec.env, [...path, name]];
    if (prefix !== undefined || spec.parent || access === 'getter') continue;
    yield* namedOnFields(
      merged?.getChild(name),
      rules.member(name)[1],
      [...path, name],
      [...classes, rules.coding.cls],
    );
  }
}

function matchesOf(written: string, merged: MergedValue | undefined, rules: PlaceRules): string[] {
  const existing = merged?.kind === 'map' ? membersOf(merged).map(([key]) => key as string) : [];
  const known = [...existing, ...rules.names];
  if (known.includes(written)) return [written];
  const folded = foldName(written);
  return [
    ...new Set(known.filter((key) => foldName(key) === folded).map((key) => rules.member(key)[0])),
  ];
}

// A new key gets the style of JavaScript: MAX_POOL is maxPool.
function newKey(written: string): string {
  if (written !== written.toUpperCase()) return written;
  return written.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** The merged values with one variable laid over them. Throws a JsonexError that names the variable. */
export function applyBinding(
  option: ResolvedOption,
  merger: Merger,
  root: MergedValue,
  binding: Binding,
): MergedValue {
  const { name, text, keys } = binding;
  const { maxDepth } = option.settings;
  if (keys.length > maxDepth) {
    throw limitError('maxDepth', maxDepth, 'nested too deeply', { env: name });
  }
  const given = variableNode(name, text);
  const fail = (reason: string, path: Key[]): never => {
    throw new JsonexError('PATH', reason, { env: name, path });
  };

  const set = (lower: MergedValue | undefined, declared: PlaceRules, path: Key[]): MergedValue => {
    if (path.length === keys.length) {
      const isSecret = declared.isSecret || binding.isSecret;
      const { node, isGuess } = convertText(option, given, {
        rules: declared,
        path,
        lower,
        isSecret,
      });
      // As the value of a key, it may be a `$delete`.
      node.parent ??= new TDNode().setType('map');
      const merged = merger.merge(lower, node, declared);
      visitMerged(merged, (each) => (each.isSecret ||= isSecret));
      return Object.assign(merged, { guessedFrom: isGuess ? given : undefined });
    }
    const rules =
      lower?.kind === 'map' && declared.type.kind === 'union'
        ? lower.rules
        : declared.as(lower?.cls);
    const written = keys[path.length];
    if (lower?.kind === 'array' || isList(rules.coding?.structure)) {
      const list =
        lower?.kind === 'array'
          ? materialize(lower)
          : new MergedValue('array', given, 'env', rules);
      const index = indexOfKey(written);
      if (index < 0 || index > list.items.length) {
        fail(`this is a list, so the next key must be 0 to ${list.items.length}`, path);
      }
      const item = set(list.items[index], rules.member(index)[1], [...path, index]);
      return list.with({
        items: list.items.toSpliced(index, 1, item),
        replaces: true,
        previous: lower,
      });
    }
    const isKept =
      lower?.kind === 'map' && (lower.layer !== 'default' || rules.type.kind === 'json');
    const base = isKept
      ? lower.layer === 'default'
        ? materialize(lower).with({ layer: 'env' })
        : lower
      : merger.merge(lower, new TDNode().takePlace(given).setType('map'), declared);
    const [match = newKey(written), rival] = matchesOf(written, base, rules);
    if (rival !== undefined) {
      fail(`this could mean ${quoted(match)} or ${quoted(rival)}; spell it exactly`, path);
    }
    if (match === '') fail('the name has an empty key; nest with exactly two underscores', path);
    const [key, inner] = rules.member(match);
    const member = set(base.getChild(key), inner, [...path, key]);
    return base.with({ entries: new Map(base.entries).set(key, member) });
  };
  return set(root, root.rules, []);
}
