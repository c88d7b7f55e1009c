/** Whether two lists hold the very same items. */
export function isSameList<T>(a: readonly T[], b: readonly T[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/**
 * An empty placeholder for a Map that a call will never fill, since creating a Map on every call
 * takes time.
 */
export const UNUSED = new Map<never, never>();

/** Adds an item to the list that a map has under a key. */
export function addTo<K, T>(lists: Map<K, T[]>, key: K, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** Adds an item to a set, and tells whether it was new. */
export function addNew<T>(set: Set<T>, item: T): boolean {
  return set.size < set.add(item).size;
}
