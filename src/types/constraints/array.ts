import { is } from '../../errors/setting-rules.js';
import type { Constraint } from './constraint.js';
import { constraintOf, counted, finite, type RuleMessage, type RuleTable } from './rules.js';

/** The rules of `t.array`. */
export interface ArrayRules extends RuleMessage {
  minItems?: number;
  maxItems?: number;
}

const RULES: RuleTable<ArrayRules, unknown[]> = {
  minItems: {
    takes: is.limit,
    apply: (minItems) => ({
      passes: ({ length }) => length >= minItems,
      expected: `at least ${counted(minItems, 'item')}`,
      keywords: (isLayer) => (isLayer ? {} : { minItems }),
    }),
  },
  maxItems: {
    takes: is.limit,
    notBelow: 'minItems',
    apply: (maxItems) => ({
      passes: ({ length }) => length <= maxItems,
      expected: `at most ${counted(maxItems, 'item')}`,
      keywords: () => ({ maxItems: finite(maxItems) }),
    }),
  },
};

/** The constraint of `t.array`. */
export function arrayConstraint(rules: ArrayRules): Constraint<unknown[]> {
  return constraintOf(RULES, rules, 'array rule');
}
