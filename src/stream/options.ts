import type { JsonexError } from '../errors/error.js';
import type { Issue } from '../errors/issue.js';
import type { Path } from '../tree/path.js';
import { rule } from '../errors/setting-rules.js';
import type { Type } from '../types/descriptor.js';

/** The shape of a stream. */
export interface StreamOptions {
  /**
   * The items are documents, one after another, as in JSON Lines, and not one array. Reading needs
   * this only if the first document may be an array itself.
   */
  documents?: boolean;
}

/** How `decodeStream` reads. */
export interface DecodeStreamOptions extends StreamOptions {
  /** Where the list of items is in each document, as `'rows'` is for `{"rows": […]}`. */
  path?: Path;
  /**
   * Called for each item that cannot be decoded, after which reading goes on. Outside a list, each
   * line must then be one record, and a line with a syntax error is passed here too.
   */
  onError?: (error: JsonexError) => void;
  /**
   * Called for text that is probably no record, such as `Bad Gateway`. By default, the first such
   * text is a process warning.
   */
  onWarning?: (warning: Issue) => void;
}

/** How `encodeStream` writes. */
export interface EncodeStreamOptions extends StreamOptions {
  /** Gives bytes rather than strings, as a web `Response` needs. */
  bytes?: boolean;
  /** The type of the items, as `encode` takes it. */
  type?: Type;
}

/** Accepts what `for await` does. */
export const ITERABLE_RULE = rule('a stream or an iterable', (value) =>
  [Symbol.asyncIterator, Symbol.iterator].some((symbol) => symbol in Object(value)),
);
