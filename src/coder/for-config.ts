// All that config uses of the coder. Lint keeps it from importing any other file of this folder.

export { callbackError, withOwnErrors } from './callback.js';
export { convert } from './decode/convert.js';
export { Layered, type LayeredFacts } from './decode/layered.js';
export { decodeData, type Decoded } from './decode/passes.js';
export { mismatchReason, unknownKey } from './decode/problems.js';
export { encodeTree } from './encode/document.js';
export { toSimple } from './encode/simple.js';
export { MASKED, maskWhole, type MaskStrategy } from './filter/filter.js';
export { BY_NAME, SecretNames } from './filter/secret-names.js';
export { Scope } from './filter/scope.js';
export {
  applyListChange,
  directiveOf,
  isDeletion,
  planListChange,
  policyOf,
  type ListChange,
} from './merge-rules.js';
export { isList, type ClassCoding } from './option/class-coding.js';
export { JSONCoderOption, type OptionLike } from './option/option.js';
export { resolveOption, type ResolvedOption } from './option/resolved-option.js';
export { LOSSLESS } from './option/settings.js';
export { findTypeName } from './type-style.js';
export { chosenBy, knowsKeys, tagOf } from './union-tag.js';
