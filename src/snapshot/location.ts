import { createHash } from 'node:crypto';
import { basename, dirname, join, resolve } from 'node:path';
import { toFilePath } from '../files/path.js';
import { JsonexError } from '../errors/error.js';
import { nextInRunningTest } from './mocha.js';

const LONGEST_SLUG = 60;

/**
 * A snapshot's path, without its extension. The slug is for people; the hash keeps apart names that
 * differ only in punctuation or case. Users have stored files under these names: do not change
 * them.
 */
export function locate(given: string | URL | undefined, name: string | undefined): string {
  const place =
    given !== undefined && name !== undefined ? { identity: [name] } : nextInRunningTest(name);
  const file = given ?? (place && 'file' in place ? place.file : undefined);
  if (!place || file === undefined) {
    const reason =
      'no test is running: pass { file: import.meta.url, name }, or run mocha with --require jsonex/snapshot';
    throw new JsonexError('USAGE', reason);
  }
  const path = resolve(toFilePath(file));
  const words = place.identity
    .filter((part) => part !== 1)
    .join(' ')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g) ?? ['snapshot'];
  const hash = createHash('sha256')
    .update(JSON.stringify(place.identity))
    .digest('hex')
    .slice(0, 10);
  // A long name keeps its last words, which are the test's own.
  const slug = `-${words.join('-')}`.slice(-LONGEST_SLUG).replace(/^\w*-/, '');
  return join(dirname(path), '__snapshot__', basename(path), `${slug}-${hash}`);
}
