// All that config uses of the coder. Lint keeps it from importing any other file of this folder.

export { findTypeName, isNameAField, type TypeName } from './choice/type-style.js';
export {
  chooseAlternative,
  chosenBy,
  knowsKeys,
  tagOf,
  type UnionTag,
} from './choice/union-choice.js';
export { holdsMask, looseSignatureOf } from './data/signature.js';
export { convert } from './decode/convert.js';
export { Layered, type LayeredFacts } from './decode/layered.js';
export { decodeData, type Decoded } from './decode/passes.js';
export { mismatchReason, unknownKey } from './decode/problems.js';
export { encodeTree } from './encode/document.js';
export { toSimple } from './encode/simple.js';
export { MASKED } from './filter/filter.js';
export { Scope } from './filter/scope.js';
export { BY_NAME, SecretNames } from './filter/secret-names.js';
export { SecretSearch } from './filter/secret-search.js';
export { contentsOf, hasUniformMembers, isCodedType, membersAt } from './member/lookup.js';
export type { Member } from './member/member.js';
export { isUnwrapped, namedMembers, spellingsOf } from './member/named.js';
export { Secrecy } from './member/secrecy.js';
export { ItemKey } from './merge/item-key.js';
export {
  applyListChange,
  directiveOf,
  isDeletion,
  planListChange,
  policyOf,
  type KeyedList,
  type ListChange,
} from './merge/merge-rules.js';
export { JSONCoderOption, type OptionLike } from './option/option.js';
export { LOSSLESS } from './option/settings.js';
export { isList, type ClassCoding } from './registry/class-coding.js';
export { resolveOption, type ResolvedOption } from './registry/resolved-option.js';
