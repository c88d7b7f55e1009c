import { isList } from '../../coder/for-config.js';
import { addTo } from '../../util/collections.js';
import { indexOfKey, type Key } from '../../util/key.js';
import { oncePerObject } from '../../util/memo.js';
import { foldName } from '../../util/suggest.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';

/** The keys that a part of a variable's name could mean, in any case style. */
export function matchesOf(
  written: string,
  merged: MergedValue | undefined,
  rules: PathRules,
): string[] {
  const folded = foldName(written);
  const known = [
    ...(merged ? (spellingsIn(merged.entries).get(folded) ?? []) : []),
    ...(spellingsIn(rules.names).get(folded) ?? []),
  ];
  return known.includes(written)
    ? [written]
    : [...new Set(known.map((key) => rules.member(key)[0]))];
}

// The keys of a map or of a type by their folded names. A search for each of very many variables
// would take time that grows with the square of their number.
const spellingsIn = oncePerObject((keys: ReadonlyMap<string, unknown> | string[]) => {
  const spellings = new Map<string, string[]>();
  for (const key of Array.isArray(keys) ? keys : keys.keys()) addTo(spellings, foldName(key), key);
  return spellings;
});

/** Sets an entry of a map in place, so that `matchesOf` finds it. */
export function addEntry({ entries }: MergedValue, key: string, member: MergedValue): void {
  if (!entries.has(key)) addTo(spellingsIn(entries), foldName(key), key);
  (entries as Map<string, MergedValue>).set(key, member);
}

/**
 * The index in a list that a part of a variable's name means, or -1. With `asArray`, it may name a
 * field.
 */
export function indexFor(written: string, rules: PathRules): number {
  const position = rules.positions.indexOf(matchesOf(written, undefined, rules)[0]);
  return position < 0 ? indexOfKey(written) : position;
}

/** A config path that a variable or a flag may set: its current value, and its rules. */
export interface Target {
  merged: MergedValue | undefined;
  rules: PathRules;
}

/** The target at a path, if the layers or the type have that path. */
export function targetAt(root: MergedValue, keys: readonly Key[]): Target | undefined {
  return keys.reduce<Target | undefined>((owner, key) => owner && targetBelow(owner, String(key)), {
    merged: root,
    rules: root.rules,
  });
}

/** The target that a key names below another target, if the layers or the type have that key. */
export function targetBelow({ merged, rules }: Target, written: string): Target | undefined {
  const owner = merged?.kind === 'map' || merged?.kind === 'array' ? merged.rules : rules;
  const key: Key | undefined =
    merged?.kind === 'array' ? indexFor(written, owner) : matchesOf(written, merged, owner)[0];
  return key === undefined
    ? undefined
    : { merged: merged?.getChild(key), rules: owner.member(key)[1] };
}

/** The keys that the layers or the type have at a target. */
export function keysAt({ merged, rules }: Target): string[] {
  const owner = merged?.kind === 'map' ? merged.rules : rules;
  return [...new Set([...(merged?.entries.keys() ?? []), ...owner.names])];
}

/** Whether a target should hold a list, judged by its value, its type or its schema. */
export function holdsList({ merged, rules: { coding, hint } }: Target): boolean {
  const isHinted =
    merged?.kind !== 'map' && hint?.types.has('array') === true && !hint.types.has('object');
  return merged?.kind === 'array' || isList(coding?.structure) || isHinted;
}

/** Whether a target should hold text, judged by its type, its schema or its value. */
export function isText({ merged, rules }: Target): boolean {
  if (rules.type.kind !== 'any') return rules.type.class === String || rules.type.class === URL;
  if (rules.hint?.isTyped) return rules.hint.types.has('string');
  const written = merged?.placeholder ? merged.placeholder.fallback : merged?.node.value;
  return typeof written === 'string' && !(merged?.placeholder && /^\d+$/.test(written));
}

/** The known path that some words spell when they are split into keys: `db.host` for `DB_HOST`. */
export function pathSpelledBy(words: readonly string[], owner: Target): string[] | undefined {
  for (let count = 1; count <= words.length; count++) {
    const key = words.slice(0, count).join('_');
    const place = owner.merged?.kind === 'array' ? undefined : targetBelow(owner, key);
    const rest = place && (count === words.length ? [] : pathSpelledBy(words.slice(count), place));
    if (rest) return [key, ...rest];
  }
  return undefined;
}
