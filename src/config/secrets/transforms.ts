import { MASKED, seekable, type SecretNames } from '../../coder/for-config.js';
import { visitNodes, type TDNode } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import { getOwn, isObject } from '../../util/plain.js';
import { forEachMember, visitMerged, type MergedValue } from '../merge/merged-value.js';
import type { SchemaHint } from '../schema/schema-hint.js';
import { secretTexts } from './texts.js';

/**
 * Masks what a schema's transform has made of input that holds a secret. Only a value that equals an
 * input which is not secret, or the schema's default for its place, stays visible. An object with a part of
 * a secret as a key is masked as a whole.
 */
export function maskTransformed(
  output: TDNode,
  input: MergedValue | undefined,
  names: SecretNames,
): void {
  const hint = input?.rules.hint;
  if (!input || !hint) return;
  if (!hint.isTransformed) {
    for (const child of output.children) {
      maskTransformed(child, input.getChild(child.key as string), names);
    }
    return;
  }
  const secrets = secretTexts(input, names);
  if (secrets.length === 0) return;
  const harmless = new Set<string | undefined>();
  const inputKeys = new Set<Key>();
  visitMerged(input, (each) => {
    if (each.kind === 'simple' && !each.isSecret) harmless.add(each.node.text);
    forEachMember(each, (_, key) => inputKeys.add(key));
  });
  maskAllBut(output, harmless, hint, undefined);
  const isFromSecret = ({ key }: TDNode): boolean =>
    typeof key === 'string' &&
    !inputKeys.has(key) &&
    seekable([key]).length > 0 &&
    secrets.some((secret) => secret.includes(key));
  visitNodes(output, (node) => node.children.some(isFromSecret) && node.setValue(MASKED));
}

function maskAllBut(
  node: TDNode,
  harmless: Set<string | undefined>,
  hint: SchemaHint | undefined,
  inherited: unknown,
): void {
  const initial = inherited ?? hint?.notes.default;
  const isKnown = node.value === null || node.value === initial || harmless.has(node.text);
  if (node.type === 'simple' && !isKnown) node.value = MASKED;
  for (const child of node.children) {
    const key = child.key as string;
    maskAllBut(
      child,
      harmless,
      hint?.member(key),
      isObject(initial) ? getOwn(initial, key) : undefined,
    );
  }
}
