// Finds the local file that stands for an address in a schema.
import { existsSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import { unlessRefused } from '../errors/error.js';
import { pathFrom, toFilePath } from '../files/path.js';
import { percentDecoded } from '../util/key.js';
import type { PlainObject } from '../util/plain.js';
import { resolved } from './validator/spelling.js';

type Schema = PlainObject | boolean;

/** A schema file that was read, and that may refer to others. */
export interface Referrer {
  path: string;
  id: string;
  text: string;
}

// An `$id` often leaves out the extension of its file.
const EXTENSIONS = ['', '.json', '.schema.json', '.jsonex', '.schema.jsonex'];

/** The absolute `$id` of a schema that was read at an address. */
export function idOf(schema: Schema | undefined, address: string): string | undefined {
  const id = typeof schema === 'object' ? (schema.$id ?? schema.id) : undefined;
  return typeof id === 'string' ? resolved(id, address) : undefined;
}

/**
 * The file for an address. Under an https `$id`, a reference to a sibling file is an https address
 * too. A file stands for an address if the reference to it is relative, or if its own `$id` is that
 * address.
 */
export function localCopyOf(
  address: string,
  referrers: readonly Referrer[],
  readFile: (path: string) => Schema,
): string | undefined {
  const withThatId = (path: string): string | undefined =>
    EXTENSIONS.map((extension) => path + extension).find(
      (each) =>
        idOf(
          unlessRefused(() => readFile(each)),
          address,
        ) === address,
    );
  if (address.startsWith('file:///')) {
    const path = toFilePath(address);
    return path === undefined || existsSync(path) ? path : (withThatId(path) ?? path);
  }
  const { origin, pathname } = new URL(address);
  for (const { path, id, text } of referrers) {
    if (id === address) return path;
    const base = new URL(id);
    const isSameSite = /^https?:/.test(id) && base.origin === origin;
    const steps = isSameSite
      ? posix.relative(posix.dirname(`${base.pathname}x`), pathname)
      : posix.basename(pathname);
    const sibling = pathFrom(dirname(path), percentDecoded(steps));
    const isRelative =
      isSameSite && !text.includes(address) && text.includes(posix.basename(pathname));
    const found = withThatId(sibling) ?? (isRelative && existsSync(sibling) ? sibling : undefined);
    if (found !== undefined) return found;
  }
  return undefined;
}
