export { decodeStream } from './decode-stream.js';
export { encodeStream } from './encode-stream.js';
export type { DecodeStreamOptions, EncodeStreamOptions, StreamOptions } from './options.js';
export type { StreamSource } from './source.js';
