import { existsSync, statSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Location, Position } from 'vscode-languageserver';
import { localPath } from '../checking/schema-file.js';
import { readSource } from '../files/read.js';
import { keyEndOf } from '../syntax/gaps.js';
import { readOutline } from '../syntax/outline.js';
import { addNew } from '../tree/collections.js';
import { entryStart, type TDNode } from '../tree/node.js';
import type { Source } from '../tree/source.js';
import type { DocumentView } from './view.js';

const START = { line: 0, character: 0 };

/** The file that `$extends` or `$schema` names, or the value that a `${path}` stands for. */
export function findDefinition(view: DocumentView, position: Position): Location | null {
  const offset = view.document.offsetAt(position);
  const node = view.entryAt(offset);
  const [top] = node.path;
  if (top === '$extends' || top === '$schema') {
    const [file] = filesNamedBy(node);
    return file ? { uri: pathToFileURL(file).href, range: { start: START, end: START } } : null;
  }
  const placeholders = [
    ...view.text.slice(node.start, node.end).matchAll(/\$\{\s*([^{}]+?)\s*(?::-|\})/g),
  ];
  const under = placeholders.findLast(({ index }) => node.start + index <= offset);
  const target =
    typeof node.value === 'string' && under && findValue(view.root, under[1], new Set());
  if (!target) return null;
  const source = target.source as Source;
  const [start, end] = [entryStart(target), target.keyStart < 0 ? target.end : keyEndOf(target)]
    .map((each) => source.position(each))
    .map(({ line, column }) => ({ line: line - 1, character: column - 1 }));
  const uri =
    source === node.source ? view.document.uri : pathToFileURL(target.file as string).href;
  return { uri, range: { start, end } };
}

// The layers beneath a file are those that it extends and, in a config folder, the default.
function findValue(root: TDNode, name: string, seen: Set<string>): TDNode | undefined {
  const found = root.getChild(name) ?? root.getByPath(name);
  const { file } = root;
  if (found || file === undefined) return found;
  const bases = filesNamedBy(root.getChild('$extends')).reverse();
  for (const base of [
    ...bases,
    ...[join(dirname(file), `default${extname(file)}`)].filter(isFile),
  ]) {
    const inBase = addNew(seen, base) && findValue(readOutline(readSource(base)).root, name, seen);
    if (inBase) return inBase;
  }
  return undefined;
}

function filesNamedBy(node: TDNode | undefined): string[] {
  return (node?.type === 'array' ? node.children : node ? [node] : [])
    .flatMap(({ value, file }) => (typeof value === 'string' && localPath(value, file)) || [])
    .filter(isFile);
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
