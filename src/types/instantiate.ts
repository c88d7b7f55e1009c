import { isObject } from '../tree/plain.js';
import { classOf, isSubclass, lineageOf, type Class } from './lineage.js';
import type { ClassPlan } from './plan.js';
import { peek } from './sample.js';

/** An instance whose constructor has not run. An error is still a real Error. */
export function bareInstance(cls: Class): object {
  if (!isSubclass(cls, Error)) return Object.create(cls.prototype as object) as object;
  return Reflect.construct(Error, [], cls as ErrorConstructor);
}

/** Makes an instance in the way that its spec says. Throws what a constructor or factory throws. */
export function instantiate({ cls, spec }: ClassPlan, args: readonly unknown[]): object {
  const { create } = spec;
  if (create === 'bare' && !spec.args) return bareInstance(cls);
  if (typeof create !== 'function')
    return Reflect.construct(cls as ObjectConstructor, args) as object;
  const instance = create(...(args as never[]));
  if (!isObject(instance)) throw new TypeError('create returned no object');
  return instance;
}

/** Gives a new instance the fields and accessor values of another, but for its arguments and methods. */
export function copyState(
  plan: ClassPlan,
  from: object,
  to: object,
  copyValue: (value: unknown) => unknown,
): void {
  const isState = (key: string): boolean => !plan.spec.args?.includes(key);
  // An accessor over ordinary properties is copied with them.
  for (const { property, access } of isTiedToItself(from) ? plan.described.values() : []) {
    const value = access === 'accessor' && isState(property) ? peek(from, property) : undefined;
    if (value !== undefined) Reflect.set(to, property, copyValue(value));
  }
  for (const key of Object.keys(to)) if (!(key in from)) Reflect.deleteProperty(to, key);
  for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(from))) {
    const isOwnMethod =
      Object.hasOwn(to, key) && (!('value' in property) || typeof peek(to, key) === 'function');
    if (isOwnMethod || !isState(key)) continue;
    const open =
      'value' in property
        ? { value: copyValue(property.value), writable: property.writable || Object.isFrozen(from) }
        : {};
    Reflect.defineProperty(to, key, { ...property, ...open, configurable: true });
  }
}

/** Whether a copy made without the constructor would be broken: by `#private` members or closures. */
export function isTiedToItself(instance: object): boolean {
  const properties = Object.values(Object.getOwnPropertyDescriptors(instance));
  const hasClosures = properties.some(
    (each) => !('value' in each) || typeof each.value === 'function',
  );
  return hasClosures || hasHiddenState(classOf(instance), Object.keys(instance).length);
}

const usesPrivates = new WeakMap<Class, boolean>();

// Nothing but a class's source shows `#x`, or what compilers turn it into. An instance without any
// field must keep its state elsewhere too.
function hasHiddenState(cls: Class, fieldCount: number): boolean {
  if (!usesPrivates.has(cls)) {
    const sources = lineageOf(cls).map((each) => Function.prototype.toString.call(each));
    usesPrivates.set(
      cls,
      sources.some((source) => /\.#[\w$]|[pP]rivate(Field)?(Get|Set)/.test(source)),
    );
  }
  return (usesPrivates.get(cls) as boolean) || (fieldCount === 0 && cls !== Object);
}
