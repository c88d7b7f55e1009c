import { Secret } from '../util/secret.js';
import { orNull, toDescriptor, type TypeDescriptor } from './descriptor.js';
import { isSubclass } from './lineage.js';

/** Whether the values of a resolved type are Secrets. */
export function isSecretType({ class: cls }: TypeDescriptor): boolean {
  return cls !== undefined && isSubclass(cls, Secret);
}

/** For a resolved type of Secrets, the type of their values. As in TypeScript, the default is a string. */
export function contentOfSecret({ args }: TypeDescriptor): TypeDescriptor {
  return args[0] ?? toDescriptor(String);
}

/** The resolved type that a value's text has: that of a Secret's value, or else the type itself. */
export function withoutSecret(declared: TypeDescriptor): TypeDescriptor {
  const type = declared.resolved;
  if (!isSecretType(type)) return type;
  return (type.nullable ? orNull(contentOfSecret(type)) : contentOfSecret(type)).resolved;
}
