import type { SecretNames } from '../../coder/for-config.js';
import { TDNode } from '../../tree/node.js';
import type { MergedValue } from '../merge/merged-value.js';
import { holdsSecret } from './texts.js';

const ALPHABETS = [
  'abcdef',
  'ghijklmnopqrstuvwxyz',
  'ABCDEF',
  'GHIJKLMNOPQRSTUVWXYZ',
  '0123456789',
  '-_',
  ' \t',
];

// Replaces each digit with another digit and each letter with another letter, so that the same
// checks tend to fail: `hunter2` becomes `ivoufs3`.
function scrambled(text: string): string {
  return text.replace(/[^]/g, (char) => {
    const alphabet = ALPHABETS.find((each) => each.includes(char)) ?? '~^';
    return alphabet[(alphabet.indexOf(char) + 1) % alphabet.length];
  });
}

/**
 * Two copies of the merged layers with fake secrets, which are longer in one copy and shorter in
 * the other. If a schema gives the same message for a decoy, such as `Too short`, that message does
 * not quote the real secret.
 */
export function decoysOf(root: MergedValue, names: SecretNames): MergedValue[] {
  return [
    (text: string) => `${scrambled(text)}7`,
    (text: string) => scrambled(text).slice(0, -1),
  ].map((change) => {
    const copy = (merged: MergedValue): MergedValue => {
      const { kind, node, isSecret, entries, items, rules } = merged;
      const { value } = node;
      const keyOf = (key: string): string =>
        isSecret && !rules.names.includes(key) ? change(key) : key;
      if (kind !== 'simple') {
        // A default of the schema's is left out unless it holds a secret. The schema may fill such
        // a default in without checking it, but would check it if it were given.
        const isLeftToSchema = (each: MergedValue): boolean =>
          !merged.isWrittenOut && each.isWrittenOut && !holdsSecret(each, names);
        const given = [...entries].filter(([, each]) => !isLeftToSchema(each));
        return merged.with({
          entries: new Map(given.map(([key, each]) => [keyOf(key), copy(each)])),
          items: items.map(copy),
        });
      }
      const decoy = new TDNode();
      if (typeof value === 'string') {
        decoy.value = isSecret ? change(value) : names.replaceParts(value, change);
      } else {
        const isSecretNumber = isSecret && value != null && typeof value !== 'boolean';
        decoy.value = isSecretNumber ? Number(change(String(value).replace(/\D/g, ''))) : value;
      }
      return merged.with({ node: decoy });
    };
    return copy(root);
  });
}
