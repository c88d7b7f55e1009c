import { DEFAULT_LIMITS } from '../errors/limits.js';
import { checkSettings, is, type Rules } from '../errors/setting-rules.js';
import { DIALECTS, type Dialect } from './dialect.js';

/** How text is read. */
export interface ParseOptions {
  /** The name that errors and nodes give as their file. */
  file?: string;
  /**
   * Refuses what this dialect does not have. `'jsonl'` always gives a list. Default: `'jsonex'`.
   */
  dialect?: Dialect;
  /** Forces how a text without top brackets is read. By default the text decides. */
  rootType?: 'map' | 'array';
  /** What a repeated key does. Default: `'last'`, or `'array'` when lenient. */
  duplicateKeys?: 'last' | 'error' | 'array';
  /** What an integer beyond 2^53-1 becomes. Default: `'bigint'`. */
  bigIntegers?: 'bigint' | 'number' | 'string';
  /** Also reads what the Java JSONCoder takes, at the cost of catching fewer typos. */
  lenient?: boolean;
  /** The code page of bytes that have no BOM, such as `windows-1252`. Default: UTF-8 or UTF-16. */
  encoding?: string;
  /** The most characters, or bytes, of input. Default: 268,435,456. */
  maxInputLength?: number;
  /** The deepest nesting that is read. Default: 128. */
  maxDepth?: number;
  /** The most digits of an integer. Default: 4,096. */
  maxIntegerDigits?: number;
}

/** Parse options with their defaults filled in. */
export type ParseSettings = ParseOptions &
  Required<Omit<ParseOptions, 'file' | 'dialect' | 'rootType' | 'encoding'>>;

/** What each parse option accepts. */
export const PARSE_RULES: Rules<ParseOptions> = {
  file: is.string,
  dialect: is.oneOf(...Object.keys(DIALECTS)),
  rootType: is.oneOf('map', 'array'),
  duplicateKeys: is.oneOf('last', 'error', 'array'),
  bigIntegers: is.oneOf('bigint', 'number', 'string'),
  lenient: is.boolean,
  encoding: is.string,
  maxInputLength: is.limit,
  maxDepth: is.limit,
  maxIntegerDigits: is.limit,
};

/** Fills in the defaults of options that are known to be valid. */
export function withParseDefaults(options: ParseOptions): ParseSettings {
  return {
    file: options.file,
    dialect: options.dialect,
    rootType: options.rootType,
    duplicateKeys: options.duplicateKeys ?? (options.lenient ? 'array' : 'last'),
    bigIntegers: options.bigIntegers ?? 'bigint',
    lenient: options.lenient ?? false,
    encoding: options.encoding,
    maxInputLength: options.maxInputLength ?? DEFAULT_LIMITS.maxInputLength,
    maxDepth: options.maxDepth ?? DEFAULT_LIMITS.maxDepth,
    maxIntegerDigits: options.maxIntegerDigits ?? DEFAULT_LIMITS.maxIntegerDigits,
  };
}

/** Checks a caller's options and fills in the defaults. */
export function toParseSettings(options: ParseOptions = {}): ParseSettings {
  return withParseDefaults(checkSettings(options, PARSE_RULES, 'parse option'));
}
