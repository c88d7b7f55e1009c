import type { JSONSchema as Schema } from 'vscode-json-languageservice';
import { MarkupKind, type Hover, type MarkupContent, type Position } from 'vscode-languageserver';
import { keyEndOf } from '../syntax/gaps.js';
import type { Key } from '../tree/key.js';
import { LAYER_FORM } from '../tree/layer-form.js';
import { getOwn, isObject } from '../tree/plain.js';
import type { DocumentView } from './view.js';

// Those for placeholders and directives are left out.
function withAlternatives(schemas: readonly unknown[]): Schema[] {
  const all = new Set(schemas);
  for (const each of all) {
    const { anyOf = [], oneOf = [], allOf = [] } = Object(each) as Schema;
    for (const part of [...anyOf, ...oneOf, ...allOf]) all.add(part);
  }
  return ([...all].filter(isObject) as Schema[]).filter(({ $comment }) => $comment !== LAYER_FORM);
}

/** The schemas of a member, given those of its map or list. */
export function memberSchemas(owners: readonly Schema[], key: Key): Schema[] {
  const ofOwner = ({
    properties = {},
    additionalProperties,
    prefixItems,
    items,
  }: Schema): unknown =>
    typeof key === 'string'
      ? (getOwn(properties, key) ?? additionalProperties)
      : (prefixItems?.[key] ?? (Array.isArray(items) ? items[key] : items));
  return withAlternatives(owners.map(ofOwner));
}

/** The values that some schemas list. */
export function listedValues(schemas: readonly Schema[]): unknown[] {
  return [
    ...new Set(
      schemas.flatMap((each): unknown[] => ('const' in each ? [each.const] : (each.enum ?? []))),
    ),
  ];
}

/** What some schemas say of a value: its description, its default and its listed values. */
export function documentationOf(schemas: readonly Schema[]): MarkupContent | undefined {
  const code = (value: unknown): string =>
    `\`${JSON.stringify(value).replaceAll('`', '\\u0060')}\``;
  const description = schemas
    .map((each) => each.markdownDescription ?? each.description)
    .find(Boolean);
  const initial = schemas.find((each) => 'default' in each);
  const values = listedValues(schemas);
  const paragraphs = [
    description,
    initial && `Default: ${code(initial.default)}`,
    values.length > 1 && `One of ${values.map(code).join(', ')}`,
  ].filter(Boolean);
  return paragraphs.length > 0
    ? { kind: MarkupKind.Markdown, value: paragraphs.join('\n\n') }
    : undefined;
}

/** The documentation of the key or simple value at a position. */
export async function hover(view: DocumentView, position: Position): Promise<Hover | null> {
  const offset = view.document.offsetAt(position);
  const node = view.entryAt(offset);
  if (!node.parent || (node.type !== 'simple' && offset > node.start)) return null;
  const contents = documentationOf(
    memberSchemas(await view.schemasOf(node.parent), node.key as Key),
  );
  const range =
    offset < node.start
      ? view.range(node.keyStart, keyEndOf(node))
      : view.range(node.start, node.end);
  return contents ? { contents, range } : null;
}
