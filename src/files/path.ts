import { existsSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isUrl } from '../util/builtin-kinds.js';
import { rule } from '../errors/setting-rules.js';
import { withFile } from './read.js';

/** Accepts what `toFilePath` does. */
export const FILE_PATH_RULE = rule(
  'a path or a file URL',
  (value) => typeof value === 'string' || isUrl(value),
);

/** A path as it is, or the path of a `file:` URL, such as `import.meta.url`. */
export function toFilePath(file: string | URL): string {
  if (!isUrl(file) && !file.startsWith('file://')) return file;
  return withFile(String(file), 'read', () => fileURLToPath(String(file)));
}

/**
 * A path from a folder, as the system would follow it. `join` alone folds `..` before links are
 * followed, and so may name another file.
 */
export function pathFrom(folder: string, path: string): string {
  if (isAbsolute(path)) return path;
  const [written, folded] = [folder + sep + path, join(folder, path)];
  if (!written.split(/[/\\]/).includes('..')) return folded;
  const real = (each: string): string | undefined =>
    existsSync(each) ? realPathOfExisting(each) : undefined;
  const home = real(dirname(written));
  return home === real(dirname(folded))
    ? folded
    : home === undefined
      ? written
      : join(home, basename(written));
}

/** The one path that all names of an existing file lead to. A missing file is an error. */
export function realPathOfExisting(path: string): string {
  try {
    // In `link/../file`, only the native `realpath` follows the link before it applies the `..`.
    return realpathSync.native(path);
  } catch (error) {
    // On Windows, the native `realpath` fails so for every path of some RAM and virtual drives.
    if ((error as NodeJS.ErrnoException).code !== 'EISDIR') throw error;
    return realpathSync(path);
  }
}

/**
 * The one path that all names of a file lead to. The file and its folders need not exist, and a
 * symbolic link is followed even to a file that is missing.
 */
export function realPathOf(path: string): string {
  try {
    return realPathOfExisting(path);
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    if (!isMissing || dirname(path) === path) return path;
  }
  const folder = realPathOf(dirname(path));
  try {
    return realPathOf(pathFrom(folder, readlinkSync(path)));
  } catch {
    return join(folder, basename(path));
  }
}
