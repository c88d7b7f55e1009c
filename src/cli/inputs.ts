import { existsSync, statSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import type { Command } from 'commander';
import { GLOBSTAR, Minimatch } from 'minimatch';
import { dialectOfFile } from '../syntax/dialect.js';
import { addNew } from '../util/collections.js';
import { JsonexError } from '../errors/error.js';
import { reportError } from './report.js';
import { namedOrPiped } from './standard-input.js';
import { filesIn } from './walk.js';

const GLOB_OPTIONS = {
  dot: true,
  nocomment: true,
  nonegate: true,
  magicalBraces: true,
  optimizationLevel: 0,
};

/** Adds `--ignore`, which `forEachInput` obeys. */
export function withIgnoreFlag(command: Command): Command {
  return command.option(
    '--ignore <glob>',
    'skip the files and folders that match, as !GLOB does; may be repeated',
    (glob: string, earlier: string[] = []) => [...earlier, glob],
  );
}

/**
 * Does the work for each file that the arguments name, going on past those that fail. An argument
 * is a file, a folder, a glob, or a `!glob` that excludes. With none, the input is what is piped
 * in.
 */
export async function forEachInput(
  command: Command,
  work: (file: string) => Promise<void>,
  onError: (error: unknown) => void = reportError,
): Promise<void> {
  const args = await namedOrPiped(command);
  const negated = args.filter((each) => /^!(?!\()/.test(each) && !existsSync(each));
  const names = args.filter((each) => !negated.includes(each));
  if (names.length === 0) {
    command.error('error: a !GLOB only excludes; also name the files, such as .');
  }
  const { ignore = [] } = command.opts<{ ignore?: string[] }>();
  const exclusions = [...ignore, ...negated.map((each) => each.slice(1))].map(exclusionOf);

  const done = new Set<string>();
  for (const name of names) {
    try {
      for (const file of filesOf(name)) {
        const isExcluded = file !== '-' && exclusions.some((matches) => matches(file));
        if (!isExcluded && addNew(done, withSlashes(file))) await work(file).catch(onError);
      }
    } catch (error) {
      onError(error);
    }
  }
}

function withSlashes(path: string): string {
  return path.replaceAll(sep, '/');
}

// As in .gitignore, a folder is excluded with all in it, and a glob without a slash matches at any
// depth.
function exclusionOf(given: string): (file: string) => boolean {
  const glob = withSlashes(given).replace(/\/+$/, '');
  const fromHere = (path: string): string => withSlashes(relative('.', resolve(path)));
  const pattern = glob.includes('/') ? fromHere(glob) : `**/${glob}`;
  const matchers = [pattern, `${pattern}/**`].map((each) => new Minimatch(each, GLOB_OPTIONS));
  return (file) => {
    // A globstar does not match the `..` that leads to a file outside the current folder.
    const path = pattern.startsWith('**/')
      ? fromHere(file).replace(/^(\.\.\/)+/, '')
      : fromHere(file);
    return matchers.some((each) => each.match(path));
  };
}

function filesOf(name: string): string[] {
  const isThere = existsSync(name);
  if (
    isThere
      ? !statSync(name).isDirectory()
      : !new Minimatch(withSlashes(name), GLOB_OPTIONS).hasMagic()
  ) {
    return [name];
  }
  const files = isThere
    ? filesIn(name, Infinity).filter(dialectOfFile)
    : filesMatching(withSlashes(name));
  if (files.length > 0) return files;
  const reason = isThere ? 'this folder has no JSON or JSONEX files' : 'no file matches this';
  throw new JsonexError('FILE', `${reason}, apart from those that git ignores`, { file: name });
}

function filesMatching(glob: string): string[] {
  const parts = glob.split('/');
  const firstMagic = parts.findIndex((part) => /[*?[{(]/.test(part.replace(/\\./g, '')));
  const base = parts.slice(0, firstMagic).map((part) => `${part.replace(/\\(.)/g, '$1')}/`);
  const folder = base.join('').replace(/(?<=.)\/$/, '') || '.';
  const matcher = new Minimatch(parts.slice(firstMagic).join('/'), GLOB_OPTIONS);
  const depth = Math.max(
    ...matcher.set.map((each) => (each.includes(GLOBSTAR) ? Infinity : each.length)),
  );
  // A glob that ends in a star names no kind of file, and so gets the kinds that a folder does.
  return filesIn(folder, depth)
    .filter((file) => !glob.endsWith('*') || dialectOfFile(file))
    .filter((file) => matcher.match(withSlashes(relative(folder, file))));
}
