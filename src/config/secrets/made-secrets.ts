import { SecretSearch } from '../../coder/for-config.js';
import { createIssue, type Issue } from '../../errors/issue.js';
import { detailsOf } from '../../tree/node.js';
import { addNew } from '../../util/collections.js';
import type { Key } from '../../util/key.js';
import { isEventLoopHandle } from '../../util/libraries/node.js';
import { isObject } from '../../util/plain.js';
import { isSecret, MASK_IS_NO_SECRET, MASKED } from '../../util/secret.js';
import { classOf } from '../../types/lineage.js';
import { heldValues } from '../../types/members.js';
import { forEachMember, membersOf, visitMerged, type MergedValue } from '../merge/merged-value.js';

// A schema's transform or a constructor may make a Secret of a value that no declaration calls
// secret, as `z.string().transform((text) => new Secret(text))` does.

const DEEPEST = 16;

/** The texts within all the Secrets of a config's value. */
export function textsOfSecrets(value: unknown): string[] {
  return secretParts(value).filter((each) => typeof each === 'string');
}

/** Whether a value is a Secret, or has a Secret at any depth. */
export function holdsMadeSecret(value: unknown): boolean {
  return secretParts(value).length > 0;
}

// The Secrets in a value, and the texts within those.
function secretParts(value: unknown): unknown[] {
  const seen = new Set<unknown>();
  const search = (each: unknown, isInside: boolean, depth: number): unknown[] => {
    if (isSecret(each)) return [each, ...search(each.reveal(), true, depth)];
    if (!isObject(each)) return isInside && typeof each === 'string' ? [each] : [];
    const isSearched = depth < DEEPEST && addNew(seen, each) && !isEventLoopHandle(classOf(each));
    if (!isSearched) return [];
    return heldValues(each).flatMap((member) => search(member, isInside, depth + 1));
  };
  return search(value, false, 0);
}

/**
 * Marks the input that a schema has made into a Secret, so that `explain` hides it and all that it
 * overrode. `texts` are those of the output's Secrets.
 */
export function taintBySecrets(root: MergedValue, output: unknown, texts: readonly string[]): void {
  const secrets = new SecretSearch(texts);
  const taint = (merged: MergedValue): void => void (merged.isTainted ||= !merged.isSecret);
  const visit = (merged: MergedValue, made: unknown): void => {
    const isWhole = isSecret(made) || (merged.kind === 'simple' && textsOfSecrets(made).length > 0);
    if (isWhole) return visitMerged(merged, taint);
    // A transform may have moved the value to another key, and a placeholder may have copied it.
    const isElsewhere = made === undefined || merged.placeholders !== undefined;
    const showsSecret = isElsewhere && !merged.rules.isPublic && secrets.isIn(merged.node.value);
    if (showsSecret) taint(merged);
    forEachMember(merged, (member, key) =>
      visit(member, isObject(made) ? (made as Record<Key, unknown>)[key] : undefined),
    );
  };
  visit(root, output);
}

/**
 * A problem for each `[Masked]` in the input that a schema has made into a Secret. Such a text was
 * copied from printed output, and is not the real value.
 */
export function masksMadeSecret(root: MergedValue, texts: readonly string[]): Issue[] {
  const find = (merged: MergedValue, path: Key[]): Issue[] =>
    merged.isSecret && merged.node.value === MASKED
      ? [createIssue('TYPE', MASK_IS_NO_SECRET, detailsOf(merged.node, path))]
      : membersOf(merged).flatMap(([key, member]) => find(member, [...path, key]));
  return texts.includes(MASKED) ? find(root, []) : [];
}
