import { isMapObject, isSetObject } from '../util/builtin-kinds.js';
import type { Key } from '../util/key.js';
import { quoted } from '../util/printable.js';
import { ANY, JSON_TYPE, type TypeDescriptor, type TypeKind } from './descriptor.js';
import { isSubclass, type Class } from './lineage.js';
import { alternativesOf } from './union.js';

// What is known of each kind of type. Code that must treat the kinds differently, as the readers
// and the schema describer do, switches over all of them. Either way, a new `TypeKind` does not
// compile until it is handled.

interface KindFacts {
  /** The class that all values of the type are instances of. */
  classOf?(type: TypeDescriptor): Class | undefined;
  /** The type of one item or entry, for a kind whose values are collections or plain objects. */
  itemType?(type: TypeDescriptor, key: Key): TypeDescriptor | undefined;
  /** The type as a message names it. */
  describe(type: TypeDescriptor): string;
}

const KINDS: Record<TypeKind, KindFacts> = {
  any: { describe: () => 'any value' },
  argument: { describe: () => 'any value' },
  lazy: { describe: (type) => describeType(type.resolved) },
  json: {
    itemType: (type) => (type.coders.length > 0 ? JSON_TYPE : type),
    describe: () => 'JSON data',
  },
  class: {
    classOf: (type) => type.class,
    itemType: itemTypeOfClass,
    describe: ({ class: cls }) => {
      const { name } = cls as Class;
      return /^(String|Number|Boolean|BigInt)$/.test(name) ? `a ${name.toLowerCase()}` : name;
    },
  },
  array: { classOf: () => Array, itemType: ({ args }) => args[0], describe: () => 'an array' },
  tuple: {
    classOf: () => Array,
    itemType: ({ args }, key) => args[Number(key)],
    describe: () => 'an array',
  },
  record: { classOf: () => Object, itemType: ({ args }) => args[0], describe: () => 'an object' },
  object: {
    classOf: () => Object,
    itemType: ({ fields }, key) => fields?.get(String(key)),
    describe: ({ fields, implied }) =>
      implied ? 'an object' : `an object with ${[...(fields?.keys() ?? [])].join(', ')}`,
  },
  enum: { describe: ({ members }) => `one of ${[...(members?.keys() ?? [])].join(', ')}` },
  literal: {
    describe: ({ members }) => {
      const [value] = members?.values() ?? [];
      return typeof value === 'string' ? quoted(value) : String(value);
    },
  },
  union: { describe: (type) => [...new Set(alternativesOf(type).map(describeType))].join(' or ') },
  wrapped: { describe: ({ key }) => `an object whose one key is ${quoted(String(key))}` },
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

/** A type as a message names it. */
export function describeType(type: TypeDescriptor): string {
  return type.constraint?.description ?? KINDS[type.kind].describe(type);
}
