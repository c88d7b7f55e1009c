import { knowsKeys, MASKED, type SecretSearch } from '../../coder/for-config.js';
import { TDNode, type SimpleValue } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import type { LoadContext } from '../load-context.js';
import { membersOf, type MergedValue } from '../merge/merged-value.js';
import { readValue } from '../secrets/texts.js';
import { unknownText } from '../unknown/values.js';

// A config with a wrong or an unknown value has no decoded value. It is shown and compared as its
// layers give it: merged, with defaults and with placeholders replaced, but not converted.

/** The key that stands for the keys of an unknown object that later layers have added to. */
const REST = '…';

// Gives the value that stands for a merged value in a tree. Undefined for a map or a list that is listed.
type Spell = (merged: MergedValue) => SimpleValue;

/** The layers as a tree with nothing hidden. Two unknown values are equal if they need the same. */
export function writtenTree(context: LoadContext, input: MergedValue): TDNode {
  const spell: Spell = (merged) => {
    if (merged.kind !== 'simple') return undefined;
    const targets = merged.needs?.map(({ target }) => target ?? '');
    return targets
      ? [merged.node.value, ...targets].join('\0')
      : (readValue(merged) as SimpleValue);
  };
  return toTree(context, input, spell, new TDNode());
}

/** The layers as a tree in which every secret is masked, and an unknown value is its placeholder. */
export function maskedWrittenTree(
  context: LoadContext,
  input: MergedValue,
  secrets: SecretSearch,
): TDNode {
  const { secretNames } = context;
  const spell: Spell = (merged) => {
    const { kind, needs, layer, rules, isSecret, hasFailed, node } = merged;
    if (kind === 'simple' && needs && !hasFailed) return unknownText(merged, secretNames);
    if (isSecret) return MASKED;
    if (kind !== 'simple') return undefined;
    const value = readValue(merged) as SimpleValue;
    // A default may be built from a secret, and the default in an unresolved `${TOKEN:-…}` may be one.
    const isCopy = layer === 'default' && !rules.isPublic && !rules.isChoice && secrets.isIn(value);
    if (isCopy || (hasFailed && node.text?.includes(':-'))) return MASKED;
    return typeof value === 'string' && !rules.isPublic ? secretNames.masked(value) : value;
  };
  return toTree(context, input, spell, new TDNode());
}

function toTree(context: LoadContext, merged: MergedValue, spell: Spell, node: TDNode): TDNode {
  const { kind, cls, needs } = merged;
  node.value = spell(merged);
  if (node.value !== undefined || kind === 'simple') return node;
  node.setType(kind === 'array' ? 'array' : 'map');
  const typeName = cls && kind === 'map' && context.option.registry.codingOf(cls).named?.name;
  if (typeName) node.append('$type').value = typeName;
  for (const [key, member] of membersOf(merged)) {
    if (member.kind === 'deleted' || isDropped(context, merged, key)) continue;
    toTree(context, member, spell, node.append(String(key)));
  }
  if (needs) node.append(REST).value = needs.map(({ placeholder }) => placeholder).join('');
  return node;
}

// Validation drops a key that the type does not know, and a misspelt `password` is not masked.
function isDropped({ option }: LoadContext, { kind, rules }: MergedValue, key: Key): boolean {
  if (kind !== 'map' || rules.names.length === 0 || rules.isReadWhole) return false;
  const { hint, type } = rules;
  const isPlainDefault = type.implied && type.fields !== undefined;
  return hint ? !hint.member(key) : !isPlainDefault && !knowsKeys(option, type, [String(key)]);
}
