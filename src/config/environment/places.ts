import { indexOfKey, type Key } from '../../tree/key.js';
import { foldName } from '../../tree/suggest.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { PlaceRules } from '../merge/place-rules.js';

/** The keys that a part of a variable's name could mean, in any case style. */
export function matchesOf(
  written: string,
  merged: MergedValue | undefined,
  rules: PlaceRules,
): string[] {
  const known = [...(merged?.entries.keys() ?? []), ...rules.names];
  if (known.includes(written)) return [written];
  const folded = foldName(written);
  return [
    ...new Set(known.filter((key) => foldName(key) === folded).map((key) => rules.member(key)[0])),
  ];
}

/** The index in a list that a part of a variable's name means, or -1. With `asArray`, it may name a field. */
export function indexFor(written: string, rules: PlaceRules): number {
  const position = rules.positionOf(matchesOf(written, undefined, rules)[0]);
  return position < 0 ? indexOfKey(written) : position;
}

/** A place that a variable may set: what it holds, and its rules. */
export interface Target {
  merged: MergedValue | undefined;
  rules: PlaceRules;
}

/** The place that some keys lead to, if the layers or the type know it. */
export function placeAt(root: MergedValue, keys: readonly string[]): Target | undefined {
  let [merged, rules]: [MergedValue | undefined, PlaceRules] = [root, root.rules];
  for (const written of keys) {
    const owner: PlaceRules =
      merged?.kind === 'map' || merged?.kind === 'array' ? merged.rules : rules;
    const key: Key | undefined =
      merged?.kind === 'array' ? indexFor(written, owner) : matchesOf(written, merged, owner)[0];
    if (key === undefined) return undefined;
    [merged, rules] = [merged?.getChild(key), owner.member(key)[1]];
  }
  return { merged, rules };
}

/** Whether a place is meant to hold text, by its type, its schema or its value. */
export function isText({ merged, rules }: Target): boolean {
  if (rules.type.kind !== 'any') return rules.type.class === String || rules.type.class === URL;
  if (rules.hint?.isTyped) return rules.hint.types.has('string');
  const written = merged?.placeholder ? merged.placeholder.fallback : merged?.node.value;
  return typeof written === 'string' && !(merged?.placeholder && /^\d+$/.test(written));
}
