import type { Command } from 'commander';
import type { ReadFlags } from './flags.js';

/** The flags that tell `config`, `env` and `template` what the program loads. */
export interface ProgramFlags {
  options?: string;
  type?: string;
  envPrefix?: string;
}

/** The flags of `jsonex config`. */
export interface ConfigFlags extends ReadFlags, ProgramFlags {
  dir?: string;
  profile?: string;
  explain?: string | true;
  diff?: string[];
  json?: true;
  showSecrets?: true;
  check?: true;
  allowUnset?: true;
  strict?: true;
  fix?: true;
}

/** The flags of `jsonex env`. */
export interface EnvFlags extends ProgramFlags {
  dir?: string;
  profile?: string;
  markdown?: true;
}

/** Adds `--options`, `--type` and `--env-prefix` to a command. */
export function withProgramFlags(command: Command): Command {
  return command
    .option('--options <module#name>', "the program's options for loadConfig; this runs the module")
    .option(
      '--type <module#name>',
      'the class, t type or schema of the config; this runs the module',
    )
    .option('--env-prefix <prefix>', 'let variables with this prefix set values');
}
