import { oncePerObject } from '../../util/memo.js';
import { isDeepStrictEqual } from '../node-helpers.js';
import { called, definitionOf, describe, describedSchemas } from './input-schema.js';
import { SchemaHint } from './schema-hint.js';
import type { StandardSchema } from './standard-schema.js';

// A JSON Schema shows a default as JSON, or not at all, so real defaults are read from the definitions
// of zod and valibot.

/** The default that a schema has for an absent key. */
export interface DeclaredDefault {
  value: unknown;
  /** Whether the value may be given to the schema. zod 4 hands out a default without checking or transforming it. */
  isInput: boolean;
  /** Whether a value that is no input is the schema's output, rather than piped on. */
  isOutput: boolean;
  /** The schema that gives the value, without the steps that follow. */
  schema: object | undefined;
}

/** The hint whose parts lead back to a schema's own definitions. */
export const definedHintOf: (schema: StandardSchema) => SchemaHint = oncePerObject(
  (schema: StandardSchema) => SchemaHint.at(describe(schema), describe(schema)),
);

/** Makes the default at a place of `definedHintOf`, if the place has one. */
export function defaultAt(defined: SchemaHint | undefined): DeclaredDefault | undefined {
  return defaultOf(schemaAt(defined), true);
}

/** Whether the schema at a place of `definedHintOf` takes a value, and gives it back unchanged. */
export function takesAsItIs(defined: SchemaHint | undefined, value: unknown): boolean {
  const schema = schemaAt(defined);
  return schema === undefined || leavesUnchanged(schema, value);
}

/** The schema at a place of `definedHintOf`, if the place has just one. */
export function schemaAt(defined: SchemaHint | undefined): object | undefined {
  return defined?.schemas.length === 1 ? describedSchemas.get(defined.schemas[0]) : undefined;
}

function defaultOf(schema: unknown, isOutput: boolean): DeclaredDefault | undefined {
  const definition = definitionOf(schema);
  if (!definition) return undefined;
  const { kind = '', defaultValue, innerType } = definition;
  const isZod4 = '_zod' in (schema as object);
  if (kind === 'default' || kind === 'prefault' || definition.wrapped) {
    // The default of valibot's `nullable` stands for null.
    const value = isZod4 ? defaultValue : called(defaultValue ?? definition.default);
    if (value === undefined || kind === 'nullable') return undefined;
    const isInput = !isZod4 || kind === 'prefault' || leavesUnchanged(schema as object, value);
    return { value, isInput, isOutput, schema: schema as object };
  }
  if (kind === 'optional' && !isZod4) return undefined;
  if (innerType) return defaultOf(innerType, isOutput);
  const isPreprocessed =
    (definition.effect as { type?: string } | undefined)?.type === 'preprocess';
  return isPreprocessed ? undefined : defaultOf(definition.in ?? definition.schema, false);
}

function leavesUnchanged(schema: object, value: unknown): boolean {
  const made = outputOf(schema, value);
  return made !== undefined && isDeepStrictEqual(made.value, value);
}

/** What a schema makes of a value. Undefined if the schema refuses the value, throws or is asynchronous. */
export function outputOf(
  schema: object | undefined,
  value: unknown,
): { value: unknown } | undefined {
  if (!schema) return undefined;
  try {
    const outcome = (schema as StandardSchema)['~standard'].validate(value);
    if (!('then' in outcome)) return outcome.issues ? undefined : outcome;
    // zod gives a promise for an asynchronous check, and for one that throws.
    outcome.then(undefined, () => undefined);
  } catch {
    // The load reports what a function of the user's throws.
  }
  return undefined;
}
