import type { Field } from '../../types/field.js';
import { isSubclass } from '../../types/lineage.js';
import type { ClassCoding } from '../registry/class-coding.js';

interface Nested<T> {
  readonly outer: T | undefined;
  readonly coding: ClassCoding | undefined;
}

/** What a `parent` field is restored to: the nearest enclosing instance of its declared class. */
export function findOwner<T extends Nested<T>>(from: T | undefined, field: Field): T | undefined {
  const wanted = field.declared.resolved.class ?? Object;
  for (let at = from; at; at = at.outer) {
    if (at.coding?.structure === 'instance' && isSubclass(at.coding.cls, wanted)) return at;
  }
  return undefined;
}
