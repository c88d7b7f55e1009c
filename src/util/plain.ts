import { addTo } from './collections.js';

/** An object used as a map of string keys. */
export type PlainObject = Record<string, unknown>;

/** Whether a value is an object, and so has an identity. */
export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Whether a value is an object literal (of any realm) or has no prototype. */
export function isPlainObject(value: unknown): value is PlainObject {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null || prototype === Object.prototype) return true;
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, 'hasOwnProperty');
}

/** Reads an own property, never one of a prototype. */
export function getOwn(object: object, key: string): unknown {
  return Object.hasOwn(object, key) ? (object as PlainObject)[key] : undefined;
}

/** Makes an ordinary own property, whatever the prototype has under that key. */
function defineOwn(object: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(object, key, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}

/** Sets a key of a plain object. `__proto__` is a key like any other. */
export function setOwn(object: PlainObject, key: string, value: unknown): void {
  if (key === '__proto__') return defineOwn(object, key, value);
  try {
    object[key] = value;
  } catch {
    // Where Object.prototype is frozen, `toString` and the like cannot be assigned.
    defineOwn(object, key, value);
  }
}

/** An object of the entries of a query string, a form or headers. A name that is repeated gets a list. */
export function gatherEntries(
  entries: Iterable<readonly [string, unknown]>,
  show: (value: unknown, name: string) => unknown = (value) => value,
): PlainObject {
  const lists = new Map<string, unknown[]>();
  for (const [name, value] of entries) addTo(lists, name, show(value, name));
  return Object.fromEntries(
    [...lists].map(([name, values]) => [name, values.length > 1 ? values.flat() : values[0]]),
  );
}

/** Whether a value is a text that is empty, or only white space. */
export function isBlank(value: unknown): boolean {
  return typeof value === 'string' && value.trim() === '';
}

/** Whether JSON has no place for a value: undefined, a function or a symbol. */
export function isUnwritable(value: unknown): boolean {
  return value === undefined || typeof value === 'function' || typeof value === 'symbol';
}

/** Whether a piece of plain data is a map, rather than an array or a simple value. */
export function isMap(data: unknown): data is PlainObject {
  return isObject(data) && !Array.isArray(data);
}

/** The type of node that holds a piece of plain data. */
export function typeOfData(data: unknown): 'map' | 'array' | 'simple' {
  if (!isObject(data)) return 'simple';
  return Array.isArray(data) ? 'array' : 'map';
}

/** The prototype of any value but null and undefined. An object without one counts as plain. */
export function prototypeOf(value: unknown): object {
  return (Object.getPrototypeOf(value) as object | null) ?? Object.prototype;
}
