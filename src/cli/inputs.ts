import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Command } from 'commander';
import ignore, { type Ignore } from 'ignore';
import picomatch from 'picomatch';
import { pathFrom } from '../files/path.js';
import { withFile } from '../files/read.js';
import { dialectOfFile } from '../syntax/dialect.js';
import { addNew } from '../tree/collections.js';
import { JsonexError } from '../tree/error.js';
import { reportError } from './report.js';
import { namedOrPiped } from './standard-input.js';

const NEVER_ENTERED = ['node_modules', '.git'];

// The rules of one ignore file, and the folder that they start from.
interface IgnoreFile {
  folder: string;
  rules: Ignore;
}

/**
 * Does the work for each file that the arguments name, going on past those that fail. An argument
 * is a file, a folder or a glob; with none, the input is what is piped in.
 */
export async function forEachInput(
  command: Command,
  work: (file: string) => Promise<void>,
  onError: (error: unknown) => void = reportError,
): Promise<void> {
  const done = new Set<string>();
  for (const name of await namedOrPiped(command)) {
    try {
      for (const file of filesOf(name)) {
        if (addNew(done, file)) await work(file).catch(onError);
      }
    } catch (error) {
      onError(error);
    }
  }
}

function filesOf(name: string): string[] {
  const isThere = existsSync(name);
  const { base, glob, isGlob } = picomatch.scan(name.replaceAll(sep, '/'), { unescape: true });
  if (isThere ? !statSync(name).isDirectory() : !isGlob) return [name];
  const folder = isThere ? name : base || '.';
  const matches = isThere ? () => true : picomatch(glob, { dot: true });
  // A glob that ends in a star names no kind of file, and so gets the kinds that a folder does.
  const takesAnyKind = !isThere && !glob.endsWith('*');
  const depth = isThere || glob.includes('**') ? Infinity : glob.split('/').length;
  const files = (existsSync(folder) ? walk(folder, ignoreFilesAbove(resolve(folder)), depth) : [])
    .filter((file) => takesAnyKind || dialectOfFile(file))
    .filter((file) => matches(relative(folder, file).replaceAll(sep, '/')));
  if (files.length > 0) return files;
  const reason = isThere ? 'this folder has no JSON or JSONEX files' : 'no file matches this';
  throw new JsonexError('FILE', `${reason}, apart from those that git ignores`, { file: name });
}

// Links are not followed: they may lead out of the repository, or in a circle.
function walk(folder: string, outer: readonly IgnoreFile[], depth: number): string[] {
  const ignoreFiles = [...outer, ...readIgnoreFile(resolve(folder), '.gitignore')];
  const entries = withFile(folder, 'read', () => readdirSync(folder, { withFileTypes: true }));
  return entries
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = pathFrom(folder, entry.name);
      if (entry.isFile()) return isIgnored(ignoreFiles, path, '') ? [] : [path];
      const isEntered = entry.isDirectory() && depth > 1 && !NEVER_ENTERED.includes(entry.name);
      return isEntered && !isIgnored(ignoreFiles, path, '/')
        ? walk(path, ignoreFiles, depth - 1)
        : [];
    });
}

// The nearest file that has a rule for the path decides.
function isIgnored(ignoreFiles: readonly IgnoreFile[], path: string, ending: string): boolean {
  const verdicts = ignoreFiles.map(({ folder, rules }) => {
    const inside = relative(folder, path).replaceAll(sep, '/');
    return ignore.isPathValid(inside) ? rules.test(inside + ending) : undefined;
  });
  return verdicts.findLast((each) => each?.ignored || each?.unignored)?.ignored ?? false;
}

// A folder that is named is read even if git ignores it.
function ignoreFilesAbove(start: string): IgnoreFile[] {
  const found: IgnoreFile[] = [];
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder)) {
    if (folder !== start) found.unshift(...readIgnoreFile(folder, '.gitignore'));
    if (!existsSync(join(folder, '.git'))) continue;
    found.unshift(...readIgnoreFile(folder, '.git/info/exclude'));
    return isIgnored(found, start, '/') ? [] : found;
  }
  return [];
}

function readIgnoreFile(folder: string, name: string): IgnoreFile[] {
  const file = join(folder, name);
  if (!existsSync(file)) return [];
  const text = withFile(file, 'read', () => readFileSync(file, 'utf8'));
  return [{ folder, rules: ignore({ ignorecase: false }).add(text) }];
}
