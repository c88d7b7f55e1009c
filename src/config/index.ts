export type { Config } from './reporting/config.js';
export type { Explanation } from './reporting/explain.js';
export { helpText } from './reporting/help-text.js';
export type { Origin } from './merge/origin.js';
export { loadConfig, loadConfigAsync } from './load.js';
export type { AsyncConfigOptions, ConfigOptions, EnvOptions } from './options.js';
export { saveConfig, saveConfigAsync } from './saving/save.js';
export type { SecretResolver } from './placeholders/secret-store.js';
export { watchConfig, type ConfigWatcher, type WatchOptions } from './watch.js';
