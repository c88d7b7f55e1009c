import { FieldNames } from './field-names.js';
import { canonicalClass, type Class } from './lineage.js';
import { announceSpec, reportForeignSpec } from './other-copy.js';
import { mergeSpecs, type CheckedSpec, type FieldSpec, type TypeSpec } from './spec.js';
import { checkSpec } from './spec-rules.js';
import type { ClassWith, NotExact, OnlySettings, SpecFor } from './static-check.js';

/** Specs by class, in the order of their latest change. */
export class Definitions {
  readonly specs = new Map<Class, CheckedSpec>();
  /** Counts changes, so that what was worked out from the specs can tell when it is stale. */
  revision = 0;
  /**
   * The field names in these specs and in field decorators, whose classes `specs` does not list.
   */
  readonly names = new FieldNames();

  /** Adds to what is known of a class. */
  add(given: Class, spec: TypeSpec): void {
    const checked = checkSpec(given, spec);
    const cls = canonicalClass(given);
    const merged = mergeSpecs([this.specs.get(cls), checked]);
    for (const [property, field] of merged.fields) this.names.add(property, field);
    this.specs.delete(cls);
    this.specs.set(cls, merged);
    this.revision++;
    if (this === globalDefinitions) announceSpec(cls, merged.fields.values());
  }
}

/** What `defineType` has been told. */
export const globalDefinitions = new Definitions();

/**
 * Declares, for every option, what a class's defaults cannot tell. Later calls add to earlier ones.
 */
export function defineType<
  C extends Class,
  F = unknown,
  E extends boolean = boolean,
  Names extends readonly string[] = string[],
>(cls: C, spec: SpecFor<C['prototype'], F, E, Names>): C;
export function defineType<C extends Class, F = unknown, E extends boolean = boolean>(
  cls: C & ClassWith<F>,
  spec: TypeSpec<C['prototype']> & { exact?: E; fields?: F & OnlySettings<F> },
  ...none: NotExact<E>
): C;
export function defineType(cls: Class, spec: TypeSpec): Class {
  globalDefinitions.add(cls, spec);
  return cls;
}

const decoratedFields = new WeakMap<object, Map<string, FieldSpec>>();

/**
 * Adds to a decorated field. Its owner is a prototype, or the metadata that standard decorators
 * share.
 */
export function decorateField(owner: object, name: string, spec: FieldSpec): void {
  const fields = decoratedFields.get(owner) ?? new Map<string, FieldSpec>();
  decoratedFields.set(owner, fields.set(name, { ...fields.get(name), ...spec }));
  globalDefinitions.names.add(name, fields.get(name) as FieldSpec);
  globalDefinitions.revision++;
  announceSpec(owner, fields.values());
}

function metadataOf(cls: Class): object | undefined {
  const { metadata } = Symbol as { metadata?: symbol };
  return metadata && (Object.getOwnPropertyDescriptor(cls, metadata)?.value as object | undefined);
}

/** What field decorators have said of a class itself. */
export function decoratedSpec(cls: Class): CheckedSpec | undefined {
  const shared = metadataOf(cls);
  const fields =
    decoratedFields.get(cls.prototype as object) ?? (shared && decoratedFields.get(shared));
  return fields && { fields };
}

/** Checks that a class without a spec has no spec in another copy of jsonex either. */
export function checkUndeclared(cls: Class): void {
  reportForeignSpec(cls, [cls, cls.prototype as object, metadataOf(cls)]);
}
