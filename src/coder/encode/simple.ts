import type { TDNode } from '../../tree/node.js';

/** Gives an empty node a primitive value. What JSON has no number for becomes a string. */
export function writeSimple(node: TDNode, value: unknown): void {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) node.value = value;
  else if (typeof value === 'number') node.value = Number.isFinite(value) ? value : String(value);
  else if (typeof value === 'bigint') node.value = String(value);
}
