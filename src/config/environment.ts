import { isList } from '../coder/option/profile.js';
import type { Setup } from '../coder/option/setup.js';
import { JsonexError } from '../tree/error.js';
import { indexOfKey, type Key } from '../tree/key.js';
import { limitError } from '../tree/limits.js';
import { TDNode } from '../tree/node.js';
import { getOwn } from '../tree/plain.js';
import { quoted } from '../tree/printable.js';
import { foldName } from '../tree/suggest.js';
import type { Class } from '../types/lineage.js';
import type { Guide } from './guide.js';
import type { Merger } from './merge.js';
import type { Variables } from './options.js';
import {
  createSetting,
  materialize,
  memberOf,
  membersOf,
  slotOf,
  visitSettings,
  type Setting,
} from './setting.js';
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
  root: Setting,
  isSecretName: (name: string) => boolean,
): Binding[] {
  const named = [...namedOnFields(root, root.guide, [], [])];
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
        first !== '' && (prefix !== '' || matchesOf(first, root, root.guide).length > 0),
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
  setting: Setting | undefined,
  declared: Guide,
  path: string[],
  classes: Class[],
): Generator<[string, string[]]> {
  const guide = declared.as(setting?.cls);
  if (!guide.profile || guide.isOpaque || classes.includes(guide.profile.cls)) return;
  for (const { name, spec, prefix, access } of guide.fields) {
    if (spec.env !== undefined) yield [spec.env, [...path, name]];
    if (prefix !== undefined || spec.parent || access === 'getter') continue;
    yield* namedOnFields(
      memberOf(setting, name),
      guide.member(name)[1],
      [...path, name],
      [...classes, guide.profile.cls],
    );
  }
}

function matchesOf(written: string, setting: Setting | undefined, guide: Guide): string[] {
  const existing = setting?.kind === 'map' ? membersOf(setting).map(([key]) => key as string) : [];
  const known = [...existing, ...guide.names];
  if (known.includes(written)) return [written];
  const folded = foldName(written);
  return [
    ...new Set(known.filter((key) => foldName(key) === folded).map((key) => guide.member(key)[0])),
  ];
}

// A new key gets the style of JavaScript: MAX_POOL is maxPool.
function newKey(written: string): string {
  if (written !== written.toUpperCase()) return written;
  return written.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** The settings with one variable laid over them. Throws a JsonexError that names the variable. */
export function applyBinding(
  setup: Setup,
  merger: Merger,
  root: Setting,
  binding: Binding,
): Setting {
  const { name, text, keys } = binding;
  const { maxDepth } = setup.settings;
  if (keys.length > maxDepth) {
    throw limitError('maxDepth', maxDepth, 'nested too deeply', { env: name });
  }
  const given = variableNode(name, text);
  const fail = (reason: string, path: Key[]): never => {
    throw new JsonexError('PATH', reason, { env: name, path });
  };

  const set = (lower: Setting | undefined, declared: Guide, path: Key[]): Setting => {
    if (path.length === keys.length) {
      const isSecret = declared.isSecret || binding.isSecret;
      const { node, isGuess } = convertText(setup, given, {
        guide: declared,
        path,
        lower,
        isSecret,
      });
      // As the value of a key, it may be a `$delete`.
      node.parent ??= new TDNode().setType('map');
      const setting = merger.merge(lower, node, declared);
      visitSettings(setting, (each) => (each.isSecret ||= isSecret));
      return Object.assign(setting, { guessedFrom: isGuess ? given : undefined });
    }
    const guide = declared.as(lower?.cls);
    const written = keys[path.length];
    if (lower?.kind === 'array' || isList(guide.profile?.structure)) {
      const list =
        lower?.kind === 'array'
          ? materialize(lower)
          : { ...createSetting('array', given, 'env', guide), replaces: true };
      const index = indexOfKey(written);
      if (index < 0 || index > list.items.length) {
        fail(`this is a list, so the next key must be 0 to ${list.items.length}`, path);
      }
      list.items[index] = set(list.items[index], guide.member(index)[1], [...path, index]);
      return { ...list, previous: lower };
    }
    const base =
      lower?.kind === 'map' && lower.layer !== 'default'
        ? lower
        : merger.merge(lower, new TDNode().takePlace(given).setType('map'), declared);
    const [match = newKey(written), rival] = matchesOf(written, base, guide);
    if (rival !== undefined) {
      fail(`this could mean ${quoted(match)} or ${quoted(rival)}; spell it exactly`, path);
    }
    if (match === '') fail('the name has an empty key; nest with exactly two underscores', path);
    const [key, inner] = guide.member(match);
    const member = set(memberOf(base, key), inner, [...path, key]);
    return { ...base, entries: { ...base.entries, [slotOf(key)]: member } };
  };
  return set(root, root.guide, []);
}
