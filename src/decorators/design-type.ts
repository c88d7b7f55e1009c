import { isClass, type Class } from '../types/lineage.js';

// Under `emitDecoratorMetadata`, TypeScript hands a field's type to `Reflect.metadata`, if that
// exists.

type Annotate = (target: object, key?: PropertyKey) => void;

const reflect = Reflect as {
  metadata?: (name: unknown, value: unknown) => Annotate;
  defineMetadata?: (name: unknown, value: unknown, target: object, key?: PropertyKey) => void;
  getOwnMetadata?: (name: unknown, target: object, key: PropertyKey) => unknown;
};

const emitted = new WeakMap<object, Map<unknown, unknown>>();

// A minimal `Reflect.metadata`, so that users do not need reflect-metadata. If that library is
// loaded later, it still gets all metadata.
reflect.metadata ??= (name, value) => (target, key) => {
  if (name === 'design:type') {
    emitted.set(target, (emitted.get(target) ?? new Map<unknown, unknown>()).set(key, value));
  }
  reflect.defineMetadata?.(name, value, target, key);
};

/** The class that the compiler emitted for a member; Object if it knew none. */
export function designTypeOf(prototype: object, key: string): Class {
  const type =
    emitted.get(prototype)?.get(key) ?? reflect.getOwnMetadata?.('design:type', prototype, key);
  return isClass(type) ? type : Object;
}
