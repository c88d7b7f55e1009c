import { hasLazyGetter } from '../util/libraries/typeorm.js';
import { isObject } from '../util/plain.js';
import { isNative, type Class } from './lineage.js';
import { heldValues, peek } from './members.js';

/** What `new Cls()` shows of a class. */
export interface Sample {
  instance: object;
  /** The getters that return an object which each instance creates and keeps privately. */
  owned: ReadonlySet<string>;
  /**
   * Whether the defaults form a tree: no two fields hold the same object, and none holds the
   * instance itself.
   */
  isTree: boolean;
}

const samples = new WeakMap<Class, Sample | undefined>();

/**
 * Objects that several instances have as a default. Decoding copies them rather than change them.
 */
export const sharedDefaults = new WeakSet<object>();

/** The sample of a class, or undefined if its constructor throws without arguments. */
export function sampleOf(cls: Class, getters: ReadonlyMap<string, unknown>): Sample | undefined {
  if (!samples.has(cls)) samples.set(cls, takeSample(cls, [...getters.keys()]));
  return samples.get(cls);
}

/** An instance from `new Cls()`, or undefined if that throws or the class is native. */
export function construct(cls: Class): object | undefined {
  if (isNative(cls)) return undefined;
  try {
    return new (cls as unknown as new () => object)();
  } catch {
    return undefined;
  }
}

function takeSample(cls: Class, getters: readonly string[]): Sample | undefined {
  const instance = construct(cls);
  if (!instance) return undefined;
  const owned = new Set<string>();
  const seen = new Set<object>([instance]);
  let twin: object | undefined;
  let isTree = true;
  const fields = Object.keys(instance).filter((key) => !getters.includes(key.replace(/^_/, '')));
  for (const property of [...fields, ...getters]) {
    if (hasLazyGetter(instance, property)) continue;
    const value = peek(instance, property);
    if (!isObject(value)) continue;
    // Only a second instance can tell `= new Db()` from `= SHARED_DB`.
    const other = peek((twin ??= construct(cls) ?? {}), property);
    const isKept = value !== other && !seen.has(value) && value === peek(instance, property);
    if (isKept && getters.includes(property)) owned.add(property);
    isTree = markShared(value, other, seen) && isTree;
  }
  return { instance, owned, isTree };
}

// Walks the same default of two instances. Tells whether it met each object only once.
function markShared(a: unknown, b: unknown, seen: Set<object>): boolean {
  if (!isObject(a) || !isObject(b)) return true;
  if (seen.has(a)) return false;
  if (a === b) return Boolean(sharedDefaults.add(a));
  seen.add(a);
  const others = heldValues(b);
  return heldValues(a)
    .map((value, i) => markShared(value, others[i], seen))
    .every(Boolean);
}
