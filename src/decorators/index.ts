import { JsonexError } from '../errors/error.js';
import { isObject } from '../util/plain.js';
import { decorateField, globalDefinitions } from '../types/definitions.js';
import type { Type } from '../types/descriptor.js';
import type { Class } from '../types/lineage.js';
import { checkField } from '../types/spec-rules.js';
import type { FieldSpec, TypeSpec } from '../types/spec.js';
import { designTypeOf } from './design-type.js';

// A field decorator reaches its class only through this standard symbol, which Node 20 lacks.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

type MemberContext =
  ClassFieldDecoratorContext | ClassGetterDecoratorContext | ClassAccessorDecoratorContext;

/** Decorates a member, as a standard decorator or under `experimentalDecorators`. */
interface MemberDecorator {
  (target: unknown, context: MemberContext): void;
  (prototype: object, key: string, descriptor?: PropertyDescriptor): void;
}

/** A class decorator that does what `defineType(Cls, spec)` does. */
export function type<T>(spec: TypeSpec<T>): (cls: Class<T>, context?: { kind: 'class' }) => void {
  return (cls) => globalDefinitions.add(cls, spec);
}

/**
 * A decorator for a field, getter or accessor that does what an entry of `fields` does. Under
 * `emitDecoratorMetadata` the field's type comes from the compiler, unless the spec gives one.
 */
export function field<Value = never>(spec: Type | FieldSpec<never, Value> = {}): MemberDecorator {
  return (target: unknown, context: MemberContext | string) => {
    const isStandard = isObject(context);
    const name = isStandard ? context.name : context;
    const owner = isStandard ? !context.private && !context.static && context.metadata : target;
    if (!isObject(owner) || typeof name !== 'string') {
      throw new JsonexError(
        'USAGE',
        '@field needs a public member of an instance, and a compiler that gives decorator metadata',
      );
    }
    const emitted = isStandard ? Object : designTypeOf(owner, name);
    decorateField(owner, name, { ...checkField(name, spec), emitted });
  };
}
