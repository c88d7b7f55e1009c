import { parse, resolve } from 'node:path';
import type { Command } from 'commander';
import { JSONCoderOption } from '../../coder/option/option.js';
import { loadWithHooksAsync } from '../../config/load.js';
import { LoadContext, type LoadHooks } from '../../config/load-context.js';
import type { AsyncConfigOptions } from '../../config/options.js';
import type { LoadedConfig } from '../../config/reporting/config.js';
import { explainAll, listExplanations } from '../../config/reporting/listing.js';
import { ConfigFolders } from '../../config/sources/folder.js';
import { writeStrictJson } from '../../syntax/strict-output.js';
import { addNew } from '../../tree/collections.js';
import { JsonexError } from '../../tree/error.js';
import { TDNode } from '../../tree/node.js';
import { printable, printableJson } from '../../tree/printable.js';
import { programOptions, withProgramFlags, type ProgramFlags } from '../config-flags.js';
import { Document } from '../document.js';
import { splitReference } from '../exports.js';
import { readOptionsOf, withLenientFlags, type ReadFlags } from '../flags.js';
import { Exit, print, report, reportError } from '../report.js';
import { orStandardInput } from '../standard-input.js';

interface Flags extends ReadFlags, ProgramFlags {
  dir?: string;
  profile?: string;

  explain?: string | true;
  json?: true;
  showSecrets?: true;

  check?: true;
  strict?: true;
}

const HELP = `
Examples:
  jsonex config base.jsonex local.jsonex
  jsonex config --dir config --profile production --env-prefix APP_ --explain db
  jsonex config --dir config --type ./app.js#App --check
  jsonex config --options ./config.js#options`;

/** Adds `jsonex config`. */
export function addConfig(program: Command): void {
  withProgramFlags(withLenientFlags(program.command('config [file...]')))
    .description('print the config that layered files and the environment give, secrets masked')
    .option('--dir <dir>', 'read default, the profile and local from this directory')
    .option('--profile <name>', 'the profile (default: NODE_ENV)')

    .option('--explain [path]', 'print each value beside its origin')
    .option('--json', 'print strict JSON')
    .option('--show-secrets', 'do not mask secrets')
    .option(
      '--check',
      'print no config, but load it without a profile and with each, and report its problems',
    )
    .option('--strict', 'fail on a warning too')
    .addHelpText('after', HELP)
    .action(async (files: string[], flags: Flags, command: Command) => {
      const isNamed = (flags.dir ?? flags.options) !== undefined;
      const paths = isNamed ? files : await orStandardInput(files, readOptionsOf(flags));
      if (paths.length > 0 ? flags.dir !== undefined : !isNamed) {
        command.error('error: give either files or --dir, or --options');
      }
      // A frame would show the source line, secrets and all.
      await runConfig(paths, flags).catch((error) =>
        reportError(error, flags.showSecrets === true),
      );
    });
}

async function runConfig(paths: string[], flags: Flags): Promise<void> {
  const { dir, showSecrets } = flags;
  const stdin = paths.includes('-') ? await Document.read('-', flags) : undefined;
  const files = paths.map((path) => (path === '-' ? (stdin as Document).options.file : path));
  const own = await programOptions(flags);
  const json = Object.fromEntries(
    Object.entries(readOptionsOf(flags)).filter(([, value]) => value !== undefined),
  );
  const reported = new Set<string>();
  const options: AsyncConfigOptions = {
    ...own,
    ...(dir !== undefined && { dir, files: undefined }),
    ...(files.length > 0 && { files, dir: undefined, profile: undefined }),
    ...(flags.profile !== undefined && { profile: flags.profile }),
    ...(showSecrets && { secretNames: false, moreSecretNames: undefined }),
    option: new JSONCoderOption(own.option).set({ json }),
    onWarning(warning) {
      if (addNew(reported, warning.message)) {
        report(warning, 'warning', showSecrets === true);
      }
      if (flags.strict) process.exitCode = Exit.BadInput;
    },
  };
  const hooks = { texts: new Map(stdin && [[stdin.options.file, stdin.text]]) };
  if (flags.check) await checkConfig(options, hooks, flags);
  else printConfig(await loadWithHooksAsync(options, hooks), flags);
}

async function checkConfig(
  options: AsyncConfigOptions,
  hooks: LoadHooks,
  flags: Flags,
): Promise<void> {
  const folders =
    options.dir === undefined ? undefined : new ConfigFolders(new LoadContext(options, {}));
  const all =
    flags.profile === undefined && folders
      ? [...(folders.hasBase ? [[]] : []), ...folders.profiles()]
      : [];
  for (const profile of all.length > 0 ? all : [options.profile]) {
    let outcome = 'ok';
    try {
      await loadWithHooksAsync({ ...options, profile }, hooks);
    } catch (error) {
      reportError(error, flags.showSecrets === true);
      outcome = 'failed';
    }
    print(`${printable(String(profile ?? '') || 'default')}: ${outcome}`);
  }

  // The modules that the flags name may lie in the folder too.
  const modules = [flags.type, flags.options].flatMap((each) =>
    each === undefined ? [] : resolve(splitReference(each).file),
  );
  const isAsked = (file: string): boolean =>
    flags.profile === undefined || ['default', 'local', flags.profile].includes(parse(file).name);
  for (const issue of folders?.unreadable() ?? []) {
    const file = issue.file as string;
    if (modules.includes(resolve(file)) || !isAsked(file)) continue;
    reportError(new JsonexError([issue]));
    print(`${printable(parse(file).base)}: failed`);
  }
}

function printConfig(config: LoadedConfig, { explain, json }: Flags): void {
  if (explain === undefined) {
    return print(json ? printableJson(writeStrictJson(config.maskedTree())) : config.toString());
  }
  const explanations = explainAll(config, explain === true ? '' : explain);
  print(
    json
      ? printableJson(writeStrictJson(new TDNode().setValue(explanations)))
      : listExplanations(explanations),
  );
}
