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
 * Whether a class is one of Node's timers, sockets, servers and workers. Beside `ref` and `unref`, a
 * timer has `hasRef`, and the others emit events.
 * Their constructors join the event loop, and an `Immediate` without a callback ends the process.
 */
export function isEventLoopHandle({ prototype }: Class): boolean {
  const has = (name: string): boolean => name in (prototype as object);
  return has('ref') && has('unref') && ['hasRef', 'addListener', 'addEventListener'].some(has);
}

/**
 * The engine's own Date, even if fake timers had replaced the global one before this was loaded.
 */
export const REAL_DATE = realDate();

function realDate(): DateConstructor {
  let prototype = Object.getPrototypeOf(new Date(0)) as object;
  while (!Object.hasOwn(prototype, 'getTime')) {
    prototype = Object.getPrototypeOf(prototype) as object;
  }
  return prototype.constructor as DateConstructor;
}

/**
 * The class that stands for another: ours for another realm's built-in, Date for a fake timer's.
 */
export function canonicalClass(cls: Class): Class {
  const isFakeDate =
    cls.prototype === Date.prototype || (Object.hasOwn(cls, 'isFake') && 'UTC' in cls);
  if (isFakeDate || cls.prototype === REAL_DATE.prototype) return REAL_DATE;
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
  // decimal.js and big.js name the class on each instance, and not on the prototype.
  const own: unknown =
    prototype &&
    !Object.hasOwn(prototype, 'constructor') &&
    Object.getOwnPropertyDescriptor(value, 'constructor')?.value;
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
