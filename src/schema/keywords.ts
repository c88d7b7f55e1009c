import type { Key } from '../util/key.js';
import { getOwn } from '../util/plain.js';

/**
 * The `$comment` of the parts of a schema that only let a config file write a placeholder or a
 * directive. Messages and completions pass over them.
 */
export const LAYER_FORM = 'placeholder or directive';

/** The keywords of a JSON Schema that say what a value may hold, in any draft. */
export interface SchemaParts {
  const?: unknown;
  enum?: unknown[];
  anyOf?: unknown[];
  oneOf?: unknown[];
  allOf?: unknown[];
  properties?: Record<string, unknown>;
  additionalProperties?: unknown;
  prefixItems?: unknown[];
  items?: unknown;
}

/** The subschemas under `anyOf`, `oneOf` and `allOf`. */
export function partsOf({ anyOf = [], oneOf = [], allOf = [] }: SchemaParts): unknown[] {
  return [...anyOf, ...oneOf, ...allOf];
}

/** The values that a schema lists, if it does. */
export function listedIn(schema: SchemaParts): unknown[] | undefined {
  return 'const' in schema ? [schema.const] : schema.enum;
}

/**
 * The subschema for exactly this key or position, from `properties`, `prefixItems` or a list under
 * `items`.
 */
export function namedSchema(
  { properties = {}, prefixItems, items }: SchemaParts,
  key: Key,
): unknown {
  if (typeof key === 'string') return getOwn(properties, key);
  return (prefixItems ?? (Array.isArray(items) ? items : []))[key];
}

/** The schema of a member, given that of its map or list. */
export function memberSchema(owner: SchemaParts, key: Key): unknown {
  const others = typeof key === 'string' ? owner.additionalProperties : owner.items;
  return namedSchema(owner, key) ?? (Array.isArray(others) ? undefined : others);
}

/** The name of a JSON Schema type as a message says it, such as "an array". */
export function withArticle(type: string): string {
  return type === 'null' ? type : `${/^[aio]/.test(type) ? 'an' : 'a'} ${type}`;
}
