import { isObject, type PlainObject } from '../util/plain.js';
import { checkSettings, checkValue, is, rule, type Rules } from '../errors/setting-rules.js';
import { CHECKS_RULE } from './checks.js';
import { isType, TYPE_RULE, type Type } from './descriptor.js';
import { isClass, type Class } from './lineage.js';
import { mergeSpecs, type CheckedSpec, type FieldSpec, type TypeSpec } from './spec.js';

/** Accepts a class. */
export const CLASS_RULE = rule('a class', isClass);

/** Accepts an `ICoder`. */
export const CODER_RULE = rule(
  'a coder, with getType, encode and decode',
  (value) =>
    isObject(value) &&
    ['getType', 'encode', 'decode'].every(
      (name) => typeof (value as PlainObject)[name] === 'function',
    ),
);

/** Accepts a `MergeArray`. */
export const MERGE_ARRAY_RULE = is.either(
  is.boolean,
  is.settings({ key: is.string }, 'mergeArray setting', ['key']),
);

/** Accepts a `TypeStyle`. */
export const TYPE_STYLE_RULE = is.either(
  is.oneOf('wrapperObject', 'wrapperArray'),
  rule('{ property }, or { typeKey, valueKey }', (value) => {
    if (!isObject(value) || !Object.values(value).every((key) => typeof key === 'string')) {
      return false;
    }
    return /^(property|typeKey,valueKey)$/.test(Object.keys(value).sort().join());
  }),
);

/** Accepts a `Naming`. */
export const NAMING_RULE = is.oneOf('snake_case', 'kebab-case', 'PascalCase');

const NAMES = is.listOf(is.string);

const FIELD_RULES: Rules<Omit<FieldSpec, 'emitted' | 'refusesEmpty'>> = {
  type: TYPE_RULE,
  name: is.string,
  aliases: NAMES,
  required: is.boolean,
  ignore: is.boolean,
  decode: is.boolean,
  encode: is.boolean,
  check: is.function,
  description: is.string,
  deprecated: is.string,
  secret: is.either(is.boolean, is.settings({ showIn: NAMES }, 'secret setting', ['showIn'])),
  views: NAMES,
  coder: CODER_RULE,
  get: is.function,
  order: is.oneOf('first', 'last'),
  unwrap: is.either(is.boolean, is.string),
  parent: is.boolean,
  mergeArray: MERGE_ARRAY_RULE,
  env: is.either(is.string, NAMES),
};

const SPEC_RULES: Rules<TypeSpec> = {
  name: is.string,
  aliases: NAMES,
  description: is.string,
  exact: is.boolean,
  fields: is.object,
  privateFields: is.object,
  checks: CHECKS_RULE,
  naming: NAMING_RULE,
  abstract: is.boolean,
  args: NAMES,
  create: is.either(is.function, is.oneOf('bare')),
  asArray: is.either(is.boolean, NAMES),
  asValue: is.string,
  typeStyle: TYPE_STYLE_RULE,
  subtype: is.function,
  rootName: is.string,
  rootListName: is.string,
  useToJSON: is.boolean,
};

/** Checks what a user wrote for one field. */
export function checkField(property: string, field: Type | FieldSpec): FieldSpec {
  if (isType(field)) return { type: field };
  const advice = Array.isArray(field)
    ? 'for a list, use t.array'
    : 'for a class that is defined later, use t.lazy';
  checkValue(
    field,
    { ...is.object, expected: `a type or a field spec; ${advice}` },
    `the field ${property}`,
  );
  return checkSettings(field, FIELD_RULES, 'field setting');
}

/** Checks what a user wrote for a class. */
export function checkSpec(cls: Class, spec: TypeSpec): CheckedSpec {
  checkValue(cls, CLASS_RULE, 'the owner of a spec');
  const { fields, privateFields, ...rest } = checkSettings(spec, SPEC_RULES, 'type setting');
  return mergeSpecs([
    { ...rest, fields: checkFields(fields) },
    { fields: checkFields(privateFields) },
  ]);
}

function checkFields(fields: TypeSpec['fields'] = {}): Map<string, FieldSpec> {
  return new Map(Object.entries(fields).map(([key, each]) => [key, checkField(key, each)]));
}
