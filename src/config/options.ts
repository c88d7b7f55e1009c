import type { OptionLike } from '../coder/for-config.js';
import { FILE_PATH_RULE } from '../files/path.js';
import { isRegExp } from '../tree/builtin-kinds.js';
import { JsonexError } from '../tree/error.js';
import { isPlainObject } from '../tree/plain.js';
import { checkSettings, is, rule, type Rules } from '../tree/rules.js';
import { isType, type Type } from '../types/descriptor.js';
import type { StandardSchema } from './validation/schema.js';

/** A file's path, or a path and whether the file may be absent. */
export type ConfigFile = string | URL | { path: string | URL; optional?: boolean };

/** Environment variables by name. */
export type Variables = Readonly<Record<string, string | undefined>>;

/** What `loadConfig` loads. Later wins: class defaults, files, environment, overrides. */
export interface ConfigOptions {
  /** The layers, lowest first. */
  files?: readonly ConfigFile[];
  /** Instead of `files`: a directory that holds `default`, the profile and `local`. */
  dir?: string | URL;
  /**
   * The profile to read from `dir`, which must then have it. Default: `NODE_ENV`, if it has that.
   */
  profile?: string;
  env?: {
    /** Variables that start with this set config values; `__` nests. Default: none do. */
    prefix?: string;
    /** The variables, for placeholders too. Default: `process.env`. */
    source?: Variables;
  };
  /** The top layer. */
  overrides?: object;
  /** What to decode to. */
  type?: Type;
  /** Instead of `type`: any Standard Schema, such as one of zod or valibot. */
  schema?: StandardSchema;
  /** The coder's option. */
  option?: OptionLike;
  /** False leaves `${…}` as it is written. Default: true. */
  placeholders?: boolean;
  /**
   * The keys and variables that are secret by name, or false for none. Default: password, token, …
   */
  secretNames?: RegExp | false;
  /** The most characters that placeholders may produce in all. Default: 4,194,304. */
  maxExpansion?: number;
  /** The longest chain of `$extends`. Default: 256. */
  maxExtends?: number;
}

const RULES: Rules<ConfigOptions> = {
  files: is.listOf(
    is.either(
      FILE_PATH_RULE,
      is.settings({ path: FILE_PATH_RULE, optional: is.boolean }, 'file setting', ['path']),
    ),
  ),
  dir: FILE_PATH_RULE,
  profile: rule(
    'a name, not a path',
    (value) => typeof value === 'string' && /^[^/\\]+$/.test(value),
  ),
  env: is.settings({ prefix: is.string, source: is.object }, 'env setting'),
  overrides: rule('a plain object', isPlainObject),
  type: rule('a class or a type from t', isType),
  schema: rule('a Standard Schema', (value) => '~standard' in Object(value)),
  option: is.object,
  placeholders: is.boolean,
  secretNames: rule(
    'a regular expression, or false',
    (value) => value === false || isRegExp(value),
  ),
  maxExpansion: is.limit,
  maxExtends: is.limit,
};

/** Checks a caller's options, and returns a copy. */
export function checkConfigOptions(given: ConfigOptions): ConfigOptions {
  const options = checkSettings(given, RULES, 'config option');
  const refuse = (reason: string): never => {
    throw new JsonexError('USAGE', reason);
  };
  if (options.files && options.dir !== undefined) refuse('give files or dir, not both');
  if (options.type && options.schema) refuse('give type or schema, not both');
  if (options.profile !== undefined && options.dir === undefined) refuse('a profile needs a dir');
  return options;
}
