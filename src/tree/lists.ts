const MOST_SHAPES = 6;
// An object with more is a table of data, whose keys would only fill memory.
const MOST_KEYS = 200;

/** Whether two lists hold the very same items. */
export function isSameList<T>(a: readonly T[], b: readonly T[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Remembers a function's results for the latest few lists of keys: most objects share theirs. */
export function oncePerShape<T>(compute: (keys: string[]) => T): (keys: string[]) => T {
  const shapes: { keys: string[]; result: T }[] = [];
  let count = 0;
  return (keys) => {
    for (const shape of shapes) if (isSameList(shape.keys, keys)) return shape.result;
    const result = compute(keys);
    if (keys.length <= MOST_KEYS) shapes[count++ % MOST_SHAPES] = { keys, result };
    return result;
  };
}

/** Stands for a table that a call will not fill, since making one takes time. */
export const UNUSED = new Map<never, never>();

/** Makes a function that works something out once for each object that it is given. */
export function oncePerObject<K extends object, T>(create: (key: K) => T): (key: K) => T {
  const known = new WeakMap<K, T>();
  return (key) => known.get(key) ?? (known.set(key, create(key)).get(key) as T);
}

/** Adds an item to the list that a map has under a key. */
export function addTo<K, T>(lists: Map<K, T[]>, key: K, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** Adds an item to a set, and tells whether it was new. */
export function addNew<T>(set: Set<T>, item: T): boolean {
  return set.size < set.add(item).size;
}
