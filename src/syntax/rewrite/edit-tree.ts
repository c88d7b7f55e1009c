import type { TDNode } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import { removeValue, setValue, setValues, type Assignment } from './edit.js';
import { cutItem, pasteItem, type CutItem } from './items.js';
import { Layout, type RewriteOptions } from './layout.js';

// Removed items have paths in the old tree, and the other edits have paths in the new tree.
interface Edits {
  removedItems: TDNode[];
  /** New items, and removed items that come back at another place. */
  insertions: [Key[], TDNode][];
  assignments: Assignment[];
  removedKeys: Key[][];
}

/**
 * Returns a text that reads as what `change` makes of its tree, with all else untouched. A map's entry
 * is known by its key. A list's item is known by its place in the text, which a new node can take.
 * An item that moves or goes takes its comments along.
 */
export function editTree(
  text: string,
  change: (root: TDNode) => TDNode,
  options: RewriteOptions,
): string {
  const layout = new Layout(text, options);
  const edits: Edits = { removedItems: [], insertions: [], assignments: [], removedKeys: [] };
  compare(layout.root, change(layout.readRoot()), [], edits);
  // In this order, no edit moves an item that a later edit names.
  const cuts = new Map<TDNode, CutItem>();
  for (const item of edits.removedItems.reverse()) {
    const [rest, cut] = cutItem(text, item.path, options);
    text = rest;
    cuts.set(item, cut);
  }
  for (const [path, node] of edits.insertions) {
    const cut = cuts.get(node);
    text = cut
      ? pasteItem(text, path, cut, options)
      : setValue(text, path, node, { ...options, insert: true });
  }
  if (edits.assignments.length > 0) text = setValues(text, edits.assignments, options);
  // Keys go last, so that new entries can follow their style.
  for (const path of edits.removedKeys) text = removeValue(text, path, options);
  return text;
}

function compare(old: TDNode | undefined, node: TDNode, path: Key[], edits: Edits): void {
  if (old?.type !== node.type || !Object.is(old.value, node.value)) {
    return void edits.assignments.push([path, () => node]);
  }
  const olds = node.type === 'array' ? oldItems(old, node) : undefined;
  const kept = new Set(olds && keptItems(olds));
  for (const child of old.children) {
    const key = child.key as Key;
    if (olds && !kept.has(child)) edits.removedItems.push(child);
    if (!olds && !node.getChild(key)) edits.removedKeys.push([...path, key]);
  }
  const lastOld = olds?.findLastIndex(Boolean) ?? -1;
  node.children.forEach((child, index) => {
    const key = olds ? index : (child.key as string);
    const from = olds ? olds[index] : old.getChild(key);
    if (index <= lastOld && !(from && kept.has(from))) {
      edits.insertions.push([[...path, key], from ?? child]);
      if (!from) return;
    }
    // Of duplicate keys, only the last counts.
    if (olds || node.getChild(key) === child) compare(from, child, [...path, key], edits);
  });
}

// For each new item, the old item whose place it has taken.
function oldItems(old: TDNode, list: TDNode): (TDNode | undefined)[] {
  const byStart = new Map(old.children.map((item) => [item.start, item]));
  return list.children.map(({ start }) => byStart.get(start));
}

// Of the old items in their new order, those that can stay where they are.
function keptItems(olds: readonly (TDNode | undefined)[]): (TDNode | undefined)[] {
  let reached = -1;
  return olds.map((item, index) => {
    const next = olds.find((each, at) => at > index && each && each.start > reached);
    if (!item || item.start <= reached || (next && next.start < item.start)) return undefined;
    reached = item.start;
    return item;
  });
}
