import type { LoadContext } from '../load-context.js';
import { dataTree } from './data.js';
import type { ConfigSource } from './source.js';

/** The program's own values, from the option `overrides`. */
export function overridesSource({ options: { overrides }, option }: LoadContext): ConfigSource {
  return {
    bindings: () => (overrides ? [{ tree: dataTree(option, overrides), layer: 'override' }] : []),
  };
}
