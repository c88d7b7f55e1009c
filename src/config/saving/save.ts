import { emitWarning } from '../../errors/emit-warning.js';
import { JsonexError } from '../../errors/error.js';
import type { Issue } from '../../errors/issue.js';
import { checkValue } from '../../errors/setting-rules.js';
import { withLock, withLockSync } from '../../files/lock.js';
import { FILE_PATH_RULE, realPathOf, toFilePath } from '../../files/path.js';
import type { Infer, Type } from '../../types/descriptor.js';
import { isObject } from '../../util/plain.js';
import type { OutputOf } from '../load.js';
import {
  checkAsyncOptions,
  checkConfigOptions,
  type AsyncConfigOptions,
  type ConfigOptions,
} from '../options.js';
import type { Config } from '../reporting/config.js';
import type { StandardSchema } from '../schema/standard-schema.js';
import { runAsync, runNow, type Steps } from '../steps.js';
import { Save } from './attempt.js';

// The lock is never held while a resolver or a schema runs. An edit is prepared without the lock, and
// is prepared again if the file has changed by the time that the lock is taken.

/**
 * Writes changes into one of a config's files, leaves the rest of that file as it is, and returns the
 * new config. `changes` has the shape of `overrides`. If the new config would not load, nothing is written.
 */
export function saveConfig<K extends Type>(
  options: ConfigOptions & { type: K },
  file: string | URL,
  changes: object,
): Config<Infer<K>>;
export function saveConfig<S extends StandardSchema>(
  options: ConfigOptions & { schema: S },
  file: string | URL,
  changes: object,
): Config<OutputOf<S>>;
export function saveConfig(
  options: ConfigOptions,
  file: string | URL,
  changes: object,
): Config<Record<string, unknown>>;
export function saveConfig(given: ConfigOptions, file: string | URL, changes: object): Config {
  const options = checkConfigOptions(given);
  const save = new Save(options, checkedPath(file, changes), changes);
  try {
    for (;;) {
      const { config, write } = runNow(save.prepare());
      if (write) withLockSync(save.makeFolder(), write);
      if (save.isDone) return config;
    }
  } finally {
    emitAll(save.warnings, options);
  }
}

/** Like `saveConfig`, but loads as `loadConfigAsync` does, and waits for the file's lock without blocking. */
export function saveConfigAsync<K extends Type>(
  options: AsyncConfigOptions & { type: K },
  file: string | URL,
  changes: object,
): Promise<Config<Infer<K>>>;
export function saveConfigAsync<S extends StandardSchema>(
  options: AsyncConfigOptions & { schema: S },
  file: string | URL,
  changes: object,
): Promise<Config<OutputOf<S>>>;
export function saveConfigAsync(
  options: AsyncConfigOptions,
  file: string | URL,
  changes: object,
): Promise<Config<Record<string, unknown>>>;
export async function saveConfigAsync(
  given: AsyncConfigOptions,
  file: string | URL,
  changes: object,
): Promise<Config> {
  const { signal, ...options } = checkAsyncOptions(given);
  const path = checkedPath(file, changes);
  const save = new Save(options, path, changes, signal);
  const turn = takeTurn(realPathOf(path));
  try {
    await runAsync(waitFor(turn.start), signal);
    for (;;) {
      const { config, write } = await runAsync(save.prepare(), signal);
      if (write) await withLock(save.makeFolder(), write);
      if (save.isDone) return config;
    }
  } finally {
    turn.end();
    emitAll(save.warnings, options);
  }
}

function checkedPath(file: string | URL, changes: object): string {
  checkValue(file, FILE_PATH_RULE, 'the file to save to');
  if (!isObject(changes) || Array.isArray(changes)) {
    throw new JsonexError('USAGE', 'the changes must be an object, such as { db: { port: 5433 } }');
  }
  return toFilePath(file);
}

function emitAll(warnings: readonly Issue[], { onWarning = emitWarning }: ConfigOptions): void {
  for (const warning of warnings) onWarning(warning);
}

// For each file, the end of the asynchronous saves that have been called so far.
const queues = new Map<string, Promise<unknown>>();

// Saves to one file run in the order of their calls, so that a slow resolver cannot let an old value win.
function takeTurn(file: string): { start: Promise<unknown>; end: () => void } {
  const start = queues.get(file) ?? Promise.resolve();
  let end = (): void => undefined;
  const last = Promise.all([start, new Promise<void>((resolve) => (end = resolve))]).then(() => {
    if (queues.get(file) === last) queues.delete(file);
  });
  queues.set(file, last);
  return { start, end };
}

function* waitFor(promise: Promise<unknown>): Steps<void> {
  yield { promise, reason: 'another save is under way' };
}
