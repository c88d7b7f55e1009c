import { parse, resolve } from 'node:path';
import { reachOf } from '../../coder/member/reach.js';
import { JSONCoderOption } from '../../coder/option/option.js';
import { loadWithHooksAsync } from '../../config/load.js';
import { LoadContext, type LoadHooks } from '../../config/load-context.js';
import type { AsyncConfigOptions } from '../../config/options.js';
import type { LoadedConfig } from '../../config/reporting/config.js';
import { compareLoads } from '../../config/reporting/differences.js';
import {
  explainAll,
  listComparison,
  listExplanations,
  listVerdict,
  type Verdict,
} from '../../config/reporting/listing.js';
import { ConfigFolders } from '../../config/sources/folder.js';
import { createIssue } from '../../errors/issue.js';
import { writeStrictJson } from '../../syntax/strict-output.js';
import { ANY, toDescriptor } from '../../types/descriptor.js';
import { findDrift } from '../../types/drift.js';
import { addNew } from '../../util/collections.js';
import { JsonexError } from '../../errors/error.js';
import { TDNode } from '../../tree/node.js';
import { printable, printableJson } from '../../util/printable.js';
import type { ConfigFlags as Flags } from '../config-flags.js';
import { Document } from '../document.js';
import { splitReference } from './exports.js';
import { fixConfig } from './fix.js';
import { readOptionsOf } from '../flags.js';
import { Exit, print, report, reportError } from '../report.js';
import { programOptions } from './options.js';

/** Prints or checks a config. */
export async function runConfig(paths: string[], flags: Flags): Promise<void> {
  const { dir, showSecrets } = flags;
  const stdin = paths.includes('-') ? await Document.read('-', flags) : undefined;
  const files = paths.map((path) => (path === '-' ? (stdin as Document).options.file : path));
  const own = await programOptions({ ...flags, allowUnset: flags.allowUnset ?? flags.fix });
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
      if (flags.strict && warning.code !== 'DEPRECATED') process.exitCode = Exit.BadInput;
    },
  };
  if (flags.fix) return fixConfig(options, flags);
  const hooks: LoadHooks = {
    texts: new Map(stdin && [[stdin.options.file, stdin.text]]),
    allowsUnset: flags.allowUnset,
    allowsErrors: flags.check ?? flags.explain !== undefined,
  };
  if (flags.check) return checkConfig(options, hooks, flags);
  if (flags.diff) return diffConfig(options, hooks, flags.diff, flags);
  const config = await loadWithHooksAsync(options, hooks);
  if (config.error) reportError(config.error, showSecrets === true);
  printConfig(config, flags);
}

async function checkConfig(
  options: AsyncConfigOptions,
  hooks: LoadHooks,
  flags: Flags,
): Promise<void> {
  const context = new LoadContext(options, {});
  const { classes } = reachOf(context.option, toDescriptor(options.type ?? ANY));
  for (const { layout, builtin, coders } of classes) {
    // An `exact` class fails each load instead, and a coder may read any fields.
    if (layout.spec.exact || builtin || coders.length > 0) continue;
    for (const reason of findDrift(layout, layout.sample?.instance)) {
      options.onWarning?.(createIssue('USAGE', reason));
    }
  }
  const folders = options.dir === undefined ? undefined : new ConfigFolders(context);
  const all =
    flags.profile === undefined && folders
      ? [...(folders.hasBase ? [[]] : []), ...folders.profiles()]
      : [];
  const verdicts: Verdict[] = [];
  const isJson = flags.json && flags.allowUnset;
  const conclude = (profile: string, ok: boolean, config?: LoadedConfig): void => {
    const gaps = config?.gaps() ?? { needs: [], unknown: [], unchecked: [] };
    const verdict = { profile, ok, ...gaps };
    verdicts.push(verdict);
    if (!isJson) print(listVerdict(verdict, options.schema !== undefined));
  };
  for (const profile of all.length > 0 ? all : [options.profile]) {
    const showsFrames = flags.showSecrets === true;
    const config = await loadWithHooksAsync({ ...options, profile }, hooks).catch(
      (error) => void reportError(error, showsFrames),
    );
    if (config?.error) reportError(config.error, showsFrames);
    conclude(String(profile ?? '') || 'default', config !== undefined && !config.error, config);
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
    conclude(parse(file).base, false);
  }
  if (isJson) printJson(verdicts);
  noteLocalFiles(options);
}

// A local value can hide a profile's wrong or differing value. That is no fault, so it is no warning.
function noteLocalFiles(options: AsyncConfigOptions): void {
  const { localFiles } = new ConfigFolders(new LoadContext(options, {}));
  for (const file of localFiles) {
    process.stderr.write(`note: ${printable(file)} was read, and overrides every profile\n`);
  }
}

async function diffConfig(
  options: AsyncConfigOptions,
  hooks: LoadHooks,
  profiles: string[],
  { json }: Flags,
): Promise<void> {
  const [first, second] = profiles.map(
    (profile) => () => loadWithHooksAsync({ ...options, profile }, hooks),
  );
  const comparison = await compareLoads(first, second);
  if (json) printJson({ profiles, ...comparison });
  else print(listComparison(comparison, profiles));
  noteLocalFiles(options);
}

function printConfig(config: LoadedConfig, { explain, json }: Flags): void {
  if (explain === undefined) {
    return print(json ? printableJson(writeStrictJson(config.maskedTree())) : config.toString());
  }
  const explanations = explainAll(config, explain === true ? '' : explain);
  if (json) printJson(explanations);
  else print(listExplanations(explanations));
}

function printJson(value: unknown): void {
  print(printableJson(writeStrictJson(new TDNode().setValue(value))));
}
