// Our tokens have no categories, so a token matches only its own type.
let count = 0;

export function augmentTokenTypes(types) {
  for (const type of types) type.tokenTypeIdx ??= ++count;
}

export function tokenStructuredMatcher(token, type) {
  return token.tokenTypeIdx === type.tokenTypeIdx;
}

export const tokenStructuredMatcherNoCategories = tokenStructuredMatcher;
export const isTokenType = undefined;
