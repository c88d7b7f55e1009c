import type { SecretNames } from '../../coder/for-config.js';
import { addNew } from '../../util/collections.js';
import { percentDecoded } from '../../util/key.js';
import { isPlainObject } from '../../util/plain.js';
import { visitMerged, type MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import { textsOfSecrets } from './made-secrets.js';

/** The secret texts of a loaded config: those of its input, and those that only its value has. */
export function secretTextsOfConfig(
  input: MergedValue,
  value: unknown,
  names: SecretNames,
): string[] {
  const texts = secretsIn(input, names).filter((secret) => typeof secret === 'string');
  // A schema's output has secrets of its own: a transform's result, or a default that differs each time.
  const seen = new Set<unknown>();
  const visit = (output: unknown, rules: PathRules): void => {
    if (typeof output === 'string' && rules.hides(output)) texts.push(output);
    const isContainer = Array.isArray(output) || isPlainObject(output);
    if (!isContainer || !addNew(seen, output)) return;
    const members = Array.isArray(output) ? output.entries() : Object.entries(output);
    for (const [key, member] of members) visit(member, rules.member(key)[1]);
  };
  if (input.rules.hint) visit(value, input.rules);
  return [...texts, ...textsOfSecrets(value)];
}

/** The secret values of any type at or below a value, and the secret parts of texts, such as a URL's password. */
export function secretsIn(root: MergedValue, names: SecretNames): unknown[] {
  const secrets: unknown[] = [];
  const addPart = (part: string): string => {
    // A driver reports the password itself, without the quotes or escapes that it has in the text.
    const bare = part.replace(/^(["'])(.*)\1$/s, '$2');
    secrets.push(bare, percentDecoded(bare));
    return part;
  };
  visitMerged(root, (merged) => {
    const value = merged.kind === 'simple' ? readValue(merged) : null;
    if (value === null || value === '') return;
    if (merged.isSecret) secrets.push(value);
    if (typeof value === 'string') names.replaceParts(value, addPart);
  });
  return secrets;
}

/** Whether there is a secret at or below a value. */
export function holdsSecret(merged: MergedValue, names: SecretNames): boolean {
  return secretsIn(merged, names).length > 0;
}

/** A simple value as its field reads it: `password: 1234` is text if the field takes text. */
export function readValue({ node, rules }: MergedValue): unknown {
  const takesText = rules.type.class === String || rules.hint?.types.has('string');
  return takesText && /number|bigint/.test(typeof node.value) ? node.text : node.value;
}
