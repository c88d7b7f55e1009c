import { Option, type Command } from 'commander';
import { toJSONSchema, type JSONSchemaOptions } from '../../schema/json-schema.js';
import { importType } from '../exports.js';
import { print } from '../report.js';

type Flags = JSONSchemaOptions & { strict?: true };

/** Adds `jsonex schema`. */
export function addSchema(program: Command): void {
  program
    .command('schema <module#name>')
    .description('print the JSON Schema of a class or descriptor; this runs the module')
    .option(
      '--layer',
      'describe one config file: nothing is required, and placeholders are allowed',
    )
    .option('--strict', 'describe what strict decoding takes')
    .addOption(new Option('--target <draft>', 'the draft').choices(['draft-2020-12', 'draft-07']))
    .addHelpText('after', '\nExample:\n  jsonex schema ./app.js#App --layer > app.schema.json')
    .action(async (reference: string, { strict, ...options }: Flags, command: Command) => {
      const exported = await importType(reference);
      if (!('type' in exported)) {
        command.error('error: this is a schema already; name a class or a type from t');
      }
      print(JSON.stringify(toJSONSchema(exported.type, { strict }, options), null, 2));
    });
}
