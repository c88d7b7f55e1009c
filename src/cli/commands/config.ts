import type { Command } from 'commander';
import { explainAll, listExplanations } from '../../config/reporting/listing.js';
import { loadFromSources } from '../../config/load.js';
import { writeStrictJson } from '../../syntax/strict-output.js';
import { TDNode } from '../../tree/node.js';
import { Document, readOptionsOf, withLenientFlags, type ReadFlags } from '../document.js';
import { print, reportError } from '../report.js';

interface Flags extends ReadFlags {
  dir?: string;
  profile?: string;
  envPrefix?: string;
  explain?: string | true;
  json?: true;
  showSecrets?: true;
}

const HELP = `
Examples:
  jsonex config base.jsonex local.jsonex
  jsonex config --dir config --profile production --env-prefix APP_ --explain db`;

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
    .addHelpText('after', HELP)
    .action(async (files: string[], flags: Flags, command: Command) => {
      if (files.length > 0 === (flags.dir !== undefined)) {
        command.error('error: give either files or --dir');
      }
      // A frame would show the source line, secrets and all.
      await printConfig(files, flags).catch((error) =>
        reportError(error, flags.showSecrets === true),
      );
    });
}

async function printConfig(paths: string[], flags: Flags): Promise<void> {
  const { dir, profile, envPrefix, explain, json, showSecrets } = flags;
  const stdin = paths.includes('-') ? await Document.read('-', flags) : undefined;
  const files = paths.map((path) => (path === '-' ? (stdin as Document).options.file : path));
  const config = loadFromSources(
    {
      ...(dir === undefined ? { files } : { dir }),
      profile,
      env: { prefix: envPrefix },
      option: { json: readOptionsOf(flags) },
      secretNames: showSecrets ? false : undefined,
    },
    new Map(stdin && [[stdin.options.file, stdin.text]]),
  );
  if (explain === undefined) {
    return print(json ? writeStrictJson(config.maskedTree()) : config.toString());
  }
  const explanations = explainAll(config, explain === true ? '' : explain);
  print(
    json ? writeStrictJson(new TDNode().setValue(explanations)) : listExplanations(explanations),
  );
}
