import { statSync } from 'node:fs';
import { emitWarning } from '../errors/emit-warning.js';
import { isSameList } from '../util/collections.js';
import { JsonexError } from '../errors/error.js';
import { createIssue, type Issue } from '../errors/issue.js';
import { checkSettings, is, type Rules } from '../errors/setting-rules.js';
import type { Infer, Type } from '../types/descriptor.js';
import { loadWithHooks, type OutputOf } from './load.js';
import type { Input } from './load-context.js';
import { KeptDefaults } from './merge/kept-defaults.js';
import { checkConfigOptions, type ConfigOptions } from './options.js';
import type { Config, LoadedConfig } from './reporting/config.js';
import type { StandardSchema } from './schema/standard-schema.js';

/** What `watchConfig` tells of, and how often it looks. */
export interface WatchOptions<T = unknown> {
  /** Gets the new config, and the dotted paths of the values that differ from the last one's. */
  onChange?: (config: Config<T>, changed: string[]) => void;
  /**
   * Gets the error of a broken edit, or of a file that has lost its content. The last good config
   * stays. Default: `process.emitWarning`.
   */
  onError?: (error: JsonexError) => void;
  /** The milliseconds between looks at the files. Default: 200. */
  interval?: number;
}

/** A config that follows its files. */
export interface ConfigWatcher<T = unknown> {
  /** The last good config. */
  readonly current: Config<T>;
  /**
   * Loads again now, as on SIGHUP, and calls `onChange` or `onError` as after an edit. Variables and
   * resolvers are read again too. After `close`, it does nothing.
   */
  reload(): void;
  /** Stops watching. */
  close(): void;
}

// A timer takes a longer interval for 1 ms.
const LONGEST_INTERVAL = 2 ** 31 - 1;

const RULES: Rules<WatchOptions> = {
  onChange: is.function,
  onError: is.function,
  interval: is.limit,
};

/**
 * Loads a config, and again whenever a file that it depends on changes. It keeps no process alive.
 */
export function watchConfig<K extends Type>(
  options: ConfigOptions & { type: K },
  handlers?: WatchOptions<Infer<K>>,
): ConfigWatcher<Infer<K>>;
export function watchConfig<S extends StandardSchema>(
  options: ConfigOptions & { schema: S },
  handlers?: WatchOptions<OutputOf<S>>,
): ConfigWatcher<OutputOf<S>>;
export function watchConfig(
  options: ConfigOptions,
  handlers?: WatchOptions<Record<string, unknown>>,
): ConfigWatcher<Record<string, unknown>>;
export function watchConfig(
  options: ConfigOptions,
  handlers: WatchOptions<never> = {},
): ConfigWatcher {
  const {
    onChange,
    onError = emitWarning,
    interval = 200,
  } = checkSettings(handlers, RULES, 'watch option');
  // Each path that the latest loads read, and its state just before that.
  let seen = new Map<string, string>();
  let warned = new Set<string>();
  const load = (kept: KeptDefaults): LoadedConfig => {
    const [paths, earlier] = [new Map<string, string>(), warned];
    // A load that fails has not looked at every file that matters.
    seen = new Map([...seen.keys()].map((path) => [path, stateOf(path)]));
    warned = new Set();
    const onWarning = (warning: Issue): void => {
      warned.add(warning.message);
      if (!earlier.has(warning.message)) (options.onWarning ?? emitWarning)(warning);
    };
    const onRead = (path: string): void => {
      if (!seen.has(path)) seen.set(path, stateOf(path));
      paths.set(path, seen.get(path) as string);
    };
    const loaded = loadWithHooks({ ...checkConfigOptions(options), onWarning }, { onRead, kept });
    seen = paths;
    return loaded;
  };

  let defaults = new KeptDefaults();
  let current = load(defaults);
  let isClosed = false;
  let previous: string[] = [];
  let failure: Failure | undefined;
  const reload = (isEdited: boolean): void => {
    let changed: string[];
    try {
      const kept = defaults.copy();
      const loaded = load(kept);
      checkNothingLost(current.inputs, loaded.inputs);
      changed = loaded.changesSince(current);
      [current, defaults, failure] = [loaded, kept, undefined];
    } catch (error) {
      if (!(error instanceof JsonexError)) throw error;
      const isKnown = !isEdited && error.message === failure?.message;
      const pause = isKnown ? Math.min((failure as Failure).pause * 2, LONGEST_PAUSE) : 1;
      failure = { message: error.message, pause, looksLeft: pause };
      return isKnown ? undefined : onError(error);
    }
    if (changed.length > 0) onChange?.(current as Config as Config<never>, changed);
  };

  // Polls, because file system events follow a file rather than a path, and so miss renames and
  // swapped links.
  const look = (): void => {
    const states = [...seen.keys()].map(stateOf);
    // A file may still be being written, so it must be unchanged from one poll to the next.
    const isSteady = isSameList(states, previous);
    previous = states;
    if (!isSteady) return;
    const isEdited = !isSameList(states, [...seen.values()]);
    if (isEdited || (failure && --failure.looksLeft <= 0)) reload(isEdited);
  };
  const timer = setInterval(look, Math.min(interval, LONGEST_INTERVAL)).unref();
  return {
    get current() {
      return current;
    },
    reload() {
      if (!isClosed) reload(true);
    },
    close() {
      isClosed = true;
      clearInterval(timer);
    },
  };
}

// A load that has failed is tried again, ever less often, since the cause may pass without an edit.
interface Failure {
  message: string;
  /** The number of polls between two retries. */
  pause: number;
  looksLeft: number;
}

const LONGEST_PAUSE = 32;

const ADVICE: Record<Input['kind'], string> = {
  layer: 'for a layer that is empty on purpose, write {}',
  parsed: "for a layer that is empty on purpose, write an empty object in the file's format",
  variables: 'for a .env file that is empty on purpose, write a # comment',
  secret: 'put the secret back, or restart the program to go on without it',
};

// Without such a file, the config would silently fall back to the values of a lower layer.
function checkNothingLost(
  before: ReadonlyMap<string, Input>,
  after: ReadonlyMap<string, Input>,
): void {
  const issues = [...before].flatMap(([role, { file, state: old, kind }]) => {
    const { state = 'content' } = after.get(role) ?? {};
    if (old !== 'content' || state === 'content') return [];
    const what = state === 'empty' ? 'is now empty' : 'is now gone';
    const reason = `this file had content and ${what}, so the last good config stays; ${ADVICE[kind]}`;
    return createIssue('FILE', reason, { file });
  });
  if (issues.length > 0) throw new JsonexError(issues);
}

function stateOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true });
    return [stats.dev, stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join();
  } catch {
    return 'absent';
  }
}
