import { fullFormats } from 'ajv-formats/dist/formats.js';
import { is, rule } from '../../errors/setting-rules.js';
import { isRegExp } from '../../util/builtin-kinds.js';
import type { Constraint } from './constraint.js';
import {
  constraintOf,
  counted,
  finite,
  type AppliedRule,
  type RuleMessage,
  type RuleTable,
} from './rules.js';

/** The rules of `t.string`. Lengths count Unicode code points, as in JSON Schema. */
export interface StringRules extends RuleMessage {
  /** Removes the white space around the text, before the other rules and `required` get it. */
  trim?: boolean;
  minLength?: number;
  maxLength?: number;
  /** Must match somewhere in the text; write `^` and `$` to match all of it. A string gets the `u` flag if it compiles with it. */
  pattern?: RegExp | string;
  /** A format of JSON Schema, as `jsonex check` and Ajv judge it. */
  format?: 'email' | 'uuid' | 'hostname' | 'ipv4' | 'ipv6';
}

const PATTERN = rule(
  'a regular expression',
  (value) =>
    isRegExp(value) || (typeof value === 'string' && (compiles(value, '') || compiles(value, 'u'))),
);

const FORMATS: Record<Required<StringRules>['format'], string> = {
  email: 'an email address',
  uuid: 'a UUID',
  hostname: 'a host name',
  ipv4: 'an IPv4 address',
  ipv6: 'an IPv6 address',
};

// The lengths come before the pattern, since they bound the time that it may take.
const RULES: RuleTable<StringRules, string> = {
  trim: { takes: is.boolean, apply: () => ({ read: trimmed }) },
  minLength: {
    takes: is.limit,
    apply: (minLength) => ({
      passes: (text) => text.length >= 2 * minLength || countCodePoints(text) >= minLength,
      expected: `at least ${counted(minLength, 'character')}`,
      keywords: () => ({ minLength }),
    }),
  },
  maxLength: {
    takes: is.limit,
    notBelow: 'minLength',
    apply: (maxLength) => ({
      passes: (text) => text.length <= maxLength || countCodePoints(text) <= maxLength,
      expected: `at most ${counted(maxLength, 'character')}`,
      keywords: () => ({ maxLength: finite(maxLength) }),
    }),
  },
  format: {
    takes: is.oneOf(...Object.keys(FORMATS)),
    apply: (format) => ({
      passes: (text) => (fullFormats[format] as RegExp).test(text),
      expected: FORMATS[format],
      keywords: () => ({ format }),
    }),
  },
  pattern: { takes: PATTERN, apply: patternRule },
};

/** The constraint of `t.string`. */
export function stringConstraint(rules: StringRules): Constraint<string> {
  return constraintOf(RULES, rules, 'string rule');
}

function trimmed(text: string): string | undefined {
  const inner = text.trim();
  return inner === text ? undefined : inner;
}

function patternRule(pattern: RegExp | string): AppliedRule<string> {
  const regExp = toRegExp(pattern);
  const { source, flags } = regExp;
  // A JSON Schema's pattern has no flags but u, so one that needs others is left out.
  const isPortable = !/[imsv]/.test(flags) && compiles(source, 'u');
  return {
    passes: (text) => regExp.test(text),
    expected: `text that matches ${typeof pattern === 'string' ? `/${source}/` : String(regExp)}`,
    limit: source,
    keywords: () => (isPortable ? { pattern: source } : {}),
  };
}

function toRegExp(pattern: RegExp | string): RegExp {
  // The g and y flags would make a test depend on the one before it.
  if (typeof pattern !== 'string') return new RegExp(pattern, pattern.flags.replace(/[gy]/g, ''));
  // A JSON Schema's pattern is read with the u flag.
  return new RegExp(pattern, compiles(pattern, 'u') ? 'u' : '');
}

function countCodePoints(text: string): number {
  return text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, '.').length;
}

function compiles(source: string, flags: string): boolean {
  try {
    return Boolean(new RegExp(source, flags));
  } catch {
    return false;
  }
}
