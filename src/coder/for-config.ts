// All that config uses of the coder. Lint keeps it from importing any other file of this folder.

export { callbackError, withOwnErrors } from './callback.js';
export { convert } from './decode/convert.js';
export { holdsMask, looseSignatureOf } from './decode/keep/signature.js';
export { Layered, type LayeredFacts } from './decode/layered.js';
export { decodeData, type Decoded } from './decode/passes.js';
export { mismatchReason, unknownKey } from './decode/problems.js';
export { encodeTree } from './encode/document.js';
export { toSimple } from './encode/simple.js';
export { MASKED } from './filter/filter.js';
export { Scope } from './filter/scope.js';
export { BY_NAME, SecretNames } from './filter/secret-names.js';
export { SecretSearch } from './filter/secret-search.js';
export { ItemKey } from './item-key.js';
export { contentsOf, hasUniformMembers, isCodedType, membersAt } from './member/lookup.js';
export type { Member } from './member/member.js';
export { isUnwrapped, namedMembers, spellingsOf } from './member/named.js';
export { Secrecy } from './member/secrecy.js';
export {
  applyListChange,
  directiveOf,
  isDeletion,
  planListChange,
  policyOf,
  type KeyedList,
  type ListChange,
} from './merge-rules.js';
export { JSONCoderOption, type OptionLike } from './option/option.js';
export { LOSSLESS } from './option/settings.js';
export { isList, type ClassCoding } from './registry/class-coding.js';
export { resolveOption, type ResolvedOption } from './registry/resolved-option.js';
export { findTypeName, isNameAField, type TypeName } from './type-style.js';
export { chooseAlternative, chosenBy, knowsKeys, tagOf, type UnionTag } from './union-choice.js';
