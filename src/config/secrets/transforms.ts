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
 * Masks what a schema's transform has made of input that holds a secret. Only null, a boolean and a value
 * that equals an input which is not secret stay visible.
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

/** The values above a path whose output a transform makes, from any of their members. */
export function transformedAlong(root: MergedValue, keys: readonly Key[]): MergedValue[] {
  return keys
    .flatMap((_, length) => mergedAt(root, keys.slice(0, length)) ?? [])
    .filter((each) => each.rules.hint?.isTransformed);
}

// Whether a boolean is secret by more than the name of a group, such as `credentials`.
function hasSecretFlag(merged: MergedValue, names: SecretNames): boolean {
  if (!merged.isSecret) return membersOf(merged).some(([, each]) => hasSecretFlag(each, names));
  const isDeclared = merged.kind === 'simple' || merged.rules.hides(true);
  return isDeclared && secretsIn(merged, names).some((secret) => typeof secret === 'boolean');
}

// Masks an object whose keys a transform has cut out of a secret, such as users by their tokens. A key
// that the input's keys or the transform's code spell is a name, whatever the secrets are.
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
