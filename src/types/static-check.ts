import type { Infer, Type } from './descriptor.js';
import type { Class } from './lineage.js';
import type { FieldSpec, TypeSpec } from './spec.js';

// The static check of a spec against its class. It refuses only a type that can never be right: one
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

type KnownSettings<Spec> = Spec extends Type
  ? unknown
  : { [S in Exclude<keyof Spec, keyof FieldSpec>]: never };

type CheckedField<Spec, K, T> = K extends keyof T
  ? true extends Suits<DeclaredBy<Spec>, T[K]>
    ? KnownSettings<Spec>
    : { 'this type does not suit the field, which is': T[K] }
  : KnownSettings<Spec> & Pick<FieldSpec, 'order'>; // Or its literal would be widened to string.

/** A spec whose fields `F` are checked against the instances `T` of its class. */
export type SpecFor<T, F> = TypeSpec<T> & {
  fields?: F & { [K in keyof F]: CheckedField<F[K], K, T> } & {
    [K in Exclude<keyof T, keyof typeof Object.prototype>]?: Type | FieldSpec<T, T[K] & {}>;
  };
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
