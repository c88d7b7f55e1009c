// What differs between the systems that the tests run on.
import { existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';

const isPosix = process.platform !== 'win32';

// Windows lets only some users make a symbolic link. Wine reports success, and makes none.
function canLink(type) {
  const folder = mkdtempSync(join(tmpdir(), 'jsonex-link-'));
  try {
    symlinkSync(folder, join(folder, 'link'), type);
    return existsSync(join(folder, 'link'));
  } catch {
    return false;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const PROBES = {
  'symbolic links': () => canLink('dir'),
  // A junction is a link to a folder, which every user of Windows may make.
  junctions: () => canLink('junction'),
  // Windows folds `link/..` away before it follows the link.
  'POSIX paths': () => isPosix,
  'POSIX permissions': () => isPosix,
  'POSIX devices': () => isPosix,
  'a POSIX shell': () => isPosix,
  root: () => process.getuid?.() === 0,
  Linux: () => process.platform === 'linux',
  // Under Wine, the installed esbuild is the build for Linux.
  esbuild: () =>
    existsSync(
      new URL(`../../node_modules/@esbuild/${process.platform}-${process.arch}`, import.meta.url),
    ),
};
const known = {};

/** Whether this system has a feature, such as `symbolic links`. */
export const has = (feature) => (known[feature] ??= PROBES[feature]());

/** Mocha's `it` and `describe` for tests that need features. A skipped test's title says what is missing. */
export function needs(...features) {
  const missing = features.filter((feature) => !has(feature)).join(' and ');
  const guarded = (define) => (title, body) =>
    missing ? define.skip(`${title} (needs ${missing})`, body) : define(title, body);
  return { it: guarded(it), describe: guarded(describe) };
}

/** A text whose slashes all stand in paths, with this system's separator in their place. */
export const native = (text) => text.replaceAll('/', sep);

/** The reverse of `native`, for a text whose backslashes all stand in paths. */
export const withSlashes = (text) => text.replaceAll(sep, '/');
