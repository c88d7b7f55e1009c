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
  if (!natives.has(cls)) {
    natives.set(cls, /\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(cls)));
  }
  return natives.get(cls) as boolean;
}

// A built-in class of another realm (a frame, a vm context) stands for ours.
function localized(cls: Class): Class {
  const local: unknown = Reflect.get(globalThis, cls.name);
  return local !== cls && isClass(local) && isNative(cls) ? local : cls;
}

/** The class that a prototype belongs to. Objects without one count as `Object`. */
export function classOfPrototype(prototype: object | null): Class {
  for (let at = prototype; at !== null; at = Object.getPrototypeOf(at) as object | null) {
    const owner: unknown = Object.getOwnPropertyDescriptor(at, 'constructor')?.value;
    if (isClass(owner)) return localized(owner);
  }
  return Object;
}

/** The class of any value but null and undefined. */
export function classOf(value: unknown): Class {
  return classOfPrototype(Object.getPrototypeOf(value) as object | null);
}

/** A class and its ancestors, nearest first, ending in `Object`. */
export function lineageOf(cls: Class): readonly Class[] {
  let lineage = lineages.get(cls);
  if (!lineage) {
    lineage = cls === Object ? [cls] : [cls, ...lineageOf(classOf(cls.prototype))];
    lineages.set(cls, lineage);
  }
  return lineage;
}

/** Whether a class is, or extends, another. */
export function isSubclass(cls: Class, base: Class): boolean {
  return cls === base || lineageOf(cls).includes(base);
}
