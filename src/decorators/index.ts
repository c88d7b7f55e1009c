import { JsonexError } from '../tree/error.js';
import { decoratedFields, defineType, globalDefinitions } from '../types/definitions.js';
import type { Type } from '../types/descriptor.js';
import type { Class } from '../types/lineage.js';
import { checkField, isHiding, type FieldSpec, type TypeSpec } from '../types/spec.js';

// A field decorator reaches its class only through this standard symbol, which Node 20 lacks.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

type MemberContext =
  ClassFieldDecoratorContext | ClassGetterDecoratorContext | ClassAccessorDecoratorContext;

/** A class decorator that does what `defineType(Cls, spec)` does. */
export function type<T>(spec: TypeSpec<T>): (cls: Class<T>, context: { kind: 'class' }) => void {
  return (cls) => void defineType(cls, spec);
}

/** A decorator for a field, getter or accessor that does what an entry of `fields` does. */
export function field(spec: Type | FieldSpec): (target: unknown, context: MemberContext) => void {
  return (_, { metadata, name, private: isPrivate, static: isStatic }) => {
    if (!metadata || typeof name !== 'string' || isPrivate || isStatic) {
      const reason = '@field needs standard decorators and a public member of an instance';
      throw new JsonexError('USAGE', reason);
    }
    if (isHiding(checkField(name, spec))) globalDefinitions.decoratorsHide = true;
    globalDefinitions.revision++;
    const fields = decoratedFields.get(metadata) ?? new Map<string, FieldSpec>();
    decoratedFields.set(
      metadata,
      fields.set(name, { ...fields.get(name), ...checkField(name, spec) }),
    );
  };
}
