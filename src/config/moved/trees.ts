import { createIssue } from '../../errors/issue.js';
import { detailsOfKey, TDNode } from '../../tree/node.js';
import { isSameList } from '../../util/collections.js';
import { formatPath } from '../../util/key.js';
import { targetAt } from '../bindings/targets.js';
import type { LoadContext } from '../load-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import { startsWith, type Moves } from './moves.js';
import type { MovedEntry } from './outdated.js';

/** Hangs each entry of a layer that has an old path at its new path. `beneath` holds the type's defaults. */
export function moveEntries(
  context: LoadContext,
  moves: Moves,
  tree: TDNode,
  beneath: MergedValue,
): { moved: MovedEntry[]; emptied: TDNode[] } {
  const moved: MovedEntry[] = [];
  const emptied: TDNode[] = [];
  const isNeeded = (path: readonly string[]): boolean => {
    const arrival = moved.find(({ to }) => startsWith(to, path, String));
    if (arrival) return arrival.to.length > path.length;
    // A schema may require a group even if all its keys are optional.
    const target = targetAt(beneath, path);
    return target !== undefined && !target.merged;
  };
  const takeFrom = (group: TDNode, path: readonly string[], rules: PathRules): void => {
    const body = bodyOf(group);
    if (body.type !== 'map') return;
    const home = moves.follow(path);
    const staying = body.children.filter((node) => {
      const [name, inner] = rules.member(node.key as string);
      // The old name may be an alias too, or have another letter case than the new name.
      const written = [...path, node.key as string];
      const isOld = !isSameList(moves.follow(written), [...home, node.key as string]);
      const from = isOld ? written : [...path, name];
      const to = moves.follow(from);
      const hadEntries = node.children.length > 0;
      if (body.isSecret ?? group.isSecret) node.isSecret = true;
      takeFrom(node, from, inner);
      if (hadEntries && node.children.length === 0 && !isNeeded(to)) {
        emptied.push(node);
        return false;
      }
      if (isSameList(to, [...home, from[path.length]])) return true;
      moved.push({ node, from, to, isInPlace: isSameList(to.slice(0, -1), home) });
      return false;
    });
    if (staying.length < body.children.length) body.setChildren(staying);
  };
  takeFrom(tree, [], beneath.rules);

  // A group must have arrived before a value can move into it.
  moved.sort((a, b) => a.to.length - b.to.length || a.node.keyStart - b.node.keyStart);
  for (const { node, from, to } of moved) {
    const details = detailsOfKey(node, from);
    const reason = `this has moved to ${formatPath(to)}`;
    const obstacle = attach(node, to, tree, beneath.rules);
    if (obstacle === undefined) context.warn('MOVED', reason, details);
    else context.issues.push(createIssue('MOVED', `${reason}, ${obstacle}`, details));
  }
  return { moved, emptied };
}

/** The node that holds a group's entries, which `$replace` may wrap. */
export function bodyOf(group: TDNode): TDNode {
  return (group.type === 'map' && group.getChild('$replace')) || group;
}

/** Hangs a node at a path, or says what is in the way. */
export function attach(
  node: TDNode,
  [key, ...rest]: readonly string[],
  group: TDNode,
  rules: PathRules,
): string | undefined {
  const body = bodyOf(group);
  if (body.type !== 'map' || body.getChild('$delete')) {
    return `but this layer sets ${formatPath(group.path)} as a whole; move the value there by hand`;
  }
  const [name, inner] = rules.member(key);
  const existing = body.children.findLast((each) => rules.member(each.key as string)[0] === name);
  if (rest.length > 0) {
    const next = existing ?? body.append(key, new TDNode().takePlace(node).setType('map'));
    return attach(node, rest, next, inner);
  }
  if (existing) return 'which this layer sets too; keep only one';
  return void body.append(key, node);
}
