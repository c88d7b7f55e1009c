import { encodeTree, LOSSLESS, MASKED, type SecretSearch } from '../../coder/for-config.js';
import type { TDNode } from '../../tree/node.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import type { LoadContext } from '../load-context.js';
import type { MergedValue } from '../merge/merged-value.js';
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
  // No view reveals a secret here, and getters are left out because they may be built from one.
  const shown = {
    dateFormat,
    view: undefined,
    ignoreReadOnly: true,
    metaKeys: metaKeys && type.kind !== 'any',
  };
  const tree = encodeTree(option.with({ ...LOSSLESS, ...shown }), value, type);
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
    // What the option masks is already written as its strategy says.
    const isTainted = merged?.isTainted && !merged.rules.hides(merged.node.value);
    // A coder or a string field may show an object as one value.
    const isFlattened =
      node.type === 'simple' && merged && merged.kind !== 'simple' && !merged.isSecret;
    if (isCopy || isTainted || (isFlattened && holdsSecret(merged, secretNames))) {
      node.setValue(MASKED);
    } else if (
      type.kind === 'any' &&
      merged?.kind === 'simple' &&
      shownValue === String(merged.node.value)
    ) {
      // Encoding made text of a big integer or NaN.
      node.value = merged.node.value;
    }
    for (const child of node.children) hide(child, merged?.getChild(child.key as string));
  };
  maskTransformed(tree, input, secretNames);
  hide(tree, input);
  return tree;
}
