import toRegexRange from 'to-regex-range';
import { isSimpleType } from '../coder/choice/shape.js';
import type { TypeDescriptor } from '../types/descriptor.js';
import { alternativesOf } from '../types/union.js';
import type { Describer, SchemaContext } from './describer.js';
import { reservedKeys } from './objects.js';
import { anyOf, SharedSchema, type JSONSchema } from './pieces.js';

const LARGEST_KEY = 999_999_999_999_999;

/** The schema of the keys of a record or a Map. Undefined if any text is a key, or the keys are objects. */
export function keySchema(
  describer: Describer,
  keyType: TypeDescriptor,
  context: SchemaContext,
): JSONSchema | undefined {
  const types = alternativesOf(keyType.resolved);
  if (types.some((type) => !isSimpleType(describer.option, type))) return undefined;
  const alternatives = types.flatMap((type) => asText(describer.value(type, context)));
  if (alternatives.some((schema) => Object.keys(schema).every((key) => key === 'type'))) {
    return undefined;
  }
  const reserved = Object.keys(reservedKeys(describer, context) ?? {});
  return anyOf(...alternatives, ...(reserved.length > 0 ? [{ enum: reserved }] : []));
}

// A key is always text, so a number or a flag is described by its spelling.
function asText(schema: JSONSchema): JSONSchema[] {
  if (schema.$ref instanceof SharedSchema) return asText(schema.$ref.schema);
  const {
    anyOf: alternatives,
    type,
    minimum,
    maximum,
  } = schema as { anyOf?: JSONSchema[]; type?: string; minimum?: number; maximum?: number };
  const values =
    'const' in schema ? [schema.const] : type === 'boolean' ? [true, false] : schema.enum;
  if (alternatives) return alternatives.flatMap(asText);
  if (Array.isArray(values)) return [{ enum: values.map(String) }];
  if (type === 'integer') {
    const [least, most] = [Math.ceil(minimum ?? -LARGEST_KEY), Math.floor(maximum ?? LARGEST_KEY)];
    return [{ type: 'string', pattern: `^(?:${toRegexRange(least, most)})$` }];
  }
  // A pattern cannot state the bounds of a fraction, except for its sign.
  const sign = minimum !== undefined && minimum >= 0 ? '' : '-?';
  return [
    type === 'number'
      ? { type: 'string', pattern: `^${sign}\\d+(\\.\\d+)?(e[+-]?\\d+)?$` }
      : schema,
  ];
}
