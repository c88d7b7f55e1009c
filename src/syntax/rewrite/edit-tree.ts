import type { TDNode } from '../../tree/node.js';
import type { Key } from '../../util/key.js';
import { removeValue, setValue, setValues, type Assignment } from './edit.js';
import { Layout, type RewriteOptions } from './layout.js';

// Removed items have paths in the old tree, and the other edits have paths in the new tree.
interface Edits {
  removedItems: Key[][];
  insertions: [Key[], TDNode][];
  assignments: Assignment[];
  removedKeys: Key[][];
}

/**
 * Returns a text that reads as what `change` makes of its tree, with all else untouched. A map's entry
 * is known by its key. A list's item is known by its place in the text, which a new node can take.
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
  for (const path of edits.removedItems.reverse()) text = removeValue(text, path, options);
  for (const [path, node] of edits.insertions) {
    text = setValue(text, path, node, { ...options, insert: true });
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
  const olds = node.type === 'array' ? keptItems(old, node) : undefined;
  const kept = new Set(olds);
  for (const child of old.children) {
    const key = child.key as Key;
    if (olds && !kept.has(child)) edits.removedItems.push(child.path);
    if (!olds && !node.getChild(key)) edits.removedKeys.push([...path, key]);
  }
  const lastKept = olds?.findLastIndex(Boolean) ?? -1;
  node.children.forEach((child, index) => {
    const key = olds ? index : (child.key as string);
    if (index < lastKept && !olds?.[index]) edits.insertions.push([[...path, key], child]);
    // Of duplicate keys, only the last counts.
    else if (olds || node.getChild(key) === child) {
      compare(olds ? olds[index] : old.getChild(key), child, [...path, key], edits);
    }
  });
}

// For each new item, the old item that stays where it is. An item that has moved is written anew.
function keptItems(old: TDNode, list: TDNode): (TDNode | undefined)[] {
  const byStart = new Map(old.children.map((item) => [item.start, item]));
  const olds = list.children.map(({ start }) => byStart.get(start));
  let reached = -1;
  return olds.map((item, index) => {
    const next = olds.find((each, at) => at > index && each && each.start > reached);
    if (!item || item.start <= reached || (next && next.start < item.start)) return undefined;
    reached = item.start;
    return item;
  });
}
