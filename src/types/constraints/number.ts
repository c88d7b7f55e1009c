import { is, rule } from '../../errors/setting-rules.js';
import type { Constraint } from './constraint.js';
import { constraintOf, finite, type RuleMessage, type RuleTable } from './rules.js';

/** The rules of `t.number`. Both bounds are inclusive. */
export interface NumberRules extends RuleMessage {
  min?: number;
  max?: number;
  /** Refuses a fraction. */
  integer?: boolean;
}

const BOUND = rule('a number', (value) => typeof value === 'number' && !Number.isNaN(value));

const RULES: RuleTable<NumberRules, number> = {
  integer: {
    takes: is.boolean,
    apply: () => ({
      passes: Number.isInteger,
      expected: 'a whole number',
      keywords: () => ({ type: 'integer' }),
    }),
  },
  min: {
    takes: BOUND,
    apply: (min) => ({
      passes: (value) => value >= min,
      expected: `at least ${min}`,
      keywords: () => ({ minimum: finite(min) }),
    }),
  },
  max: {
    takes: BOUND,
    notBelow: 'min',
    apply: (max) => ({
      passes: (value) => value <= max,
      expected: `at most ${max}`,
      keywords: () => ({ maximum: finite(max) }),
    }),
  },
};

/** The constraint of `t.number`. It refuses NaN, whatever its rules. */
export function numberConstraint(rules: NumberRules): Constraint<number> {
  const constraint = constraintOf(RULES, rules, 'number rule');
  const notNumber = { rule: 'number', expected: 'a number', message: rules.message };
  return {
    ...constraint,
    check: (value) => (Number.isNaN(value) ? notNumber : constraint.check(value)),
  };
}
