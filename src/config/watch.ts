import { readdirSync, statSync } from 'node:fs';
import { emitWarning } from '../files/emit-warning.js';
import { isSameList } from '../tree/collections.js';
import { JsonexError } from '../tree/error.js';
import type { Issue } from '../tree/issue.js';
import { checkSettings, is, type Rules } from '../tree/rules.js';
import type { Infer, Type } from '../types/descriptor.js';
import { loadWithHooks, type OutputOf } from './load.js';
import { checkConfigOptions, type ConfigOptions } from './options.js';
import type { Config, LoadedConfig } from './reporting/config.js';
import type { StandardSchema } from './validation/schema.js';

/** What `watchConfig` tells of, and how often it looks. */
export interface WatchOptions<T = unknown> {
  /** Gets the new config, and the dotted paths of the values that differ from the last one's. */
  onChange?: (config: Config<T>, changed: string[]) => void;
  /** Gets the error of a broken edit. The last good config stays. Default: `process.emitWarning`. */
  onError?: (error: JsonexError) => void;
  /** The milliseconds between looks at the files. Default: 200. */
  interval?: number;
}

/** A config that follows its files. */
export interface ConfigWatcher<T = unknown> {
  /** The last good config. */
  readonly current: Config<T>;
  /** Stops watching. */
  close(): void;
}

const RULES: Rules<WatchOptions> = {
  onChange: is.function,
  onError: is.function,
  interval: is.limit,
};

/** Loads a config, and again whenever a file that it depends on changes. It keeps no process alive. */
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
  // Each path that the latest load looked at, and how it was just before.
  let seen = new Map<string, string>();
  let warned = new Set<string>();
  const load = (): LoadedConfig => {
    const [paths, earlier] = [(seen = new Map<string, string>()), warned];
    warned = new Set();
    const onWarning = (warning: Issue): void => {
      warned.add(warning.message);
      if (!earlier.has(warning.message)) (options.onWarning ?? emitWarning)(warning);
    };
    const onRead = (path: string): unknown => paths.has(path) || paths.set(path, stateOf(path));
    return loadWithHooks({ ...checkConfigOptions(options), onWarning }, { onRead });
  };
  let current = load();
  let previous: string[] = [];

  // The system's own events follow a file, not a path, and so miss renames and swapped links.
  const look = (): void => {
    const states = [...seen.keys()].map(stateOf);
    // A file that is being written may be empty, and valid. So it must stay as it is for a look.
    const isSteady = isSameList(states, previous);
    previous = states;
    if (!isSteady || isSameList(states, [...seen.values()])) return;
    const earlier = current;
    let changed: string[];
    try {
      const loaded = load();
      changed = loaded.changesSince(earlier);
      current = loaded;
    } catch (error) {
      if (!(error instanceof JsonexError)) throw error;
      return onError(error);
    }
    if (changed.length > 0) onChange?.(current as Config as Config<never>, changed);
  };
  const timer = setInterval(look, interval).unref();
  return {
    get current() {
      return current;
    },
    close: () => clearInterval(timer),
  };
}

function stateOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true });
    if (stats.isDirectory()) return readdirSync(path).join('/');
    return [stats.dev, stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join();
  } catch {
    return 'absent';
  }
}
