import {
  encodeTree,
  LOSSLESS,
  MASKED,
  seekable,
  type SecretNames,
} from '../../coder/for-config.js';
import type { TDNode } from '../../tree/node.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { getOwn, isPlainObject } from '../../util/plain.js';
import type { PathRules } from '../merge/path-rules.js';
import type { LoadContext } from '../load-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import { withSecretDefaults } from './schema-defaults.js';
import { secretTexts } from './texts.js';
import { maskTransformed } from './transforms.js';

/** A config's value as a tree in which every secret is masked. */
export function maskedTree(
  { option, secretNames }: LoadContext,
  value: unknown,
  type: TypeDescriptor,
  root: MergedValue,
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
  const input = withSecretDefaults(root, secretNames);
  const secrets = seekable([
    ...secretTexts(input, secretNames),
    ...secretDefaults(root.rules, value),
  ]);
  const hide = (node: TDNode, merged: MergedValue | undefined): void => {
    if (typeof node.value === 'string' && !merged?.rules.isPublic) {
      node.value = secretNames.masked(node.value);
    }
    const { value: shownValue } = node;
    const isRewritten = merged?.node.text !== node.text;
    // A constructor or a schema's transform may have put a secret where no layer did.
    const isStray = !merged || merged.layer === 'default' || isRewritten;
    const holdsSecret =
      isStray &&
      !merged?.rules.isPublic &&
      typeof shownValue === 'string' &&
      secrets.some((secret) => shownValue.includes(secret));
    // What the option masks is already written as its strategy says.
    const isTainted = merged?.isTainted && !merged.rules.hides(merged.node.value);
    if (
      holdsSecret ||
      isTainted ||
      (node.type === 'simple' && !merged?.isSecret && hasSecrets(merged, secretNames))
    ) {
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
  hide(tree, root);
  return tree;
}

// Whether an object that is shown as one value, by a coder or a string field, has a secret inside.
function hasSecrets(merged: MergedValue | undefined, names: SecretNames): boolean {
  return merged !== undefined && merged.kind !== 'simple' && secretTexts(merged, names).length > 0;
}

// The secrets of a schema's output. A function may give another default each time.
function secretDefaults(rules: PathRules, value: unknown): string[] {
  if (!rules.hint) return [];
  if (typeof value === 'string') return rules.hides(value) ? [value] : [];
  if (!isPlainObject(value)) return [];
  return [...new Set(rules.hint.names)].flatMap((key) =>
    secretDefaults(rules.member(key)[1], getOwn(value, key)),
  );
}
