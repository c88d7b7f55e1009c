import { JsonexError } from '../errors/error.js';
import { isObject } from '../util/plain.js';
import { decorateField, globalDefinitions } from '../types/definitions.js';
import type { Type } from '../types/descriptor.js';
import type { Class } from '../types/lineage.js';
import { checkField } from '../types/spec-rules.js';
import type { FieldSpec, TypeSpec } from '../types/spec.js';
import type { Unsuited } from '../types/static-check.js';
import { designTypeOf } from './design-type.js';

// A field decorator reaches its class only through this standard symbol, which Node 20 lacks.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

type MemberContext =
  ClassFieldDecoratorContext | ClassGetterDecoratorContext | ClassAccessorDecoratorContext;

// A decorator must not return this, so the compiler shows it as an error. `any` and null suit all types.
type Refusal<Value> = unknown extends Value
  ? void
  : [Value & {}] extends [never]
    ? void
    : { 'this type does not suit the field, which is': Value };

/**
 * Decorates a member, as a standard decorator or under `experimentalDecorators`. The first two
 * signatures match a field of a `Wrong` type. A conditional type would refuse generic fields too.
 */
interface MemberDecorator<Wrong = never> {
  <Value extends Wrong | null | undefined>(
    target: unknown,
    context: { kind: 'field' | 'accessor'; access: { get(owner: never): Value } },
  ): Refusal<Value>;
  <Key extends string, Owner extends { [K in Key]?: Wrong | null }>(
    prototype: Owner,
    key: Key,
    descriptor?: undefined,
  ): Refusal<Owner[Key]>;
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
 * The compiler refuses a type that has no value in common with a field of a primitive type.
 */
export function field<Value = never, K extends Type = Type, Get = unknown>(
  spec?: K | (FieldSpec<never, Value> & { type?: K; get?: Get }),
): MemberDecorator<unknown extends Get ? Unsuited<K> : never>;
export function field(spec: Type | FieldSpec = {}): (target: unknown, context: never) => unknown {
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
