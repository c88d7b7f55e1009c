import { isSetObject } from '../../util/builtin-kinds.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { classOfType, itemType } from '../../types/kinds.js';
import type { Class } from '../../types/lineage.js';
import { t } from '../../types/t.js';
import { isList } from '../registry/class-coding.js';
import type { ResolvedOption } from '../registry/resolved-option.js';

/**
 * The type of a whole document: wrapped, if `rootName` or the class of the value or its items asks.
 */
export function rootType(
  { settings, registry }: ResolvedOption,
  type: TypeDescriptor,
  value?: unknown,
): TypeDescriptor {
  const classIn = (declared: TypeDescriptor, actual: unknown): Class =>
    classOfType(declared.resolved) ??
    (actual == null ? Object : registry.codingOfValue(actual).cls);
  const { structure, layout } = registry.codingOf(classIn(type, value));
  let name = structure === 'instance' ? layout.spec.rootName : undefined;
  if (isList(structure)) {
    const [first] = Array.isArray(value) || isSetObject(value) ? (value as Iterable<unknown>) : [];
    name = registry.codingOf(classIn(itemType(type.resolved, 0), first)).layout.spec.rootListName;
  }
  name = settings.rootName ?? name;
  return name === undefined ? type : t.wrapped(name, type);
}
