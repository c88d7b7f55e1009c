import type * as Whole from './index.js';

// In Node, the build puts these functions in place of the real ones, so that a program that only loads
// config does not compile the editor and the listing of settings, or start Node's crypto and
// child_process. CONTRIBUTING.md says who gets which build.

function whole(): typeof Whole {
  const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  return require('./config-whole.js') as typeof Whole;
}

/** Loads the real `helpText`, and calls it. */
export function helpText(...args: Parameters<typeof Whole.helpText>): string {
  return whole().helpText(...args);
}

/** Loads the real `saveConfig`, and calls it. */
export function saveConfig(...args: Parameters<typeof Whole.saveConfig>): unknown {
  return whole().saveConfig(...args);
}

/** Loads the real `saveConfigAsync`, and calls it. */
export function saveConfigAsync(
  ...args: Parameters<typeof Whole.saveConfigAsync>
): Promise<unknown> {
  return whole().saveConfigAsync(...args);
}
