import { LAYER_FORM, listedIn } from '../schema/keywords.js';
import { toPointer, type Key } from '../util/key.js';
import { toKeys } from '../tree/path.js';
import { type PlainObject } from '../util/plain.js';
import { didYouMean, SuggestionBudget } from '../util/suggest.js';
import { nearest, type Violation } from './alternatives.js';
import { forbiddenReason, keywordReason, overlapReason, withArticles } from './keyword-messages.js';
import type { LoadedSchema } from './schema-file.js';
import type { Failure, Outcome } from './validator/outcome.js';

/** The most findings that are listed for one file. */
export const MOST_FINDINGS = 1000;

/**
 * Explains the outcome of a validation. The list stops just past `MOST_FINDINGS`, so the caller can tell
 * that there are more.
 */
export function findViolations(
  outcome: Outcome,
  schema: LoadedSchema,
  isSecret: (path: Key[]) => boolean,
): Violation[] {
  return new Explainer(schema, isSecret).violationsOf(outcome);
}

/** The path of the value that an outcome is about. */
export function pathOf({ instance }: Outcome): Key[] {
  // A property's name has a pointer that starts with a star.
  return toKeys(instance.pointer.replace(/^\*/, ''));
}

function valueOf({ instance }: Outcome): unknown {
  return (instance as typeof instance & { value: unknown }).value;
}

function withParts(outcome: Outcome): Outcome[] {
  return [outcome, ...outcome.parts.flatMap(withParts)];
}

// Reduces a tree of outcomes to the violations that a person should read.
class Explainer {
  // The alternatives of a union share the outcomes of their members.
  private readonly explained = new Map<Outcome, Violation[]>();
  private readonly suggestions = new SuggestionBudget();

  constructor(
    private readonly loaded: LoadedSchema,
    private readonly isSecret: (path: Key[]) => boolean,
  ) {}

  violationsOf(outcome: Outcome): Violation[] {
    if (outcome.isValid) return [];
    const violations = this.explained.get(outcome) ?? this.explain(outcome);
    this.explained.set(outcome, violations);
    return violations;
  }

  private explain(outcome: Outcome): Violation[] {
    // Only the schema `false` fails without a keyword.
    const { failures } = outcome;
    const all = (failures.length > 0 ? failures : [{ keyword: 'false', outcomes: [] }]).flatMap(
      (each) => this.ofFailure(outcome, each),
    );
    // If a value fails both `type` and `enum`, report only `enum`, which names the choices.
    const listed = new Set(
      all
        .filter(({ keyword }) => keyword === 'enum' || keyword === 'const')
        .map(({ path }) => toPointer(path)),
    );
    return all
      .filter(({ code, path }) => code !== 'TYPE' || !listed.has(toPointer(path)))
      .slice(0, MOST_FINDINGS + 1);
  }

  private ofFailure(outcome: Outcome, { keyword, outcomes }: Failure): Violation[] {
    const schema = this.loaded.schemaOf(outcome);
    const path = pathOf(outcome);
    const found = (code: Violation['code'], reason: Violation['reason'], at = path): Violation => ({
      path: at,
      code,
      keyword,
      reason,
      isLayerForm: schema.$comment === LAYER_FORM,
    });
    const value = valueOf(outcome);
    const missing = (names: unknown, reason: string): Violation[] =>
      (Array.isArray(names) ? (names as string[]) : [])
        .filter((name) => !Object.hasOwn(value as object, name))
        .map((name) => found('REQUIRED', reason, [...path, name]));
    const passed = outcomes.filter(({ isValid }) => isValid);
    // A schema that was not read takes any value, so its match proves nothing.
    if (/^(not|oneOf)$/.test(keyword) && passed.some((each) => this.isUnread(each))) return [];

    const byKeyword = (): Violation[] => [
      found(
        'VALIDATION',
        keywordReason(keyword, schema, value, () => this.isSecret(path)),
      ),
    ];
    switch (keyword) {
      case 'type': {
        const types = this.loaded.typesIn(schema);
        return [{ ...found('TYPE', withArticles(types, outcome.uri)), types }];
      }
      case 'const':
      case 'enum':
        return [
          found(
            'VALIDATION',
            (listedIn({ [keyword]: schema[keyword] }) ?? []).map((each) => JSON.stringify(each)),
          ),
        ];
      case 'required':
        return missing(schema.required, 'this is required');
      case 'dependencies':
      case 'dependentRequired':
        return Object.entries(schema[keyword] as PlainObject)
          .filter(([key]) => Object.hasOwn(value as object, key))
          .flatMap(([key, names]) =>
            missing(names, `this is required beside ${JSON.stringify(key)}`),
          )
          .concat(this.ofEach(outcomes));
      case 'anyOf':
      case 'oneOf':
        return passed.length > 0
          ? [found('VALIDATION', overlapReason(passed.map((each) => this.matchedKeys(each))))]
          : nearest(
              outcomes.map((each) => this.violationsOf(each)),
              path,
            );
      case 'not': {
        const forbidden = passed.flatMap((each) => this.requiredKeys(each));
        // With `properties`, a key may be forbidden for only some of its values.
        const isByValue = passed
          .flatMap(withParts)
          .some((each) => this.loaded.schemaOf(each).properties);
        return forbidden.length > 0
          ? forbidden.map((keys) =>
              found('VALIDATION', forbiddenReason(keys, isByValue), [...path, ...keys.slice(-1)]),
            )
          : byKeyword();
      }
      case 'then':
      case 'else':
        // The first outcome is that of the condition.
        return this.ofEach(outcomes.slice(1));
      case 'additionalProperties':
      case 'unevaluatedProperties':
        return this.ofUndeclared(outcome, keyword, outcomes, found);
      case 'propertyNames':
        return this.ofEach(outcomes).map((each) => ({ ...each, code: 'UNKNOWN_PROPERTY' }));
      default:
        return outcomes.length > 0 && keyword !== 'contains' ? this.ofEach(outcomes) : byKeyword();
    }
  }

  // The lists of keys that a subschema has found in an object because it requires them.
  private requiredKeys(outcome: Outcome): string[][] {
    if (!outcome.isValid || outcome.instance.type !== 'object') return [];
    const { required } = this.loaded.schemaOf(outcome);
    return Array.isArray(required) && required.length > 0
      ? [required as string[]]
      : outcome.parts.flatMap((each) => this.requiredKeys(each));
  }

  // The keys of an object that a subschema requires, or else those that it declares.
  private matchedKeys(outcome: Outcome): string[] {
    const required = this.requiredKeys(outcome).flat();
    if (required.length > 0 || outcome.instance.type !== 'object') return [...new Set(required)];
    const schemas = withParts(outcome).map((each) => this.loaded.schemaOf(each));
    return Object.keys(valueOf(outcome) as object).filter(this.loaded.declaredKeysOf(schemas));
  }

  private ofUndeclared(
    owner: Outcome,
    keyword: string,
    members: Outcome[],
    found: (code: Violation['code'], reason: string, at: Key[]) => Violation,
  ): Violation[] {
    const outcomes = keyword === 'unevaluatedProperties' ? withParts(owner) : [owner];
    const schemas = outcomes.map((each) => this.loaded.schemaOf(each));
    const known = schemas.flatMap(({ properties }) => Object.keys(properties ?? {}));
    const isDeclared = this.loaded.declaredKeysOf(schemas);
    return members.slice(0, MOST_FINDINGS + known.length + 1).flatMap((member) => {
      const path = pathOf(member);
      const key = String(path.at(-1));
      // A subschema that fails evaluates none of its keys, so its own error is the cause.
      if (isDeclared(key) && owner.failures.length > 1) return [];
      if (member.failures.length > 0 || isDeclared(key)) return this.violationsOf(member);
      return found(
        'UNKNOWN_PROPERTY',
        `unknown property${didYouMean(key, known, this.suggestions)}`,
        path,
      );
    });
  }

  private ofEach(outcomes: readonly Outcome[]): Violation[] {
    const violations: Violation[] = [];
    for (const each of outcomes) {
      if (violations.length <= MOST_FINDINGS) violations.push(...this.violationsOf(each));
    }
    return violations;
  }

  private isUnread({ uri, parts }: Outcome): boolean {
    return (
      this.loaded.remote.includes(uri.split('#')[0]) || parts.some((each) => this.isUnread(each))
    );
  }
}
