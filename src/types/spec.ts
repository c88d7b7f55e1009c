import type { TDNode } from '../tree/node.js';
import type { Check } from './checks.js';
import type { CoderOfType, Type } from './descriptor.js';
import type { Class } from './lineage.js';
import type { Naming } from './naming.js';

/**
 * How an array or set is merged into the one that it overrides: replace, append, or merge items by
 * a key.
 */
export type MergeArray = boolean | { key: string };

/** Where a type's name is written: in a property, as a wrapper, or in an envelope. */
export type TypeStyle =
  { property: string } | 'wrapperObject' | 'wrapperArray' | { typeKey: string; valueKey: string };

/** What a default value cannot tell about a field. */
export interface FieldSpec<Owner = never, Value = never> {
  /** Default: the type of the field's value in `new Cls()`. */
  type?: Type;
  /** The name in the text. */
  name?: string;
  /** Other names that are read. */
  aliases?: readonly string[];
  /**
   * The input must give a value. Null counts only for `t.nullable`. Under `strict`, an empty string
   * does not count. False lets a field without a default be absent under `strict`.
   */
  required?: boolean;
  /** @internal Set by `t.partial` on a required field: it may be absent, but not null or empty. */
  refusesEmpty?: boolean;
  /** Neither written nor read. */
  ignore?: boolean;
  /** False keeps a text from setting the field, such as an `id`. It is still written. */
  decode?: boolean;
  /** False keeps the field out of all output and messages, such as a password. It is still read. */
  encode?: boolean;
  /**
   * Checks a decoded value. Returns an error message, or undefined if the value is fine. It is
   * never called with null.
   */
  check?(value: Value): string | undefined;
  /** What the field is for. It goes into the JSON Schema. */
  description?: string;
  /** Why the field is going away. It goes into the JSON Schema, and config warns if a layer sets the field. */
  deprecated?: string;
  /**
   * @internal Set by a decorator: the type that the compiler emitted, or Object if it knew none.
   */
  emitted?: Class;
  /**
   * Masked in output and in error messages, except under the views in `showIn`. False shows a field
   * that config would mask for its name.
   */
  secret?: boolean | { showIn: readonly string[] };
  /** Written only under one of these views. */
  views?: readonly string[];
  /** A coder for this field alone. */
  coder?: CoderOfType;
  /** Gives the value to write: a derived property, or a changed copy of a real one. */
  get?(owner: Owner): unknown;
  /** Written before or after the other fields. */
  order?: 'first' | 'last';
  /**
   * Writes the value's own entries into the owner, behind a prefix if this is a string. In a
   * list's prefix, `{i}` is the index. A map or record unwrapped like this collects unknown keys.
   */
  unwrap?: boolean | string;
  /** The field points at the object that holds its owner: left out of the text and restored. */
  parent?: boolean;
  /** Overrides the `mergeArray` setting for this field. */
  mergeArray?: MergeArray;
  /**
   * The environment variable that sets this field in `loadConfig`; or several, of which the first
   * that is set counts.
   */
  env?: string | readonly string[];
}

/** What the coder should know about a class. */
export interface TypeSpec<T = never> {
  /**
   * The name in `$type`. `$type` can choose a class other than the declared class only if that class
   * has a name or is built in.
   */
  name?: string;
  /** Earlier names of the class, which `$type` may still have. They are read, and never written. */
  aliases?: readonly string[];
  /** What the class is for. It goes into the JSON Schema. */
  description?: string;
  /**
   * The spec must match the class. The compiler refuses a key that is no field and a type that is too
   * wide, and the first use refuses such a key and a field of unknown type. Subclasses inherit it.
   */
  exact?: boolean;
  /** For each property, its type or its spec. */
  fields?: Record<string, Type | FieldSpec<T>>;
  /**
   * Like `fields`, for properties that are `private` or `protected` in TypeScript. The compiler cannot
   * see them, so `exact` checks their keys at the first use. Listing a property here does not hide it.
   */
  privateFields?: Record<string, Type | FieldSpec<T>>;
  /** Rules between fields. A subclass, and a later spec, add to them. */
  checks?: readonly Check<T>[];
  /**
   * The case style of the names in the text, for each field without a `name`. It wins over the
   * setting, and subclasses inherit it.
   */
  naming?: Naming;
  /** The class is never built itself, so the text must name a subclass. */
  abstract?: boolean;
  /** The fields that are passed to the constructor, or to `create`, in order. */
  args?: readonly string[];
  /** A factory to call instead of the constructor, or `'bare'` to run neither. */
  create?: 'bare' | ((...args: never[]) => unknown);
  /** Written as an array of all fields, or of these, in order. */
  asArray?: boolean | readonly string[];
  /** Written as the value of this one field. */
  asValue?: string;
  /** How this class and its subclasses write their name. With a style, they always do. */
  typeStyle?: TypeStyle;
  /** Picks the class for a node that names none. `parent` holds the fields that came before. */
  subtype?(node: TDNode, parent: unknown): Class | undefined;
  /** At the top of a document, an instance is wrapped in this key. */
  rootName?: string;
  /** At the top of a document, a list of instances is wrapped in this key. */
  rootListName?: string;
  /** Set to false to write the fields of a class that has `toJSON`. */
  useToJSON?: boolean;
}

/** A spec in which every field is a `FieldSpec`. */
export interface CheckedSpec extends Omit<TypeSpec, 'fields' | 'privateFields'> {
  fields: ReadonlyMap<string, FieldSpec>;
  /** Whether `t.partial`, `t.pick` or `t.omit` has derived it. Then it lists every field. */
  isSubset?: boolean;
}

/** Lays specs over each other, field by field; later wins. Checks add up. */
export function mergeSpecs(specs: readonly (CheckedSpec | undefined)[]): CheckedSpec {
  const fields = new Map<string, FieldSpec>();
  for (const spec of specs) {
    for (const [key, field] of spec?.fields ?? []) {
      fields.set(key, { ...fields.get(key), ...field });
    }
  }
  const checks = [...new Set(specs.flatMap((spec) => spec?.checks ?? []))];
  return Object.assign({}, ...specs, { fields, checks }) as CheckedSpec;
}

/** Whether a field's spec keeps it out of some output. */
export function isHiding({ secret, ignore, views, encode }: FieldSpec): boolean {
  return Boolean(secret) || views !== undefined || ignore === true || encode === false;
}
