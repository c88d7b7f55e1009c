import { oncePerObject } from '../../util/memo.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { partsOf } from '../../types/parts.js';
import type { ClassCoding } from '../registry/class-coding.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { instanceCoding, type Lookup } from './lookup.js';

/**
 * All the types and classes that may occur in a value of a type, at any depth. `t.array(Order)`
 * reaches Order, its subclasses, the User in `order.user`, and so on. This runs the classes'
 * constructors.
 */
export function reachOf(
  option: Lookup,
  root: TypeDescriptor,
): { parts: TypeDescriptor[]; classes: ClassCoding[] } {
  const { registry } = option;
  const parts = new Set<TypeDescriptor>();
  const classes = new Set<ClassCoding>();
  const visit = (type: TypeDescriptor): void => {
    for (const part of partsOf(type)) {
      parts.add(part);
      const cls = instanceCoding(option, part)?.cls;
      for (const each of cls ? [cls, ...registry.subclassesOf(cls)] : []) {
        classes.add(registry.codingOf(each));
      }
    }
  };
  visit(root);
  for (const { layout } of classes) {
    // A getter may lead to a library's machinery, whose constructors must not run.
    for (const field of layout.table.all) {
      const isData = field.access !== 'getter' && layout.roleOf(field.property) !== 'ormState';
      visit(isData ? field.type : field.declared);
    }
  }
  return { parts: [...parts], classes: [...classes] };
}

/**
 * Makes the check that each `exact` class which a type reaches still matches its spec. A field that
 * the spec lacks is then an error even if no input has that class.
 */
export const exactCheckFor = oncePerObject((option: ResolvedOption) =>
  oncePerObject((type: TypeDescriptor): true => {
    const { registry } = option;
    const hasExact = registry.definitions.some(({ specs }) =>
      [...specs.values()].some(({ exact }) => exact),
    );
    for (const { layout } of hasExact ? reachOf(option, type).classes : []) {
      layout.checkExact();
    }
    return true;
  }),
);
