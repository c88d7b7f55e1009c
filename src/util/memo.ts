import { isSameList } from './collections.js';

const MOST_SHAPES = 6;
// An object with more keys is a table of data, and caching its keys would only waste memory.
const MOST_KEYS = 200;

/**
 * Caches a function's results for the latest few lists of keys, since most objects have the same
 * keys as others.
 */
export function oncePerShape<T, K = string>(
  compute: (keys: readonly K[]) => T,
): (keys: readonly K[]) => T {
  const shapes: { keys: readonly K[]; result: T }[] = [];
  let count = 0;
  return (keys) => {
    for (const shape of shapes) if (isSameList(shape.keys, keys)) return shape.result;
    const result = compute(keys);
    if (keys.length <= MOST_KEYS) shapes[count++ % MOST_SHAPES] = { keys, result };
    return result;
  };
}

/** Makes a function that works something out once for each object that it is given. */
export function oncePerObject<K extends object, T>(create: (key: K) => T): (key: K) => T {
  const known = new WeakMap<K, T>();
  return (key) => known.get(key) ?? (known.set(key, create(key)).get(key) as T);
}

// Keys come from the data, so the cache needs a bound.
const MOST_REMEMBERED = 2048;

/** Remembers a function's results for the first keys that it is given. */
export function oncePerKey<T extends object>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    let result = known.get(key);
    if (!result) {
      result = compute(key);
      if (known.size < MOST_REMEMBERED) known.set(key, result);
    }
    return result;
  };
}
