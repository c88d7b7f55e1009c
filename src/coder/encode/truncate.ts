import { visitNodes, type TDNode } from '../../tree/node.js';
import { isMetaKey } from '../data/meta-keys.js';
import { MASKED } from '../filter/filter.js';

/** What stands for an object or list below `truncate.depth`. */
export const TRUNCATED = '[Truncated]';

/** The key of a map's cut mark. */
export const CUT_KEY = '…';

/** The mark that says how many items, entries or characters were left out. */
export function cutMark(count: number): string {
  return `[… ${count} more]`;
}

/**
 * Shortens a string to a length, and says how much is missing, as in `abc[… 3 more]`. A mark, such
 * as `[Masked]`, stays whole.
 */
export function cutString(text: string, length: number): string {
  const isMark = text === MASKED || text === TRUNCATED || /^\[\u2026 \d+ more\]$/.test(text);
  if (text.length <= length || isMark) return text;
  const kept = text.slice(0, length).replace(/[\ud800-\udbff]$/, '');
  return kept + cutMark(text.length - kept.length);
}

/** Shortens every string of a tree, except those of meta keys such as `$type` and `$ref`. */
export function cutStrings(root: TDNode, length: number): void {
  if (length === Infinity) return;
  visitNodes(root, (node) => {
    const { key, value } = node;
    const isData = key === '$value' || !isMetaKey(String(key));
    if (typeof value === 'string' && isData) node.value = cutString(value, length);
  });
}
