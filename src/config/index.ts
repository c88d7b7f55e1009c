export type { Config } from './reporting/config.js';
export type { Explanation, Origin } from './reporting/explain.js';
export { loadConfig } from './load.js';
export type { ConfigOptions } from './options.js';
export { watchConfig, type ConfigWatcher, type WatchOptions } from './watch.js';
