import type { Command } from 'commander';
import { withProgramFlags, type ProgramFlags } from '../config-flags.js';
import { reportError } from '../report.js';

const HELP = `
Examples:
  jsonex template --type ./app.js#App > config/default.jsonex
  jsonex template --options ./config.js#options > config/local.jsonex`;

/** Adds `jsonex template`. */
export function addTemplate(program: Command): void {
  withProgramFlags(program.command('template'))
    .description('print a starter config file, with every key commented out, and no secret')
    .addHelpText('after', HELP)
    .action(async (flags: ProgramFlags, command: Command) => {
      const { runTemplate } = await import('../program/index.js');
      // An error's frame would print the source line, which may hold a secret.
      await runTemplate(flags, command).catch((error) => reportError(error, false));
    });
}
