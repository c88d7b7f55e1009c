import { classOfType, memberType, type TypeDescriptor } from '../types/descriptor.js';
import type { Class } from '../types/lineage.js';
import { t } from '../types/t.js';
import { isList } from './option/profile.js';
import type { Setup } from './option/setup.js';

/**
 * The type of a whole document: wrapped, if `rootName` or the class of the value or its items asks.
 */
export function rootType(
  { settings, registry }: Setup,
  type: TypeDescriptor,
  value?: unknown,
): TypeDescriptor {
  const classIn = (declared: TypeDescriptor, actual: unknown): Class =>
    classOfType(declared.resolved) ??
    (actual == null ? Object : registry.profileOfValue(actual).cls);
  const { structure, plan } = registry.profileOf(classIn(type, value));
  let name = structure === 'instance' ? plan.spec.rootName : undefined;
  if (isList(structure)) {
    const [first] =
      Array.isArray(value) || value instanceof Set ? (value as Iterable<unknown>) : [];
    name = registry.profileOf(classIn(memberType(type.resolved, 0), first)).plan.spec.rootListName;
  }
  name = settings.rootName ?? name;
  return name === undefined ? type : t.wrapped(name, type);
}
