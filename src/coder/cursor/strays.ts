import { oncePerObject } from '../../util/memo.js';
import { toDescriptor, type TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { filterWhere, type Filter } from '../filter/filter.js';
import { instanceCoding } from '../member/lookup.js';
import { reachOf } from '../member/reach.js';
import type { ClassCoding } from '../registry/class-coding.js';
import { classHidingOf } from '../registry/class-hiding.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { candidate, type Candidate } from './candidate.js';

// Below a value that does not fit its type, nothing says where the type's fields are. So every name
// that the type hides, at any depth, is hidden wherever it stands. If `{ a: { b: { password } } }`
// stands where a list of Users is declared, `password` is still masked.

// Whether a field has a key other than its property. Only the class knows that `pw` stands for
// `password`, so `mask('password')` needs the class as a stray even if the class hides nothing.
function hasOtherKeys({ property, name, prefix, spec }: Field): boolean {
  return name !== property || prefix !== undefined || spec.aliases !== undefined;
}

const straysByType = oncePerObject((option: ResolvedOption) =>
  oncePerObject((root: TypeDescriptor): Candidate[] => {
    const { parts, classes } = reachOf(option, root);
    const hides = (coding: ClassCoding): boolean =>
      classHidingOf(option.registry).filtersOfLookalike(coding).length > 0 ||
      coding.layout.naming !== undefined ||
      [...coding.layout.described.values()].some(hasOtherKeys);
    const types = [
      ...parts.filter(({ omitted }) => omitted),
      ...classes.filter(hides).map(({ cls }) => toDescriptor(cls)),
    ];
    return types.map((type) => candidate(type, 'stray'));
  }),
);

/** A stray candidate for each class and subset that a type reaches, and that may hide something. */
export function straysOf(option: ResolvedOption, type: TypeDescriptor): Candidate[] {
  return straysByType(option)(type);
}

/** The filters that hide what a subset of a `t.object` leaves out. */
export const filtersOfOmitted = oncePerObject(({ omitted = [] }: TypeDescriptor): Filter[] => [
  filterWhere('exclude', (name) => omitted.includes(name)),
]);

/**
 * The filters of a stray type for one key. A class's `include('name')` drops the class's other
 * fields, but no key that the class lacks.
 */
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
