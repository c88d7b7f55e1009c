import { constructorOnInstance } from '../util/libraries/decimal.js';
import { isDateClass, REAL_DATE } from '../util/libraries/fake-timers.js';
import { isSecretClass, Secret } from '../util/secret.js';

/** A class, even an abstract one or one with a private constructor. */
export interface Class<T = unknown> {
  readonly prototype: T;
  readonly name: string;
}

/** Whether a value can stand as a class. Arrow functions cannot. */
export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && typeof value.prototype === 'object';
}

const natives = new WeakMap<Class, boolean>();
const lineages = new WeakMap<Class, readonly Class[]>();

/** Whether a class is the engine's own. */
export function isNative(cls: Class): boolean {
  let isEngines = natives.get(cls);
  if (isEngines === undefined) {
    // A proxy of a class has no source either, but its prototype belongs to the class behind it.
    const isOwner = (cls.prototype as object | undefined)?.constructor === cls;
    isEngines = isOwner && /\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(cls));
    natives.set(cls, isEngines);
  }
  return isEngines;
}

/**
 * The class that stands for another: ours for another realm's built-in or another build's Secret, Date
 * for a fake timer's.
 */
export function canonicalClass(cls: Class): Class {
  if (isDateClass(cls)) return REAL_DATE;
  if (isSecretClass(cls)) return Secret;
  if (!isNative(cls)) return cls;
  const local: unknown = cls.name === 'Date' ? REAL_DATE : Reflect.get(globalThis, cls.name);
  return isClass(local) && isNative(local) ? local : cls;
}

/** The class that a prototype belongs to. Objects without one count as `Object`. */
export function classOfPrototype(prototype: object | null): Class {
  for (let at = prototype; at !== null; at = Object.getPrototypeOf(at) as object | null) {
    const owner: unknown = Object.getOwnPropertyDescriptor(at, 'constructor')?.value;
    if (isClass(owner)) return canonicalClass(owner);
  }
  return Object;
}

/** The class of any value but null and undefined. */
export function classOf(value: unknown): Class {
  const prototype = Object.getPrototypeOf(value) as object | null;
  const own = prototype && constructorOnInstance(value, prototype);
  return isClass(own) && own.prototype === prototype ? own : classOfPrototype(prototype);
}

/** A class and its ancestors, nearest first, ending in `Object`. */
export function lineageOf(cls: Class): readonly Class[] {
  let lineage = lineages.get(cls);
  if (!lineage) {
    let parent = cls === Object ? undefined : classOf(cls.prototype);
    if (parent === cls) parent = Object;
    lineage = parent ? [cls, ...lineageOf(parent)] : [cls];
    lineages.set(cls, lineage);
  }
  return lineage;
}

/** Whether a class is, or extends, another. */
export function isSubclass(cls: Class, base: Class): boolean {
  return cls === base || lineageOf(cls).includes(base);
}
