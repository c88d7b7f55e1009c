import { createIssue } from '../../errors/issue.js';
import type { Constraint } from '../../types/constraints/constraint.js';
import type { Reader } from './decoding.js';
import { mismatchReason, positionOf } from './problems.js';

/** Adds the check of a constraint to a reader. */
export function constrainedReader(
  constraint: Constraint,
  read: Reader['readDefault'],
): Reader['readDefault'] {
  return (slot, run, used) => {
    const { problems } = run;
    const value = read(slot, run, used);
    const breach = value == null ? undefined : constraint.check(value as never);
    if (!breach) return value;
    return problems.add(() => {
      const { rule, limit, expected, message } = breach;
      const reason = Array.isArray(value)
        ? `expected ${expected}, got ${value.length}`
        : mismatchReason(slot.at, problems.isSecret(slot), expected);
      return createIssue('VALIDATION', message ?? reason, { ...positionOf(slot.at), rule, limit });
    });
  };
}
