import type { Command } from 'commander';
import { withProgramFlags, type ProgramFlags } from '../config-flags.js';

const HELP = `
Examples:
  jsonex env --type ./app.js#App --env-prefix APP_ > .env.example
  jsonex env --options ./config.js#options --markdown`;

/** Adds `jsonex env`. */
export function addEnv(program: Command): void {
  withProgramFlags(program.command('env'))
    .description(
      "print a .env.example with each variable's type, default and description, and no secret",
    )
    .option('--markdown', 'print a Markdown table instead')
    .addHelpText('after', HELP)
    .action(async (flags: ProgramFlags & { markdown?: true }, command: Command) => {
      const { runEnv } = await import('../program/index.js');
      await runEnv(flags, command);
    });
}
