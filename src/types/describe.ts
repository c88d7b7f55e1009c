import { quoted } from '../tree/printable.js';
import { alternativesOf, classOfType, type TypeDescriptor } from './descriptor.js';

/** A resolved type as a message names it. */
export function describeType(type: TypeDescriptor): string {
  if (type.kind === 'union') {
    return [...new Set(alternativesOf(type).map(describeType))].join(' or ');
  }
  if (type.members) {
    const [value] = type.members.values();
    if (type.kind === 'enum') return `one of ${[...type.members.keys()].join(', ')}`;
    return typeof value === 'string' ? quoted(value) : String(value);
  }
  if (type.kind === 'object' && !type.implied) {
    return `an object with ${[...(type.fields?.keys() ?? [])].join(', ')}`;
  }
  const name = classOfType(type)?.name ?? type.kind;
  if (type.kind === 'class' && !/^(String|Number|Boolean|BigInt)$/.test(name)) return name;
  return `${/^[AOea]/.test(name) ? 'an' : 'a'} ${name.toLowerCase()}`;
}
