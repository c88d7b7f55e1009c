import { accessSync, constants } from 'node:fs';
import { prefixedName } from '../../config/environment/prefixed.js';
import { loadWithHooksAsync } from '../../config/load.js';
import { LoadContext, type LoadHooks } from '../../config/load-context.js';
import { mergedAt } from '../../config/merge/merged-value.js';
import type { AsyncConfigOptions } from '../../config/options.js';
import type { LoadedConfig } from '../../config/reporting/config.js';
import { flagFor } from '../../config/sources/flags.js';
import { ConfigFolders } from '../../config/sources/folder.js';
import { JsonexError } from '../../errors/error.js';
import { createIssue, type Issue } from '../../errors/issue.js';
import { realPathOfExisting } from '../../files/path.js';
import { withFile } from '../../files/read.js';
import { checkIsRegular } from '../../files/write.js';
import type { TDNode } from '../../tree/node.js';
import { formatPath, type Key } from '../../util/key.js';
import { printable } from '../../util/printable.js';
import type { ConfigFlags } from '../config-flags.js';
import { Document } from '../document.js';
import { Exit, print } from '../report.js';
import { FileFix } from './file-fix.js';

type Profile = AsyncConfigOptions['profile'];

const BOM = /^\ufeff/;

/**
 * Rewrites the moved keys and the aliases in the files of every profile, once each profile is known to load
 * to the same value as before. With `--check`, it only reports.
 */
export async function fixConfig(options: AsyncConfigOptions, flags: ConfigFlags): Promise<void> {
  const context = new LoadContext(options, {});
  const fixes = new Map<string, FileFix>();
  const fixOf = ({ source, file }: TDNode): FileFix | undefined => {
    if (!source || file === undefined) return undefined;
    const real = withFile(file, 'read', () => realPathOfExisting(file));
    const fix = fixes.get(real) ?? new FileFix(source);
    fixes.set(real, fix);
    fix.names.add(file);
    return fix;
  };
  const before = new Map<Profile, LoadedConfig>();
  for (const profile of profilesOf(context)) {
    const hooks: LoadHooks = { onOutdated: (outdated) => FileFix.gather(outdated, fixOf) };
    before.set(profile, await loadProfile(options, profile, hooks, 'does not load'));
  }

  // A package's file would be replaced by the next install.
  const isEditable = ({ source }: FileFix): boolean =>
    !source.origin.isForeign && !/(^|[/\\])node_modules[/\\]/.test(source.origin.file as string);
  const edits = new Map(
    [...fixes.values()]
      .filter(isEditable)
      .map((fix) => [fix, fix.rewrite({ file: fix.source.origin.file })]),
  );
  const texts = new Map(
    [...edits].flatMap(([{ names }, text]) => [...names].map((name) => [name, text] as const)),
  );
  for (const [profile, old] of edits.size > 0 ? before : []) {
    const config = await loadProfile(options, profile, { texts }, 'would no longer load');
    const changed = changesBetween(old, config);
    if (changed.length > 0) throw refusal(profile, `would change at ${changed.join(', ')}`);
  }
  if (!flags.check) await write(edits, flags);

  const changes = [...edits.keys()].flatMap(({ lines }) => lines);
  list(flags.check ? 'To fix:' : 'Fixed:', changes);
  if (changes.length === 0) print('No file needs a fix.');
  else if (flags.check) process.exitCode = Exit.BadInput;
  const warnings = [...before.values()].flatMap((config) => config.warnings);
  list('Rename by hand:', [
    ...[...fixes.values()].flatMap((fix) => (isEditable(fix) ? [] : fix.lines)),
    ...warnings.filter(isOutsideFiles).map(({ message }) => message),
  ]);
  list('Rename wherever they are set:', oldNames(context));
}

// Profiles share files, so all of them are checked even if the options name one.
function profilesOf(context: LoadContext): Profile[] {
  const { dir, profile } = context.options;
  if (dir === undefined) return [undefined];
  const folders = new ConfigFolders(context);
  const all = [...(folders.hasBase ? [[]] : []), ...folders.profiles()];
  return profile === undefined && all.length > 0 ? all : [...new Set([...all, profile])];
}

async function loadProfile(
  options: AsyncConfigOptions,
  profile: Profile,
  hooks: LoadHooks,
  failure: string,
): Promise<LoadedConfig> {
  try {
    const quiet = { ...options, profile, onWarning: () => undefined };
    return await loadWithHooksAsync(quiet, { ...hooks, allowsUnset: true });
  } catch (error) {
    if (!(error instanceof JsonexError) || error.code === 'USAGE') throw error;
    throw refusal(profile, failure, error.issues);
  }
}

// Equal layers give equal values. A default that no layer overrides is left out, since it may be random or read the clock.
function changesBetween(before: LoadedConfig, after: LoadedConfig): string[] {
  const isSet = (path: readonly Key[]): boolean =>
    [before, after].some(
      (config) => (mergedAt(config.layers(), path)?.layer ?? 'default') !== 'default',
    );
  return after
    .asWritten()
    .changedKeys(before.asWritten())
    .filter(isSet)
    .map((path) => formatPath(path));
}

function refusal(profile: Profile, problem: string, causes: readonly Issue[] = []): JsonexError {
  const subject = String(profile ?? '') ? `the profile ${String(profile)}` : 'the config';
  const reason = `no file is changed, since ${subject} ${problem}`;
  return new JsonexError([...causes, createIssue('MOVED', reason)]);
}

// Old and new spellings load alike, so the config is whole after each file.
async function write(edits: ReadonlyMap<FileFix, string>, flags: ConfigFlags): Promise<void> {
  const files = [...edits].map(([{ source }, text]) => ({
    file: source.origin.file as string,
    old: source.text,
    text,
  }));
  for (const { file } of files) {
    checkIsRegular(file);
    withFile(file, 'write', () => accessSync(file, constants.W_OK));
  }
  for (const { file, old, text } of files) {
    await Document.rewrite(file, flags, 'fix', ({ text: now }) => {
      if (now.replace(BOM, '') === old) return (BOM.exec(now)?.[0] ?? '') + text;
      throw new JsonexError('FILE', 'this file has just been changed; run --fix again', { file });
    });
  }
}

// Variables, flags, `env.map` and the overrides.
function isOutsideFiles({ code, file, env }: Issue): boolean {
  return code === 'MOVED' && (file === undefined || env !== undefined);
}

// A deployment may set variables and flags that are not set here.
function oldNames({ moves, options: { env, argv } }: LoadContext): string[] {
  const prefix = env?.prefix;
  return (moves?.all ?? []).flatMap(({ from }) => {
    const paths = [from, moves?.follow(from) ?? from];
    const pairs = [
      prefix === undefined ? [] : paths.map((path) => prefixedName(prefix, path)),
      argv ? paths.map(flagFor) : [],
    ];
    return pairs.flatMap(([old, now]) => (old && now && old !== now ? `${old} -> ${now}` : []));
  });
}

function list(heading: string, lines: readonly string[]): void {
  if (lines.length > 0) print([heading, ...new Set(lines)].map(printable).join('\n  '));
}
