import { indexOfKey } from '../util/key.js';
import { isBookkeeping } from '../util/libraries/mobx.js';
import type { ClassLayout } from './class-layout.js';
import { hasHiddenState } from './hidden-state.js';
import { peek } from './members.js';

/**
 * Copies fields and accessor values from one instance to a new one, except for constructor
 * arguments and methods. Returns whether the original may be frozen.
 */
export function copyState(
  layout: ClassLayout,
  from: object,
  to: object,
  copyValue = (value: unknown): unknown => value,
): boolean {
  const { args, create } = layout.spec;
  const isHidden = hasHiddenState(layout.cls);
  // An accessor over ordinary properties is copied with them.
  for (const { property, access } of isHidden ? layout.described.values() : []) {
    const value =
      access === 'accessor' && !args?.includes(property) ? peek(from, property) : undefined;
    if (value !== undefined) Reflect.set(to, property, copyValue(value));
  }
  const made = Object.keys(to);
  for (const key of made) if (!(key in from)) Reflect.deleteProperty(to, key);
  const takesNewKeys =
    (made.length === 0 && !isHidden && !args && !create) || Object.isExtensible(to);
  const isList = Array.isArray(from);
  let mayBeFrozen = true;
  for (const key of ownKeys(from)) {
    if (
      args?.includes(key as string) ||
      (isList && (key === 'length' || indexOfKey(String(key)) >= 0))
    ) {
      continue;
    }
    const property = Object.getOwnPropertyDescriptor(from, key) as PropertyDescriptor;
    mayBeFrozen &&= !property.configurable;
    // Assigning is many times faster than defining.
    if (takesNewKeys && property.writable && property.enumerable && !(key in to)) {
      (to as Record<PropertyKey, unknown>)[key] = copyValue(property.value);
    } else copyProperty(from, to, key, property, copyValue);
  }
  return mayBeFrozen;
}

function copyProperty(
  from: object,
  to: object,
  key: PropertyKey,
  property: PropertyDescriptor,
  copyValue: (value: unknown) => unknown,
): void {
  const isData = 'value' in property;
  if (Object.hasOwn(to, key)) {
    // An observable's constructor has given it accessors, and the bookkeeping behind them.
    if (property.set && property.enumerable) Reflect.set(to, key, copyValue(peek(from, key)));
    if (!isData || isBookkeeping(key, property) || typeof peek(to, key) === 'function') return;
  }
  const open = isData && {
    value: copyValue(property.value),
    writable: property.writable || Object.isFrozen(from),
  };
  Reflect.defineProperty(to, key, { ...property, ...open, configurable: true });
}

// Several times faster than Reflect.ownKeys.
function ownKeys(object: object): PropertyKey[] {
  const [names, symbols] = [
    Object.getOwnPropertyNames(object),
    Object.getOwnPropertySymbols(object),
  ];
  return symbols.length > 0 ? [...names, ...symbols] : names;
}
