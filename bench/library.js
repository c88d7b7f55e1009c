// The build of jsonex that contenders get: the one in dist, unless `useBuild` has chosen another.
let load = (entry) => import(entry === 'index' ? 'jsonex' : `jsonex/${entry}`);

/** Imports an entry point of the chosen build. */
export const importJsonex = (entry = 'index') => load(entry);

/** Makes contenders that are set up from now on use another build. */
export function useBuild(importEntry) {
  load = importEntry;
}
