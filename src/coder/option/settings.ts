import { Info } from 'luxon';
import { JsonexError } from '../../errors/error.js';
import { DEFAULT_LIMITS, type SizeLimits } from '../../errors/limits.js';
import { isPath, type Path } from '../../tree/path.js';
import { quoted } from '../../util/printable.js';
import { checkSettings, is, rule, type Rules } from '../../errors/setting-rules.js';
import type { Class } from '../../types/lineage.js';
import type { Naming } from '../../types/naming.js';
import {
  CLASS_RULE,
  MERGE_ARRAY_RULE,
  NAMING_RULE,
  TYPE_STYLE_RULE,
} from '../../types/spec-rules.js';
import type { MergeArray, TypeStyle } from '../../types/spec.js';
import { checkJsonSettings, JSON_RULES, type JsonSettings } from './json-option.js';

/** Where output for a log is cut. Every cut leaves a visible mark. */
export interface Truncate {
  /** The levels of objects and lists that are written. */
  depth?: number;
  /** The items of a list, or entries of a map or plain object, that are written. */
  items?: number;
  /** The characters of a string that are written. */
  stringLength?: number;
}

/** The settings of a coder. Switches are off unless a default is given. */
export interface CoderSettings extends SizeLimits {
  /** Parse and write options. Default: compact strict JSON is written. */
  json?: JsonSettings;
  /**
   * A decoded value has its declared type, or there is an error: null, unknown keys, fields of
   * unknown type and references are refused unless they are declared or asked for.
   */
  strict?: boolean;
  /** Writes an object that is reached again as a `$ref`, so that it keeps its identity. */
  dedupWithRef?: boolean;
  /** Writes a table of objects that name each other, for graphs of any depth. */
  flatten?: boolean;
  /**
   * Writes `$type` for each instance, and for each built-in value whose type is not declared. With
   * `'always'`, for every value.
   */
  showType?: boolean | 'always';
  /** Where a type's name is written. Default: `{ property: '$type' }`. */
  typeStyle?: TypeStyle;
  /** False makes `$ref`, `$type` and the other `$` keys plain data. Default: true. */
  metaKeys?: boolean;
  /** Leaves out fields and entries that are null. */
  omitNull?: boolean;
  /** Sorts keys and the members of sets, so that equal objects give equal text. */
  strictOrder?: boolean;
  /** Leaves out getters without a setter, and properties that are not writable. */
  ignoreReadOnly?: boolean;
  /**
   * Writes only the fields of the declared class. With a list of classes, their subclasses are
   * written with only those classes' fields.
   */
  ignoreSubClassFields?: boolean | readonly Class[];
  /**
   * Writes only the fields of the declared type, at every depth. Without a declared type, those of
   * the class.
   */
  onlyDeclared?: boolean;
  /** Also writes `_x` where the class has an accessor `x`. */
  showPrivateField?: boolean;
  /** Writes an enum's name rather than its value. */
  showEnumName?: boolean;
  /** Leaves out a field whose getter throws, rather than fail. */
  skipThrowingGetters?: boolean;
  /** Reports a key that the class does not have, rather than ignore it. Default: as `strict`. */
  errorOnUnknownProperty?: boolean;
  /**
   * The case style of the names in the text, for each field of a class that has no `name`. The keys of
   * plain objects, `t.object`, records and Maps stay as they are.
   */
  naming?: Naming;
  /** Matches keys to fields in any letter case. */
  ignoreCase?: boolean;
  /** Reads a single value as a list of one, as a query string or a form needs. */
  singleAsList?: boolean;
  /** How arrays and sets merge in `decodeTo` and `loadConfig`. Default: they are replaced. */
  mergeArray?: MergeArray;
  /** A Luxon pattern for dates, or null for epoch milliseconds. Default: ISO 8601. */
  dateFormat?: string | null;
  /** More Luxon patterns that are tried when reading a date. */
  fallbackDateFormats?: readonly string[];
  /**
   * Dates are written in this zone. A date without an offset is also read in this zone. Default:
   * UTC.
   */
  timeZone?: string;
  /** The views in effect, for fields that have `views` or `secret: { showIn }`. */
  view?: string | readonly string[];
  /** Wraps the document in an object with this one key. */
  rootName?: string;
  /** Decodes only the part of the document at this path. */
  nodePath?: Path;
  /** Cuts output short, for logs. */
  truncate?: Truncate;
  /** The most characters, or bytes, of input. Default: 268,435,456. */
  maxInputLength?: number;
  /** The deepest nesting that is read or written. Default: 128. */
  maxDepth?: number;
  /** The most digits of an integer that is read. Default: 4,096. */
  maxIntegerDigits?: number;
  /** The most characters, or bytes, of one item of a stream. Default: 16,777,216. */
  maxItemLength?: number;
  /** The most problems that one error lists; decoding stops there. Default: 1,000. */
  maxIssues?: number;
}

/** The settings that are something other than undefined by default. */
export const DEFAULT_SETTINGS = {
  json: {} as JsonSettings,
  strict: false,
  dedupWithRef: false,
  flatten: false,
  showType: false,
  metaKeys: true,
  omitNull: false,
  strictOrder: false,
  ignoreReadOnly: false,
  ignoreSubClassFields: false,
  onlyDeclared: false,
  showPrivateField: false,
  showEnumName: false,
  skipThrowingGetters: false,
  errorOnUnknownProperty: false,
  ignoreCase: false,
  singleAsList: false,
  mergeArray: false,
  maxInputLength: DEFAULT_LIMITS.maxInputLength,
  maxDepth: DEFAULT_LIMITS.maxDepth,
  maxIntegerDigits: DEFAULT_LIMITS.maxIntegerDigits,
  maxObjects: DEFAULT_LIMITS.maxObjects,
  maxValues: DEFAULT_LIMITS.maxValues,
  maxItemLength: DEFAULT_LIMITS.maxItemLength,
  maxIssues: DEFAULT_LIMITS.maxIssues,
};

/** Turns off every setting under which encoding loses something or changes its shape. */
export const LOSSLESS: CoderSettings = {
  dedupWithRef: false,
  flatten: false,
  showType: false,
  omitNull: false,
  ignoreSubClassFields: false,
  onlyDeclared: false,
  dateFormat: undefined,
  rootName: undefined,
  truncate: undefined,
};

/** Settings with their defaults filled in. */
export type ResolvedSettings = CoderSettings &
  Required<Pick<CoderSettings, keyof typeof DEFAULT_SETTINGS>>;

const RULES: Rules<CoderSettings> = {
  json: rule('parse and write options', (value) => Boolean(checkJsonSettings(value as object))),
  strict: is.boolean,
  dedupWithRef: is.boolean,
  flatten: is.boolean,
  showType: is.oneOf(true, false, 'always'),
  typeStyle: TYPE_STYLE_RULE,
  metaKeys: is.boolean,
  omitNull: is.boolean,
  strictOrder: is.boolean,
  ignoreReadOnly: is.boolean,
  ignoreSubClassFields: is.either(is.boolean, is.listOf(CLASS_RULE)),
  showPrivateField: is.boolean,
  showEnumName: is.boolean,
  skipThrowingGetters: is.boolean,
  errorOnUnknownProperty: is.boolean,
  naming: NAMING_RULE,
  ignoreCase: is.boolean,
  singleAsList: is.boolean,
  onlyDeclared: is.boolean,
  mergeArray: MERGE_ARRAY_RULE,
  dateFormat: is.either(is.string, is.oneOf(null)),
  fallbackDateFormats: is.listOf(is.string),
  timeZone: rule(
    'a zone such as "Europe/Paris" or "UTC-8"',
    (value) => typeof value === 'string' && Info.normalizeZone(value).isValid,
  ),
  view: is.either(is.string, is.listOf(is.string)),
  rootName: is.string,
  nodePath: rule('a path', isPath),
  truncate: is.settings(
    { depth: is.limit, items: is.limit, stringLength: is.limit },
    'truncate setting',
  ),
  maxInputLength: is.limit,
  maxDepth: is.limit,
  maxIntegerDigits: is.limit,
  maxObjects: is.limit,
  maxValues: is.limit,
  maxItemLength: is.limit,
  maxIssues: is.limit,
};

/** Checks a coder's settings, and returns a copy without the undefined ones. */
export function checkCoderSettings(settings: CoderSettings): CoderSettings {
  const misplaced = Object.keys(Object(settings) as object).find(
    (name) => !(name in RULES) && name in JSON_RULES,
  );
  if (misplaced !== undefined) {
    throw new JsonexError(
      'USAGE',
      `unknown setting ${quoted(misplaced)}; the coder takes it under json: { json: { ${misplaced}: … } }`,
    );
  }
  return checkSettings(settings, RULES, 'setting');
}
