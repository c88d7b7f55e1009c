import { pathToFileURL } from 'node:url';
import type { Location, Position } from 'vscode-languageserver';
import { keyEndOf } from '../syntax/gaps.js';
import { entryStart, type TDNode } from '../tree/node.js';
import type { Source } from '../errors/source.js';
import { filesNamedBy, layersOf } from './layers.js';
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
  const target = typeof node.value === 'string' && under && findValue(view.root, under[1]);
  if (!target) return null;
  const source = target.source as Source;
  const [start, end] = [entryStart(target), target.keyStart < 0 ? target.end : keyEndOf(target)]
    .map((each) => source.position(each))
    .map(({ line, column }) => ({ line: line - 1, character: column - 1 }));
  const uri =
    source === node.source ? view.document.uri : pathToFileURL(target.file as string).href;
  return { uri, range: { start, end } };
}

function findValue(root: TDNode, name: string): TDNode | undefined {
  for (const layer of layersOf(root)) {
    const found = layer.getChild(name) ?? layer.getByPath(name);
    if (found) return found;
  }
  return undefined;
}
