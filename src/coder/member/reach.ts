import { oncePerObject } from '../../util/memo.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { partsOf } from '../../types/parts.js';
import type { ClassCoding } from '../registry/class-coding.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { instanceCoding, type Lookup } from './lookup.js';

/**
 * All that a value of a type may consist of: the parts of the type and of its classes' fields, and those
 * classes with their subclasses. It runs the classes' constructors.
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

/** Makes the check that no `exact` class which a type reaches has drifted, even if no input has it. */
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
