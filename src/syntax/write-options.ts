import { is, rule, type Rules } from '../errors/setting-rules.js';

/** A quote, or `'auto'` for whichever needs the fewest escapes. */
export type QuoteChar = '"' | "'" | '`' | 'auto';

/** How text is written. `stringify` defaults to text for people, the coder to compact JSON. */
export interface WriteOptions {
  /** Spaces per level; 0 writes one line. */
  indentFactor?: number;
  /** If not set, `stringify` uses `"`, and back quotes for multi-line text. */
  quoteChar?: QuoteChar;
  /** Quotes every key, not only those that are no identifier. */
  alwaysQuoteName?: boolean;
  /** Puts a comma after the last entry of an indented map or array. */
  trailingComma?: boolean;
  /** Leaves out the top brackets, unless they hold nothing. */
  omitRootBrackets?: boolean;
  /** The deepest nesting that is written. Default: 128, which is what `parse` reads. */
  maxDepth?: number;
}

/** What each write option accepts. */
export const WRITE_RULES: Rules<WriteOptions> = {
  indentFactor: rule(
    'a whole number from 0 to 16',
    (value) => is.limit.accepts(value) && (value as number) <= 16,
  ),
  quoteChar: is.oneOf('"', "'", '`', 'auto'),
  alwaysQuoteName: is.boolean,
  trailingComma: is.boolean,
  omitRootBrackets: is.boolean,
  maxDepth: is.limit,
};

/** The write options that give compact strict JSON. */
export const STRICT_JSON: WriteOptions = { indentFactor: 0, quoteChar: '"', alwaysQuoteName: true };
