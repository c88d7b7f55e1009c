import { addNew } from '../util/collections.js';
import { JsonexError } from '../errors/error.js';
import type { Key } from '../util/key.js';
import { rule } from '../errors/setting-rules.js';
import type { Check } from './checks.js';
import type { Constraint } from './constraints/constraint.js';
import { canonicalClass, isClass, type Class } from './lineage.js';

type PrimitiveType<T> = T extends string
  ? StringConstructor
  : T extends number
    ? NumberConstructor
    : T extends boolean
      ? BooleanConstructor
      : T extends bigint
        ? BigIntConstructor
        : never;

/**
 * What to decode to: a class, `String`, `Number`, `Boolean`, `BigInt`, or a descriptor from `t`.
 */
export type Type<T = unknown> = TypeDescriptor<T> | Class<T> | PrimitiveType<T>;

/** The static type of the values of a `Type`. */
export type Infer<K> =
  K extends TypeDescriptor<infer T>
    ? T
    : K extends StringConstructor
      ? string
      : K extends NumberConstructor
        ? number
        : K extends BooleanConstructor
          ? boolean
          : K extends BigIntConstructor
            ? bigint
            : K extends abstract new (...args: never[]) => infer T
              ? T
              : K extends Class<infer T>
                ? T
                : never;

/** As much of an `ICoder` as a type needs to know. */
export interface CoderOfType<K extends Type = Type> {
  getType(): K;
  encode(...args: never[]): unknown;
  decode(...args: never[]): unknown;
}

/** The kinds of descriptor. A coder never sees the last three. */
export type TypeKind =
  | 'any'
  | 'class'
  | 'array'
  | 'record'
  | 'tuple'
  | 'object'
  | 'enum'
  | 'literal'
  | 'union'
  | 'json'
  | 'wrapped'
  | 'argument'
  | 'lazy';

const NONE: readonly never[] = [];

/** Describes a type. Made with `t`. */
export class TypeDescriptor<T = unknown> {
  /** Carries the static type; never set. */
  declare readonly valueType?: T;
  readonly kind: TypeKind = 'any';
  /** The class, for the kind `class`. Maps, sets and primitives are of that kind too. */
  readonly class: Class | undefined = undefined;
  /**
   * The types of elements, of keys and values, of alternatives, or of a generic class's arguments.
   */
  readonly args: readonly TypeDescriptor[] = NONE;
  /** The names and values of an enum, or the one value of a literal. */
  readonly members: ReadonlyMap<string, unknown> | undefined = undefined;
  /** @internal The fields of an object. */
  readonly fields: ReadonlyMap<string, TypeDescriptor> | undefined = undefined;
  /** @internal The rules between the fields of an object. */
  readonly checks: readonly Check[] = NONE;
  /** @internal Whether this was read off a default value. Such an object takes any key. */
  readonly implied: boolean = false;
  /**
   * @internal For a subset of a `t.object`, the keys that it leaves out. `encode` then writes no key
   * but those of `fields`.
   */
  readonly omitted: readonly string[] | undefined = undefined;
  /** @internal For a subset of a `t.object`, that object. */
  readonly whole: TypeDescriptor | undefined = undefined;
  /** @internal What a value must satisfy besides having the type, as for `t.port`. */
  readonly constraint: Constraint | undefined = undefined;
  /** @internal The type of a record's keys, if one is declared. */
  readonly keyType: TypeDescriptor | undefined = undefined;
  /** @internal Tells whether a lazy type is optional. */
  readonly isOptionalTarget: (() => boolean) | undefined = undefined;
  /** @internal Whether null is of the type even under `strict`. */
  readonly nullable: boolean = false;
  /** @internal For a `t.secret`, the views under which its value is written. */
  readonly showIn: readonly string[] = NONE;
  /** @internal What an enum gives for an unknown value. */
  readonly fallback: unknown = undefined;
  /** @internal The key of a wrapper, or the index of a type argument. */
  readonly key: Key = '';
  /** @internal Coders for values of this descriptor alone. They run before the option's coders. */
  readonly coders: readonly CoderOfType[] = NONE;
  /** @internal What a lazy type stands for. */
  readonly target: (() => Type) | undefined = undefined;
  private resolution: TypeDescriptor | undefined = undefined;

  /** @internal */
  constructor(parts: Partial<TypeDescriptor>) {
    Object.assign(this, parts);
  }

  /** @internal This type with `t.lazy` and `t.optional` seen through. */
  get resolved(): TypeDescriptor {
    if (!this.target) return this;
    return (this.resolution ??= resolve(this, this.target));
  }

  /** @internal Whether a field of an object or a tuple may be absent. */
  get optional(): boolean {
    // Resolving first reports a lazy type that stands for itself.
    return this.isOptionalTarget !== undefined && Boolean(this.resolved) && this.isOptionalTarget();
  }
}

const resolving = new Set<TypeDescriptor>();

function resolve(lazy: TypeDescriptor, target: () => Type): TypeDescriptor {
  if (!addNew(resolving, lazy)) {
    throw new JsonexError('USAGE', 'a t.lazy stands for nothing but itself');
  }
  try {
    return toDescriptor(target()).resolved;
  } finally {
    resolving.delete(lazy);
  }
}

/** The type of a value that nothing is declared of. */
export const ANY: TypeDescriptor = new TypeDescriptor({ kind: 'any' });

/** The type of data in which no `$` key is special. */
export const JSON_TYPE: TypeDescriptor = new TypeDescriptor({ kind: 'json' });

/**
 * The type that a default such as null implies. Under `strict`, decoding a value of it is a USAGE
 * error.
 */
export const UNKNOWN: TypeDescriptor = new TypeDescriptor({ kind: 'any', implied: true });

/**
 * The type of a `t.arg` that no `t.generic` has bound. Under `strict`, decoding a value of it is a
 * USAGE error.
 */
export const UNBOUND: TypeDescriptor = new TypeDescriptor({ kind: 'any', implied: true });

const classTypes = new WeakMap<Class, TypeDescriptor>([
  [Object, new TypeDescriptor({ kind: 'record', args: [ANY] })],
  [Array, new TypeDescriptor({ kind: 'array', args: [ANY] })],
]);

/** Whether a value is a `Type`. */
export function isType(value: unknown): value is Type {
  return value instanceof TypeDescriptor || isClass(value);
}

/** The descriptor of any `Type`. */
export function toDescriptor(type: Type): TypeDescriptor {
  if (type instanceof TypeDescriptor) return type;
  if (!isClass(type)) {
    const advice = Array.isArray(type)
      ? 'write t.array(Item) for a list, and spread the types of t.tuple or t.union'
      : 'for a class that is defined later, use t.lazy(() => Later)';
    throw new JsonexError(
      'USAGE',
      `a type must be a class or come from t, got ${typeof type}; ${advice}`,
    );
  }
  let descriptor = classTypes.get(type);
  if (!descriptor) {
    const cls = canonicalClass(type);
    descriptor =
      cls === type ? new TypeDescriptor({ kind: 'class', class: cls }) : toDescriptor(cls);
    classTypes.set(type, descriptor);
  }
  return descriptor;
}

/** A type that is worked out at its first use. */
export function lazyType<T>(target: () => Type, isOptional: () => boolean): TypeDescriptor<T> {
  return new TypeDescriptor({ kind: 'lazy', target, isOptionalTarget: isOptional });
}

/** A type that is made from another at its first use, and is optional if that other type is. */
export function mappedType<T>(
  type: TypeDescriptor,
  change: (resolved: TypeDescriptor) => TypeDescriptor,
): TypeDescriptor<T> {
  return lazyType(
    () => change(type.resolved),
    () => type.optional,
  );
}

/** A type that may be absent. */
export function optionalType(type: TypeDescriptor): TypeDescriptor {
  return lazyType(
    () => type,
    () => true,
  );
}

/** A type with more coders in front of its own. */
export function withCoders(type: TypeDescriptor, coders: readonly CoderOfType[]): TypeDescriptor {
  if (coders.length === 0) return type;
  return mappedType(
    type,
    (resolved) => new TypeDescriptor({ ...resolved, coders: [...coders, ...resolved.coders] }),
  );
}

/** A type that also takes null. */
export function orNull(type: TypeDescriptor): TypeDescriptor {
  return mappedType(type, (resolved) => new TypeDescriptor({ ...resolved, nullable: true }));
}

/** The type of one value. */
export function literalType(value: unknown): TypeDescriptor {
  return new TypeDescriptor({
    kind: 'literal',
    members: new Map([[String(value), value]]),
    nullable: value === null,
  });
}

/** A field's type with each `t.arg` replaced by an argument of its generic class. */
export function bindArguments(
  type: TypeDescriptor,
  args: readonly TypeDescriptor[],
): TypeDescriptor {
  const bind = (part: TypeDescriptor): TypeDescriptor => bindArguments(part, args);
  if (type.kind === 'lazy') return mappedType(type, bind);
  if (type.kind === 'argument') {
    const argument = withCoders(args[type.key as number] ?? UNBOUND, type.coders);
    return type.nullable ? orNull(argument) : argument;
  }
  if (type.args.length === 0 && !type.fields) return type;
  const fields = type.fields && new Map([...type.fields].map(([key, each]) => [key, bind(each)]));
  return new TypeDescriptor({
    ...type,
    args: type.args.map(bind),
    fields,
    keyType: type.keyType && bind(type.keyType),
  });
}

/** A declared type narrowed to a subclass. It keeps its type arguments and its constraint. */
export function narrowedType(declared: TypeDescriptor, cls: Class): TypeDescriptor {
  const narrowed = toDescriptor(cls);
  const { constraint } = declared;
  const args = declared.class && declared.args.length > 0 ? declared.args : narrowed.args;
  return args !== narrowed.args || constraint
    ? new TypeDescriptor({ ...narrowed, args, constraint })
    : narrowed;
}

/** The field of an object type that a key of the text means; for any other type, the key itself. */
export function fieldKey(type: TypeDescriptor, name: string, ignoreCase: boolean): string {
  const { fields } = type;
  if (!ignoreCase || !fields || fields.has(name)) return name;
  return [...fields.keys()].find((key) => key.toLowerCase() === name.toLowerCase()) ?? name;
}

/** Accepts a type. */
export const TYPE_RULE = rule('a class or a type from t', isType);
