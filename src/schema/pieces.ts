/** A JSON Schema, as plain data. */
export type JSONSchema = Record<string, unknown>;

/** A schema that may be needed in several places, or in itself. */
export class SharedSchema {
  schema: JSONSchema = {};
  /** Whether a second use makes it a definition, however short it is. */
  isWorthSharing = false;

  constructor(readonly name: string) {}
}

/** A schema that accepts whatever any of the given schemas accepts. */
export function anyOf(...schemas: JSONSchema[]): JSONSchema {
  const all = schemas.flatMap((each): JSONSchema[] =>
    Object.keys(each).join() === 'anyOf' ? (each.anyOf as JSONSchema[]) : [each],
  );
  if (all.some((each) => Object.keys(each).length === 0)) return {};
  return all.length > 1 ? { anyOf: all } : (all[0] ?? { not: {} });
}

/** A schema of an object that has just these keys. */
export function exactly(properties: Record<string, JSONSchema>): JSONSchema {
  return {
    type: 'object',
    properties,
    required: Object.keys(properties),
    additionalProperties: false,
  };
}

/** A schema of a list with a schema for each position. */
export function positions(items: JSONSchema[], minItems: number, isDraft7: boolean): JSONSchema {
  const listed = items.length > 0 && { [isDraft7 ? 'items' : 'prefixItems']: items };
  return { type: 'array', ...listed, minItems, maxItems: items.length };
}
