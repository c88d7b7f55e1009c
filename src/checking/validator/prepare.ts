// Hyperjump looks for `$id` and `$schema` in every object of a schema, even in a `const`. So it is
// given only the subschemas, and the other objects are put back afterwards.
import type { SchemaObject } from '@hyperjump/json-schema/draft-2020-12';
import { buildSchemaDocument, type SchemaDocument } from '@hyperjump/json-schema/experimental';
import { Dialect, dialectNamed } from './dialects.js';
import { isKeywords, partAt, resolved, type Keywords } from './spelling.js';

const HOLDS_SCHEMAS =
  /^(?:(?:all|any|one)Of|not|if|then|else|items|prefixItems|contains|propertyNames|(?:additional|unevaluated)(?:Items|Properties))$/;
const HOLDS_SCHEMAS_BY_NAME =
  /^(?:properties|patternProperties|definitions|\$defs|dependencies|dependentSchemas)$/;

/** Where a schema with a base URI of its own stands. */
export interface Origin {
  /** The address that was read. */
  address: string;
  keys: readonly string[];
}

// The nearest enclosing schema that has a base URI.
interface Resource {
  base: string;
  dialect: string;
  /** How many keys lead to it. */
  depth: number;
}

/**
 * Builds Hyperjump's document of the schema that was read at an address. `origins` holds the base
 * URIs that are taken, and gets those of this schema.
 */
export function toDocument(
  schema: unknown,
  address: string,
  origins: Map<string, Origin>,
  defaultDialect = Dialect.Draft2020,
): SchemaDocument {
  const heldBack: { base: string; keys: string[]; data: Keywords }[] = [];

  const prepare = (part: unknown, keys: string[], outer: Resource): unknown => {
    if (Array.isArray(part)) {
      return part.map((each, at) => prepare(each, [...keys, `${at}`], outer));
    }
    if (!isKeywords(part)) return part;
    const isRoot = keys.length === 0;
    const dialect = typeof part.$schema === 'string' ? dialectNamed(part.$schema) : outer.dialect;
    const { base, anchor } = namesOf(part, isRoot, { ...outer, dialect });
    // A second schema with the same base URI would replace the first.
    const ownBase = base !== undefined && !origins.has(base) ? base : isRoot ? address : undefined;
    const resource = ownBase ? { base: ownBase, dialect, depth: keys.length } : outer;
    if (ownBase) origins.set(ownBase, { address, keys });

    const prepared: Keywords = ownBase ? { $schema: dialect, $id: ownBase } : {};
    if (anchor) prepared.$anchor = anchor;
    const data: Keywords = {};
    for (const [keyword, value] of Object.entries(part)) {
      if (isLeftOut(keyword, value)) continue;
      const at = [...keys, keyword];
      if (HOLDS_SCHEMAS.test(keyword)) prepared[keyword] = prepare(value, at, resource);
      else if (HOLDS_SCHEMAS_BY_NAME.test(keyword) && isKeywords(value)) {
        prepared[keyword] = Object.fromEntries(
          Object.entries(value).map(([name, each]) => [
            name,
            prepare(each, [...at, name], resource),
          ]),
        );
      } else if (typeof value === 'object') [prepared[keyword], data[keyword]] = [null, value];
      else prepared[keyword] = value;
    }
    heldBack.push({ base: resource.base, keys: keys.slice(resource.depth), data });
    return prepared;
  };

  const root = prepare(schema, [], { base: address, dialect: defaultDialect, depth: 0 });
  const document = buildSchemaDocument(root as SchemaObject, address, defaultDialect);
  for (const each of Object.values(document.embedded ?? {})) {
    Object.assign(each, { readAt: address });
  }
  for (const { base, keys, data } of heldBack) {
    Object.assign(partAt(document.embedded?.[base].root, keys) as Keywords, data);
  }
  return document;
}

// The base URI and the anchor that a subschema's id gives it. A JSON Pointer there, which generators
// write, names nothing.
function namesOf(
  part: Keywords,
  isRoot: boolean,
  { base, dialect }: Resource,
): { base?: string; anchor?: string } {
  const id = dialect === Dialect.Draft4 ? (part.id ?? part.$id) : part.$id;
  if (typeof id !== 'string') return {};
  const [path, fragment] = id.split('#');
  const isOld = dialect === Dialect.Draft4 || dialect === Dialect.Draft7;
  // Up to draft 7, an id does not move the base of the `$ref` beside it.
  const keepsBase = !isRoot && (path === '' || (isOld && '$ref' in part));
  return {
    base: keepsBase ? undefined : resolved(path, base),
    anchor: fragment?.startsWith('/') ? undefined : fragment,
  };
}

function isLeftOut(keyword: string, value: unknown): boolean {
  // Draft 3's `required: false` asks for nothing. Hyperjump looks keywords up in a plain object.
  return (
    /^\$(?:id|schema)$/.test(keyword) ||
    (keyword === 'required' && value === false) ||
    keyword in Object.prototype
  );
}
