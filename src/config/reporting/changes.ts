import { encodeTree, LOSSLESS, Scope, type ResolvedOption } from '../../coder/for-config.js';
import { addNew } from '../../util/collections.js';
import type { Key } from '../../util/key.js';
import type { TDNode } from '../../tree/node.js';
import { isObject } from '../../util/plain.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { heldValues } from '../../types/members.js';
import { membersOf, type MergedValue } from '../merge/merged-value.js';
import { isDeepStrictEqual } from '../node-helpers.js';

/** A config's value as a tree with nothing hidden or lost. */
export function comparableTree(
  option: ResolvedOption,
  { value, type }: { value: unknown; type: TypeDescriptor },
): TDNode {
  return encodeTree(
    option.with({ ...LOSSLESS, showType: true, skipThrowingGetters: true }),
    value,
    type,
    Scope.open(),
  );
}

/**
 * The paths at which two trees differ. A list, a built-in value or a secret counts as one value.
 */
export function changedPaths(
  before: TDNode | undefined,
  after: TDNode | undefined,
  merged: readonly (MergedValue | undefined)[],
  path: Key[] = [],
): Key[][] {
  const isComparedByKey = (node: TDNode | undefined): node is TDNode =>
    node?.type === 'map' &&
    !node.isSecret &&
    node.getChild('$type')?.value === before?.getChild('$type')?.value;
  if (
    !isComparedByKey(before) ||
    !isComparedByKey(after) ||
    merged.some((each) => each?.isSecret)
  ) {
    return isDeepStrictEqual(before?.toValue(), after?.toValue()) ? [] : [path];
  }
  if (before.getChild('$value')) {
    return changedPaths(before.getChild('$value'), after.getChild('$value'), merged, path);
  }
  const keys = new Set([...before.children, ...after.children].map(({ key }) => key as string));
  return [...keys].flatMap((key) =>
    changedPaths(
      before.getChild(key),
      after.getChild(key),
      merged.map((each) => each?.getChild(key)),
      [...path, key],
    ),
  );
}

/**
 * The paths at which the layers differ although the decoded values compare as equal. A schema's
 * transform may give a function, or an object with private state, which no comparison can look
 * into.
 */
export function hiddenChanges(
  { registry }: ResolvedOption,
  roots: readonly MergedValue[],
  output: unknown,
): Key[][] {
  const isInstanceOrFunction = (value: unknown): boolean =>
    typeof value === 'function' ||
    (isObject(value) && registry.codingOfValue(value).structure === 'instance');
  const seen = new Set<unknown>();
  const holdsOpaque = (value: unknown): boolean =>
    isInstanceOrFunction(value) ||
    (isObject(value) && addNew(seen, value) && heldValues(value).some(holdsOpaque));

  const compare = (
    before: MergedValue | undefined,
    after: MergedValue | undefined,
    value: unknown,
    path: Key[],
  ): Key[][] => {
    if (isSameInput(before, after)) return [];
    if (
      isInstanceOrFunction(value) ||
      before?.kind !== 'map' ||
      after?.kind !== 'map' ||
      before.isSecret ||
      after.isSecret
    ) {
      seen.clear();
      // Where the output has no such key, a transform may have moved the value anywhere.
      return holdsOpaque(value === undefined ? output : value) ? [path] : [];
    }
    const keys = new Set([...before.entries.keys(), ...after.entries.keys()]);
    return [...keys].flatMap((key) =>
      compare(before.getChild(key), after.getChild(key), registry.memberOf(value, key), [
        ...path,
        key,
      ]),
    );
  };
  return compare(roots[0], roots[1], output, []);
}

function isSameInput(a: MergedValue | undefined, b: MergedValue | undefined): boolean {
  if (!a || !b || a.kind !== b.kind) return a === b;
  const [members, others] = [membersOf(a), membersOf(b)];
  return (
    Object.is(a.node.value, b.node.value) &&
    members.length === others.length &&
    members.every(([key, each]) => isSameInput(each, b.getChild(key)))
  );
}
