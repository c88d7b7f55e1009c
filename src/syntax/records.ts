import { TDNode } from '../tree/node.js';
import { isBracketless } from './gaps.js';

/** The tree of a JSON Lines file as a list of records, even if the file has one record or none. */
export function asRecords(root: TDNode): TDNode {
  if (root.type === 'simple' && root.value === undefined) return root.setType('array');
  return isBracketless(root) ? root : new TDNode().takePlace(root).setChildren([root], 'array');
}
