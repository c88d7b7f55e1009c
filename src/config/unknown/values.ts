import { MASKED, type SecretNames } from '../../coder/for-config.js';
import type { Key } from '../../util/key.js';
import { membersOf, type MergedValue } from '../merge/merged-value.js';

/** Whether a value is unknown, or has an unknown value at any depth. */
export function holdsUnknown(merged: MergedValue): boolean {
  return merged.needs !== undefined || membersOf(merged).some(([, each]) => holdsUnknown(each));
}

/** Whether the decoder must skip a value: it is unknown, or its coder would get an unknown part. */
export function isUnreadable(merged: MergedValue): boolean {
  const { kind, needs, rules } = merged;
  if (kind === 'simple') return needs !== undefined;
  return rules.isReadWhole && rules.coding?.structure !== 'primitive' && holdsUnknown(merged);
}

/** The values at or below a value that pass a test, with their paths. */
export function findMerged(
  merged: MergedValue,
  test: (each: MergedValue) => unknown,
  path: Key[] = [],
): { merged: MergedValue; path: Key[] }[] {
  const below = membersOf(merged).flatMap(([key, each]) => findMerged(each, test, [...path, key]));
  return test(merged) ? [{ merged, path }, ...below] : below;
}

/** Whether nothing can be said of a path: its value is unknown, or an unknown object may have it. */
export function isUnknownAt(merged: MergedValue, [key, ...rest]: readonly Key[]): boolean {
  if (key === undefined) return merged.kind === 'simple' && merged.needs !== undefined;
  const member = merged.getChild(key);
  return member ? isUnknownAt(member, rest) : merged.needs !== undefined;
}

/** The text of an unknown value: its placeholders, and as much of the rest as is no secret. */
export function unknownText(
  { node, needs = [], isSecret }: MergedValue,
  names: SecretNames,
): string {
  // As a word, a placeholder cannot keep the password of a URL from being found.
  const text = needs.reduce(
    (rest, { placeholder }, index) => rest.replaceAll(placeholder, `jsonexneed${index}x`),
    node.value as string,
  );
  const maskRest = (part: string): string =>
    part
      .split(/(jsonexneed\d+x)/)
      .map((piece, index) => (index % 2 === 1 || piece === '' ? piece : MASKED))
      .join('');
  return (isSecret ? maskRest(text) : names.replaceParts(text, maskRest)).replace(
    /jsonexneed(\d+)x/g,
    (word, index: string) => needs.at(Number(index))?.placeholder ?? word,
  );
}
