import type { Infer, Type, TypeDescriptor } from './descriptor.js';
import type { Class } from './lineage.js';
import type { FieldSpec, TypeSpec } from './spec.js';

// The static check of a spec against its class. Without `exact`, it refuses only a type that can never be right: one
// that is wider than the field's, as a base class is, or narrower, is often meant.

type DeclaredBy<Spec> = Spec extends Type
  ? Infer<Spec>
  : Spec extends { get: unknown }
    ? unknown
    : Spec extends { type: infer K }
      ? Infer<K>
      : Spec extends { coder: { getType(): infer K } }
        ? Infer<K>
        : unknown;

type Items<T> = T extends Iterable<infer Item> ? Item : never;

// Whether any member of one union is related to any of the other.
type Overlaps<A, B> = A extends unknown
  ? B extends unknown
    ? A extends B
      ? true
      : B extends A
        ? true
        : [A, B] extends [readonly unknown[], readonly unknown[]]
          ? Overlaps<Items<A>, Items<B>>
          : false
    : never
  : never;

type Suits<Declared, Actual> = unknown extends Declared | Actual
  ? true
  : [Declared & {}] extends [never]
    ? true
    : [Actual & {}] extends [never]
      ? true
      : Overlaps<Declared & {}, Actual & {}>;

// `t.number` without its call is a function, and so would pass for a class.
// `Object` gives `any`, which passes for everything.
type Called<K> = K extends (...args: never[]) => infer Result
  ? unknown extends Result
    ? unknown
    : Result extends TypeDescriptor
      ? 'call this function of t'
      : unknown
  : unknown;

type KnownSettings<Spec> = Spec extends Type
  ? Called<Spec>
  : {
      [S in Exclude<keyof Spec, keyof FieldSpec>]: { 'no field setting has this name': S };
    } & (Spec extends { type: infer K } ? { type: Called<K> } : unknown);

type CheckedField<Spec, K, T> = K extends keyof T
  ? true extends Suits<DeclaredBy<Spec>, T[K]>
    ? KnownSettings<Spec>
    : { 'this type does not suit the field, which is': T[K] }
  : KnownSettings<Spec> & Pick<FieldSpec, 'order'>; // Or its literal would be widened to string.

// Whether every value of a declared type is a value of the field. Under `exact`, it must be.
type IsWithin<Spec, Actual> = Spec extends Type | { type: unknown } | { coder: unknown }
  ? Spec extends { get: unknown }
    ? true
    : [DeclaredBy<Spec>] extends [Actual]
      ? true
      : false
  : true;

// The spec is `unknown` while the compiler has yet to look at its functions.
type ExactField<Spec, K, T> = unknown extends Spec
  ? unknown
  : K extends keyof T
    ? IsWithin<Spec, T[K]> extends true
      ? unknown
      : { 'this type is wider than the field, which is': T[K] }
    : Spec extends { get: unknown }
      ? unknown
      : 'the class has no such field';

// This maps over `keyof T`, so that an editor renames a key along with its field.
type FieldSpecs<T> = {
  [K in keyof T as Exclude<K, keyof typeof Object.prototype>]?: Type | FieldSpec<T, T[K] & {}>;
};

/** A spec whose fields `F` are checked against the instances `T` of its class. `E` is its `exact`. */
export type SpecFor<T, F, E = false> = TypeSpec<T> & {
  exact?: E;
  fields?: F & {
    [K in keyof F]: CheckedField<F[K], K, T> &
      ([E] extends [true] ? ExactField<F[K], K, T> : unknown);
  } & FieldSpecs<T>;
};

// The index keeps TypeScript from inferring `F` here.
type Covered<F> = [{ [K in keyof F]?: DeclaredBy<F[K]> | null } & object][F extends unknown
  ? 0
  : never];

/**
 * The type check for code that is generic in its class: only the fields of the class's constraint
 * are checked.
 */
export type ClassWith<F> = Class<Covered<F>>;

/** Refuses a field setting that does not exist. */
export type OnlySettings<F> = { [K in keyof F]: KnownSettings<F[K]> };

/** Refuses `exact: true` in code that is generic in its class, where the fields cannot be checked. */
export type NotExact<E> = {
  exact?: E & ([E] extends [true] ? { 'the spec does not match the class': E } : unknown);
};
