import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import {
  accessSync,
  chmodSync,
  chownSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
  type Stats,
} from 'node:fs';
import { dirname, sep } from 'node:path';
import { JsonexError } from '../errors/error.js';
import { realPathOfExisting } from './path.js';
import { withFile } from './read.js';

// What the system says when a file may be written, but not replaced by another.
const CANNOT_REPLACE = ['EACCES', 'EPERM', 'EBUSY', 'EROFS', 'EINVAL'];

/**
 * Writes a file, keeping its mode, owner, access list and the symbolic links to it. Where a new
 * file can have all of those, readers see the old content or the new, and never a part. `newMode`
 * is for a file that does not exist yet.
 */
export function writeSafely(file: string, content: string | Uint8Array, newMode = 0o666): void {
  withFile(file, 'write', () => {
    const old = existsSync(file) ? statSync(file) : undefined;
    if (!old) return void replace(file, content, newMode);
    checkIsRegular(file);
    // Renaming over a file needs no write permission on the file, so that is checked here.
    accessSync(file, constants.W_OK);
    const target = realPathOfExisting(file);
    try {
      // On Windows every file has an access list, which a new file would not get.
      if (process.platform !== 'win32' && replace(target, content, 0o600, old)) return;
    } catch (error) {
      if (!CANNOT_REPLACE.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    }
    overwrite(target, Buffer.from(content));
  });
}

/** Throws if a path names a pipe, a device or a folder, which cannot be rewritten. */
export function checkIsRegular(file: string): void {
  const stats = withFile(file, 'write', () => statSync(file, { throwIfNoEntry: false }));
  if (stats?.isFile() !== false) return;
  throw new JsonexError('FILE', 'cannot write it: this is not a regular file', { file });
}

function replace(target: string, content: string | Uint8Array, mode: number, old?: Stats): boolean {
  const temporary = `${dirname(target)}${sep}.jsonex-${randomUUID()}.tmp`;
  try {
    writeFileSync(temporary, content, { flag: 'wx', mode, flush: true });
    if (old) {
      if (!haveNoAccessList(target, temporary)) return false;
      const { uid, gid } = statSync(temporary);
      if (old.uid !== uid || old.gid !== gid) chownSync(temporary, old.uid, old.gid);
      chmodSync(temporary, old.mode);
    }
    renameSync(temporary, target);
    return true;
  } finally {
    if (existsSync(temporary)) rmSync(temporary);
  }
}

// Whether the files have no access control list. Node cannot read or copy such a list, but `ls`
// marks a file that has one with `+`. BusyBox's `ls` does not, so on Linux a GNU flag is added that
// makes it fail. On macOS, the `@` of any extended attribute hides the `+`, so `-e` is added, which
// prints a list's entries on further lines.
function haveNoAccessList(...files: string[]): boolean {
  const isMac = process.platform === 'darwin';
  const more = isMac ? ['-e'] : process.platform === 'linux' ? ['--quoting-style=escape'] : [];
  const { status, stdout } = spawnSync('/bin/ls', ['-ld', ...more, ...files], { encoding: 'utf8' });
  if (status !== 0) return false;
  const lines = stdout.trimEnd().split('\n');
  const unmarked = isMac ? /^-[-\w]{9}[ @]/ : /^-[-\w]{9}[ .]/;
  return lines.length === files.length && lines.every((line) => unmarked.test(line));
}

// The file is cut only at the end, so that a full disk still has room for the old content.
function overwrite(target: string, content: Uint8Array): void {
  const before = readFileSync(target);
  const descriptor = openSync(target, 'r+');
  const put = (bytes: Uint8Array): void => {
    for (let done = 0; done < bytes.length;) {
      done += writeSync(descriptor, bytes, done, bytes.length - done, done);
    }
    ftruncateSync(descriptor, bytes.length);
    fsyncSync(descriptor);
  };
  try {
    put(content);
  } catch (error) {
    put(before);
    throw error;
  } finally {
    closeSync(descriptor);
  }
}
