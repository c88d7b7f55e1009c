import { isObject } from '../plain.js';

/** Whether a value says that it is a Map or a Set and acts so, as MobX's collections do. */
export function imitatesCollection(value: unknown, tag: 'Map' | 'Set'): boolean {
  const object = value as Record<PropertyKey, unknown> | undefined;
  const adder = tag === 'Map' ? 'set' : 'add';
  const isCollection =
    isObject(object) && !Array.isArray(object) && adder in object && 'forEach' in object;
  return isCollection && object[Symbol.toStringTag] === tag;
}

/** Whether a property is like the bookkeeping that an observable's constructor adds. */
export function isBookkeeping(key: PropertyKey, { enumerable }: PropertyDescriptor): boolean {
  return typeof key === 'symbol' && !enumerable;
}
