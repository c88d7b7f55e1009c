import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { pathFrom } from '../files/path.js';
import { withFile } from '../files/read.js';

const NEVER_ENTERED = ['node_modules', '.git'];

// The rules of one ignore file, and the folder that they start from.
interface IgnoreFile {
  folder: string;
  rules: Ignore;
}

/** The files in a folder, down to a depth, without those that git ignores. */
export function filesIn(folder: string, depth: number): string[] {
  return existsSync(folder) ? walk(folder, ignoreFilesAbove(resolve(folder)), depth) : [];
}

// Links are not followed: they may lead out of the repository, or in a circle.
function walk(folder: string, outer: readonly IgnoreFile[], depth: number): string[] {
  // The rules of an outer repository do not reach into a nested one.
  const inherited = existsSync(join(folder, '.git'))
    ? readIgnoreFile(resolve(folder), '.git/info/exclude')
    : outer;
  const ignoreFiles = [...inherited, ...readIgnoreFile(resolve(folder), '.gitignore')];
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
