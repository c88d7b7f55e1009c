import { isMapObject, isSetObject } from '../../util/builtin-kinds.js';
import type { ClassLayout } from '../../types/class-layout.js';
import { isNative, isSubclass, type Class } from '../../types/lineage.js';
import type { Builtin } from '../builtin/builtin.js';
import type { Filter } from '../filter/filter.js';
import type { ICoder } from '../option/icoder.js';

/**
 * What the values of a class are made of. A `value` is a built-in without an identity, like Date.
 */
export type Structure = 'primitive' | 'value' | 'plain' | 'array' | 'set' | 'map' | 'instance';

/** Everything that one option says about one class. */
export interface ClassCoding {
  readonly cls: Class;
  readonly structure: Structure;
  readonly layout: ClassLayout;
  /** Most specific first. */
  readonly coders: readonly ICoder[];
  readonly filters: readonly Filter[];
  /**
   * The filters for a copy of an instance's fields. They include the ignored fields, which only the
   * class's layout would omit otherwise.
   */
  readonly copyFilters: readonly Filter[];
  readonly isSkipped: boolean;
  /** The nearest class with a name that a user gave it: this one or an ancestor. */
  readonly named: { cls: Class; name: string } | undefined;
  /** The nearest built-in class, other than Object for an instance. */
  readonly builtin: Builtin | undefined;
}

/** Whether values of a structure are written as lists. */
export function isList(structure: Structure | undefined): boolean {
  return structure === 'array' || structure === 'set';
}

/** Whether values of a structure are written as maps or lists, and have an identity. */
export function hasMembers(structure: Structure | undefined): boolean {
  return structure !== undefined && structure !== 'primitive' && structure !== 'value';
}

/** The text keys of a plain object, a Map or an instance, with the instance's getters. */
export function keysOf(value: object, { structure, layout }: ClassCoding): string[] {
  if (structure === 'instance') return [...Object.keys(value), ...layout.described.keys()];
  if (isMapObject(value)) return [...value.keys()].filter((key) => typeof key === 'string');
  return isList(structure) ? [] : Object.keys(value);
}

/** Whether a class is built in, and not a user's subclass of Error. */
export function isBuiltinItself({ cls, builtin }: ClassCoding): boolean {
  return builtin !== undefined && (builtin.cls === cls || isNative(cls) || !isSubclass(cls, Error));
}

/** The classes of primitive values. */
export const PRIMITIVES: readonly Class[] = [String, Number, Boolean, BigInt];

/** The structure of a class that has no built-in coder. */
export function structureOf(cls: Class): Structure {
  if (cls === Object) return 'plain';
  if (PRIMITIVES.some((each) => isSubclass(cls, each))) return 'primitive';
  if (isSubclass(cls, Array)) return 'array';
  if (isSubclass(cls, Set) || isSetObject(cls.prototype)) return 'set';
  return isSubclass(cls, Map) || isMapObject(cls.prototype) ? 'map' : 'instance';
}
