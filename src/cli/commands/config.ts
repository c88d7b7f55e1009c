import { Option, type Command } from 'commander';
import { withProgramFlags, type ConfigFlags } from '../config-flags.js';
import { readOptionsOf, withLenientFlags } from '../flags.js';
import { reportError } from '../report.js';
import { orStandardInput } from '../standard-input.js';

const HELP = `
Examples:
  jsonex config base.jsonex local.jsonex
  jsonex config --dir config --profile production --env-prefix APP_ --explain db
  jsonex config --dir config --type ./app.js#App --check --allow-unset
  jsonex config --dir config --diff staging production
  jsonex config --options ./config.js#options`;

/** Adds `jsonex config`. */
export function addConfig(program: Command): void {
  withProgramFlags(withLenientFlags(program.command('config [file...]')))
    .description('print the config that layered files and the environment give, secrets masked')
    .option('--dir <dir>', 'read default, the profile and local from this directory')
    .option('--profile <name>', 'the profile (default: NODE_ENV)')
    .option('--explain [path]', 'print each value beside its origin')
    .addOption(
      new Option('--diff <profiles...>', 'list what differs between two profiles').conflicts([
        'profile',
        'explain',
        'check',
      ]),
    )
    .option('--json', 'print strict JSON')
    .option(
      '--show-secrets',
      'show values that are secret only by name, and source lines; declared secrets, files and resolvers stay masked',
    )
    .option(
      '--check',
      'print no config, but load it without a profile and with each, and report its problems',
    )
    .option(
      '--allow-unset',
      'call no resolver, and take a value that needs a resolver or a missing variable or file as unknown',
    )
    .option('--strict', 'fail on a warning too')
    .addOption(
      new Option(
        '--fix',
        'rewrite moved keys and aliases in the files of every profile; with --check, only report',
      ).conflicts(['explain', 'json', 'diff']),
    )
    .addHelpText('after', HELP)
    .action(async (files: string[], flags: ConfigFlags, command: Command) => {
      const isNamed = (flags.dir ?? flags.options) !== undefined;
      if (flags.diff && (flags.diff.length !== 2 || files.length > 0 || !isNamed)) {
        command.error('error: --diff takes two profiles of --dir, or of the dir in --options');
      }
      const paths = isNamed ? files : await orStandardInput(files, readOptionsOf(flags));
      if (paths.length > 0 ? flags.dir !== undefined : !isNamed) {
        command.error('error: give either files or --dir, or --options');
      }
      if (flags.fix && paths.includes('-')) {
        command.error('error: --fix needs files, not standard input');
      }
      const { runConfig } = await import('../program/index.js');
      // An error's frame would print the source line, which may hold a secret.
      await runConfig(paths, flags).catch((error) =>
        reportError(error, flags.showSecrets === true),
      );
    });
}
