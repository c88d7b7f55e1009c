export { toJSONSchema, type JSONSchemaOptions } from './json-schema.js';
export type { JSONSchema } from './pieces.js';
export { toStandardSchema, type TypeSchema } from './standard-schema.js';
