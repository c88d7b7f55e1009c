import { oncePerObject } from '../../util/memo.js';
import { toDescriptor, type TypeDescriptor } from '../../types/descriptor.js';
import type { Class } from '../../types/lineage.js';
import { partsOf } from '../../types/parts.js';
import { filterWhere, type Filter } from '../filter/filter.js';
import { instanceCoding } from '../member/lookup.js';
import { classHidingOf } from '../option/class-hiding.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { candidate, type Candidate } from './candidate.js';

// Below a value that does not fit its type, nothing says where the type's fields are. So every
// name that the type hides, at any depth, is hidden wherever it stands.

const straysByType = oncePerObject((option: ResolvedOption) =>
  oncePerObject((root: TypeDescriptor): Candidate[] => {
    const { registry } = option;
    const strays: Candidate[] = [];
    const classes = new Set<Class>();
    const visit = (type: TypeDescriptor): void => {
      for (const part of partsOf(type)) {
        if (part.omitted) strays.push(candidate(part, 'stray'));
        const cls = instanceCoding(option, part)?.cls;
        if (cls) [cls, ...registry.subclassesOf(cls)].forEach((each) => classes.add(each));
      }
    };
    visit(root);
    for (const cls of classes) {
      const coding = registry.codingOf(cls);
      if (
        coding.layout.guarded.length + classHidingOf(registry).filtersOfLookalike(coding).length >
        0
      ) {
        strays.push(candidate(toDescriptor(cls), 'stray'));
      }
      // A getter may lead to a library's machinery, whose constructors must not run.
      for (const field of coding.layout.table.all) {
        const isData = field.access !== 'getter' && !coding.layout.isOrmState(field.property);
        visit(isData ? field.type : field.declared);
      }
    }
    return strays;
  }),
);

/** A stray candidate for each class and subset that a type reaches, and that hides something. */
export function straysOf(option: ResolvedOption, type: TypeDescriptor): Candidate[] {
  return straysByType(option)(type);
}

/** The filters that hide what a subset of a `t.object` leaves out. */
export const filtersOfOmitted = oncePerObject(({ omitted = [] }: TypeDescriptor): Filter[] => [
  filterWhere('exclude', (name) => omitted.includes(name)),
]);

/** The filters of a stray type for one key. A class's `include` drops only the class's own fields. */
export function filtersOfStray(
  option: ResolvedOption,
  type: TypeDescriptor,
  key: string,
): readonly Filter[] {
  const coding = instanceCoding(option, type);
  if (!coding) return filtersOfOmitted(type);
  const hiding = classHidingOf(option.registry);
  return coding.layout.fieldOf(key) ? hiding.fieldHidersOf(coding) : hiding.hidersOf(coding);
}
