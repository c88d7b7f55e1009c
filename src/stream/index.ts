export type { StreamSource } from './chunks.js';
export { decodeStream } from './decode-stream.js';
export { encodeStream } from './encode-stream.js';
export type { StreamOptions } from './options.js';
