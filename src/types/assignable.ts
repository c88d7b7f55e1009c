import { ANY, type TypeDescriptor } from './descriptor.js';
import { isSubclass } from './lineage.js';

/**
 * Whether every value of one type is also a value of the other. Only the outer few levels are
 * compared.
 */
export function isAssignable(from: TypeDescriptor, to: TypeDescriptor, levels = 8): boolean {
  const [a, b] = [from.resolved, to.resolved];
  if (a === b || b.kind === 'any' || levels === 0) return true;
  if ((b.constraint && a.constraint !== b.constraint) || (b.keyType && a.keyType !== b.keyType)) {
    return false;
  }
  if (a.kind === 'object' && b.kind === 'record') return b.args[0].kind === 'any';
  if (a.kind !== b.kind || a.members !== b.members || a.fields !== b.fields) return false;
  if (a.class && b.class && !isSubclass(a.class, b.class)) return false;
  return b.args.every((arg, i) => isAssignable(a.args[i] ?? ANY, arg, levels - 1));
}

/** Whether two types describe the same values. */
export function isSameType(a: TypeDescriptor, b: TypeDescriptor): boolean {
  return isAssignable(a, b) && isAssignable(b, a);
}
