import { isObject } from '../tree/plain.js';

/** A JSON Schema, as plain data. */
export type JSONSchema = Record<string, unknown>;

/** A schema that may be needed in several places, or in itself. */
export class SharedSchema {
  schema: JSONSchema = {};
  /** Whether it is written once under its name, if it is used more than once. */
  isWorthSharing = false;

  constructor(readonly name: string) {}
}

/** A schema that takes what any of some do. */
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

/**
 * Turns each `$ref` that holds a shared schema into that schema, or into a pointer to it. Keywords
 * that are undefined are left out.
 */
export function assemble(root: JSONSchema, isDraft7: boolean): JSONSchema {
  const uses = new Map<SharedSchema, number>();
  const count = (part: unknown): void => {
    if (!(part instanceof SharedSchema)) {
      return isObject(part) ? Object.values(part).forEach(count) : undefined;
    }
    if (uses.set(part, (uses.get(part) ?? 0) + 1).get(part) === 1) count(part.schema);
  };
  count(root);

  const home = isDraft7 ? 'definitions' : '$defs';
  const definitions: JSONSchema = {};
  const pointers = new Map<unknown, string>([[root.$ref, '#']]);
  const pointerTo = (shared: SharedSchema): string => {
    if (!pointers.has(shared)) {
      const base = shared.name.replace(/\W/g, '_') || 'Anonymous';
      let name = base;
      for (let number = 2; name in definitions; number++) name = base + number;
      pointers.set(shared, `#/${home}/${name}`);
      definitions[name] = {};
      definitions[name] = write(shared.schema);
    }
    return pointers.get(shared) as string;
  };
  const write = (part: unknown): unknown => {
    if (!isObject(part) || Array.isArray(part)) return Array.isArray(part) ? part.map(write) : part;
    const { $ref: shared, ...rest } = part as JSONSchema;
    if (!(shared instanceof SharedSchema)) {
      const entries = Object.entries(part).filter(([, value]) => value !== undefined);
      return Object.fromEntries(entries.map(([key, value]) => [key, write(value)]));
    }
    const own = write(rest) as JSONSchema;
    if (part === root || uses.get(shared) === 1 || !shared.isWorthSharing) {
      return { ...(write(shared.schema) as JSONSchema), ...own };
    }
    const pointer = { $ref: pointerTo(shared) };
    // Draft 7 ignores whatever stands beside a $ref.
    return {
      ...(isDraft7 && Object.keys(own).length > 0 ? { allOf: [pointer] } : pointer),
      ...own,
    };
  };
  const schema = write(root) as JSONSchema;
  return Object.keys(definitions).length > 0 ? { ...schema, [home]: definitions } : schema;
}
