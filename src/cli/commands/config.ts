import type { Command } from 'commander';
import { LoadContext } from '../../config/load-context.js';
import { loadWithHooks } from '../../config/load.js';
import type { ConfigOptions } from '../../config/options.js';
import type { LoadedConfig } from '../../config/reporting/config.js';
import { explainAll, listExplanations } from '../../config/reporting/listing.js';
import { ConfigFolders } from '../../config/sources/folder.js';
import { writeStrictJson } from '../../syntax/strict-output.js';
import { addNew } from '../../tree/collections.js';
import { TDNode } from '../../tree/node.js';
import { printable } from '../../tree/printable.js';
import { Document } from '../document.js';
import { importType } from '../exported-type.js';
import { readOptionsOf, withLenientFlags, type ReadFlags } from '../flags.js';
import { Exit, print, report, reportError } from '../report.js';
import { orStandardInput } from '../standard-input.js';

interface Flags extends ReadFlags {
  dir?: string;
  profile?: string;
  envPrefix?: string;
  explain?: string | true;
  json?: true;
  showSecrets?: true;
  type?: string;
  check?: true;
  strict?: true;
}

const HELP = `
Examples:
  jsonex config base.jsonex local.jsonex
  jsonex config --dir config --profile production --env-prefix APP_ --explain db
  jsonex config --dir config --type ./app.js#App --check`;

/** Adds `jsonex config`. */
export function addConfig(program: Command): void {
  withLenientFlags(program.command('config [file...]'))
    .description('print the config that layered files and the environment give, secrets masked')
    .option('--dir <dir>', 'read default, the profile and local from this directory')
    .option('--profile <name>', 'the profile (default: NODE_ENV)')
    .option('--env-prefix <prefix>', 'let variables with this prefix set values')
    .option('--explain [path]', 'print each value beside its origin')
    .option('--json', 'print strict JSON')
    .option('--show-secrets', 'do not mask secrets')
    .option(
      '--type <module#name>',
      'the class, descriptor or schema of the config; this runs the module',
    )
    .option('--check', 'print no config, but load every profile of --dir and report its problems')
    .option('--strict', 'fail on a warning too')
    .addHelpText('after', HELP)
    .action(async (files: string[], flags: Flags, command: Command) => {
      const paths =
        flags.dir === undefined ? await orStandardInput(files, readOptionsOf(flags)) : files;
      if (paths.length > 0 === (flags.dir !== undefined)) {
        command.error('error: give either files or --dir');
      }
      // A frame would show the source line, secrets and all.
      await runConfig(paths, flags).catch((error) =>
        reportError(error, flags.showSecrets === true),
      );
    });
}

async function runConfig(paths: string[], flags: Flags): Promise<void> {
  const { dir, profile, envPrefix, showSecrets } = flags;
  const stdin = paths.includes('-') ? await Document.read('-', flags) : undefined;
  const files = paths.map((path) => (path === '-' ? (stdin as Document).options.file : path));
  const reported = new Set<string>();
  const options: ConfigOptions = {
    ...(dir === undefined ? { files } : { dir }),
    ...(flags.type !== undefined && (await importType(flags.type))),
    profile,
    env: { prefix: envPrefix },
    option: { json: readOptionsOf(flags) },
    secretNames: showSecrets ? false : undefined,
    onWarning(warning) {
      if (addNew(reported, warning.message)) {
        report(warning, 'warning', showSecrets === true);
      }
      if (flags.strict) process.exitCode = Exit.BadInput;
    },
  };
  const hooks = { texts: new Map(stdin && [[stdin.options.file, stdin.text]]) };
  if (!flags.check) return printConfig(loadWithHooks(options, hooks), flags);
  const profiles =
    dir === undefined || profile !== undefined
      ? []
      : new ConfigFolders(new LoadContext(options, {})).profiles();
  for (const each of profiles.length > 0 ? profiles : [profile]) {
    let outcome = 'ok';
    try {
      loadWithHooks({ ...options, profile: each }, hooks);
    } catch (error) {
      reportError(error, showSecrets === true);
      outcome = 'failed';
    }
    print(`${printable(each ?? 'default')}: ${outcome}`);
  }
}

function printConfig(config: LoadedConfig, { explain, json }: Flags): void {
  if (explain === undefined) {
    return print(json ? writeStrictJson(config.maskedTree()) : config.toString());
  }
  const explanations = explainAll(config, explain === true ? '' : explain);
  print(
    json ? writeStrictJson(new TDNode().setValue(explanations)) : listExplanations(explanations),
  );
}
