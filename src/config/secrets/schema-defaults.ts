import { TDNode, type SimpleValue } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import { isObject } from '../../util/plain.js';
import { MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import { isDeepStrictEqual } from '../node-helpers.js';
import type { SchemaHint } from '../schema/schema-hint.js';

// Bounds a default that holds a cycle, and a schema that holds itself with a default.
const DEEPEST_DEFAULT = 6;

// Gives the parts of a schema that may describe a map, such as some alternatives of a union.
type Narrow = (hint: SchemaHint, map: MergedValue) => SchemaHint[];

/**
 * What a schema's transforms and checks may get: a copy of the merged layers, with each default that the
 * schema may fill in, whichever alternative of a union it takes. Those defaults are marked `isWrittenOut`.
 */
export function withDefaults(merged: MergedValue): MergedValue {
  return fill(merged, [merged.rules.hint], (hint) => [hint], DEEPEST_DEFAULT);
}

/**
 * Like `withDefaults`, for a copy that is shown. A union gets only the defaults that its possible
 * alternatives agree on: no `port`, if one has 80 and another 443.
 */
export function withSureDefaults(merged: MergedValue): MergedValue {
  return fill(merged, [merged.rules.hint], possibleAlternatives, DEEPEST_DEFAULT);
}

function fill(
  merged: MergedValue,
  hints: (SchemaHint | undefined)[],
  narrow: Narrow,
  levels: number,
): MergedValue {
  const { kind, rules, items } = merged;
  if (!rules.hint || kind === 'simple') return merged;
  const own = hints.flatMap((hint) => (hint && kind === 'map' ? narrow(hint, merged) : hint));
  const hintsAt = (key: Key): typeof hints => own.map((hint) => hint?.member(key));
  const below = (each: MergedValue, key: Key, left = levels): MergedValue =>
    fill(each, hintsAt(key).filter(Boolean), narrow, left);
  const entries = new Map([...merged.entries].map(([key, each]) => [key, below(each, key)]));
  for (const key of kind === 'map' && levels > 0 ? rules.hint.names : []) {
    if (entries.has(key)) continue;
    const [initial, ...others] = hintsAt(key).map((hint) => hint?.notes.default);
    if (initial === undefined || !others.every((each) => isDeepStrictEqual(each, initial))) {
      continue;
    }
    entries.set(key, below(asMerged(initial, rules.member(key)[1]), key, levels - 1));
  }
  return merged.with({ entries, items: items.map((each, index) => below(each, index)) });
}

// The alternatives that a map's tags allow, such as `kind: 's3'`. A tag that is still an unset
// placeholder allows all. If some of those alternatives know all the map's keys, the others are
// left out.
function possibleAlternatives(hint: SchemaHint, map: MergedValue): SchemaHint[] {
  const all = hint.keySets.length > 1 ? hint.alternativesFor([]) : undefined;
  if (!all) return [hint];
  const entries = [...map.entries].filter(
    ([key, { kind }]) => kind !== 'deleted' && hint.member(key),
  );
  const tagged = all.filter((each) =>
    entries.every(([key, { needs, node }]) => {
      const member = each.member(key);
      const isKnownTag = member && member.types.size === 0 && !needs;
      return !isKnownTag || member.values.includes(node.value);
    }),
  );
  const fitting = tagged.filter((each) => entries.every(([key]) => each.member(key)));
  return fitting.length > 0 ? fitting : tagged;
}

/** A schema's default as a merged value. */
export function asMerged(
  value: unknown,
  rules: PathRules,
  levels: number = DEEPEST_DEFAULT,
): MergedValue {
  const node = new TDNode();
  if (!isObject(value) || levels === 0) {
    node.value = isObject(value) ? null : ((value ?? null) as SimpleValue);
    return new MergedValue('simple', node, 'default', rules).with({ isWrittenOut: true });
  }
  const kind = Array.isArray(value) ? 'array' : 'map';
  const members = Object.entries(value).map(([key, each], index) => {
    const [, inner] = rules.member(kind === 'map' ? key : index);
    return [key, asMerged(each, inner, levels - 1)] as const;
  });
  return new MergedValue(kind, node.setType(kind), 'default', rules).with({
    isWrittenOut: true,
    ...(kind === 'map'
      ? { entries: new Map(members) }
      : { items: members.map(([, each]) => each) }),
  });
}
