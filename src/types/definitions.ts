import { canonicalClass, type Class } from './lineage.js';
import { checkSpec, mergeSpecs, type CheckedSpec, type FieldSpec, type TypeSpec } from './spec.js';

/** Specs by class, in the order of their latest change. */
export class Definitions {
  readonly specs = new Map<Class, CheckedSpec>();
  /** Counts changes, so that what was worked out from the specs can tell when it is stale. */
  revision = 0;
  /** Whether a field decorator has hidden anything. Their classes are not listed here. */
  decoratorsHide = false;

  /** Adds to what is known of a class. */
  add(given: Class, spec: TypeSpec): void {
    const checked = checkSpec(given, spec);
    const cls = canonicalClass(given);
    const merged = mergeSpecs([this.specs.get(cls), checked]);
    this.specs.delete(cls);
    this.specs.set(cls, merged);
    this.revision++;
  }
}

/** What `defineType` has been told. */
export const globalDefinitions = new Definitions();

/**
 * Declares, for every option, what a class's defaults cannot tell. Later calls add to earlier ones.
 */
export function defineType<C extends Class>(cls: C, spec: TypeSpec<C['prototype']>): C {
  globalDefinitions.add(cls, spec);
  return cls;
}

/** The decorated fields of each class, under the metadata object that its decorators share. */
export const decoratedFields = new WeakMap<object, Map<string, FieldSpec>>();

/** What field decorators have said of a class itself. */
export function decoratedSpec(cls: Class): CheckedSpec | undefined {
  const { metadata } = Symbol as { metadata?: symbol };
  const shared = metadata && (Object.getOwnPropertyDescriptor(cls, metadata)?.value as object);
  const fields = shared && decoratedFields.get(shared);
  return fields && { fields };
}
