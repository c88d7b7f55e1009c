import type { SecretNames } from '../../coder/for-config.js';
import { TDNode, type SimpleValue } from '../../tree/node.js';
import { isObject } from '../../util/plain.js';
import { MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import { secretTexts } from './texts.js';

// Bounds a default that holds a cycle, and a schema that holds itself with a default.
const DEEPEST_DEFAULT = 6;

/**
 * A copy of the merged layers with each default that the schema will fill in, if the default holds a
 * secret. The schema's transforms and checks get those secrets too.
 */
export function withSecretDefaults(
  merged: MergedValue,
  names: SecretNames,
  levels: number = DEEPEST_DEFAULT,
): MergedValue {
  const { kind, rules, items } = merged;
  if (!rules.hint || kind === 'simple') return merged;
  const fill = (each: MergedValue): MergedValue => withSecretDefaults(each, names, levels);
  const entries = new Map([...merged.entries].map(([key, each]) => [key, fill(each)]));
  for (const key of kind === 'map' && levels > 0 ? rules.hint.names : []) {
    if (entries.has(key)) continue;
    const [, inner] = rules.member(key);
    const filled = withSecretDefaults(
      asMerged(inner.hint?.notes.default, inner, DEEPEST_DEFAULT),
      names,
      levels - 1,
    );
    if (secretTexts(filled, names).length > 0) entries.set(key, filled);
  }
  return merged.with({ entries, items: items.map(fill) });
}

function asMerged(value: unknown, rules: PathRules, levels: number): MergedValue {
  const node = new TDNode();
  if (!isObject(value) || levels === 0) {
    node.value = isObject(value) ? null : ((value ?? null) as SimpleValue);
    return new MergedValue('simple', node, 'file', rules);
  }
  const kind = Array.isArray(value) ? 'array' : 'map';
  const members = Object.entries(value).map(([key, each], index) => {
    const [, inner] = rules.member(kind === 'map' ? key : index);
    return [key, asMerged(each, inner, levels - 1)] as const;
  });
  return new MergedValue(kind, node.setType(kind), 'file', rules).with(
    kind === 'map' ? { entries: new Map(members) } : { items: members.map(([, each]) => each) },
  );
}
