import { isMapObject, isSetObject } from '../util/builtin-kinds.js';
import type { Key } from '../util/key.js';
import { ANY, JSON_TYPE, type TypeDescriptor, type TypeKind } from './descriptor.js';
import { isSubclass, type Class } from './lineage.js';

// What is known of each kind of type. Code that must treat the kinds differently, as the readers
// and the schema describer do, switches over all of them. Either way, a new `TypeKind` does not
// compile until it is handled.

interface KindFacts {
  /**
   * Whether a value of the kind is a value of one of its `args`, so that all which those declare
   * holds for it. With `'transparent'` the text is the same too, as for a union. With `'envelope'`
   * the text has one more level, as for `t.wrapped`.
   */
  wrapping: 'none' | 'transparent' | 'envelope';
  /** The class that all values of the type are instances of. */
  classOf?(type: TypeDescriptor): Class | undefined;
  /** The type of one item or entry, for a kind whose values are collections or plain objects. */
  itemType?(type: TypeDescriptor, key: Key): TypeDescriptor | undefined;
}

const KINDS: Record<TypeKind, KindFacts> = {
  any: { wrapping: 'none' },
  argument: { wrapping: 'none' },
  // Its target is not among its `args`; `resolved` leads there.
  lazy: { wrapping: 'none' },
  json: { wrapping: 'none', itemType: (type) => (type.coders.length > 0 ? JSON_TYPE : type) },
  class: { wrapping: 'none', classOf: (type) => type.class, itemType: itemTypeOfClass },
  array: { wrapping: 'none', classOf: () => Array, itemType: ({ args }) => args[0] },
  tuple: { wrapping: 'none', classOf: () => Array, itemType: ({ args }, key) => args[Number(key)] },
  record: { wrapping: 'none', classOf: () => Object, itemType: ({ args }) => args[0] },
  object: {
    wrapping: 'none',
    classOf: () => Object,
    itemType: ({ fields }, key) => fields?.get(String(key)),
  },
  enum: { wrapping: 'none' },
  literal: { wrapping: 'none' },
  union: { wrapping: 'transparent' },
  wrapped: { wrapping: 'envelope' },
};

// The arguments of any other generic class are for its fields, through `t.arg`.
function itemTypeOfClass({
  class: cls = Object,
  args,
}: TypeDescriptor): TypeDescriptor | undefined {
  if (args.length === 0) return undefined;
  if (isSubclass(cls, Map) || isMapObject(cls.prototype)) return args[1];
  const isList = isSubclass(cls, Array) || isSubclass(cls, Set) || isSetObject(cls.prototype);
  return isList ? args[0] : undefined;
}

/** The class that the values of a resolved type are instances of, if there is one. */
export function classOfType(type: TypeDescriptor): Class | undefined {
  return KINDS[type.kind].classOf?.(type);
}

/**
 * The declared type of one item of a collection or entry of a plain object, given the resolved type
 * of the whole. For a type of any other shape, use `membersAt`.
 */
export function itemType(type: TypeDescriptor, key: Key): TypeDescriptor {
  return KINDS[type.kind].itemType?.(type, key) ?? ANY;
}

/** Whether a resolved type only stands for its `args`, in memory and in text, as a union does. */
export function isTransparent(type: TypeDescriptor): boolean {
  return KINDS[type.kind].wrapping === 'transparent';
}

/** Whether a resolved type writes the value of its one argument inside an object of one key. */
export function isEnvelope(type: TypeDescriptor): boolean {
  return KINDS[type.kind].wrapping === 'envelope';
}
