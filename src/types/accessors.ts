import type { Access } from './field.js';
import { lineageOf, type Class } from './lineage.js';

/** The getters and setters that the instances of a class inherit, by their names. */
export function findAccessors(cls: Class): Map<string, Access> {
  const accessors = new Map<string, Access>();
  // As for JSON.stringify, a boxed symbol has no fields.
  if (cls === Symbol) return accessors;
  for (const { prototype } of lineageOf(cls).slice(0, -1).reverse()) {
    for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if ('value' in property) accessors.delete(key);
      else accessors.set(key, property.set === undefined ? 'getter' : 'accessor');
    }
  }
  return accessors;
}

/**
 * The type that TypeScript emitted for another library's decorator, such as a TypeORM relation's.
 */
export function reflectedType({ prototype }: Class, property: string): unknown {
  const reflect = Reflect as { getMetadata?(name: string, target: unknown, key: string): unknown };
  return reflect.getMetadata?.('design:type', prototype, property);
}
