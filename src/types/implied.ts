import { isMapObject, isSetObject } from '../util/builtin-kinds.js';
import { isObject, isPlainObject } from '../util/plain.js';
import { isSecret } from '../util/secret.js';
import { isSameType } from './assignable.js';
import { toDescriptor, TypeDescriptor, UNKNOWN } from './descriptor.js';
import { classOf, type Class } from './lineage.js';
import { peek } from './members.js';

const LEVELS_EXAMINED = 8;

/** The type that a default value implies. */
export function typeOfDefault(value: unknown, ancestors: readonly unknown[] = []): TypeDescriptor {
  const saysNothing = value == null || typeof value === 'function' || typeof value === 'symbol';
  if (saysNothing || ancestors.length > LEVELS_EXAMINED || ancestors.includes(value)) {
    return UNKNOWN;
  }
  const typeOf = (member: unknown): TypeDescriptor => typeOfDefault(member, [...ancestors, value]);
  const common = (members: Iterable<unknown>): TypeDescriptor => {
    const [first = UNKNOWN, ...rest] = Array.from(members, typeOf);
    return rest.every((type) => isSameType(type, first)) ? first : UNKNOWN;
  };
  const implied = (parts: Partial<TypeDescriptor>): TypeDescriptor =>
    new TypeDescriptor({ ...parts, implied: true });
  if (isPlainObject(value)) {
    const fields = Object.keys(value).map((key) => [key, typeOf(peek(value, key))] as const);
    return implied({ kind: 'object', fields: new Map(fields) });
  }
  const type = toDescriptor(classOf(value));
  if (!isObject(value)) return type;
  if (isSecret(value)) return implied({ ...type, args: [typeOf(value.reveal())] });
  if (isMapObject(value)) {
    return implied({ ...type, args: [common(value.keys()), common(value.values())] });
  }
  const isList = Array.isArray(value) || isSetObject(value);
  return implied(isList ? { ...type, args: [common(value)] } : type);
}

/**
 * The type that a field's default implies, or better, that the compiler emitted for its decorator.
 */
export function typeOfField(value: unknown, emitted: Class = Object): TypeDescriptor {
  if ([Object, Function, Promise, Symbol].includes(emitted as never)) return typeOfDefault(value);
  if (isSecret(value)) return typeOfDefault(value);
  // The compiler does not emit the item type of a collection.
  if (![Array, Map, Set].includes(emitted as never)) return toDescriptor(emitted);
  return typeOfDefault(value ?? new (emitted as ObjectConstructor)());
}
