import { existsSync, statSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { localPath } from '../checking/schema-file.js';
import { readSource } from '../files/read.js';
import { readOutline } from '../syntax/outline.js';
import { addNew } from '../util/collections.js';
import { itemsOrSelf, type TDNode } from '../tree/node.js';

/**
 * A document, and then the layers beneath it: the files that it extends and, in a config folder,
 * the default.
 */
export function* layersOf(root: TDNode, seen = new Set([root.file])): Generator<TDNode> {
  yield root;
  const { file } = root;
  if (file === undefined) return;
  const bases = filesNamedBy(root.getChild('$extends')).reverse();
  for (const base of [
    ...bases,
    ...[join(dirname(file), `default${extname(file)}`)].filter(isFile),
  ]) {
    if (addNew(seen, base)) yield* layersOf(readOutline(readSource(base)).root, seen);
  }
}

/** The existing files that a path, or a list of paths, names. */
export function filesNamedBy(node: TDNode | undefined): string[] {
  return itemsOrSelf(node)
    .flatMap(({ value, file }) => (typeof value === 'string' && localPath(value, file)) || [])
    .filter(isFile);
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
