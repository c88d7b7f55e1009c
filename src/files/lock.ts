import { createHash } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { JsonexError } from '../errors/error.js';
import { withFile } from './read.js';

const PATIENCE_MS = 30_000;
const MAX_PAUSE_MS = 50;

/**
 * Runs `work` while no other process holds the lock of a file.
 *
 * The lock is a folder. Each contender adds a marker named after its process, and holds the lock if
 * that marker is the only one. So the marker of a killed process can be removed without any risk of
 * removing a living holder's, which a single lock file does not allow.
 */
export async function withLock(file: string, work: () => void): Promise<void> {
  const folder = withFile(file, 'write', () => lockFolderOf(file));
  const marker = `${process.pid}@${encodeURIComponent(hostname())}`;
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline;) {
    try {
      if (withFile(file, 'write', () => contend(folder, marker))) return work();
    } finally {
      succeeds(() => rmSync(join(folder, marker)));
      succeeds(() => rmdirSync(folder));
    }
    await sleep(Math.random() * MAX_PAUSE_MS);
  }
  const reason = `another process is editing this file; if none is, remove the folder ${folder}`;
  throw new JsonexError('FILE', reason, { file });
}

// Beside the real file, so that all links and all users share the lock.
function lockFolderOf(file: string): string {
  const target = existsSync(file)
    ? realpathSync.native(file)
    : join(realpathSync.native(dirname(file)), basename(file));
  const isWritable = succeeds(() => accessSync(dirname(target), constants.W_OK));
  const name = createHash('sha256')
    .update(isWritable ? basename(target) : target)
    .digest('hex');
  return join(isWritable ? dirname(target) : tmpdir(), `.jsonex-${name.slice(0, 16)}.lock`);
}

function contend(folder: string, marker: string): boolean {
  try {
    if (!existsSync(folder)) mkdirSync(folder);
    writeFileSync(join(folder, marker), '');
  } catch (error) {
    // Another contender has just made or removed the folder, or another user's process owns it.
    if (['EEXIST', 'ENOENT', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '')) {
      return false;
    }
    throw error;
  }
  const others = readdirSync(folder).filter((each) => each !== marker);
  for (const other of others.filter(isOfDeadProcess)) rmSync(join(folder, other), { force: true });
  return others.length === 0;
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
