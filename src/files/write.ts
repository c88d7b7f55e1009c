import { randomUUID } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { JsonexError } from '../tree/error.js';
import { withFile } from './read.js';

/**
 * Writes a file so that readers see the old content or the new. Its mode, owner and links to it
 * stay.
 */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  withFile(file, 'write', () => {
    const old = existsSync(file) ? statSync(file) : undefined;
    if (old && !old.isFile()) {
      throw new JsonexError('FILE', 'cannot write it: this is not a regular file', { file });
    }
    // Renaming over a file needs no right to write it, but should.
    if (old) accessSync(file, constants.W_OK);
    const target = old ? realpathSync(file) : file;
    const temporary = join(dirname(target), `.jsonex-${randomUUID()}.tmp`);
    const descriptor = openSync(temporary, 'wx', old ? 0o600 : 0o666);
    try {
      try {
        writeFileSync(descriptor, content);
        const { uid, gid } = fstatSync(descriptor);
        if (old && (old.uid !== uid || old.gid !== gid)) fchownSync(descriptor, old.uid, old.gid);
        if (old) fchmodSync(descriptor, old.mode);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
