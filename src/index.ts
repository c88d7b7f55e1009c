export { JsonexError } from './tree/error.js';
export type { ErrorCode, Issue } from './tree/issue.js';
export { TDNode, type NodeType } from './tree/node.js';
export type { Path } from './tree/path.js';

export { parse, parseTree } from './syntax/parse.js';
export type { ParseOptions } from './syntax/parse-options.js';
export { stringify } from './syntax/stringify.js';
export type { WriteOptions } from './syntax/write-options.js';
