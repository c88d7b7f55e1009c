// Finds the keywords whose values make no sense, in the parts of a schema that are in use.
import { value as valueAt, type Browser } from '@hyperjump/browser';
import { getKeywordId, type SchemaDocument } from '@hyperjump/json-schema/experimental';
import { isKeywords, pointerKeys, toRegExp } from './spelling.js';

/** A malformed part of a schema. */
export class SchemaFault extends Error {
  /** `keys` lead from the document with the base URI `address` to the malformed part. */
  constructor(
    reason: string,
    readonly address: string,
    readonly keys: readonly string[],
  ) {
    super(reason);
  }

  /** The fault of a part that is being compiled, or of its keyword. */
  static at({ document, cursor }: Browser, reason: string, ...keys: string[]): SchemaFault {
    return new SchemaFault(reason, document.baseUri, [...pointerKeys(cursor), ...keys]);
  }
}

type Test = (value: unknown) => boolean;

const isText: Test = (value) => typeof value === 'string';
const isSchema: Test = (value) => typeof value === 'boolean' || isKeywords(value);
// A quoted number is compared as the number that was meant.
const isNumber: Test = (value) =>
  typeof value === 'number' || /^-?\d+(?:\.\d+)?$/.test(String(isText(value) && value));
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test);
const someOf =
  (test: Test): Test =>
  (value) =>
    listOf(test)(value) && (value as unknown[]).length > 0;
const mapOf =
  (test: Test): Test =>
  (value) =>
    isKeywords(value) && Object.values(value).every(test);
const either =
  (a: Test, b: Test): Test =>
  (value) =>
    a(value) || b(value);

function isPattern(value: unknown): boolean {
  try {
    return isText(value) && Boolean(toRegExp(value as string));
  } catch {
    return false;
  }
}

// Each row matches the ends of Hyperjump's keyword ids, so that it follows the schema's draft.
const SHAPES: [ids: RegExp, shape: string, test: Test][] = [
  [
    /(?:draft-04\/exclusiveM\w+|uniqueItems)$/,
    'true or false',
    (value) => typeof value === 'boolean',
  ],
  [/\/(?:exclusiveM|m)(?:in|ax)(?:imum|Length|Items|Properties|Contains)$/, 'a number', isNumber],
  [
    /\/multipleOf$/,
    'a number above 0',
    (value) => isNumber(value) && Number(value) > 0 && Number(value) < Infinity,
  ],
  [/\/required$/, 'a list of keys, in the schema of the object', listOf(isText)],
  [/\/type$/, 'the name of a type, or a list of names', either(isText, someOf(isText))],
  [/\/enum$/, 'a list', Array.isArray],
  [/(?::ref|\/dynamicRef|keyword\/format)$/, 'a string', isText],
  [/\/pattern$/, 'a regular expression', isPattern],
  [/\/(?:allOf|prefixItems)$/, 'a list of schemas', listOf(isSchema)],
  [/\/(?:anyOf|oneOf)$/, 'a list of schemas', someOf(isSchema)],
  [/\/items$/, 'a schema, or a list of schemas', either(isSchema, listOf(isSchema))],
  [
    /\/(?:not|if|then|else|contains|propertyNames|(?:additional|unevaluated)\w+)$/,
    'a schema',
    isSchema,
  ],
  [/\/(?:properties|dependentSchemas)$/, 'an object of schemas', mapOf(isSchema)],
  [
    /\/patternProperties$/,
    'an object of schemas by regular expressions',
    (value) => mapOf(isSchema)(value) && Object.keys(value as object).every(isPattern),
  ],
  [/\/dependentRequired$/, 'an object of lists of keys', mapOf(listOf(isText))],
  [
    /\/dependencies$/,
    'an object of schemas or lists of keys',
    mapOf(either(isSchema, listOf(isText))),
  ],
];

/** Throws a `SchemaFault` for the first malformed keyword of a subschema. */
export function checkKeywords(schema: Browser<SchemaDocument>): void {
  const keywords = valueAt(schema);
  for (const [keyword, value] of isKeywords(keywords) ? Object.entries(keywords) : []) {
    const id = getKeywordId(keyword, schema.document.dialectId) ?? '';
    const [, shape, test] = (!id.includes('#') && SHAPES.find(([ids]) => ids.test(id))) || [];
    if (test?.(value) === false) {
      throw SchemaFault.at(schema, `"${keyword}" must be ${shape}`, keyword);
    }
  }
}
