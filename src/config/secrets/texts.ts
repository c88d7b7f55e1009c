import { MASKED, seekable, type SecretNames } from '../../coder/for-config.js';
import { visitMerged, type MergedValue } from '../merge/merged-value.js';

/** The texts of all secrets, and of the secret parts of other texts, longest first. */
export function secretTexts(root: MergedValue, names: SecretNames): string[] {
  const texts = new Set<string>();
  visitMerged(root, ({ kind, node, isSecret }) => {
    const text = kind === 'simple' && node.value !== null && node.text;
    if (text && isSecret) texts.add(text);
    else if (text) names.replaceParts(text, (part) => (texts.add(part), part));
  });
  return [...texts].sort((a, b) => b.length - a.length);
}

/** Masks any known secret in a text that other code wrote, such as a schema's message. */
export function withoutSecrets(text: string, secrets: readonly string[]): string {
  const spellings = seekable(secrets).flatMap((secret) => [
    secret,
    JSON.stringify(secret).slice(1, -1),
  ]);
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
