import { JsonexError } from '../errors/error.js';
import { oncePerObject } from '../util/memo.js';
import { isPlainObject, isUnwritable } from '../util/plain.js';
import { checkValue, is } from '../errors/setting-rules.js';
import { findAccessors } from './accessors.js';
import { backedName, isOrmState } from './backing.js';
import { assertHasFields } from './checks.js';
import type { ClassLayout } from './class-layout.js';
import { describeType } from './describe.js';
import { mappedType, optionalType, TypeDescriptor } from './descriptor.js';
import type { Field } from './field.js';
import type { Class } from './lineage.js';
import { peek } from './members.js';
import { construct } from './sample.js';
import type { CheckedSpec, FieldSpec } from './spec.js';

// `t.partial`, `t.pick` and `t.omit`. A class's fields depend on the option, so a subset of a class
// is a class of its own, whose spec each option derives. Its constructor returns a plain object.

/** Which of a type's fields a subset has. */
export interface Selection {
  /** The listed properties. */
  keys: readonly string[];
  /** Whether the subset has the listed properties, or all the others. */
  keepsListed: boolean;
  /** Whether every field may be absent, and has no default. */
  isPartial: boolean;
}

/** What the class of a subset is derived from. */
export interface Subset extends Selection {
  base: Class;
}

const subsets = new WeakMap<Class, Subset>();

/** What a class is a subset of, if `subsetType` made it. */
export function subsetOf(cls: Class | undefined): Subset | undefined {
  return cls && subsets.get(cls);
}

/** Whether a resolved type comes from `t.partial`, `t.pick` or `t.omit`. */
export function isSubsetType(type: TypeDescriptor): boolean {
  return type.omitted !== undefined || subsetOf(type.class) !== undefined;
}

/** The class of a type, or for a subset, the class that the user wrote. */
export function wholeClassOf({ class: given }: Pick<TypeDescriptor, 'class'>): Class {
  const subset = subsetOf(given);
  return subset ? wholeClassOf({ class: subset.base }) : (given ?? Object);
}

/** Whether `t.pick` has named each field of a subset's class, so that no field is there by default. */
export function isPicked(cls: Class | undefined): boolean {
  const subset = subsetOf(cls);
  return subset !== undefined && (subset.keepsListed || isPicked(subset.base));
}

/** Whether a property has survived each selection that made a class, and no `t.partial` has let it be absent. */
export function isInEveryValue(cls: Class, property: string): boolean {
  const subset = subsetOf(cls);
  return (
    !subset ||
    (!subset.isPartial && selects(subset, property) && isInEveryValue(subset.base, property))
  );
}

/** The class that the decoded values of a class have. Those of a subset are plain objects. */
export function classOfValues(cls: Class): Class {
  return subsets.has(cls) ? Object : cls;
}

/** Whether a selection has a property. */
export function selects({ keys, keepsListed }: Selection, property: string): boolean {
  return keys.includes(property) === keepsListed;
}

/** Some of the fields of a class or of a `t.object`, as a type of plain objects. */
export function subsetType<T>(type: TypeDescriptor, selection: Selection): TypeDescriptor<T> {
  checkValue(selection.keys, is.listOf(is.string), 'the keys of t.pick or t.omit');
  if (type.kind === 'lazy') return mappedType(type, (resolved) => subsetType(resolved, selection));
  const { fields, class: base, coders } = type;
  if (coders.length > 0 || !(fields ?? base)) failNoFields(describeType(type));
  if (!fields) {
    return new TypeDescriptor({
      ...type,
      class: subsetClass({ ...selection, base: base as Class }),
    });
  }
  checkKeys(selection, [...fields.keys()], 'the object');
  const kept = [...fields]
    .filter(([key]) => selects(selection, key))
    .map(([key, each]) => [key, selection.isPartial ? optionalType(each) : each] as const);
  const omitted = [...fields.keys()].filter((key) => !selects(selection, key));
  return new TypeDescriptor({
    ...type,
    fields: new Map(kept),
    whole: type.whole ?? type,
    omitted: [...(type.omitted ?? []), ...omitted],
  });
}

/** Throws for a type of which no subset can be made. */
export function failNoFields(what: string): never {
  throw new JsonexError(
    'USAGE',
    `t.partial, t.pick and t.omit take a class with fields or a t.object, not ${what}`,
  );
}

/** The spec of a subset's class, given the layout of its base under some option. */
export function subsetSpec(subset: Subset, base: ClassLayout): CheckedSpec {
  const all = base.table.all.filter(
    ({ property }) =>
      base.roleOf(property) === 'field' ||
      (base.roleOf(property) === 'backing' && base.described.has(property)),
  );
  checkKeys(
    subset,
    all.map(({ property }) => property),
    base.cls.name,
  );
  const fields = all
    .filter(({ property, spec }) => selects(subset, property) && !spec.parent)
    .map((field) => [field.property, fieldSpec(subset, base, field)] as const);
  const { description, useToJSON } = base.spec;
  return { description, useToJSON, fields: new Map(fields), isSubset: true };
}

function fieldSpec({ isPartial }: Subset, base: ClassLayout, field: Field): FieldSpec {
  const { property, type } = field;
  const spec: FieldSpec = {
    ...field.spec,
    type: isPartial ? optionalType(type) : type,
    coder: undefined,
  };
  if (base.isComputed(field)) spec.decode = false;
  // A partial may lack what the function reads.
  if (field.spec.get) {
    spec.get = (owner: object) =>
      isPlainObject(owner) && !(property in owner) ? undefined : field.spec.get?.(owner as never);
  }
  if (isPartial) {
    Object.assign(spec, { required: false, refusesEmpty: spec.required || spec.refusesEmpty });
  }
  return spec;
}

// A misspelt key of `t.omit` would keep the field that was meant to go.
function checkKeys({ keys }: Selection, known: readonly string[], owner: string): void {
  assertHasFields(owner, known, keys, 'pick or omit');
}

// Equal subsets share a class, and so their filters, writers and references.
const classesOf = oncePerObject<Class, Map<string, Class>>(() => new Map());

function subsetClass(subset: Subset): Class {
  const known = classesOf(subset.base);
  const signature = JSON.stringify([subset.keepsListed, subset.isPartial, subset.keys.toSorted()]);
  if (!known.has(signature)) known.set(signature, createSubsetClass(subset));
  return known.get(signature) as Class;
}

function createSubsetClass(subset: Subset): Class {
  const cls = class {
    constructor() {
      return subset.isPartial ? {} : defaultsOf(subset);
    }
  };
  subsets.set(cls, subset);
  // Messages name the class that the user wrote.
  return Object.defineProperty(cls, 'name', { value: subset.base.name });
}

function defaultsOf(subset: Subset): object {
  const instance = construct(subset.base) ?? {};
  const accessors = findAccessors(subset.base);
  const isField = (key: string): boolean =>
    !accessors.has(backedName(key) ?? '') && !isOrmState(subset.base, key);
  const settable = [...accessors.keys()].filter((key) => accessors.get(key) === 'accessor');
  const entries = [...Object.keys(instance), ...settable]
    .filter((key) => isField(key) && selects(subset, key))
    .map((key) => [key, peek(instance, key)] as const);
  return Object.fromEntries(entries.filter(([, value]) => !isUnwritable(value)));
}
