import { withArticle } from '../schema/keywords.js';
import type { PlainObject } from '../util/plain.js';
import { quoted } from '../util/printable.js';
import { didYouMean, editDistance } from '../util/suggest.js';

const TYPES = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];
const MOST_CHOICES = 10;
const NEAREST_CHOICES = 5;

/** The names of the types of the subschema at a URI, each with its article. */
export function withArticles(types: readonly string[], uri: string): string[] {
  return types.map((type) => {
    // Otherwise a typo in the schema would be reported as an error in every value.
    if (!TYPES.includes(type)) {
      const place = `${uri.slice(uri.lastIndexOf('/', uri.indexOf('#')) + 1)}/type`;
      throw new Error(`there is no type ${quoted(type)}${didYouMean(type, TYPES)} (at ${place})`);
    }
    return withArticle(type);
  });
}

/** Says what was expected in place of a value. Of a long list, it names the nearest choices. */
export function expectedReason(choices: readonly string[], value: unknown): string {
  if (choices.length <= MOST_CHOICES) return `expected ${choices.join(' or ')}`;
  const fold = (text: string): string => text.slice(0, 60).toLowerCase();
  const typed = fold(typeof value === 'object' ? '' : JSON.stringify(value));
  const nearest = choices
    .map((choice) => ({ choice, distance: editDistance(typed, fold(choice)) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, NEAREST_CHOICES)
    .map(({ choice }) => choice);
  return `expected ${nearest.join(' or ')}, or one of ${choices.length - NEAREST_CHOICES} more`;
}

/** Says why a keyword that sets a bound or a form refuses a value. A secret is not quoted. */
export function keywordReason(
  keyword: string,
  schema: PlainObject,
  value: unknown,
  isSecret: () => boolean,
): string {
  const bound = JSON.stringify(schema[keyword]);
  const [, side, measure] = /^(min|max)(Length|Items|Properties)$/.exec(keyword) ?? [];
  if (side) {
    const unit = measure === 'Length' ? 'characters' : measure.toLowerCase();
    return `expected at ${side === 'min' ? 'least' : 'most'} ${bound} ${unit}`;
  }
  // In draft 4, a flag beside a bound makes it exclusive.
  const isAtBound = value === schema[keyword];
  const shown = (): string => (isSecret() ? 'this' : String(value));
  switch (keyword) {
    case 'minimum':
    case 'exclusiveMinimum':
      return `${shown()} is ${isAtBound ? 'not greater' : 'less'} than ${bound}`;
    case 'maximum':
    case 'exclusiveMaximum':
      return `${shown()} is ${isAtBound ? 'not less' : 'greater'} than ${bound}`;
    case 'multipleOf':
      return `${shown()} is not a multiple of ${bound}`;
    case 'pattern':
    case 'format':
      return `this does not match the ${keyword} ${bound}`;
    case 'uniqueItems':
      return 'this list has duplicate items';
    case 'contains': {
      const { minContains: least = 1, maxContains: most } = schema as Record<
        string,
        number | undefined
      >;
      return `the number of items that match "contains" must be ${most === undefined ? `at least ${least}` : `from ${least} to ${most}`}`;
    }
    default:
      return 'this is not allowed here';
  }
}

/** Says that a `not` refuses an object for having all these keys. */
export function forbiddenReason(keys: readonly string[], isByValue: boolean): string {
  return keys.length === 1
    ? `the key ${allOf(keys)} is not allowed here${isByValue ? ' with this value' : ''}`
    : `the keys ${allOf(keys)} are not allowed together${isByValue ? ' with these values' : ''}`;
}

/** Says that several alternatives of a `oneOf` match, given the keys that each has matched. */
export function overlapReason(matches: readonly string[][]): string {
  const reason = `this does not match exactly one subschema (${matches.length} matches)`;
  const distinct = matches.map((keys) =>
    keys.filter((key) => !matches.every((each) => each.includes(key))),
  );
  const named = distinct.every((keys) => keys.length === 0) ? matches : distinct;
  if (named.every((keys) => keys.length === 0)) return reason;
  const causes = named.map((keys) =>
    keys.length > 0 ? `one by ${allOf(keys)}` : 'one by no key of its own',
  );
  return `${reason}: ${causes.join(', ')}`;
}

function allOf(keys: readonly string[]): string {
  return keys.map((key) => quoted(key)).join(' and ');
}
