// Node's hook for `import`, which `register.ts` installs.
import { readFileSync } from 'node:fs';
import type { LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { moduleSource } from './module-source.js';

/** Loads a `.jsonex` file as an ES module, and leaves all else to the next hook. */
export const load: LoadHook = (url, context, next) => {
  if (!/^file:[^?#]*\.jsonex(?:[?#]|$)/.test(url)) return next(url, context);
  const file = fileURLToPath(url);
  const source = moduleSource(readFileSync(file), { file });
  return { format: 'module', source, shortCircuit: true };
};
