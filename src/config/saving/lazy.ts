import type * as Saving from './save.js';

// In Node, the build puts these in place of save.ts, so that a program that only loads config does not
// compile the editor, or start Node's crypto and child_process. CONTRIBUTING.md says who gets which build.

type Arguments = Parameters<typeof Saving.saveConfig>;

function saving(): typeof Saving {
  const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  return require('./config-whole.js') as typeof Saving;
}

/** Loads the real `saveConfig`, and calls it. */
export function saveConfig(...args: Arguments): unknown {
  return saving().saveConfig(...args);
}

/** Loads the real `saveConfigAsync`, and calls it. */
export function saveConfigAsync(...args: Arguments): Promise<unknown> {
  return saving().saveConfigAsync(...args);
}
