import type { Command } from 'commander';
import { withProgramFlags, type EnvFlags } from '../config-flags.js';
import { reportError } from '../report.js';

const HELP = `
Examples:
  jsonex env --type ./app.js#App --env-prefix APP_ > .env.example
  jsonex env --options ./config.js#options --markdown
  jsonex env --dir config --profile production`;

/** Adds `jsonex env`. */
export function addEnv(program: Command): void {
  withProgramFlags(program.command('env'))
    .description(
      "print a .env.example with each variable's type, default and description, and no secret",
    )
    .option('--dir <dir>', 'read default, the profile and local from this directory')
    .option('--profile <name>', 'list for this profile alone, with its defaults')
    .option('--markdown', 'print a Markdown table instead')
    .addHelpText('after', HELP)
    .action(async (flags: EnvFlags, command: Command) => {
      const { runEnv } = await import('../program/index.js');
      // An error's frame would print the source line, which may hold a secret.
      await runEnv(flags, command).catch((error) => reportError(error, false));
    });
}
