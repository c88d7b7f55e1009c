// The keywords that Hyperjump reads otherwise than Ajv, or inexactly.
import { get, step, value as valueAt, type Browser } from '@hyperjump/browser';
import '@hyperjump/json-schema/draft-04';
import '@hyperjump/json-schema/draft-2020-12';
import {
  addKeyword,
  getKeyword,
  Validation,
  type Keyword,
  type SchemaDocument,
} from '@hyperjump/json-schema/experimental';
import { hasFormat } from './formats.js';
import { exactValueOf } from './instance.js';
import { isKeywords, pointerKeys, resolved, toRegExp, type Keywords } from './spelling.js';
import { SchemaFault } from './faults.js';

type Schema = Browser<SchemaDocument>;

/** Hyperjump's id of a standard keyword. */
export function standardId(name: string): string {
  return `https://json-schema.org/keyword/${name}`;
}

/** The id of `$ref`, which applies beside other keywords in every draft. */
export const REFERENCE = 'urn:jsonex:ref';

function standard<Compiled>(name: string): Keyword<Compiled> {
  return { ...getKeyword<Compiled>(standardId(name)) };
}

function override<Compiled>(name: string, changes: Partial<Keyword<Compiled>>): void {
  addKeyword({ ...standard<Compiled>(name), ...changes });
}

override<string>('ref', {
  id: REFERENCE,
  compile: async (reference, ast, owner) => {
    const target = await targetOf(reference);
    const found = target && valueAt(target);
    if (isKeywords(found) || typeof found === 'boolean') {
      return Validation.compile(target as Schema, ast, owner);
    }
    throw SchemaFault.at(reference, `there is no schema at ${JSON.stringify(valueAt(reference))}`);
  },
});

// A pointer is followed key by key, since it may hold characters that a URI may not, and may lead
// through a subschema that has an `$id`.
async function targetOf(reference: Schema): Promise<Schema | undefined> {
  const [, path, fragment = ''] = /^([^#]*)#?(.*)$/s.exec(valueAt<string>(reference)) as string[];
  const document = reference.document as SchemaDocument & { readAt: string };
  // No path is relative to an `$id` such as `urn:a`, so there it means a sibling file.
  const address =
    path === ''
      ? document.baseUri
      : (resolved(path, document.baseUri) ?? resolved(path, document.readAt));
  if (address === undefined) return undefined;
  let at = (
    address === document.baseUri
      ? { ...reference, cursor: '', _value: document.root }
      : await get(address, { ...reference })
  ) as Schema;
  // A schema that was not read is `true`, and so is each of its parts.
  if (valueAt(at) === true) return at;
  const { anchors } = at.document;
  const isPointer = /^(?:$|\/|%2f)/i.test(fragment);
  if (!isPointer && !Object.hasOwn(anchors, fragment)) return undefined;
  const keys = isPointer ? pointerKeys(fragment, true) : pointerKeys(anchors[fragment]);
  // Ajv reads `#/` as the root.
  for (const key of fragment === '/' ? [] : keys) {
    if (!Object.hasOwn(Object(valueAt(at)) as object, key)) return undefined;
    at = (await step(key, at)) as Schema;
  }
  return at;
}

// A list of schemas under `items` is taken in 2020-12 too, for the schemas that name no draft.
const [listOfItems, restOfItems] = [standard('draft-04/items'), standard('items')];
override<[Keyword<unknown>, unknown]>('draft-04/items', {
  compile: async (items, ...rest) => {
    const keyword = Array.isArray(valueAt(items)) ? listOfItems : restOfItems;
    return [keyword, await keyword.compile(items, ...rest)];
  },
  interpret: ([keyword, compiled], ...rest) => keyword.interpret(compiled, ...rest),
});

// A fault in a definition that nothing refers to must not matter. Only a dynamic anchor is reached
// without a reference.
const definitions = standard('definitions');
override('definitions', {
  compile: async (schema, ...rest) =>
    Object.values(schema.document.embedded ?? {}).some(
      (each) => Object.keys((each as SchemaDocument).dynamicAnchors).length > 0,
    )
      ? definitions.compile(schema, ...rest)
      : undefined,
});

override('type', {
  compile: (_type, _ast, owner) => Promise.resolve(typesIn(valueAt<Keywords>(owner))),
});

/** The types that a schema allows. OpenAPI's `nullable` adds null. */
export function typesIn({ type, nullable }: Keywords): string[] {
  return [...new Set([type, nullable === true ? 'null' : []].flat().map(String))];
}

override('pattern', { compile: (pattern) => Promise.resolve(toRegExp(valueAt(pattern))) });

override('patternProperties', {
  compile: async (patterns, ast, owner) => {
    const compiled: [RegExp, string][] = [];
    for (const pattern of Object.keys(valueAt(patterns))) {
      const schema = (await step(pattern, patterns)) as Schema;
      compiled.push([toRegExp(pattern), await Validation.compile(schema, ast, owner)]);
    }
    return compiled;
  },
});

// Hyperjump joins the patterns into one, in which their group names and numbers clash.
override('additionalProperties', {
  compile: async (schema, ast, owner) => [
    { test: declaredKeysOf([valueAt<Keywords>(owner)]) },
    await Validation.compile(schema, ast, owner),
  ],
});

/** Gives a test of whether one of the schemas has a key under `properties` or `patternProperties`. */
export function declaredKeysOf(schemas: readonly Keywords[]): (key: string) => boolean {
  const names = new Set(schemas.flatMap(({ properties }) => Object.keys(properties ?? {})));
  const patterns = schemas
    .flatMap(({ patternProperties }) => Object.keys(patternProperties ?? {}))
    .map(toRegExp);
  return (key) => names.has(key) || patterns.some((each) => each.test(key));
}

override<string>('format', {
  interpret: (format, instance) => hasFormat(format, exactValueOf(instance)),
});

override<number>('multipleOf', {
  interpret: (divisor, instance) =>
    instance.type !== 'number' || isMultiple(exactValueOf(instance) as number | bigint, divisor),
});

// Divides the decimal digits, since in binary 0.3 is no multiple of 0.1.
function isMultiple(value: number | bigint, divisor: number): boolean {
  if (!Number.isFinite(Number(value))) return false;
  // A huge divisor has been rounded, like every number of a schema.
  const isRounded = divisor > Number.MAX_SAFE_INTEGER;
  const decimals = [isRounded ? Number(value) : value, Number(divisor)].map((each) => {
    const [, whole, fraction = '', power = 0] = /^-?(\d+)\.?(\d*)(?:e(.+))?$/.exec(
      String(each),
    ) as string[];
    return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
  });
  const least = Math.min(...decimals.map(({ exponent }) => exponent));
  const [a, b] = decimals.map(({ digits, exponent }) => digits * 10n ** BigInt(exponent - least));
  return a % b === 0n;
}

override<boolean>('uniqueItems', {
  interpret: (isAsked, instance) => {
    if (!isAsked || instance.type !== 'array') return true;
    const items = exactValueOf(instance) as unknown[];
    return new Set(items.map(canonicalText)).size === items.length;
  },
});

function canonicalText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalText).join()}]`;
  if (typeof value === 'string') return JSON.stringify(value);
  if (!isKeywords(value)) return String(value);
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${canonicalText(value[key])}`).join()}}`;
}
