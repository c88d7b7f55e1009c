import type { OptionLike } from '../coder/for-config.js';
import { FILE_PATH_RULE } from '../files/path.js';
import { isRegExp } from '../util/builtin-kinds.js';
import { JsonexError } from '../errors/error.js';
import type { Issue } from '../errors/issue.js';
import { isObject, isPlainObject } from '../util/plain.js';
import { checkSettings, is, rule, type Rules } from '../errors/setting-rules.js';
import { TYPE_RULE, type Type } from '../types/descriptor.js';
import type { SecretResolver } from './placeholders/secret-store.js';
import type { StandardSchema } from './schema/standard-schema.js';

/** A file's path, or a path and whether the file may be absent. */
export type ConfigFile = string | URL | { path: string | URL; optional?: boolean };

/** Environment variables by name. */
export type Variables = Readonly<Record<string, string | undefined>>;

/**
 * A variable's name, optionally with the format of its text, as in node-config's
 * `custom-environment-variables`.
 */
export type VariableName = string | { __name: string; __format?: string };

/**
 * Variables' names by config path, which is dotted or nested. A list of names sets the items of a
 * list; for any other value, the first that is set counts.
 */
export interface VariableMap {
  readonly [path: string]: VariableName | VariableMap | readonly (VariableName | VariableMap)[];
}

/** How the environment sets config values. */
export interface EnvOptions {
  /** Variables that start with this set config values; `__` nests. Default: none do. */
  prefix?: string;
  /** The variables, for placeholders too. Default: `process.env`. */
  source?: Variables;
  /**
   * Variables that set values under any name, as `{ 'db.host': 'PGHOST' }`; or a file that lists
   * them.
   */
  map?: VariableMap | string | URL;
  /** `.env` files, lowest first. The real environment wins over them. */
  files?: readonly ConfigFile[];
  /** Expands `${NAME}` and `${NAME:-default}` in `.env` files, except in single quotes. */
  expand?: boolean;
  /** With `'_FILE'`, the variable `X_FILE` names a file that holds the text of `X`, as a secret. */
  fileSuffix?: string;
  /** Takes an empty variable as one that is not set. */
  ignoreEmpty?: boolean;
}

/** What `loadConfig` loads. Later wins: class defaults, files, environment, flags, overrides. */
export interface ConfigOptions {
  /** The layers, lowest first. */
  files?: readonly ConfigFile[];
  /** Instead of `files`: a directory that holds `default`, the profile and `local`; or several. */
  dir?: string | URL | readonly (string | URL)[];
  /** The profile to read from `dir`, which must then have it; or several. Default: `NODE_ENV`. */
  profile?: string | readonly string[];
  /** Parsers for other formats by extension, as `{ '.yaml': parse }`. Each gets a file's text. */
  parsers?: Readonly<Record<string, (text: string) => unknown>>;
  /** How the environment sets values. */
  env?: EnvOptions;
  /** Lets flags such as `--db.max-pool 4` set values: those of `process.argv`, or these. */
  argv?: boolean | readonly string[];
  /**
   * Functions by name, each of which serves placeholders such as `${vault:db/password}`. What they
   * give is secret.
   */
  resolvers?: Readonly<Record<string, SecretResolver>>;
  /** Freezes the value and all that it holds, apart from built-in values such as Dates. */
  freeze?: boolean;
  /** Gets each warning. Default: `process.emitWarning`. */
  onWarning?: (warning: Issue) => void;
  /** The top layer. */
  overrides?: object;
  /** What to decode to. */
  type?: Type;
  /** Instead of `type`: any Standard Schema, such as one of zod or valibot. */
  schema?: StandardSchema;
  /** The new paths of values or groups by their old paths, as `{ 'db.pool': 'database.maxPool' }`. */
  moved?: Readonly<Record<string, string>>;
  /** The coder's option. */
  option?: OptionLike;
  /** False leaves `${…}` as it is written. Default: true. */
  placeholders?: boolean;
  /** More keys and variables that are secret by name, besides password, token and the like. */
  moreSecretNames?: RegExp;
  /**
   * Replaces the default secret names, so that `password` is shown unless this matches it. False
   * for none.
   */
  secretNames?: RegExp | false;
  /** The most characters that placeholders may produce in all. Default: 4,194,304. */
  maxExpansion?: number;
  /** The longest chain of `$extends`. Default: 256. */
  maxExtends?: number;
}

const FILES_RULE = is.listOf(
  is.either(
    FILE_PATH_RULE,
    is.settings({ path: FILE_PATH_RULE, optional: is.boolean }, 'file setting', ['path']),
  ),
);
const PROFILE_RULE = rule(
  'a name, not a path',
  (value) => typeof value === 'string' && /^[^/\\]+$/.test(value),
);

const ENV_RULES: Rules<EnvOptions> = {
  prefix: is.string,
  source: is.object,
  map: is.either(FILE_PATH_RULE, is.object),
  files: FILES_RULE,
  fileSuffix: rule(
    'a string that is not empty',
    (value) => typeof value === 'string' && value !== '',
  ),
  ignoreEmpty: is.boolean,
  expand: is.boolean,
};

const RULES: Rules<ConfigOptions> = {
  files: FILES_RULE,
  dir: is.either(FILE_PATH_RULE, is.listOf(FILE_PATH_RULE)),
  profile: is.either(PROFILE_RULE, is.listOf(PROFILE_RULE)),
  parsers: rule(
    'an object of functions by extension, such as ".yaml"',
    (value) =>
      isObject(value) &&
      Object.entries(value).every(
        ([key, each]) => key.startsWith('.') && typeof each === 'function',
      ),
  ),
  env: is.settings(ENV_RULES, 'env setting'),
  argv: is.either(is.boolean, is.listOf(is.string)),
  resolvers: rule(
    'an object of functions, each named by one word other than env and file',
    (value) =>
      isObject(value) &&
      Object.entries(value).every(
        ([name, each]) => /^(?!(env|file)$)[\w-]+$/.test(name) && typeof each === 'function',
      ),
  ),
  freeze: is.boolean,
  moreSecretNames: rule('a regular expression', isRegExp),
  onWarning: is.function,
  overrides: rule('a plain object', isPlainObject),
  type: TYPE_RULE,
  schema: rule('a Standard Schema', (value) => '~standard' in Object(value)),
  moved: rule(
    'an object of new paths by old path',
    (value) =>
      isPlainObject(value) && Object.values(value).every((each) => typeof each === 'string'),
  ),
  option: is.object,
  placeholders: is.boolean,
  secretNames: rule(
    'a regular expression, or false',
    (value) => value === false || isRegExp(value),
  ),
  maxExpansion: is.limit,
  maxExtends: is.limit,
};

function refuse(reason: string): never {
  throw new JsonexError('USAGE', reason);
}

// Two first guesses that the rules would refuse without saying what to write.
function refuseMisplaced(given: unknown): void {
  const { type, strict } = Object(given) as { type?: unknown; strict?: unknown };
  if (isObject(type) && '~standard' in type) {
    refuse(
      'the config option type takes a class or a type from t; give a schema of zod or valibot as schema',
    );
  }
  if (strict !== undefined) {
    refuse(
      'unknown config option "strict"; it is a setting of the coder, so write option: { strict: … }',
    );
  }
}

/** Checks a caller's options, and returns a copy. */
export function checkConfigOptions(given: ConfigOptions): ConfigOptions {
  refuseMisplaced(given);
  const options = checkSettings(given, RULES, 'config option');
  if (options.files && options.dir !== undefined) refuse('give files or dir, not both');
  if (options.type && options.schema) refuse('give type or schema, not both');
  if (options.profile !== undefined && options.dir === undefined) refuse('a profile needs a dir');
  return options;
}

/** Checks the options of `loadConfigAsync`, and returns a copy. */
export function checkAsyncOptions(given: AsyncConfigOptions): AsyncConfigOptions {
  refuseMisplaced(given);
  const signalRule = rule('an AbortSignal', (value) => 'throwIfAborted' in Object(value));
  const { signal, ...options } = checkSettings(
    given,
    { ...RULES, signal: signalRule },
    'config option',
  );
  return { ...checkConfigOptions(options), signal };
}

/** What only `loadConfigAsync` takes. */
export interface AsyncConfigOptions extends ConfigOptions {
  /** Cancels the load, which then rejects with the signal's reason. Resolvers are given it too. */
  signal?: AbortSignal;
}
