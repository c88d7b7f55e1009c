import { addNew } from '../util/collections.js';
import { ANY, TypeDescriptor } from './descriptor.js';
import { isEnvelope, isTransparent } from './kinds.js';

/** Whether a resolved type explicitly allows null. Null then also satisfies `required`. */
export function isNullable(type: TypeDescriptor): boolean {
  const takes = ({ nullable, kind }: TypeDescriptor): boolean => nullable || kind === 'json';
  return isTransparent(type) ? [...partsOfUnion(type)].some(takes) : takes(type);
}

/** Whether null is among the values of a resolved type. */
export function takesNull(type: TypeDescriptor): boolean {
  return isNullable(type) || alternativesOf(type).some(({ kind }) => kind === 'any');
}

/**
 * The resolved alternatives of a union, with nested unions flattened. Any other type is its own
 * only alternative.
 */
export function alternativesOf(type: TypeDescriptor): TypeDescriptor[] {
  if (!isTransparent(type)) return [type];
  const isSplit = (part: TypeDescriptor): boolean =>
    isTransparent(part) && (part === type || part.coders.length === 0);
  return [...partsOfUnion(type, isSplit)].filter((part) => !isSplit(part));
}

// A union and all the types in it, in their order. A union may hold itself, which adds nothing.
function partsOfUnion(
  type: TypeDescriptor,
  isSplit = isTransparent,
  parts = new Set<TypeDescriptor>(),
): Set<TypeDescriptor> {
  if (addNew(parts, type) && isSplit(type)) {
    for (const { resolved } of type.args) partsOfUnion(resolved, isSplit, parts);
  }
  return parts;
}

/** The union of some types. One type is returned as it is, and no type gives `t.any`. */
export function unionOf(types: readonly TypeDescriptor[]): TypeDescriptor {
  const args = [...new Set(types)];
  return args.length > 1 ? new TypeDescriptor({ kind: 'union', args }) : (args[0] ?? ANY);
}

/** The resolved types that a value in memory may have: no union, and no `t.wrapped`. */
export function valueTypes(
  declared: TypeDescriptor,
  seen: Set<TypeDescriptor> = new Set(),
): TypeDescriptor[] {
  return alternativesOf(declared.resolved).flatMap((type) => {
    if (!isEnvelope(type)) return type;
    return addNew(seen, type) ? valueTypes(type.args[0], seen) : [];
  });
}

/** Whether a type takes only the values that it lists. */
export function isEnum(type: TypeDescriptor): boolean {
  return valueTypes(type.resolved).every(({ members }) => members);
}
