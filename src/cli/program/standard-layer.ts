// Describes one config file, given what a Standard Schema such as zod's takes for the whole config.
import { SecretNames } from '../../coder/filter/secret-names.js';
import {
  COERCED,
  CONVERTED,
  followReference,
  TRANSFORMED,
  type InputSchema,
} from '../../config/schema/input-schema.js';
import { SchemaHint } from '../../config/schema/schema-hint.js';
import { deprecationKeywords } from '../../schema/deprecation.js';
import { listedIn } from '../../schema/keywords.js';
import { FILE_KEYS, LayerForms } from '../../schema/layer.js';
import { anyOf, positions, SharedSchema, type JSONSchema } from '../../schema/pieces.js';
import { oncePerObject } from '../../util/memo.js';
import { isMap, isObject } from '../../util/plain.js';

const NOTES = ['title', 'description'];
// `format` is left out, since zod's formats take other texts than JSON Schema's. So are the least
// sizes of lists and objects, which several layers may reach together.
const RULES = [
  'enum',
  'const',
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'multipleOf',
  'maxItems',
];
const TEXT_RULES = ['minLength', 'maxLength', 'pattern'];

// Where a schema stands.
interface Place {
  /** The key that leads to the value, or empty. */
  key: string;
  isTopOfFile?: boolean;
  /** Whether another part of an intersection may know a key that this schema lacks. */
  isPart?: boolean;
  isSecret?: boolean;
}

/** The pieces of the schema of a layer, in which nothing is required and unknown keys are refused. */
export function layerOf(root: InputSchema, isDraft7: boolean): JSONSchema {
  const forms = new LayerForms(true);
  const secretNames = new SecretNames();
  const known = oncePerObject<object, Map<string, SharedSchema>>(() => new Map());

  // A schema may hold itself, so each is described once for each kind of place.
  const value = (schema: unknown, place: Place, name = 'Object'): JSONSchema => {
    if (!isObject(schema)) return schema === false ? { not: {} } : {};
    const kind = JSON.stringify({ ...place, key: undefined });
    let shared = known(schema).get(kind);
    if (!shared) {
      known(schema).set(kind, (shared = new SharedSchema(name)));
      shared.schema = describe(schema, place);
      shared.isWorthSharing = true;
    }
    return { $ref: shared };
  };

  const member = (schema: unknown, owner: Place, key = ''): JSONSchema => {
    const given = (isMap(schema) ? schema : {}) as InputSchema;
    const { secret, deprecated } = SchemaHint.at(root, given);
    const names = [key, `${owner.key}_${key}`];
    const hides = (each: unknown): boolean =>
      secret ?? names.some((name) => secretNames.hides(name, each, true));
    const inner = value(schema, {
      key,
      isSecret: owner.isSecret || (secret ?? secretNames.hides(key, {})) || undefined,
    });
    const { type, default: initial } = given;
    const isSimple = typeof type === 'string' && type !== 'object' && type !== 'array';
    // A free text may be built from a secret, come from the environment or be random.
    const isChoice = typeof initial === 'string' && given.enum?.includes(initial);
    const isShown =
      (isChoice || Number.isFinite(initial) || typeof initial === 'boolean') &&
      !owner.isSecret &&
      !hides(initial);
    return {
      ...forms.around(inner, isSimple ? 'primitive' : type === 'object' ? 'plain' : 'array'),
      ...picked(given, NOTES),
      ...deprecationKeywords(deprecated),
      default: isShown ? initial : undefined,
      writeOnly: secret || undefined,
    };
  };

  const describe = (schema: InputSchema, place: Place): JSONSchema => {
    const { $ref, type, anyOf: some = [], oneOf = [], allOf } = schema;
    if (schema[CONVERTED] || schema[COERCED]) return {};
    if (listedIn(schema)?.some((each) => typeof each === 'bigint')) return { type: 'integer' };
    if ($ref !== undefined) {
      const target = followReference(root, $ref);
      return value(target?.value, place, String(target?.key ?? 'Config'));
    }
    // A layer need not have the key that tells the alternatives apart.
    const alternatives = [...some, ...oneOf].map((each) => value(each, place));
    return {
      type,
      ...picked(schema, RULES),
      // A transform, such as `trim`, may run before these rules.
      ...(!schema[TRANSFORMED] && picked(schema, TEXT_RULES)),
      ...(type === 'object' && entries(schema, place)),
      ...(type === 'array' && items(schema, place)),
      ...(alternatives.length > 0 && anyOf(...alternatives)),
      allOf: allOf?.map((each) => value(each, { ...place, isPart: true })),
    };
  };

  const entries = (
    { properties, additionalProperties: others }: InputSchema,
    place: Place,
  ): JSONSchema => {
    const named = Object.entries(properties ?? {}).map(([key, each]) => [
      key,
      member(each, place, key),
    ]);
    const isClosed =
      !place.isPart && (others === false || (others === undefined && named.length > 0));
    return {
      properties: {
        ...(place.isTopOfFile && FILE_KEYS),
        ...Object.fromEntries(named),
      } as JSONSchema,
      additionalProperties: isClosed ? false : isMap(others) ? member(others, place) : undefined,
    };
  };

  const items = ({ prefixItems, items: others }: InputSchema, place: Place): JSONSchema => {
    if (!prefixItems) return { items: member(others, place) };
    const tuple = positions(
      prefixItems.map((each) => member(each, place)),
      0,
      isDraft7,
    );
    return others ? { ...tuple, maxItems: undefined } : tuple;
  };

  return value(root, { key: '', isTopOfFile: true, isSecret: SchemaHint.at(root, root).secret });
}

function picked(schema: InputSchema, keywords: string[]): JSONSchema {
  return Object.fromEntries(keywords.map((keyword) => [keyword, (schema as JSONSchema)[keyword]]));
}
