import { Encoder } from '../coder/encode/encoder.js';
import { MASKED } from '../coder/filter/filter.js';
import { LOSSLESS } from '../coder/option/settings.js';
import type { Setup } from '../coder/option/setup.js';
import type { TDNode } from '../tree/node.js';
import type { TypeDescriptor } from '../types/descriptor.js';
import { memberOf, visitSettings, type Setting } from './setting.js';

// Shorter secrets turn up inside other text by chance.
const SHORTEST_SOUGHT = 4;

/** The texts of all secret settings, longest first. */
export function secretTexts(root: Setting): string[] {
  const texts = new Set<string>();
  visitSettings(root, ({ kind, node, isSecret }) => {
    if (isSecret && kind === 'simple' && node.value !== null && node.text) texts.add(node.text);
  });
  return [...texts].sort((a, b) => b.length - a.length);
}

/** Text from elsewhere, such as a schema's message, with the secrets in it masked. */
export function withoutSecrets(
  text: string,
  secrets: readonly string[],
  isAboutSecret: boolean,
): string {
  const sought = secrets.filter((secret) => isAboutSecret || secret.length >= SHORTEST_SOUGHT);
  const spellings = sought.flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1)]);
  const hide = (part: string, rest: readonly string[]): string => {
    const index = rest.findIndex((secret) => part.includes(secret));
    if (index < 0) return part;
    return part
      .split(rest[index])
      .map((piece) => hide(piece, rest.slice(index + 1)))
      .join(MASKED);
  };
  return hide(text, spellings);
}

/** A config's value as a tree in which every secret is masked. */
export function maskedTree(
  setup: Setup,
  value: unknown,
  type: TypeDescriptor,
  root: Setting,
): TDNode {
  const { dateFormat, metaKeys } = setup.settings;
  // No view reveals a secret here, and getters are left out because they may be built from one.
  const shown = {
    dateFormat,
    view: undefined,
    ignoreReadOnly: true,
    metaKeys: metaKeys && type.kind !== 'any',
  };
  const tree = new Encoder(setup.with({ ...LOSSLESS, ...shown })).run(value, type);
  const secrets = secretTexts(root).filter((secret) => secret.length >= SHORTEST_SOUGHT);

  const hide = (node: TDNode, setting: Setting | undefined): void => {
    const { value: shownValue } = node;
    // A constructor or a schema's transform may have put a secret where no layer did.
    const isStray = !setting || setting.layer === 'default' || setting.node.text !== node.text;
    const holdsSecret =
      isStray &&
      typeof shownValue === 'string' &&
      secrets.some((secret) => shownValue.includes(secret));
    // What the option masks is already written as its strategy says.
    const isTainted = setting?.isSecret && !setting.guide.isSecret;
    if (
      holdsSecret ||
      isTainted ||
      (node.type === 'simple' && !setting?.isSecret && hasSecrets(setting))
    ) {
      node.setValue(MASKED);
    } else if (
      type.kind === 'any' &&
      setting?.kind === 'simple' &&
      shownValue === String(setting.node.value)
    ) {
      // Encoding made text of a big integer or NaN.
      node.value = setting.node.value;
    }
    for (const child of node.children) hide(child, memberOf(setting, child.key as string));
  };
  hide(tree, root);
  return tree;
}

// For an object that a coder, or a string field, shows as one value.
function hasSecrets(setting: Setting | undefined): boolean {
  return setting !== undefined && setting.kind !== 'simple' && secretTexts(setting).length > 0;
}
