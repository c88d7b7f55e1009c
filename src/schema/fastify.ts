// Fastify reads draft 7, but does not start with every valid schema.
import { isMap } from '../util/plain.js';
import { oncePerObject } from '../util/memo.js';
import { targetOf } from './assemble.js';
import type { JSONSchema } from './pieces.js';

/** Changes an assembled draft 7 schema in place, so that Fastify takes it for a body and a response. */
export function adaptToFastify(root: JSONSchema): void {
  const schemas = reachedFrom(root, [root]);
  keepFillableDefaults(root, schemas);
  unwrapRecursiveRefs(root, schemas);
  // Ajv's strict mode refuses a keyword that only editors know.
  for (const schema of schemas) delete schema.deprecationMessage;
}

// Ajv fills in defaults, and its strict mode refuses one of a whole schema or in an alternative.
function keepFillableDefaults(root: JSONSchema, schemas: Set<JSONSchema>): void {
  const wholes = [root, ...Object.values((root.definitions ?? {}) as Record<string, JSONSchema>)];
  const alternatives = [...schemas].flatMap(({ anyOf = [] }) => anyOf as JSONSchema[]);
  for (const schema of [...wholes, ...reachedFrom(root, alternatives)]) delete schema.default;
  for (const { items } of schemas) {
    // Filling in the third item of `[1]` would leave a hole.
    const positions = Array.isArray(items) ? (items as JSONSchema[]) : [];
    const gap = positions.findIndex((each) => !('default' in each));
    if (gap >= 0) for (const each of positions.slice(gap)) delete each.default;
  }
}

// The serializer merges the parts of `allOf`, and never ends if a part leads back to that `allOf`.
function unwrapRecursiveRefs(root: JSONSchema, schemas: Set<JSONSchema>): void {
  const below = oncePerObject((target: JSONSchema) => reachedFrom(root, [target]));
  for (const schema of schemas) {
    const pointer = (schema.allOf as JSONSchema[] | undefined)?.[0].$ref;
    if (typeof pointer !== 'string' || !below(targetOf(root, pointer)).has(schema)) continue;
    schema.$ref = pointer;
    delete schema.allOf;
  }
}

// Some schemas, with all that they hold or refer to.
function reachedFrom(root: JSONSchema, starts: JSONSchema[]): Set<JSONSchema> {
  const schemas = new Set(starts);
  for (const { $ref, properties = {}, additionalProperties, items, anyOf, allOf } of schemas) {
    const target = typeof $ref === 'string' && targetOf(root, $ref);
    const fields = Object.values(properties as Record<string, JSONSchema>);
    const parts = [target, fields, additionalProperties, items, anyOf, allOf].flat();
    for (const part of parts.filter(isMap)) schemas.add(part);
  }
  return schemas;
}
