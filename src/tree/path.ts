import { JsonexError } from './error.js';
import type { Key } from './key.js';

/** A dotted path (`db.hosts.0`), a JSON Pointer (`/db/hosts/0`) or an array of keys. */
export type Path = string | readonly Key[];

/** Whether a value is one of the three spellings of a path. */
export function isPath(path: unknown): path is Path {
  if (!Array.isArray(path)) return typeof path === 'string';
  return path.every((key) => typeof key === 'string' || typeof key === 'number');
}

/** Splits a path into its keys. The empty string is the root. */
export function toKeys(path: Path): readonly Key[] {
  if (!isPath(path)) {
    throw new JsonexError('USAGE', 'a path must be dotted, a JSON Pointer or an array of keys');
  }
  if (typeof path !== 'string') return path;
  if (path === '') return [];
  if (!path.startsWith('/')) return path.split('.');
  return path
    .slice(1)
    .split('/')
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}
