import type { Command } from 'commander';
import { inputSchemaOf } from '../../config/schema/input-schema.js';
import type { StandardSchema } from '../../config/schema/standard-schema.js';
import {
  checkLayerTarget,
  inTarget,
  toJSONSchema,
  type JSONSchemaOptions,
} from '../../schema/json-schema.js';
import type { JSONSchema } from '../../schema/pieces.js';
import { print } from '../report.js';
import { importType } from './exports.js';
import { layerOf } from './standard-layer.js';

/** Prints the JSON Schema of an exported type, or the layer of an exported Standard Schema. */
export async function runSchema(
  reference: string,
  { strict, ...options }: JSONSchemaOptions & { strict?: true },
  command: Command,
): Promise<void> {
  const exported = await importType(reference);
  const schema =
    'type' in exported
      ? toJSONSchema(exported.type, { strict }, options)
      : describeStandard(exported.schema, options, command);
  print(JSON.stringify(schema, null, 2));
}

function describeStandard(
  schema: StandardSchema,
  options: JSONSchemaOptions,
  command: Command,
): JSONSchema {
  if (!options.layer) {
    command.error('error: this is a schema already; add --layer, or name a class or a type from t');
  }
  checkLayerTarget(options);
  const input =
    inputSchemaOf(schema) ?? command.error('error: this schema does not tell its keys and types');
  return inTarget(layerOf(input, options.target === 'draft-07'), options.target);
}
