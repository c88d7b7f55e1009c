import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { checkInputLength } from '../syntax/bytes.js';
import { withParseDefaults, type ParseSettings } from '../syntax/parse-options.js';
import { toSource } from '../syntax/parse.js';
import { JsonexError, messageOf } from '../errors/error.js';
import type { Source } from '../errors/source.js';

const REASONS: Record<string, string | undefined> = {
  ENOENT: 'no such file or directory',
  EISDIR: 'this is a directory, not a file',
  ENOTDIR: 'this is not a directory, or a part of its path is not',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ELOOP: 'its symbolic links form a loop',
};

/** Does something to a file, and reports a failure as a FILE error that names it and the cause. */
export function withFile<T>(file: string, doing: 'read' | 'write', work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (cause instanceof JsonexError) throw cause;
    const why = REASONS[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
    throw new JsonexError('FILE', `cannot ${doing} it: ${why}`, { file, cause });
  }
}

/** Whether an error from `withFile` only says that the file is not there. */
export function isMissingFile(error: unknown): boolean {
  return error instanceof JsonexError && (error.cause as NodeJS.ErrnoException)?.code === 'ENOENT';
}

/** Reads a file, unless it is over the size limit. */
export function readBytes(file: string, settings: ParseSettings): Uint8Array {
  return withFile(file, 'read', () => {
    const named = { ...settings, file };
    const stats = statSync(file);
    checkInputLength(stats.size, named);
    return stats.isFile() && stats.size > 0 ? readFileSync(file) : readInPieces(file, named);
  });
}

// A pipe or a device does not tell its size, and may never end.
function readInPieces(file: string, settings: ParseSettings): Uint8Array {
  const descriptor = openSync(file, 'r');
  try {
    const pieces: Uint8Array[] = [];
    const buffer = Buffer.allocUnsafe(2 ** 16);
    for (let length = 0, count; (count = readSync(descriptor, buffer)) > 0;) {
      checkInputLength((length += count), settings);
      pieces.push(Buffer.from(buffer.subarray(0, count)));
    }
    return Buffer.concat(pieces);
  } finally {
    closeSync(descriptor);
  }
}

/** Reads a file as text, with its BOM if it has one. */
export function readSource(file: string, settings: ParseSettings = withParseDefaults({})): Source {
  const named = { ...settings, file };
  return toSource(readBytes(file, named), named);
}
