import { visitNodes, type TDNode } from '../../tree/node.js';
import { MASKED } from '../filter/filter.js';
import { isMetaKey } from '../meta-keys.js';

/** What stands for an object or list below `truncate.depth`. */
export const TRUNCATED = '[Truncated]';

/** The key of a map's cut mark. */
export const CUT_KEY = '…';

/** The mark that says how many items, entries or characters were left out. */
export function cutMark(count: number): string {
  return `[… ${count} more]`;
}

/** Shortens every string of a tree to a length, and says how much is missing. */
export function cutStrings(root: TDNode, length = Infinity): void {
  if (length === Infinity) return;
  visitNodes(root, (node) => {
    const { key, value } = node;
    if (typeof value !== 'string' || value.length <= length) return;
    const isMark = value === MASKED || value === TRUNCATED || /^\[… \d+ more\]$/.test(value);
    if (isMark || (key !== '$value' && isMetaKey(String(key)))) return;
    const kept = value.slice(0, length).replace(/[\ud800-\udbff]$/, '');
    node.value = kept + cutMark(value.length - kept.length);
  });
}
