import { MASKED, type SecretNames } from '../../coder/for-config.js';
import type { TDNode } from '../../tree/node.js';
import { getOwn, isObject } from '../../util/plain.js';
import { visitMerged, type MergedValue } from '../merge/merged-value.js';
import type { SchemaHint } from '../validation/schema-hint.js';
import { secretTexts } from './texts.js';

/**
 * Masks what a schema's transform has made of input that holds a secret. Only a value that equals an
 * input which is not secret, or the schema's default for its place, stays visible.
 */
export function maskTransformed(
  output: TDNode,
  input: MergedValue | undefined,
  names: SecretNames,
): void {
  const hint = input?.rules.hint;
  if (!input || !hint) return;
  if (!hint.isTransformed) {
    for (const child of output.children)
      maskTransformed(child, input.getChild(child.key as string), names);
  } else if (secretTexts(input, names).length > 0) {
    const harmless = new Set<string | undefined>();
    visitMerged(
      input,
      ({ kind, node, isSecret }) => kind === 'simple' && !isSecret && harmless.add(node.text),
    );
    maskAllBut(output, harmless, hint, undefined);
  }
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
