import { emitWarning } from '../../errors/emit-warning.js';
import { isRegExp } from '../../util/builtin-kinds.js';
import { addNew } from '../../util/collections.js';
import type { Key } from '../../util/key.js';
import { MASKED } from '../../util/secret.js';
import { isPath } from '../../tree/path.js';
import { checkValue, rule } from '../../errors/setting-rules.js';
import { compile, stepFor, type Pattern, type Step } from './pattern.js';

export { MASKED };

/** Gives what is written instead of a masked value. */
export type MaskStrategy = (value: unknown) => unknown;

/** The default strategy. */
export const maskWhole: MaskStrategy = () => MASKED;

/** The field that a filter function is asked about. */
export interface FilterField {
  readonly name: string;
  readonly value: unknown;
  /** The object or Map that has the field. */
  readonly owner: unknown;
  /** The keys from the root to the field. */
  readonly path: readonly Key[];
}

/** What a filter function wants done with a field. Masks still apply afterwards. */
export interface FilterResult {
  /** Leaves the field out. */
  drop?: boolean;
  /** Writes it under this key. */
  name?: string;
  /** Writes this in place of its value. */
  value?: unknown;
}

/** A user's own filter. It returns nothing to leave a field as it is. */
export type FilterFunction = (field: FilterField) => FilterResult | undefined | void;

/** The result of `include`, `exclude` or `mask`, or a function. */
export type Filter = NameFilter | FilterFunction;

const PATTERN_RULE = /* @__PURE__ */ rule(
  'a name, a path or a regular expression',
  (value) => isRegExp(value) || isPath(value),
);

// As a static field, this would keep a bundler from dropping the class.
let revision = 0;

/** Counts changes to filters that may be in use. */
export function revisionOfFilters(): number {
  return revision;
}

/** Keeps, drops or masks the fields that match its patterns. */
export class NameFilter {
  /** @internal */
  readonly names: Step[] = [];
  /** @internal */
  readonly paths: Step[] = [];
  /** @internal The views that turn this filter off. */
  offIn: readonly string[] = [];
  /** @internal Whether this mask gives way to any other. */
  isFallback = false;
  /** @internal Whether this filter masks nothing, and only turns fallback masks off. */
  reveals = false;

  /** @internal */
  constructor(
    readonly action: 'include' | 'exclude' | 'mask',
    patterns: readonly Pattern[],
    readonly strategy: MaskStrategy = maskWhole,
  ) {
    this.add(patterns);
  }

  /** Adds patterns. Options that already use the filter follow. */
  addProperties(...patterns: Pattern[]): this {
    this.add(patterns);
    revision++;
    return this;
  }

  private add(patterns: readonly Pattern[]): void {
    for (const pattern of patterns) checkValue(pattern, PATTERN_RULE, "a filter's pattern");
    for (const pattern of patterns) {
      if (this.action !== 'include') warnOfNameList(this.action, pattern);
      const { name, paths } = compile(pattern, this.action === 'mask');
      if (name) this.names.push(name);
      this.paths.push(...paths);
    }
  }
}

// Patterns may come from data, so the set needs a bound.
const MOST_WARNINGS = 100;
const warned = new Set<string>();

// A list is one path, but `mask(['password', 'token'])` is most likely meant as two names.
function warnOfNameList(action: string, keys: Pattern): void {
  if (!Array.isArray(keys)) return;
  const isPlainName = (key: unknown): boolean => typeof key === 'string' && /^[^./[\]]+$/.test(key);
  if (keys.length === 0 || !keys.every(isPlainName)) return;
  const names = keys.map((key) => JSON.stringify(key)).join(', ');
  const path = JSON.stringify(keys.length > 1 ? keys.join('.') : `/${keys.join()}`);
  const message = `${action}([${names}]) matches one path, not each name; for the names write ${action}(${names}), and for the path ${action}(${path})`;
  if (warned.size < MOST_WARNINGS && addNew(warned, message)) {
    emitWarning({ message, code: 'USAGE' });
  }
}

/** @internal A filter of the package's own, for the names that pass a test. */
export function filterWhere(
  action: 'mask' | 'exclude',
  test: (name: string) => boolean,
  more: Partial<Pick<NameFilter, 'strategy' | 'offIn' | 'isFallback' | 'reveals'>> = {},
): NameFilter {
  const filter = Object.assign(new NameFilter(action, []), more);
  filter.names.push(stepFor(test));
  return filter;
}

/** Accepts a `Filter`. */
export const FILTER_RULE = /* @__PURE__ */ rule(
  'a function, or come from include, exclude or mask',
  (value) => value instanceof NameFilter || typeof value === 'function',
);

/** Writes only the matching fields. */
export function include(...patterns: Pattern[]): NameFilter {
  return new NameFilter('include', patterns);
}

/** Leaves the matching fields out. */
export function exclude(...patterns: Pattern[]): NameFilter {
  return new NameFilter('exclude', patterns);
}

/** Writes `"[Masked]"`, or what a strategy gives, for the matching fields in any letter case. */
export function mask(...patterns: Pattern[]): NameFilter;
export function mask<V = unknown>(
  strategy: (value: V) => unknown,
  ...patterns: Pattern[]
): NameFilter;
export function mask(...args: (MaskStrategy | Pattern)[]): NameFilter {
  const [first, ...rest] = args;
  if (typeof first === 'function') return new NameFilter('mask', rest as Pattern[], first);
  return new NameFilter('mask', args as Pattern[]);
}
