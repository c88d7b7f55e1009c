import type { ChecksOf } from './checks.js';
import type { Infer, Type, TypeDescriptor } from './descriptor.js';
import type { Class } from './lineage.js';
import type { FieldSpec, TypeSpec } from './spec.js';
import type { WholesOf } from './t.js';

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
    : Within<DeclaredBy<Spec>, T[K]> extends true
      ? KnownSettings<Spec>
      : { 'this type does not suit the field, which is': T[K] }
  : KnownSettings<Spec> & Pick<FieldSpec, 'order'>; // Or its literal would be widened to string.

type Extends<A, B> = [A] extends [B] ? true : false;

// Whether every value of the declared type `D` is a value of `A`, except for what a declaration
// cannot say: a brand, a template, or that a subset or a record has all keys. `Depth` ends the
// search in recursive types.
type Within<D, A, Depth extends 0[] = []> = [D] extends [A]
  ? true
  : Depth['length'] extends 8
    ? false
    : Extends<
        D extends unknown ? Extends<true, Extends<D, A> | StandsFor<D, A, [...Depth, 0]>> : never,
        true
      >;

// For each member of the union `A`, whether `D` may stand for that member.
type StandsFor<D, A, Depth extends 0[]> = A extends string | number | bigint
  ? D extends string | number | bigint
    ? Extends<A, D> & IsEndless<A extends PropertyKey ? A : `${A}`>
    : false
  : D extends Map<infer DK, infer DV>
    ? A extends ReadonlyMap<infer K, infer V>
      ? Extends<Map<K, V>, A> & Within<DK, K, Depth> & Within<DV, V, Depth>
      : false
    : D extends Set<infer DV>
      ? A extends ReadonlySet<infer V>
        ? Extends<Set<V>, A> & Within<DV, V, Depth>
        : false
      : D extends unknown[] | Record<string, unknown>
        ? MembersWithin<D, A, Depth> | WholeWithin<WholesOf<D>, A, Depth>
        : false;

// As a key, a branded or template type gives an index signature. A literal gives a required
// property, and a branded literal gives nothing.
type IsEndless<K extends PropertyKey> =
  Record<K, 0> extends { [key: string]: 1 } ? false : Extends<Record<never, never>, Record<K, 0>>;

// The first test compares the keys alone.
type MembersWithin<D, A, Depth extends 0[]> = { [K in keyof D]: never } extends A
  ? Extends<
      { [K in keyof D]-?: Within<D[K], A[K & keyof A], Depth> }[keyof D &
        (D extends unknown[] ? number : unknown)],
      true
    >
  : false;

type WholeWithin<Wholes, A, Depth extends 0[]> = Wholes extends {
  whole: infer Whole;
  keys: infer Keys;
}
  ? Extends<Keys, keyof A> & Within<Whole, A, Depth>
  : false;

// Under `exact`, this must hold of each field.
type IsWithin<Spec, Actual> = Spec extends Type | { type: unknown } | { coder: unknown }
  ? Spec extends { get: unknown }
    ? true
    : Within<DeclaredBy<Spec>, Actual>
  : true;

// A field's spec is `unknown` while the compiler has yet to look at its functions. An error at
// another field would end the check there, and so hide this field's error.
type IsPending<F> = {
  [K in keyof F]: unknown extends F[K] ? (0 extends 1 & F[K] ? never : true) : never;
}[keyof F];

type ExactField<Spec, K, T> = unknown extends Spec
  ? unknown
  : K extends keyof T
    ? IsWithin<Spec, T[K]> extends true
      ? unknown
      : { 'this type is wider than the field, which is': T[K] }
    : Spec extends { get: unknown }
      ? unknown
      : 'the class has no such field; list a private field in privateFields';

// Under `exact`, a public field must not escape its check.
type NoPublicFields<T> = {
  [
    K in Exclude<keyof T, keyof typeof Object.prototype>
  ]?: 'this field is public; list it in fields';
};

// This maps over `keyof T`, so that an editor renames a key along with its field.
type FieldSpecs<T> = {
  [K in keyof T as Exclude<K, keyof typeof Object.prototype>]?: Type | FieldSpec<T, T[K] & {}>;
};

/**
 * A spec whose fields `F` are checked against the instances `T` of its class. `E` is its `exact`, and
 * `Names` has the fields of each of its checks.
 */
export type SpecFor<T, F, E = false, Names extends readonly string[] = string[]> = Omit<
  TypeSpec<T>,
  'checks'
> & {
  exact?: E;
  checks?: ChecksOf<T, Names, [E] extends [true] ? keyof T : string>;
  fields?: F & {
    [K in keyof F]: [E] extends [true]
      ? true extends IsPending<F>
        ? CheckedField<unknown, K, T>
        : CheckedField<F[K], K, T> & ExactField<F[K], K, T>
      : CheckedField<F[K], K, T>;
  } & FieldSpecs<T>;
  privateFields?: [E] extends [true] ? NoPublicFields<T> : unknown;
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

/**
 * The further arguments of the signature for generic code, which cannot check an `exact` spec. The
 * compiler passes over a signature that lacks an argument, and so reports each error of the other
 * signature at its field. Of two signatures that both fail, it reports only the shorter complaint.
 */
export type NotExact<E> = [E] extends [true] ? [unavailable: never] : [];

/**
 * The primitive types of which the type `K` has no value. A decorator refuses only these, because it
 * cannot see `exact`, and a field of a class type may wrap what is declared, as an ORM's relation does.
 */
export type Unsuited<K, P = string | number | boolean | bigint> = P extends unknown
  ? true extends Suits<Infer<K>, P>
    ? never
    : P
  : never;
