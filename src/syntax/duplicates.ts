import { addTo } from '../util/collections.js';
import { JsonexError } from '../errors/error.js';
import { detailsOfKey, TDNode } from '../tree/node.js';
import { quoted } from '../util/printable.js';
import type { ParseSettings } from './parse-options.js';

/** What a repeated key does. `keep` leaves every entry in the tree, for tools that rewrite text. */
export type Duplicates = ParseSettings['duplicateKeys'] | 'keep';

// Up to this size, comparing every pair beats building a set.
const FEW_KEYS = 12;

/** Says that a key repeats an earlier one. */
export function duplicateReason(first: TDNode): string {
  const { line } = detailsOfKey(first);
  const where = line === undefined ? '' : `, first on line ${line}`;
  return `duplicate key ${quoted(String(first.key))}${where}; remove or rename one`;
}

/** Whether two entries of a map share a key. */
export function hasDuplicates(entries: readonly TDNode[]): boolean {
  if (entries.length > FEW_KEYS) {
    const keys = new Set<unknown>();
    for (const { key } of entries) keys.add(key);
    return keys.size < entries.length;
  }
  for (let i = 1; i < entries.length; i++) {
    for (let j = 0; j < i; j++) if (entries[i].key === entries[j].key) return true;
  }
  return false;
}

/** The entries of a map that share a key, for each key in the order of its first entry. */
export function groupByKey({ children }: TDNode): TDNode[][] {
  const groups = new Map<unknown, TDNode[]>();
  for (const child of children) addTo(groups, child.key, child);
  return [...groups.values()];
}

/** Reduces a map to one entry for each key, at the position where the key first appeared. */
export function resolveDuplicates(map: TDNode, policy: Duplicates): void {
  if (policy === 'keep' || !hasDuplicates(map.children)) return;
  const entries = groupByKey(map).map((group) => {
    const [first, second] = group;
    if (group.length === 1 || policy === 'last') return group[group.length - 1];
    if (policy === 'error') {
      throw new JsonexError('SYNTAX', duplicateReason(first), detailsOfKey(second));
    }
    return Object.assign(new TDNode().takePlace(first), { key: first.key }).setChildren(
      group,
      'array',
    );
  });
  map.setChildren(entries);
}
