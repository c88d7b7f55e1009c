import { isDeepStrictEqual } from 'node:util';
import { encodeTree, LOSSLESS, Scope, type ResolvedOption } from '../../coder/for-config.js';
import { formatPath, type Key } from '../../tree/key.js';
import type { TDNode } from '../../tree/node.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import type { MergedValue } from '../merge/merged-value.js';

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

/** The paths at which two trees differ. A list, a built-in value or a secret counts as one value. */
export function changedPaths(
  before: TDNode | undefined,
  after: TDNode | undefined,
  merged: readonly (MergedValue | undefined)[],
  path: Key[] = [],
): string[] {
  const isOpen = (node: TDNode | undefined): node is TDNode =>
    node?.type === 'map' && node.getChild('$type')?.value === before?.getChild('$type')?.value;
  if (!isOpen(before) || !isOpen(after) || merged.some((each) => each?.isSecret)) {
    return isDeepStrictEqual(before?.toValue(), after?.toValue()) ? [] : [formatPath(path)];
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
