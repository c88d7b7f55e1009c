import type { JSONSchema as Schema } from 'vscode-json-languageservice';
import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver';
import type { TDNode } from '../tree/node.js';
import { layersOf } from './layers.js';
import { memberSchemas } from './schema-facts.js';
import { DocumentView } from './view.js';

// `$${` is the escape for a literal `${`.
const OPEN_PLACEHOLDER = /(?<!\$)\$\{([^{}\r\n"'`]*)$/;
const NAME = /^[\w.-]*/;
const NEARBY = 500;
const DEEPEST_SCHEMA_PATH = 3;

/** The config paths that fit in the placeholder at an offset. Undefined outside a placeholder. */
export async function completePlaceholder(
  original: DocumentView,
  offset: number,
): Promise<CompletionItem[] | undefined> {
  const { text, document } = original;
  const typed = OPEN_PLACEHOLDER.exec(text.slice(Math.max(0, offset - NEARBY), offset))?.[1];
  if (typed === undefined) return undefined;
  // After `env:` or `:-`, no path follows.
  if (NAME.exec(typed)?.[0] !== typed) return [];
  const start = offset - typed.length;
  const end = offset + (NAME.exec(text.slice(offset, offset + NEARBY)) as string[])[0].length;
  const isClosed = /^\s*(?:\}|:-)/.test(text.slice(end, end + NEARBY).split('\n')[0]);
  // An open brace would hide the rest of the file.
  const view = isClosed
    ? original
    : new DocumentView(document, `${text.slice(0, start - 1)}_${text.slice(start)}`);
  const paths = new Set([
    ...[...layersOf(view.root)].flatMap((layer) => pathsIn(layer, '')),
    ...pathsOfSchemas(await view.schemasOf(view.root), '', DEEPEST_SCHEMA_PATH),
  ]);
  paths.delete(view.entryAt(start).path.join('.'));
  return [...paths].map((path) => ({
    label: path,
    kind: CompletionItemKind.Reference,
    textEdit: { range: view.range(start, end), newText: isClosed ? path : `${path}}` },
  }));
}

function isPathKey(key: string): boolean {
  return /^[\w-]+$/.test(key);
}

function pathsIn({ type, children }: TDNode, prefix: string): string[] {
  return (type === 'map' ? children : [])
    .filter(({ key }) => isPathKey(key as string))
    .flatMap((child) => [prefix + child.key, ...pathsIn(child, `${prefix}${child.key}.`)]);
}

function pathsOfSchemas(schemas: readonly Schema[], prefix: string, depth: number): string[] {
  const keys = new Set(
    depth === 0 ? [] : schemas.flatMap(({ properties = {} }) => Object.keys(properties)),
  );
  return [...keys]
    .filter(isPathKey)
    .flatMap((key) => [
      prefix + key,
      ...pathsOfSchemas(memberSchemas(schemas, key), `${prefix}${key}.`, depth - 1),
    ]);
}
