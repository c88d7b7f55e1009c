export type { Config } from './config.js';
export type { Explanation, Origin } from './explain.js';
export { loadConfig } from './load.js';
export type { ConfigOptions } from './options.js';
