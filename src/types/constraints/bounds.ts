import { isRegExp } from '../../util/builtin-kinds.js';
import { JsonexError } from '../../errors/error.js';
import { checkSettings, is, rule } from '../../errors/setting-rules.js';
import type { Constraint } from './constraint.js';

/** The rules of `t.number`. Both bounds are inclusive. */
export interface NumberRules {
  min?: number;
  max?: number;
  /** Refuses a fraction. */
  integer?: boolean;
}

/** The rules of `t.string`. Lengths count Unicode code points, as in JSON Schema. */
export interface StringRules {
  minLength?: number;
  maxLength?: number;
  /** Must match somewhere in the text; write `^` and `$` to match all of it. A string gets the `u` flag if it compiles with it. */
  pattern?: RegExp | string;
}

/** The rules of `t.array`. */
export interface ArrayRules {
  minItems?: number;
  maxItems?: number;
}

const BOUND = rule('a number', (value) => typeof value === 'number' && !Number.isNaN(value));
const PATTERN = rule(
  'a regular expression',
  (value) =>
    isRegExp(value) || (typeof value === 'string' && (compiles(value, '') || compiles(value, 'u'))),
);

/** The constraint of `t.number`. */
export function numberConstraint(rules: NumberRules): Constraint<number> {
  const { min, max, integer } = checkSettings(
    rules,
    { min: BOUND, max: BOUND, integer: is.boolean },
    'number rule',
  );
  const checkRange = rangeCheck({ min, max }, String);
  return {
    check(value) {
      if (Number.isNaN(value)) return 'a number';
      return integer && !Number.isInteger(value) ? 'a whole number (integer)' : checkRange(value);
    },
    schema: (base) => ({
      ...base,
      ...(integer && { type: 'integer' }),
      minimum: finite(min),
      maximum: finite(max),
    }),
  };
}

/** The constraint of `t.string`. */
export function stringConstraint(rules: StringRules): Constraint<string> {
  const { minLength, maxLength, pattern } = checkSettings(
    rules,
    { minLength: is.limit, maxLength: is.limit, pattern: PATTERN },
    'string rule',
  );
  const checkLength = rangeCheck({ minLength, maxLength }, counted('character'));
  const regExp = pattern === undefined ? undefined : toRegExp(pattern);
  const shown = typeof pattern === 'string' ? `/${regExp?.source}/` : String(regExp);
  // A JSON Schema's pattern has no flags but u, so one that needs others is left out.
  const isPortable = regExp && !/[imsv]/.test(regExp.flags) && compiles(regExp.source, 'u');
  return {
    // The length is checked first, since it bounds the time that the pattern may take.
    check: (text) =>
      checkLength(countCodePoints(text)) ??
      (regExp?.test(text) === false ? `text that matches ${shown} (pattern)` : undefined),
    schema: (base) => ({
      ...base,
      minLength,
      maxLength: finite(maxLength),
      pattern: isPortable ? regExp.source : undefined,
    }),
  };
}

/** The constraint of `t.array`. */
export function arrayConstraint(rules: ArrayRules): Constraint<unknown[]> {
  const { minItems, maxItems } = checkSettings(
    rules,
    { minItems: is.limit, maxItems: is.limit },
    'array rule',
  );
  const checkLength = rangeCheck({ minItems, maxItems }, counted('item'));
  return {
    check: ({ length }) => checkLength(length),
    schema: (base, isLayer) => ({
      ...base,
      minItems: isLayer ? undefined : minItems,
      maxItems: finite(maxItems),
    }),
  };
}

// `bounds` has the lower bound and then the upper, each under the name of its rule.
function rangeCheck(
  bounds: Record<string, number | undefined>,
  spell: (bound: number) => string,
): (amount: number) => string | undefined {
  const [[lowerName, lower = -Infinity], [upperName, upper = Infinity]] = Object.entries(bounds);
  if (lower > upper) {
    throw new JsonexError('USAGE', `${lowerName} must not be greater than ${upperName}`);
  }
  return (amount) => {
    if (amount < lower) return `at least ${spell(lower)} (${lowerName})`;
    return amount > upper ? `at most ${spell(upper)} (${upperName})` : undefined;
  };
}

function toRegExp(pattern: RegExp | string): RegExp {
  // The g and y flags would make a test depend on the one before it.
  if (typeof pattern !== 'string') return new RegExp(pattern, pattern.flags.replace(/[gy]/g, ''));
  // A JSON Schema's pattern is read with the u flag.
  return new RegExp(pattern, compiles(pattern, 'u') ? 'u' : '');
}

function counted(noun: string): (count: number) => string {
  return (count) => `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function countCodePoints(text: string): number {
  return text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, '.').length;
}

function finite(bound: number | undefined): number | undefined {
  return Number.isFinite(bound) ? bound : undefined;
}

function compiles(source: string, flags: string): boolean {
  try {
    return Boolean(new RegExp(source, flags));
  } catch {
    return false;
  }
}
