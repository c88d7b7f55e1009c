import type { Command } from 'commander';
import type { AsyncConfigOptions } from '../config/options.js';
import { importOptions, importType } from './exports.js';

/** The flags that tell `config` and `env` what the program loads. */
export interface ProgramFlags {
  options?: string;
  type?: string;
  envPrefix?: string;
}

/** Adds those flags to a command. */
export function withProgramFlags(command: Command): Command {
  return command
    .option('--options <module#name>', "the program's options for loadConfig; this runs the module")
    .option(
      '--type <module#name>',
      'the class, descriptor or schema of the config; this runs the module',
    )
    .option('--env-prefix <prefix>', 'let variables with this prefix set values');
}

/** The program's options, with the other flags laid over them. */
export async function programOptions({
  options,
  type,
  envPrefix,
}: ProgramFlags): Promise<AsyncConfigOptions> {
  const own = options === undefined ? {} : await importOptions(options);
  return {
    ...own,
    ...(type !== undefined && { type: undefined, schema: undefined, ...(await importType(type)) }),
    env: { ...own.env, prefix: envPrefix ?? own.env?.prefix },
    // This process's arguments are the command's, and not the program's.
    argv: own.argv === true ? false : own.argv,
  };
}
