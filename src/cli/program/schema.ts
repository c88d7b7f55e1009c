import type { Command } from 'commander';
import { toJSONSchema, type JSONSchemaOptions } from '../../schema/json-schema.js';
import { print } from '../report.js';
import { importType } from './exports.js';

/** Prints the JSON Schema of an exported type. */
export async function runSchema(
  reference: string,
  { strict, ...options }: JSONSchemaOptions & { strict?: true },
  command: Command,
): Promise<void> {
  const exported = await importType(reference);
  if (!('type' in exported)) {
    command.error('error: this is a schema already; name a class or a type from t');
  }
  print(JSON.stringify(toJSONSchema(exported.type, { strict }, options), null, 2));
}
