import { imitatesCollection } from './libraries/mobx.js';
import { isObject } from './plain.js';

// Tests for built-in objects. `instanceof` knows only this realm's, and every Jest test has others.

/** The name that an object's class gives itself, as in `[object Map]`. */
export function builtinTagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** Whether a value is a Map, or says that it is one and acts so. */
export function isMapObject(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || imitatesCollection(value, 'Map');
}

/** Whether a value is a Set, or says that it is one and acts so. */
export function isSetObject(value: unknown): value is Set<unknown> {
  return value instanceof Set || imitatesCollection(value, 'Set');
}

/** Whether a value is a RegExp. */
export function isRegExp(value: unknown): value is RegExp {
  return value instanceof RegExp || builtinTagOf(value) === 'RegExp';
}

/** Whether a value is an Error. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || builtinTagOf(value) === 'Error';
}

/** Whether a value is a promise. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return isObject(value) && builtinTagOf(value) === 'Promise';
}

/** Whether a value is a query string, a form or headers, whose entries are its data. */
export function hasEntries(value: object): value is Iterable<[string, unknown]> {
  return /^(URLSearchParams|FormData|Headers)$/.test(builtinTagOf(value));
}

/** Whether a value is a URL. */
export function isUrl(value: unknown): value is URL {
  return builtinTagOf(value) === 'URL';
}

/** Whether a value is an ArrayBuffer. */
export function isArrayBuffer(value: unknown): value is ArrayBuffer {
  return builtinTagOf(value) === 'ArrayBuffer';
}

/** The primitive inside `new Number(1)` and the like; any other value as it is. */
export function unboxed(value: unknown): unknown {
  const isBox =
    typeof value === 'object' && /^(Number|String|Boolean|BigInt)$/.test(builtinTagOf(value));
  return isBox ? (value as object).valueOf() : value;
}
