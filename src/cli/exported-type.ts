import { pathToFileURL } from 'node:url';
import type { StandardSchema } from '../config/validation/schema.js';
import { JsonexError, messageOf } from '../tree/error.js';
import type { PlainObject } from '../tree/plain.js';
import { quoted } from '../tree/printable.js';
import { didYouMean } from '../tree/suggest.js';
import { isType, type Type } from '../types/descriptor.js';

/** The class, descriptor or Standard Schema that `./app.js#App` names. This runs that module. */
export async function importType(
  reference: string,
): Promise<{ type: Type } | { schema: StandardSchema }> {
  const [, file, name = 'default'] = /^(.*?)(?:#([^#/]+))?$/s.exec(reference) as string[];
  let exported: PlainObject;
  try {
    exported = (await import(pathToFileURL(file).href)) as PlainObject;
  } catch (cause) {
    throw new JsonexError('FILE', `cannot import it: ${messageOf(cause)}`, { file, cause });
  }
  // Node cannot always see the names that a CommonJS module exports.
  const value = exported[name] ?? (exported.default as PlainObject | undefined)?.[name];
  if (isType(value)) return { type: value };
  if ('~standard' in Object(value)) return { schema: value as StandardSchema };
  const reason =
    value === undefined
      ? `it exports no ${quoted(name)}${didYouMean(name, Object.keys(exported))}`
      : `${quoted(name)} is no class, type from t, or Standard Schema`;
  throw new JsonexError('USAGE', reason, { file });
}
