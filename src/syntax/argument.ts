import type { TDNode } from '../tree/node.js';
import { parseTree } from './parse.js';

/**
 * A value as it is typed on a command line. The shell has taken its quotes, so anything but a
 * literal, a quoted string or something in brackets is a string, commas and `#` included.
 */
export function parseArgument(text: string): TDNode | string {
  if (!/^[[{"'`]|^[\w.+-]+$/.test(text)) return text;
  return parseTree(text, { file: '<value>', duplicateKeys: 'error' });
}
