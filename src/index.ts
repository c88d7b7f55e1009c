export { JsonexError } from './errors/error.js';
export type { ErrorCode, Issue } from './errors/issue.js';
export { TDNode, type NodeType } from './tree/node.js';
export type { Path } from './tree/path.js';

export { parse, parseTree } from './syntax/parse.js';
export type { ParseOptions } from './syntax/parse-options.js';
export type { Dialect } from './syntax/dialect.js';
export { removeValue, setValue, type SetOptions } from './syntax/rewrite/edit.js';
export { format, type FormatOptions } from './syntax/rewrite/format.js';
export { stringify } from './syntax/stringify.js';
export type { WriteOptions } from './syntax/write-options.js';

export { defineType } from './types/definitions.js';
export type { Infer, Type, TypeDescriptor } from './types/descriptor.js';
export type { FieldSpec, TypeSpec } from './types/spec.js';
export type { ArrayRules } from './types/constraints/array.js';
export type { NumberRules } from './types/constraints/number.js';
export type { StringRules } from './types/constraints/string.js';
export { t, type Json } from './types/t.js';
export { Secret } from './util/secret.js';

export { exclude, include, mask, type Filter, type NameFilter } from './coder/filter/filter.js';
export {
  coder,
  type DecodeContext,
  type EncodeContext,
  type ICoder,
} from './coder/option/icoder.js';
export { JSONCoder } from './coder/json-coder.js';
export type { JsonOption } from './coder/option/json-option.js';
export { JSONCoderOption } from './coder/option/option.js';
export type { CoderSettings } from './coder/option/settings.js';
