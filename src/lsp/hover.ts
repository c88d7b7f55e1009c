import type { Hover, MarkupKind, Position } from 'vscode-languageserver';
import { keyEndOf } from '../syntax/gaps.js';
import type { Key } from '../util/key.js';
import { documentationOf, memberSchemas } from './schema-facts.js';
import type { DocumentView } from './view.js';

/** The documentation of the key or simple value at a position. */
export async function hover(
  view: DocumentView,
  position: Position,
  kind: MarkupKind,
): Promise<Hover | null> {
  const offset = view.document.offsetAt(position);
  const node = view.entryAt(offset);
  if (!node.parent || (node.type !== 'simple' && offset > node.start)) return null;
  const contents = documentationOf(
    memberSchemas(await view.schemasOf(node.parent), node.key as Key),
    kind,
  );
  const range =
    offset < node.start
      ? view.range(node.keyStart, keyEndOf(node))
      : view.range(node.start, node.end);
  return contents ? { contents, range } : null;
}
