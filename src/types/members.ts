import { isMapObject, isSetObject } from '../util/builtin-kinds.js';
import { isPlainObject } from '../util/plain.js';

// The members of any object, whatever its class does with them.

/** Reads a property whose getter may throw, as on an instance that is not filled yet. */
export function peek(object: object, property: PropertyKey): unknown {
  try {
    return (object as Record<PropertyKey, unknown>)[property];
  } catch {
    return undefined;
  }
}

/** The values in an object's own data properties, or in a collection. */
export function heldValues(object: object): unknown[] {
  if (isMapObject(object) || isSetObject(object)) return [...object.values()];
  if (ArrayBuffer.isView(object)) return [];
  return Object.values(Object.getOwnPropertyDescriptors(object)).map((each): unknown => each.value);
}

/** NaN and the infinities that a default is, or holds in plain objects and collections. */
export function nonFiniteIn(value: unknown, levels = 8): number[] {
  if (typeof value === 'number') return Number.isFinite(value) ? [] : [value];
  const isData =
    isPlainObject(value) || Array.isArray(value) || isMapObject(value) || isSetObject(value);
  return isData && levels > 0
    ? [...new Set(heldValues(value).flatMap((each) => nonFiniteIn(each, levels - 1)))]
    : [];
}

/** Empties a collection, or deletes an object's data properties except those that must stay. */
export function empty(object: object, stays?: (key: string) => boolean): void {
  if (isMapObject(object) || isSetObject(object)) return object.clear();
  if (Array.isArray(object)) return void (object.length = 0);
  for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(object))) {
    const isData = 'value' in property && typeof property.value !== 'function';
    if (isData && property.enumerable && !stays?.(key)) Reflect.deleteProperty(object, key);
  }
}

/**
 * What an object's `toJSON` gives. Undefined if it has none, or if that throws on an unfilled
 * instance.
 */
export function peekJSON(object: object): unknown {
  try {
    return (object as { toJSON?(): unknown }).toJSON?.();
  } catch {
    return undefined;
  }
}
