import {
  encodeTree,
  LOSSLESS,
  MASKED,
  type ResolvedOption,
  type SecretSearch,
} from '../../coder/for-config.js';
import type { TDNode } from '../../tree/node.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import type { Key } from '../../util/key.js';
import type { LoadContext } from '../load-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import { holdsSecret } from './texts.js';
import { maskTransformed } from './transforms.js';

/** A config's value as a tree in which every secret is masked. `input` is what the value was decoded from. */
export function maskedTree(
  { option, secretNames }: LoadContext,
  value: unknown,
  type: TypeDescriptor,
  input: MergedValue,
  secrets: SecretSearch,
): TDNode {
  const { dateFormat, metaKeys } = option.settings;
  // No view reveals a secret here. Getters are left out, because a getter such as `get url()` may
  // be built from a secret.
  const shown = {
    dateFormat,
    view: undefined,
    ignoreReadOnly: true,
    metaKeys: metaKeys && type.kind !== 'any',
  };
  const printing = option.with({ ...LOSSLESS, ...shown });
  const tree = encodeTree(printing, value, type);
  applyMetadata(printing, tree, value, input.rules);
  const hide = (node: TDNode, merged: MergedValue | undefined): void => {
    if (typeof node.value === 'string' && !merged?.rules.isPublic) {
      node.value = secretNames.masked(node.value);
    }
    const { value: shownValue } = node;
    const isRewritten = merged?.node.text !== node.text;
    // A constructor or a schema's transform may have put a secret where no layer did.
    const isStray = !merged || merged.layer === 'default' || isRewritten;
    const isCopy =
      isStray && !merged?.rules.isPublic && !merged?.rules.isChoice && secrets.isIn(shownValue);
    // A value that the option's filters mask keeps the text of its mask strategy, such as the last
    // four digits.
    const isTainted = merged?.isTainted && !merged.rules.hides(merged.node.value);
    // A coder or a string field may show an object as one value, as `{ user, password }` in one
    // URL.
    const isFlattened =
      node.type === 'simple' && merged && merged.kind !== 'simple' && !merged.isSecret;
    const showsSecret = isCopy || isTainted || (isFlattened && holdsSecret(merged, secretNames));
    const isUntypedSimple = type.kind === 'any' && merged?.kind === 'simple';
    if (showsSecret) {
      node.setValue(MASKED);
    } else if (isUntypedSimple && shownValue === String(merged.node.value)) {
      // Encoding has made text of a big integer or NaN, so the number is put back.
      node.value = merged.node.value;
    }
    for (const child of node.children) hide(child, merged?.getChild(child.key as string));
  };
  maskTransformed(tree, input, secretNames);
  hide(tree, input);
  return tree;
}

// Applies a schema's `secret: true` and `secret: false`. The encoder knows nothing of a schema, and
// has judged each key by its name.
function applyMetadata(
  option: ResolvedOption,
  node: TDNode,
  value: unknown,
  rules: PathRules,
): void {
  if (!rules.hint) return;
  if (rules.hint.secret) return void node.setValue(MASKED);
  const isMaskedByNameAlone = rules.isPublic && node.value === MASKED && !rules.hides(value);
  if (isMaskedByNameAlone) {
    node.setValue(encodeTree(option, value, ANY, rules.scope));
  }
  for (const child of node.children) {
    const key = child.key as Key;
    applyMetadata(option, child, option.registry.memberOf(value, key), rules.member(key)[1]);
  }
}
