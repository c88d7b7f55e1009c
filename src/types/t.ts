import { JsonexError } from '../errors/error.js';
import { isObject, isPlainObject, isUnwritable } from '../util/plain.js';
import { Secret } from '../util/secret.js';
import { checkSettings, checkValue, is, rule } from '../errors/setting-rules.js';
import { assertKnownFields, CHECKS_RULE, type Check, type ChecksOf } from './checks.js';
import { arrayConstraint, type ArrayRules } from './constraints/array.js';
import { BYTE_SIZE } from './constraints/byte-size.js';
import type { Constraint } from './constraints/constraint.js';
import { DURATION } from './constraints/duration.js';
import { numberConstraint, type NumberRules } from './constraints/number.js';
import { stringConstraint, type StringRules } from './constraints/string.js';
import {
  ANY,
  JSON_TYPE,
  lazyType,
  literalType,
  optionalType,
  orNull,
  toDescriptor,
  TypeDescriptor,
  withCoders,
  type CoderOfType,
  type Infer,
  type Type,
} from './descriptor.js';
import { enumMembers } from './enum.js';
import type { Class } from './lineage.js';
import { CLASS_RULE, CODER_RULE } from './spec-rules.js';
import { subsetType } from './subset.js';

type Flatten<T> = { [K in keyof T]: T[K] } & {};
type OptionalKeys<F> = {
  [K in keyof F]: F[K] extends { readonly isOptional: true } ? K : never;
}[keyof F];
type ObjectOf<F> = Flatten<
  { -readonly [K in Exclude<keyof F, OptionalKeys<F>>]: Infer<F[K]> } & {
    -readonly [K in OptionalKeys<F>]?: Infer<F[K]>;
  }
>;
// An input need not have every key of an enum. Without the `as`, `WholesOf` would take any object with
// optional keys for this alias.
type EnumRecord<K, V> = { [Key in K & PropertyKey as Key]?: V };
type RecordOf<K, V> = string extends K
  ? Record<string, V>
  : number extends K
    ? Record<number, V>
    : EnumRecord<K, V>;

// The fields of an instance, without its methods.
type Fields<T> = { [K in keyof T as T[K] extends (...args: never[]) => unknown ? never : K]: T[K] };

/* eslint-disable @typescript-eslint/no-unused-vars -- only the whole is wanted of each alias */
/**
 * The type of which `t.record`, `t.omit` or `t.pick` has made `Part`, with the keys that a record may
 * have. It is inferred from the alias that they return, so a `t.object` with the same keys has none.
 */
export type WholesOf<Part> =
  | (Part extends EnumRecord<infer K, infer V> ? Whole<Part, Record<K & PropertyKey, V>, K> : never)
  | (Part extends Omit<Fields<infer T>, infer _Keys> ? Whole<Part, T> : never)
  | (Part extends Pick<infer T, infer _Keys> ? Whole<Part, T> : never);
/* eslint-enable @typescript-eslint/no-unused-vars */

// Where the compiler finds no alias, it infers `unknown` or a copy of `Part`.
type Whole<Part, T, Keys = never> = Part extends T ? never : { whole: T; keys: Keys };

type EnumValue<E> = E extends readonly (infer V)[] ? V : E[Exclude<keyof E, number>];
type EnumLike = readonly (string | number | boolean)[] | Record<string, string | number>;

type Literal = string | number | boolean | bigint | null;
type KeepOptional<K> = K extends { readonly isOptional: true }
  ? { readonly isOptional: true }
  : unknown;

/** The values of `t.json`. An integer that no number can hold is a bigint. */
export type Json = Literal | Json[] | { [key: string]: Json };

const LITERAL_RULE = rule(
  'a string, a number, a boolean, a bigint or null',
  (value) => !isObject(value) && !isUnwritable(value),
);

function describe<T>(parts: Partial<TypeDescriptor>, ...args: Type[]): TypeDescriptor<T> {
  return new TypeDescriptor({ ...parts, args: args.map(toDescriptor) });
}

function map<V extends Type>(value: V): TypeDescriptor<Map<string, Infer<V>>>;
function map<K extends Type, V extends Type>(
  key: K,
  value: V,
): TypeDescriptor<Map<Infer<K>, Infer<V>>>;
function map(...types: Type[]): TypeDescriptor {
  const [key, value] = types.length === 1 ? [String, types[0]] : types;
  return describe({ kind: 'class', class: Map }, key, value);
}

function array<K extends Type>(item: K, rules: ArrayRules | undefined): TypeDescriptor<Infer<K>[]>;
function array<K extends Type>(item: K): TypeDescriptor<Infer<K>[]>;
function array(item: Type, rules?: ArrayRules): TypeDescriptor {
  // `types.map(t.array)` passes an index as the second argument.
  return describe(
    { kind: 'array', constraint: isObject(rules) ? arrayConstraint(rules) : undefined },
    item,
  );
}

function record<K extends Type<string | number>, V extends Type>(
  key: K,
  value: V,
): TypeDescriptor<RecordOf<Infer<K>, Infer<V>>>;
function record<V extends Type>(value: V): TypeDescriptor<Record<string, Infer<V>>>;
function record(first: Type, second?: Type): TypeDescriptor {
  // `types.map(t.record)` passes an index as the second argument.
  if (arguments.length < 2 || typeof second === 'number') {
    return describe({ kind: 'record' }, first);
  }
  return describe({ kind: 'record', keyType: toDescriptor(first) }, second as Type);
}

function callLazy(get: () => Type): Type {
  try {
    return get();
  } catch (cause) {
    throw new JsonexError('CALLBACK', 'the function given to t.lazy threw', { cause });
  }
}

function constrained<T>(cls: Class, constraint: Constraint): TypeDescriptor<T> {
  return describe({ kind: 'class', class: cls, constraint });
}

// `array`, `map` and `record` are bound, which takes their prototypes away. So without its call, none
// passes for a class.

/** Describes the types that a default value cannot tell. */
export const t = {
  /** Any value, taken as it is written. */
  any: ANY,

  /** Plain data in which no `$` key is special, such as a JSON Schema or a Mongo query. */
  json: JSON_TYPE as TypeDescriptor<Json>,

  /** A type, or null. Under `strict`, no other type takes null. */
  nullable<K extends Type>(type: K): TypeDescriptor<Infer<K> | null> & KeepOptional<K> {
    return orNull(toDescriptor(type)) as never;
  },

  /** Exactly one value. As a field, it tells the objects and classes of a union apart. */
  literal<const V extends Literal>(value: V): TypeDescriptor<V> {
    checkValue(value, LITERAL_RULE, 'the argument of t.literal');
    return literalType(value) as never;
  },

  /**
   * The first of some types that fits as written, or else the first that fits by conversion. Among
   * objects, the tag decides, or else the alternative that declares the most keys of the input.
   */
  union<K extends [Type, ...Type[]]>(...alternatives: K): TypeDescriptor<Infer<K[number]>> {
    checkValue(alternatives.length, rule('given a type', Boolean), 't.union');
    return describe({ kind: 'union' }, ...alternatives);
  },

  /** A number within some bounds. NaN is refused. */
  number(rules: NumberRules = {}): TypeDescriptor<number> {
    return constrained(Number, numberConstraint(rules));
  },

  /** A string with a limited length, or that matches a pattern. */
  string(rules: StringRules = {}): TypeDescriptor<string> {
    return constrained(String, stringConstraint(rules));
  },

  /** A whole number from 0 to 65535. */
  port: constrained<number>(Number, {
    ...numberConstraint({ min: 0, max: 65535, integer: true }),
    description: 'a port number',
  }),

  /**
   * Milliseconds, also read from `250ms`, `1h30m`, `2 days` or `PT30S`. Months and years are
   * refused.
   */
  duration: constrained<number>(Number, DURATION),

  /** A number of bytes, also read from `10MB` (powers of 1,000) or `10MiB` (powers of 1,024). */
  bytes: constrained<number>(Number, BYTE_SIZE),

  /**
   * A string that config makes absolute: against the folder of the file that set it, or else against
   * the working directory. A leading `~` is the home folder. Outside config it is a plain string.
   */
  path: constrained<string>(String, {
    ...stringConstraint({}),
    description: 'a path',
    isPath: true,
  }),

  /**
   * A value of a type, with that type's rules, inside a `Secret`. It is written as `[Masked]`, except
   * under the views in `showIn`.
   */
  secret<K extends Type>(
    type: K,
    options: { showIn?: readonly string[] } = {},
  ): TypeDescriptor<Secret<Infer<K>>> {
    const { showIn = [] } = checkSettings(
      options,
      { showIn: is.listOf(is.string) },
      'secret option',
    );
    return describe({ kind: 'class', class: Secret, showIn }, type);
  },

  /** An array of one type, with bounds on its length if there are rules. */
  array: array.bind(undefined),

  /** A Set of one type. */
  set<K extends Type>(item: K): TypeDescriptor<Set<Infer<K>>> {
    return describe({ kind: 'class', class: Set }, item);
  },

  /** A Map: `t.map(Key, Value)`, or `t.map(Value)` for string keys. */
  map: map.bind(undefined),

  /**
   * A plain object with values of one type: `t.record(Key, Value)`, or `t.record(Value)` for any
   * keys.
   */
  record: record.bind(undefined),

  /** An array with a type for each position. */
  tuple<K extends Type[]>(...items: K): TypeDescriptor<{ [I in keyof K]: Infer<K[I]> }> {
    return describe({ kind: 'tuple' }, ...items);
  },

  /** A plain object with known fields, each required unless it is `t.optional`. `checks` are rules between them. */
  object<F extends Record<string, Type>, Names extends readonly string[] = string[]>(
    fields: F,
    settings: { checks?: ChecksOf<ObjectOf<F>, Names> } = {},
  ): TypeDescriptor<ObjectOf<F>> {
    checkValue(fields, is.object, 'the fields of t.object');
    const types = Object.entries(fields).map(([key, type]) => [key, toDescriptor(type)] as const);
    // `list.map(t.object)` passes an index.
    const { checks = [] } = isObject(settings)
      ? checkSettings(settings as { checks?: Check[] }, { checks: CHECKS_RULE }, 't.object setting')
      : {};
    assertKnownFields(checks, Object.keys(fields), 'the object');
    return describe({ kind: 'object', fields: new Map(types), checks });
  },

  /**
   * The fields of a class or a `t.object` as a plain object that has only the keys that were given.
   */
  partial<K extends Type<object>>(type: K): TypeDescriptor<Flatten<Partial<Fields<Infer<K>>>>> {
    // eslint-disable-next-line prefer-rest-params -- the signature must not offer zod's second argument
    if (isPlainObject(arguments[1])) {
      throw new JsonexError(
        'USAGE',
        't.partial takes no keys; make single fields t.optional instead',
      );
    }
    return subsetType(toDescriptor(type), { keys: [], keepsListed: false, isPartial: true });
  },

  /** Some fields of a class or a `t.object`, with their specs, as a plain object. */
  pick<K extends Type<object>, Name extends keyof Infer<K> & string>(
    type: K,
    ...keys: Name[]
  ): TypeDescriptor<Pick<Infer<K>, Name>> {
    return subsetType(toDescriptor(type), { keys, keepsListed: true, isPartial: false });
  },

  /** All but some fields of a class or a `t.object`, with their specs, as a plain object. */
  omit<K extends Type<object>, Name extends keyof Infer<K> & string>(
    type: K,
    ...keys: Name[]
  ): TypeDescriptor<Omit<Fields<Infer<K>>, Name>> {
    return subsetType(toDescriptor(type), { keys, keepsListed: false, isPartial: false });
  },

  /** A TypeScript enum or a list of literals. `default` stands in for unknown values. */
  enum<const E extends EnumLike>(
    values: E,
    options: { default?: EnumValue<E> } = {},
  ): TypeDescriptor<EnumValue<E>> {
    const members = enumMembers(values);
    const isMember = rule('one of its values', (value) => [...members.values()].includes(value));
    const fallback = checkSettings(options, { default: isMember }, 'enum option').default;
    return describe({ kind: 'enum', members, fallback });
  },

  /**
   * A field of `t.object`, a last item of `t.tuple`, or a class's `?` field, that may be absent.
   */
  optional<K extends Type>(
    type: K,
  ): TypeDescriptor<Infer<K> | undefined> & { readonly isOptional: true } {
    return optionalType(toDescriptor(type)) as never;
  },

  /** A type that is defined later, or that holds itself. */
  lazy<K extends Type>(get: () => K): TypeDescriptor<Infer<K>> & KeepOptional<K> {
    checkValue(get, is.function, 'the argument of t.lazy');
    let inner: TypeDescriptor | undefined;
    const target = (): TypeDescriptor => (inner ??= toDescriptor(callLazy(get)));
    return lazyType(target, () => target().optional) as never;
  },

  /** A generic class with its arguments: `t.generic<Page<User>>(Page, User)`. */
  generic<T>(cls: Class<T>, ...args: Type[]): TypeDescriptor<T> {
    checkValue(cls, CLASS_RULE, 'the first argument of t.generic');
    return describe({ kind: 'class', class: cls }, ...args);
  },

  /** In the fields of a generic class, its type argument at an index. */
  arg(index = 0): TypeDescriptor {
    return describe({ kind: 'argument', key: index });
  },

  /** A type with its own coder, such as for the items of one list. */
  coded<K extends Type>(coder: CoderOfType<K>): TypeDescriptor<Infer<K>> {
    checkValue(coder, CODER_RULE, 'the argument of t.coded');
    return withCoders(toDescriptor(coder.getType()), [coder]) as never;
  },

  /** A value written inside an object of one key: `{user: {...}}`. */
  wrapped<K extends Type>(key: string, type: K): TypeDescriptor<Infer<K>> {
    checkValue(key, is.string, 'the key of t.wrapped');
    return describe({ kind: 'wrapped', key }, type);
  },
};
