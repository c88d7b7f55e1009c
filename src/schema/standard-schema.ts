import { decodePlain } from '../coder/decode/document.js';
import type { OptionLike } from '../coder/option/option.js';
import { resolveOption, type ResolvedOption } from '../coder/registry/resolved-option.js';
import { JsonexError } from '../errors/error.js';
import type { Key } from '../util/key.js';
import { toDescriptor, type Infer, type Type } from '../types/descriptor.js';
import { writeSchema, type JSONSchemaOptions } from './json-schema.js';
import type { JSONSchema } from './pieces.js';

type Converter = (options: { readonly target: string }) => JSONSchema;

type Result<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path?: readonly Key[] }[] };

/** A Standard Schema (standardschema.dev, version 1) that can also give its JSON Schema. */
export interface TypeSchema<T> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => Result<T>;
    readonly jsonSchema: { readonly input: Converter; readonly output: Converter };
    readonly types?: { readonly input: unknown; readonly output: T };
  };
}

/**
 * Makes a type usable wherever a zod schema is. It is `strict` unless the option says otherwise.
 */
export function toStandardSchema<K extends Type>(
  type: K,
  option?: OptionLike,
): TypeSchema<Infer<K>> {
  const descriptor = toDescriptor(type);
  // Types and coders may still be registered after this call.
  const resolved = (): ResolvedOption => resolveOption({ strict: true }, option);
  resolved();
  const converter =
    (side: 'input' | 'output'): Converter =>
    ({ target }) =>
      writeSchema(resolved(), type, { target } as JSONSchemaOptions, side);
  const validate = (value: unknown): Result<Infer<K>> => {
    try {
      return { value: decodePlain(resolved(), value, descriptor) as Infer<K> };
    } catch (error) {
      // A USAGE error is a bug in the program, so it is thrown rather than reported to the sender
      // of the value.
      if (!(error instanceof JsonexError) || error.code === 'USAGE') throw error;
      return { issues: error.issues.map(({ reason, path }) => ({ message: reason, path })) };
    }
  };
  const jsonSchema = { input: converter('input'), output: converter('output') };
  return { '~standard': { version: 1, vendor: 'jsonex', validate, jsonSchema } };
}
