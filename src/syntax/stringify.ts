import { toData } from '../tree/data.js';
import { Budget, type SizeLimits } from '../errors/limits.js';
import { TDNode } from '../tree/node.js';
import { emitData, emitNode, type EmitHooks } from '../tree/output.js';
import { checkSettings, is } from '../errors/setting-rules.js';
import { TextStyle } from './text-output.js';
import { WRITE_RULES, type WriteOptions } from './write-options.js';

const RULES = { ...WRITE_RULES, maxObjects: is.limit, maxValues: is.limit };

/** Writes plain data or a node for people: bare keys, 2 spaces, back quotes for multi-line text. */
export function stringify(value: unknown, options: WriteOptions & SizeLimits = {}): string {
  const checked = checkSettings(options, RULES, 'write option');
  if (value instanceof TDNode) return writeTree(value, checked);
  const data = toData(value, new Budget(checked));
  return new TextStyle(checked).write((output) => emitData(output, data));
}

/** Writes a tree with options that are known to be valid. */
export function writeTree(root: TDNode, options: WriteOptions, spell?: EmitHooks['spell']): string {
  return new TextStyle(options).write((output) => emitNode(output, root, { spell }));
}
