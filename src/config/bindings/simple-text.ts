import { convert } from '../../coder/for-config.js';
import type { Key } from '../../util/key.js';
import type { SimpleValue, TDNode } from '../../tree/node.js';
import { alternativesOf } from '../../types/union.js';
import type { PathRules } from '../merge/path-rules.js';
import type { SchemaHint } from '../schema/schema-hint.js';

/**
 * Converts text that looks like a boolean or a number. It must convert back to the same text, so
 * 007 and 1.10 stay text.
 */
export function guessSimple(text: string): number | boolean | undefined {
  if (text === 'true' || text === 'false') return text === 'true';
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : undefined;
}

/** Whether a number such as `1.10` or `+49` would lose its spelling in a place that also takes it as text. */
export function losesSpelling({ value, text }: TDNode, { type, hint }: PathRules): boolean {
  if ((typeof value !== 'number' && typeof value !== 'bigint') || String(value) === text) {
    return false;
  }
  return hint
    ? hint.types.has('string') || hint.values.includes(text)
    : alternativesOf(type).some(
        (each) => each.class === String || [...(each.members?.values() ?? [])].includes(text),
      );
}

/**
 * Converts a simple node to the type that the schema wants. Undefined if the text should stay as it
 * is.
 */
export function simpleByHint(
  node: TDNode,
  { types, values }: SchemaHint,
  hides: (value: unknown) => boolean,
): SimpleValue {
  const text = node.text as string;
  const listed = values.find((value) => String(value) === text) as SimpleValue;
  if (listed !== undefined) return listed;
  if (types.has('string')) {
    const guessed = guessSimple(text);
    return types.has(typeof guessed) && !hides(guessed) ? guessed : undefined;
  }
  if (text === 'null' && types.has('null')) return null;
  const takes = (type: string): boolean =>
    types.has(type) || values.some((value) => typeof value === type);
  return (
    (takes('number') ? convert(node, Number) : undefined) ??
    (takes('boolean') ? convert(node, Boolean) : undefined)
  );
}

/**
 * Converts the items of a list by the schema: `1,2` stays text in a list of strings, and `on,off`
 * gives booleans in a list of booleans.
 */
export function applyHints(node: TDNode, hint: SchemaHint | undefined): void {
  for (const child of node.children) applyHints(child, hint?.member(child.key as Key));
  if (!hint?.isTyped || node.value == null) return;
  // A number may still spell a listed text, as 1 does for the literal '1'. Quoted text means itself.
  const mayBeListed = hint.values.length > 0 && typeof node.value !== 'string';
  if (hint.types.has(typeof node.value) && !mayBeListed) return;
  const value = simpleByHint(node, hint, () => false);
  node.value = value === undefined && hint.types.has('string') ? node.text : (value ?? node.value);
}
