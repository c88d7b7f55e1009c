import { createIssue } from '../../tree/issue.js';
import type { Constraint } from '../../types/constraints/constraint.js';
import type { Reader } from './decoding.js';
import { mismatchReason, placeOf } from './problems.js';

/** Adds the check of a constraint to a reader. */
export function constrainedReader(
  constraint: Constraint,
  read: Reader['readDefault'],
): Reader['readDefault'] {
  return (place, run, used) => {
    const { problems } = run;
    const value = read(place, run, used);
    const expected = value == null ? undefined : constraint.check(value as never);
    if (expected === undefined) return value;
    return problems.add(() => {
      const reason = Array.isArray(value)
        ? `expected ${expected}, got ${value.length}`
        : mismatchReason(place.at, problems.isSecret(place), expected);
      return createIssue('VALIDATION', reason, placeOf(place.at));
    });
  };
}
