import { TDNode, type SimpleValue } from '../../tree/node.js';
import { isObject } from '../../util/plain.js';
import { MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';

// Bounds a default that holds a cycle, and a schema that holds itself with a default.
const DEEPEST_DEFAULT = 6;

/**
 * What a schema's transforms and checks get: a copy of the merged layers, with each default that the
 * schema will fill in. Those defaults are marked `isWrittenOut`.
 */
export function withDefaults(merged: MergedValue, levels: number = DEEPEST_DEFAULT): MergedValue {
  const { kind, rules, items } = merged;
  if (!rules.hint || kind === 'simple') return merged;
  const fill = (each: MergedValue): MergedValue => withDefaults(each, levels);
  const entries = new Map([...merged.entries].map(([key, each]) => [key, fill(each)]));
  for (const key of kind === 'map' && levels > 0 ? rules.hint.names : []) {
    if (entries.has(key)) continue;
    const [, inner] = rules.member(key);
    const initial = inner.hint?.notes.default;
    if (initial !== undefined) entries.set(key, withDefaults(asMerged(initial, inner), levels - 1));
  }
  return merged.with({ entries, items: items.map(fill) });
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
