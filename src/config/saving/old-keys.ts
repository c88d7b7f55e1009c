import { JsonexError } from '../../errors/error.js';
import type { Issue } from '../../errors/issue.js';
import { visitNodes, type TDNode } from '../../tree/node.js';
import { LoadContext } from '../load-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import { startsWith } from '../moved/moves.js';
import type { MovedEntry } from '../moved/outdated.js';
import { attach, bodyOf, moveEntries } from '../moved/trees.js';
import type { ConfigOptions } from '../options.js';

/** Lets a save see only new paths under the option `moved`, while the file keeps its old keys. */
export class OldKeys {
  constructor(
    private readonly options: ConfigOptions,
    private readonly defaults: MergedValue,
  ) {}

  /** Gives a caller's changes their new paths, as a load does for `overrides`. Returns the warnings. */
  moveChanges(changes: TDNode): Issue[] {
    const { issues, warnings } = this.move(changes).context;
    if (issues.length > 0) throw new JsonexError(issues);
    return warnings;
  }

  /** Edits a file's tree under its new paths. Each old key that the edit has kept goes back to its place. */
  edit(root: TDNode, change: (root: TDNode) => TDNode): TDNode {
    if (!this.options.moved) return change(root);
    const written = new Map<TDNode, string[]>();
    visitNodes(root, (node) => written.set(node, keysOf(node)));
    const { context, moved } = this.move(root);
    // In a file with both spellings, the old key has found no place, and is restored as it was.
    const entries = moved.map((entry) => {
      const keys = keysOf(entry.node);
      return { ...entry, keys, isPlaced: nodeAt(root, keys) === entry.node };
    });
    const madeGroups: string[][] = [];
    visitNodes(root, (node) => written.has(node) || madeGroups.push(keysOf(node)));

    const result = change(root);
    // The entries come shallowest first, and a value must leave a group before the group leaves.
    const kept = entries.toReversed().flatMap((entry) => {
      const node = entry.isPlaced ? detach(result, entry.keys) : entry.node;
      for (const keys of madeGroups.toReversed()) {
        if (isEmptyMap(nodeAt(result, keys))) detach(result, keys);
      }
      return node ? { entry, node, keys: written.get(entry.node) as string[] } : [];
    });
    const { rules } = this.defaults;
    const back = kept
      .toSorted((a, b) => a.keys.length - b.keys.length)
      .filter(
        ({ entry, node, keys }) =>
          !reusesOldKey(context, entry, node) && !attach(node, keys, result, rules),
      );
    // The edit may have made an old group null. Its entry then takes the new path, as the file spells that.
    for (const { entry, node } of kept.filter((each) => !back.includes(each)).reverse()) {
      const group = back.findLast((each) => startsWith(entry.keys, each.entry.keys, String));
      const rest = entry.keys.slice(group?.entry.keys.length);
      attach(node, [...(group?.keys ?? []), ...rest], result, rules);
    }
    return result;
  }

  // A context of its own, since the loads report what is old in the file.
  private move(tree: TDNode): { context: LoadContext; moved: MovedEntry[] } {
    const context = new LoadContext(this.options, {});
    const { moves } = context;
    return { context, moved: moves ? moveEntries(context, moves, tree, this.defaults).moved : [] };
  }
}

// Whether a group has a key that would mean another setting under the group's old name.
function reusesOldKey({ moves }: LoadContext, { from }: MovedEntry, group: TDNode): boolean {
  return (moves?.all ?? []).some(
    (move) =>
      move.from.length > from.length &&
      startsWith(move.from, from, String) &&
      nodeAt(group, move.from.slice(from.length)) !== undefined,
  );
}

function keysOf({ path }: TDNode): string[] {
  return path.map(String).filter((key) => key !== '$replace');
}

function nodeAt(root: TDNode, keys: readonly string[]): TDNode | undefined {
  return keys.reduce<TDNode | undefined>((at, key) => at && bodyOf(at).getChild(key), root);
}

function isEmptyMap(node: TDNode | undefined): boolean {
  return node?.type === 'map' && node.children.length === 0;
}

function detach(root: TDNode, keys: readonly string[]): TDNode | undefined {
  const node = nodeAt(root, keys);
  if (!node) return undefined;
  const body = bodyOf(nodeAt(root, keys.slice(0, -1)) as TDNode);
  body.setChildren(body.children.filter((each) => each !== node));
  return node;
}
