import { JsonexError } from './error.js';
import { getOwn, isObject, isPlainObject, type PlainObject } from '../util/plain.js';
import { quoted } from '../util/printable.js';
import { didYouMean } from '../util/suggest.js';

/** What one setting accepts. */
export interface Rule {
  expected: string;
  accepts(value: unknown): boolean;
}

/** A rule for each setting of `T`. */
export type Rules<T> = Record<keyof T, Rule>;

/** Makes a rule. */
export function rule(expected: string, accepts: (value: unknown) => boolean): Rule {
  return { expected, accepts };
}

/** The rules that settings share. */
export const is = {
  boolean: rule('true or false', (value) => typeof value === 'boolean'),
  string: rule('a string', (value) => typeof value === 'string'),
  function: rule('a function', (value) => typeof value === 'function'),
  object: rule('an object', (value) => isObject(value) && !Array.isArray(value)),
  limit: rule(
    'a whole number from 0, or Infinity',
    (value) => value === Infinity || (Number.isInteger(value) && (value as number) >= 0),
  ),
  oneOf: (...choices: unknown[]): Rule =>
    rule(choices.map((choice) => JSON.stringify(choice)).join(' or '), (value) =>
      choices.includes(value),
    ),
  either: (...rules: Rule[]): Rule =>
    rule(rules.map((each) => each.expected).join(', or '), (value) =>
      rules.some((each) => each.accepts(value)),
    ),
  listOf: (item: Rule): Rule =>
    rule(
      `a list, each item ${item.expected}`,
      (value) => Array.isArray(value) && value.every((each) => item.accepts(each)),
    ),
  /** An object of settings of its own. A wrong one is reported by its own name. */
  settings: (rules: Record<string, Rule>, kind: string, required: string[] = []): Rule =>
    rule(
      `an object with ${Object.keys(rules).join(', ')}`,
      (value) =>
        isPlainObject(value) &&
        checkSettings(value, rules, kind) &&
        required.every((name) => value[name] !== undefined),
    ),
};

/** Throws a USAGE error unless a value passes a rule. */
export function checkValue(value: unknown, expectation: Rule, name: string): void {
  if (expectation.accepts(value)) return;
  throw new JsonexError('USAGE', `${name} must be ${expectation.expected}`);
}

/** Checks each setting against its rule, and returns a copy without the undefined ones. */
export function checkSettings<T extends object>(
  given: T,
  rules: Record<string, Rule>,
  kind: string,
): T {
  checkValue(given, is.object, `${kind}s`);
  const checked: PlainObject = {};
  for (const [name, value] of Object.entries(given)) {
    const expectation = getOwn(rules, name) as Rule | undefined;
    if (!expectation) {
      const hint = didYouMean(name, Object.keys(rules));
      throw new JsonexError('USAGE', `unknown ${kind} ${quoted(name)}${hint}`);
    }
    if (value === undefined) continue;
    checkValue(value, expectation, `the ${kind} ${name}`);
    checked[name] = value;
  }
  return checked as T;
}
