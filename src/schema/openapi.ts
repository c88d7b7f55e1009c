// OpenAPI 3.0 has a dialect of its own, with fewer keywords than draft 7 and no null type.
import { addNew } from '../util/collections.js';
import { isMap } from '../util/plain.js';
import { nameIn, targetOf } from './assemble.js';
import { anyOf, type JSONSchema } from './pieces.js';

// `nullable` needs a type beside it, and the enum then excludes every value of that type.
const ONLY_NULL = { type: 'string', nullable: true, enum: [null] };
// In characters. Classes that each use two others would double the size at every level.
const MOST_INLINED = 100_000;

/**
 * Converts a draft 7 schema of ours. What OpenAPI cannot say is allowed: the keys of a record, and the order of
 * a tuple's items. Only a type that holds itself stays under `definitions`, unless inlining the
 * others would add too much: then they all stay.
 */
export function toOpenApi(schema: JSONSchema): JSONSchema {
  const { converted, isCutShort } = convertInlining(schema, MOST_INLINED);
  return isCutShort ? convertInlining(schema, 0).converted : converted;
}

// Inlines definitions until their text has taken up `room` characters.
function convertInlining(
  whole: JSONSchema,
  room: number,
): { converted: JSONSchema; isCutShort: boolean } {
  const underway = new Set(['#']);
  const referred = new Set<string>();
  const convert = ({ $ref, allOf, ...own }: JSONSchema): JSONSchema => {
    // Draft 7 puts a `$ref` into `allOf` if other keywords stand beside it.
    const pointer = ($ref ?? (allOf as JSONSchema[] | undefined)?.[0].$ref) as string | undefined;
    const converted = convertKeywords(own, convert);
    if (pointer === undefined) {
      return allOf ? { allOf: (allOf as JSONSchema[]).map(convert), ...converted } : converted;
    }
    if (room <= 0 || referred.has(pointer) || !addNew(underway, pointer)) {
      referred.add(pointer);
      return allOf ? { allOf: [{ $ref: pointer }], ...converted } : { $ref: pointer };
    }
    room -= JSON.stringify(targetOf(whole, pointer)).length;
    const target = convert(targetOf(whole, pointer));
    underway.delete(pointer);
    return { ...target, ...converted };
  };
  const schema = convert(whole);
  delete schema.definitions;
  const kept: JSONSchema = {};
  // Converting a definition may find more of them.
  for (const pointer of referred) {
    if (pointer !== '#') kept[nameIn(pointer)] = convert(targetOf(whole, pointer));
  }
  const converted = Object.keys(kept).length > 0 ? { ...schema, definitions: kept } : schema;
  return { converted, isCutShort: room <= 0 };
}

function convertKeywords(given: JSONSchema, convert: (part: JSONSchema) => JSONSchema): JSONSchema {
  const { const: only, contentEncoding, patternProperties, anyOf: some, ...schema } = given;
  const { type, items, properties, required } = schema;
  delete schema.deprecationMessage;
  if (type === 'null') return { ...schema, ...ONLY_NULL };
  delete schema.propertyNames;
  if ('const' in given) schema.enum = [only];
  if (Array.isArray(schema.enum)) schema.type ??= commonType(schema.enum);
  if (contentEncoding) schema.format = 'byte';
  if (patternProperties) delete schema.additionalProperties;
  if (Array.isArray(required) && required.length === 0) delete schema.required;
  if (type === 'array') {
    const alternatives = new Map([items ?? {}].flat().map((each) => [JSON.stringify(each), each]));
    schema.items = convert({ anyOf: [...alternatives.values()] });
  }
  if (isMap(properties)) {
    const entries = Object.entries(properties).map(([key, each]) => [
      key,
      convert(each as JSONSchema),
    ]);
    schema.properties = Object.fromEntries(entries);
  }
  for (const name of ['additionalProperties', 'not']) {
    if (isMap(schema[name])) schema[name] = convert(schema[name]);
  }
  if (schema.type === undefined) delete schema.type;
  return some ? { ...unionOf(some as JSONSchema[], convert), ...schema } : schema;
}

function commonType(values: unknown[]): string | undefined {
  const [type, other] = new Set(values.map((value) => typeof value));
  return other || type === 'object' ? undefined : type;
}

// Generators show a nullable value better as one type with `nullable` than as a union.
function unionOf(
  alternatives: JSONSchema[],
  convert: (part: JSONSchema) => JSONSchema,
): JSONSchema {
  const converted = alternatives.map(convert);
  const [first, second] = converted.filter((_, i) => alternatives[i].type !== 'null');
  if (converted.length === 1) return converted[0];
  if (second || first.type === undefined) return anyOf(...converted);
  return {
    ...first,
    nullable: true,
    ...(Array.isArray(first.enum) && { enum: [...(first.enum as unknown[]), null] }),
  };
}
