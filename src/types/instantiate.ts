import { isObject } from '../tree/plain.js';
import { hasHiddenState } from './hidden-state.js';
import { isSubclass, type Class } from './lineage.js';
import type { ClassLayout } from './class-layout.js';
import { peek } from './sample.js';

/** The advice for a class that can only be made through its constructor. */
export const DECLARE_ARGS = 'declare its args in defineType';

/** An instance whose constructor has not run. An error is still a real Error. */
export function bareInstance(cls: Class): object {
  if (!isSubclass(cls, Error)) return Object.create(cls.prototype as object) as object;
  return Reflect.construct(Error, [], cls as ErrorConstructor);
}

/** Makes an instance in the way that its spec says. Throws what a constructor or factory throws. */
export function instantiate({ cls, spec }: ClassLayout, args: readonly unknown[]): object {
  const { create } = spec;
  if (create === 'bare' && !spec.args) return bareInstance(cls);
  if (typeof create !== 'function') {
    if (args.length === 0) return new (cls as ObjectConstructor)();
    return Reflect.construct(cls as ObjectConstructor, args) as object;
  }
  const instance = create(...(args as never[]));
  if (!isObject(instance)) throw new TypeError('create returned no object');
  return instance;
}

/**
 * Gives a new instance the fields and accessor values of another, but for its arguments and
 * methods.
 */
export function copyState(
  layout: ClassLayout,
  from: object,
  to: object,
  copyValue = (value: unknown): unknown => value,
): void {
  const { args } = layout.spec;
  const isState = (key: PropertyKey): boolean => !args?.includes(key as string);
  // An accessor over ordinary properties is copied with them.
  for (const { property, access } of hasHiddenState(layout.cls) ? layout.described.values() : []) {
    const value = access === 'accessor' && isState(property) ? peek(from, property) : undefined;
    if (value !== undefined) Reflect.set(to, property, copyValue(value));
  }
  for (const key of Object.keys(to)) if (!(key in from)) Reflect.deleteProperty(to, key);
  const isExtensible = Object.isExtensible(to);
  for (const key of ownKeys(from)) {
    const property = Object.getOwnPropertyDescriptor(from, key) as PropertyDescriptor;
    const isOrdinary = property.writable && property.enumerable && !(key in to);
    // Assigning is many times faster than defining.
    if (isOrdinary && isState(key) && isExtensible) {
      (to as Record<PropertyKey, unknown>)[key] = copyValue(property.value);
      continue;
    }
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

// Several times faster than Reflect.ownKeys.
function ownKeys(object: object): PropertyKey[] {
  const [names, symbols] = [
    Object.getOwnPropertyNames(object),
    Object.getOwnPropertySymbols(object),
  ];
  return symbols.length > 0 ? [...names, ...symbols] : names;
}
