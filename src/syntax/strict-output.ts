import { JsonexError } from '../tree/error.js';
import { detailsOf, visitNodes, type TDNode } from '../tree/node.js';
import { stringify } from './stringify.js';
import { STRICT_JSON } from './write-options.js';

/** Throws if a tree holds a number that strict JSON has no way to write. */
export function checkFinite(root: TDNode): void {
  visitNodes(root, (node) => {
    if (typeof node.value !== 'number' || Number.isFinite(node.value)) return;
    const reason = `strict JSON cannot hold ${node.value}; use a string or null`;
    throw new JsonexError('TYPE', reason, detailsOf(node));
  });
}

/** Writes a tree as strict JSON. Big integers keep their digits. */
export function writeStrictJson(root: TDNode, indentFactor = 2): string {
  checkFinite(root);
  return stringify(root, { ...STRICT_JSON, indentFactor, maxDepth: Infinity });
}
