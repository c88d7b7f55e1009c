import { quoted } from '../util/printable.js';
import type { TypeDescriptor } from './descriptor.js';
import type { Class } from './lineage.js';
import { isSecretType, withoutSecret } from './secret-type.js';
import { alternativesOf } from './union.js';

/** A type as a message names it. */
export function describeType(type: TypeDescriptor): string {
  const { constraint, fields, members } = type;
  if (constraint?.description) return constraint.description;
  switch (type.kind) {
    case 'any':
    case 'argument':
      return 'any value';
    case 'lazy':
      return describeType(type.resolved);
    case 'json':
      return 'JSON data';
    case 'class': {
      if (isSecretType(type)) return describeType(withoutSecret(type));
      const { name } = type.class as Class;
      return /^(String|Number|Boolean|BigInt)$/.test(name) ? `a ${name.toLowerCase()}` : name;
    }
    case 'array':
    case 'tuple':
      return 'an array';
    case 'record':
      return 'an object';
    case 'object':
      return type.implied
        ? 'an object'
        : `an object with ${[...(fields?.keys() ?? [])].join(', ')}`;
    case 'enum':
      return `one of ${[...(members?.keys() ?? [])].join(', ')}`;
    case 'literal': {
      const [value] = members?.values() ?? [];
      return typeof value === 'string' ? quoted(value) : String(value);
    }
    case 'union':
      return [...new Set(alternativesOf(type).map(describeType))].join(' or ');
    case 'wrapped':
      return `an object whose one key is ${quoted(String(type.key))}`;
  }
}
