import { JsonexError } from '../errors/error.js';
import { isSecret } from '../util/secret.js';
import { quoted } from '../util/printable.js';
import { didYouMean } from '../util/suggest.js';
import type { ClassLayout } from './class-layout.js';
import { UNKNOWN, type TypeDescriptor } from './descriptor.js';
import type { Field } from './field.js';
import { peek } from './members.js';
import { partsOf } from './parts.js';
import { isSecretType } from './secret-type.js';
import { valueTypes } from './union.js';

/**
 * How a class's spec has drifted from the class, as messages. `instance` shows the class's fields;
 * without one, a spec's key cannot be known to name no field.
 */
export function findDrift(layout: ClassLayout, instance: object | undefined): string[] {
  const {
    cls: { name },
    spec,
    described,
  } = layout;
  if (spec.isSubset) return [];
  const keys = Object.keys(instance ?? {}).filter(
    (key) => typeof peek(instance as object, key) !== 'function',
  );
  const stale = layout.listed
    .filter(({ property }) => instance && !(property in instance))
    .map(({ property: key }) => {
      const hint = didYouMean(
        key,
        keys.filter((each) => !spec.fields.has(each)),
      );
      return `the spec of ${name} has ${quoted(key)}, which is no field${hint || '; remove it, or if the compiler erases the field, give the field a default'}`;
    });
  const untyped = [...new Set([...keys, ...described.keys()])]
    .filter((key) => instance === undefined || key in instance)
    .filter((key) => layout.roleOf(key) === 'field' && hasUnknownType(layout, layout.fieldOf(key)))
    .map(
      (key) =>
        `the type of ${name}.${key} is not known at run time; declare it in the fields of defineType(${name}, …)`,
    );
  return [...stale, ...untyped];
}

function hasUnknownType({ spec }: ClassLayout, field: Field | undefined): boolean {
  if (!field) return true;
  const isSet =
    field.isRead &&
    !field.spec.parent &&
    !field.spec.coder &&
    (field.access !== 'getter' || spec.args?.includes(field.property));
  const saysNothing = (type: TypeDescriptor): boolean =>
    type === UNKNOWN || (type.implied && type.fields?.size === 0);
  return Boolean(isSet) && partsOf(field.type).some(saysNothing);
}

/** Throws if a field's default is a Secret, but its declared type would decode to a bare value. */
export function assertSecretsDeclared({ cls, described, sample }: ClassLayout): void {
  for (const { property, spec, declared } of described.values()) {
    if (!spec.type || spec.coder || !sample) continue;
    const held: unknown = Object.getOwnPropertyDescriptor(sample.instance, property)?.value;
    const keepsSecret = (type: TypeDescriptor): boolean =>
      isSecretType(type) || type.coders.length > 0;
    if (!isSecret(held) || valueTypes(declared).some(keepsSecret)) continue;
    throw new JsonexError(
      'USAGE',
      `${cls.name}.${property} holds a Secret, but its type would read a bare value; wrap the type in t.secret`,
    );
  }
}
