import { createHash } from 'node:crypto';
import {
  accessSync,
  chmodSync,
  constants,
  statSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { JsonexError } from '../errors/error.js';
import { realPathOfExisting } from './path.js';
import { withFile } from './read.js';

const PATIENCE_MS = 30_000;
const MAX_PAUSE_MS = 50;

// Another contender has just made or removed the lock folder, or another user's process owns it. Windows
// gives EPERM or EBUSY for a folder or a marker that is being deleted.
const CONTENDED = ['EEXIST', 'ENOENT', 'EACCES', 'EPERM', 'EBUSY'];

/**
 * Runs `work` while no other process holds the lock of a file.
 *
 * The lock is taken in two places, in each if it can be written. Beside the real file, it reaches
 * other machines and containers. In the temporary folder, it reaches the users who may write the file
 * but not its folder.
 */
export async function withLock(file: string, work: () => void): Promise<void> {
  for (const pause of attempts(file, work)) await new Promise((wake) => setTimeout(wake, pause));
}

/** Like `withLock`, but blocks the thread while it waits. */
export function withLockSync(file: string, work: () => void): void {
  for (const pause of attempts(file, work)) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
}

// Tries to run `work` under the lock, and yields the milliseconds to wait before each further try.
function* attempts(file: string, work: () => void): Generator<number, void> {
  const target = withFile(file, 'write', () => targetOf(file));
  const folders = [
    lockFolder(dirname(target), basename(target)),
    lockFolder(tmpdir(), target),
  ].filter((folder) => succeeds(() => accessSync(dirname(folder), constants.W_OK)));
  // Worker threads share a process id, and must not remove each other's markers.
  const marker = `${process.pid}@${encodeURIComponent(hostname())}${threadId === 0 ? '' : `@${threadId}`}`;
  let busy: string | undefined;
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline;) {
    try {
      busy = withFile(file, 'write', () => folders.find((folder) => !contend(folder, marker)));
      if (busy === undefined) return work();
    } finally {
      for (const folder of folders) {
        succeeds(() => rmSync(join(folder, marker)));
        succeeds(() => rmdirSync(folder));
      }
    }
    yield Math.random() * MAX_PAUSE_MS;
  }
  const reason = `another process is editing this file; if none is, remove the folder ${busy}`;
  throw new JsonexError('FILE', reason, { file });
}

function targetOf(file: string): string {
  if (existsSync(file)) return realPathOfExisting(file);
  const parent = realPathOfExisting(dirname(file));
  // Below a file, Windows gives ENOENT, which `contend` would take for a race.
  if (!statSync(parent).isDirectory()) {
    throw Object.assign(new Error(`not a directory: ${parent}`), { code: 'ENOTDIR' });
  }
  return join(parent, basename(file));
}

function lockFolder(parent: string, name: string): string {
  const hash = createHash('sha256').update(name).digest('hex');
  return join(parent, `.jsonex-${hash.slice(0, 16)}.lock`);
}

// Each contender adds a marker named after its process, and holds the lock if that marker is the only
// one. So the marker of a killed process can be removed without any risk of removing a living
// holder's, which a single lock file does not allow.
function contend(folder: string, marker: string): boolean {
  try {
    if (!existsSync(folder)) {
      mkdirSync(folder);
      // Whoever may write the parent must be able to contend, whatever our umask is.
      succeeds(() => chmodSync(folder, statSync(dirname(folder)).mode & 0o2777));
    }
    writeFileSync(join(folder, marker), '', { flag: 'wx' });
    const others = readdirSync(folder).filter((each) => each !== marker && /^\d+@/.test(each));
    for (const other of others.filter(isOfDeadProcess)) {
      rmSync(join(folder, other), { force: true });
    }
    return others.length === 0;
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!CONTENDED.includes(code)) throw error;
    // Windows also gives EPERM where we may not write, and its `access` does not foresee that. No lock
    // is taken in such a place.
    return code === 'EPERM' && !succeeds(() => rmdirSync(mkdtempSync(folder)));
  }
}

function isOfDeadProcess(marker: string): boolean {
  const [pid, host] = marker.split('@');
  try {
    if (host === encodeURIComponent(hostname())) process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

function succeeds(attempt: () => void): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}
