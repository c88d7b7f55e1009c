import { Option, type Command } from 'commander';

/** Adds `jsonex schema`. */
export function addSchema(program: Command): void {
  program
    .command('schema <module#name>')
    .description(
      'print the JSON Schema of a class or t type, or with --layer of a zod schema; this runs the module',
    )
    .option(
      '--layer',
      'describe one config file: nothing is required, and placeholders are allowed',
    )
    .option('--strict', 'describe what strict decoding takes')
    .addOption(
      new Option('--target <draft>', 'the draft').choices([
        'draft-2020-12',
        'draft-07',
        'openapi-3.0',
      ]),
    )
    .addHelpText('after', '\nExample:\n  jsonex schema ./app.js#App --layer > app.schema.json')
    .action(async (reference: string, flags: object, command: Command) => {
      const { runSchema } = await import('../program/index.js');
      await runSchema(reference, flags, command);
    });
}
