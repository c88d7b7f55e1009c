import { MASKED, type SecretNames } from '../../coder/for-config.js';
import { visitNodes, type TDNode } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import { TextSearch } from '../../util/text-search.js';
import {
  forEachMember,
  membersOf,
  mergedAt,
  visitMerged,
  type MergedValue,
} from '../merge/merged-value.js';
import { secretsIn } from './texts.js';

/**
 * Masks what a schema's transform has made of input that holds a secret, such as a URL from `user`
 * and `password`. Only null, a boolean and a value that equals an input which is not secret stay
 * visible.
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
  const secrets = secretsIn(input, names);
  if (secrets.length === 0) return;
  const harmless = new Set<string | undefined>(
    hasSecretFlag(input, names) ? [] : ['true', 'false'],
  );
  const spelled = new Set<string>();
  visitMerged(input, (each) => {
    if (each.kind === 'simple' && !each.isSecret) {
      harmless.add(each.node.text).add(String(each.node.value));
    }
    forEachMember(each, (_, key) => spelled.add(String(key)));
    spelled.add(each.rules.hint?.code ?? '');
  });
  visitNodes(output, (node) => {
    const isKnown = node.value === null || harmless.has(node.text);
    if (node.type === 'simple' && !isKnown) node.value = MASKED;
  });
  maskTables(output, secrets.map(String), [...spelled]);
}

/**
 * The values above a path that have a transform. Such a transform may have put any member of its
 * input at the path.
 */
export function transformedAlong(root: MergedValue, keys: readonly Key[]): MergedValue[] {
  return keys
    .flatMap((_, length) => mergedAt(root, keys.slice(0, length)) ?? [])
    .filter((each) => each.rules.hint?.isTransformed);
}

// Whether some boolean is declared secret, so that a transform's booleans must be masked too. It is
// not enough that the boolean lies in a group with a secret name, such as `credentials`.
function hasSecretFlag(merged: MergedValue, names: SecretNames): boolean {
  if (!merged.isSecret) return membersOf(merged).some(([, each]) => hasSecretFlag(each, names));
  const isDeclared = merged.kind === 'simple' || merged.rules.hides(true);
  return isDeclared && secretsIn(merged, names).some((secret) => typeof secret === 'boolean');
}

// Masks an object whose keys a transform has cut out of a secret, as `{ abc123: 'ann' }` from
// `abc123=ann`. A key that also occurs in the input's keys or in the transform's code is only a
// name, and stays.
function maskTables(output: TDNode, secrets: string[], spelled: string[]): void {
  const keys: string[] = [];
  visitNodes(output, ({ key }) => typeof key === 'string' && keys.push(key));
  const lower = (text: string): string => text.toLowerCase();
  const inSecrets = foundIn(secrets, keys);
  const names = foundIn(spelled.map(lower), [...inSecrets].map(lower));
  const isData = ({ key }: TDNode): boolean =>
    typeof key === 'string' && inSecrets.has(key) && !names.has(lower(key));
  visitNodes(output, (node) => node.children.some(isData) && node.setValue(MASKED));
}

function foundIn(texts: string[], sought: string[]): Set<string> {
  const search = new TextSearch(sought);
  return new Set(texts.flatMap((text) => Array.from(search.matchesIn(text), ({ match }) => match)));
}
