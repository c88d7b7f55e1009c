import { unicodePattern } from '../util/unicode-pattern.js';

/** A case style that gives each field of a class its name in the text. */
export type Naming = 'snake_case' | 'kebab-case' | 'PascalCase';

const WORD_BOUNDARY = /* @__PURE__ */ unicodePattern(
  [
    // max_pool
    '(?<=[^-_])[-_](?=[^-_])',
    // maxPool, s3Bucket
    '(?<=[\\p{Ll}\\p{Lo}\\p{M}\\p{Nd}])(?=\\p{Lu})',
    // HTTPServer, but neither userIDs nor IPv6
    '(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})(?!.s(?!\\p{Ll})|.v\\d)',
  ]
    .map((each) => `(?:${each})`)
    .join('|'),
);

/** A property's name under a naming: `user_id` for `userID`. A leading `_` or `$` stays. */
export function nameUnder(naming: Naming, property: string): string {
  const [lead, words] = wordsOf(property);
  if (naming === 'PascalCase') return lead + words.map(capitalized).join('');
  return lead + words.join(naming === 'snake_case' ? '_' : '-').toLowerCase();
}

/** The usual property for a name: `userId` for `user_id` or `UserId`. */
export function camelCaseOf(name: string): string {
  const [lead, [first, ...rest]] = wordsOf(name);
  return lead + first.toLowerCase() + rest.map(capitalized).join('');
}

/**
 * The other properties that get a name of one word in lower case: `Urls`, `URLS` and `URLs` for `urls`.
 * Undefined for any other name, which too many properties may get.
 */
export function propertiesNamed(name: string): string[] | undefined {
  const [lead, [word, ...rest]] = wordsOf(name);
  if (rest.length > 0 || word !== word.toLowerCase()) return undefined;
  const upper = word.toUpperCase();
  const acronym = upper.replace(/S$|V(?=\d)/, (letter) => letter.toLowerCase());
  return [capitalized(word), upper, acronym].map((each) => lead + each);
}

function wordsOf(name: string): [lead: string, words: string[]] {
  const rest = name.replace(/^[_$]+/, '');
  return [name.slice(0, name.length - rest.length), rest.split(WORD_BOUNDARY())];
}

// `ß` stays: hidden fields are found by their names in lower case, which `SS` would change.
function capitalized(word: string): string {
  return word.replace(/^./u, (first) => {
    const upper = first.toUpperCase();
    return upper.toLowerCase() === first ? upper : first;
  });
}
