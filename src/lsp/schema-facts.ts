import type { JSONSchema as Schema } from 'vscode-json-languageservice';
import { MarkupKind, type MarkupContent } from 'vscode-languageserver';
import { LAYER_FORM, listedIn, memberSchema, namedSchema, partsOf } from '../schema/keywords.js';
import type { Key } from '../util/key.js';
import { isObject } from '../util/plain.js';

// Some schemas and all their alternatives, without the alternatives for placeholders and
// directives.
function withAlternatives(schemas: readonly unknown[]): Schema[] {
  const all = new Set(schemas);
  for (const each of all) for (const part of partsOf(Object(each) as Schema)) all.add(part);
  return ([...all].filter(isObject) as Schema[]).filter(({ $comment }) => $comment !== LAYER_FORM);
}

/** The schemas of a member, given those of its map or list. */
export function memberSchemas(owners: readonly Schema[], key: Key): Schema[] {
  return withAlternatives(
    owners.flatMap((owner) => {
      const byPattern = Object.entries(owner.patternProperties ?? {})
        .filter(([pattern]) => typeof key === 'string' && new RegExp(pattern, 'u').test(key))
        .map(([, schema]) => schema);
      return byPattern.length > 0
        ? [namedSchema(owner, key), ...byPattern]
        : [memberSchema(owner, key)];
    }),
  );
}

/** The values that some schemas list. */
export function listedValues(schemas: readonly Schema[]): unknown[] {
  return [...new Set(schemas.flatMap((each) => listedIn(each) ?? []))];
}

/** What some schemas say of a value: its description, its default and its listed values. */
export function documentationOf(
  schemas: readonly Schema[],
  kind: MarkupKind,
): MarkupContent | undefined {
  const isMarkdown = kind === MarkupKind.Markdown;
  const code = (value: unknown): string =>
    isMarkdown ? `\`${JSON.stringify(value).replaceAll('`', '\\u0060')}\`` : JSON.stringify(value);
  // A `description` is plain text, in which `**/*.js` is no emphasis.
  const descriptionOf = ({ description, markdownDescription }: Schema): string | undefined =>
    isMarkdown
      ? (markdownDescription ?? description?.replace(/[\\`*_[\]<>#|~&]|^[-+=]/gm, '\\$&'))
      : (description ?? markdownDescription);
  const description = schemas.map(descriptionOf).find(Boolean);
  const initial = schemas.find((each) => 'default' in each);
  const values = listedValues(schemas);
  const paragraphs = [
    description,
    initial && `Default: ${code(initial.default)}`,
    values.length > 1 && `One of ${values.map(code).join(', ')}`,
  ].filter(Boolean);
  return paragraphs.length > 0 ? { kind, value: paragraphs.join('\n\n') } : undefined;
}
