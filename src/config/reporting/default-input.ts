import { isObject, isPlainObject } from '../../util/plain.js';
import { isDeepStrictEqual } from '../node-helpers.js';
import { outputOf, schemaAt, type DeclaredDefault } from '../schema/declared-default.js';
import type { SchemaHint } from '../schema/schema-hint.js';
import { holdsMadeSecret } from '../secrets/made-secrets.js';

// zod 4's default is an output, such as `true`, but a listing must show what to write, such as "true".

// A default may hold a cycle.
const DEEPEST = 8;

/** A schema's default: an input that gives it, or else the output, which may be secret. */
export type FoundDefault = { input: unknown; output?: never } | { input?: never; output: unknown };

/** Finds what to write for the default at a place of `definedHintOf`. Never the input of a Secret. */
export function findInput(
  defined: SchemaHint | undefined,
  { value, isInput, schema }: Pick<DeclaredDefault, 'value' | 'isInput' | 'schema'>,
): FoundDefault {
  if (holdsMadeSecret(value)) return { output: value };
  const input = isInput ? value : inputFor(value, schema, defined, DEEPEST);
  // A transform that follows the default may make a Secret of it.
  const made = input === undefined ? undefined : outputOf(schemaAt(defined), input);
  if (!made) return { output: value };
  return holdsMadeSecret(made.value) ? { output: made.value } : { input };
}

function inputFor(
  value: unknown,
  schema: object | undefined,
  defined: SchemaHint | undefined,
  levels: number,
): unknown {
  if (!schema || levels === 0) return value;
  for (const candidate of candidatesFor(value, schema, defined, levels)) {
    const made = candidate === undefined ? undefined : outputOf(schema, candidate);
    if (made && isDeepStrictEqual(made.value, value)) return candidate;
  }
  return undefined;
}

function* candidatesFor(
  value: unknown,
  schema: object,
  defined: SchemaHint | undefined,
  levels: number,
): Iterable<unknown> {
  const below = (each: unknown, inner: SchemaHint | undefined): unknown =>
    inputFor(each, schemaAt(inner), inner, levels - 1);
  yield value;
  if (Array.isArray(value)) {
    yield value.map((each, index) => below(each, defined?.member(index)));
    if (!value.some(isObject)) yield value.join();
  } else if (isPlainObject(value)) {
    const entries = Object.entries(value);
    const own = defined?.narrowedTo(entries);
    yield Object.fromEntries(entries.map(([key, each]) => [key, below(each, own?.member(key))]));
  } else if (!isObject(value) || value instanceof URL) yield `${value as string}`;
  yield encoded(schema, value);
}

function encoded(schema: object, value: unknown): unknown {
  try {
    return (schema as { encode?(value: unknown): unknown }).encode?.(value);
  } catch {
    // Only a codec has a way back.
    return undefined;
  }
}
