import { isSameList } from '../../util/collections.js';
import type { Key } from '../../util/key.js';
import { quoted } from '../../util/printable.js';
import { didYouMean, splitWords, SuggestionBudget } from '../../util/suggest.js';
import { keysAt, targetAt } from '../bindings/targets.js';
import type { LoadContext } from '../load-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { Environment } from './environment.js';

/** A variable whose name is the prefix and the keys of a path, in any case style. */
export interface PrefixedVariable {
  name: string;
  /** The current path, and the keys as the name has them. They are one list unless the path has moved. */
  keys: readonly string[];
  written: readonly string[];
  /** Whether the text is read from the file that a `fileSuffix` variable names. */
  isTwinned: boolean;
}

/** The variables of the prefix, outermost first, other than those that are `taken` by name. */
export function findPrefixed(
  context: LoadContext,
  variables: Environment,
  root: MergedValue,
  taken: ReadonlySet<string>,
): PrefixedVariable[] {
  const { options } = context;
  const { prefix, fileSuffix } = options.env ?? {};
  if (prefix === undefined) return [];
  const writtenIn = (name: string): string[] =>
    name.slice(prefix.length).replace(/^_+/, '').split('__');
  const follow = (keys: string[]): readonly string[] => context.moves?.followName(keys) ?? keys;
  const keysOf = (name: string): readonly string[] => follow(writtenIn(name));
  // APP_LOG_FILE is a key of its own if the config has `logFile`.
  const isTwinned = (name: string): boolean =>
    fileSuffix !== undefined &&
    variables.rawText(name + fileSuffix) !== undefined &&
    !targetAt(root, keysOf(name + fileSuffix));
  const withoutSuffix = (name: string): string => {
    const stem = fileSuffix && name.endsWith(fileSuffix) ? name.slice(0, -fileSuffix.length) : '';
    return stem.length > prefix.length && !stem.endsWith('_') && isTwinned(stem) ? stem : name;
  };
  const budget = new SuggestionBudget();
  const isOurs = (name: string): boolean => {
    const keys = keysOf(name);
    if (taken.has(name) || keys[0] === '') return false;
    // Without a separator after the prefix, a variable counts only if it names a known key. That
    // keeps out PATH, and APPLE_ID under the prefix APP.
    const isSetOff = prefix !== '' && (/[^a-z\d]$/i.test(prefix) || name[prefix.length] === '_');
    const isOld = !isSameList(keys, writtenIn(name));
    if (isSetOff || isOld || targetAt(root, [keys[0]])) return true;
    if (prefix === '' && keys.length > 1 && !keys.includes('') && !/^npm_/i.test(name)) {
      const hint =
        didYouMean(keys[0], keysAt({ merged: root, rules: root.rules }), budget) ||
        '; add it to a file or to the type';
      context.warn(
        'UNKNOWN_PROPERTY',
        `this is ignored, since the config has no key ${quoted(keys[0])}${hint}`,
        { env: name },
      );
    }
    return false;
  };
  if (prefix === '' && root.rules.hint?.isOpaque) {
    context.warn(
      'USAGE',
      'this schema does not tell its keys, so with an empty prefix, only variables for the keys of the files are read',
      {},
    );
  }

  const names = new Set(
    variables.names.filter((name) => name.startsWith(prefix)).map(withoutSuffix),
  );
  return (
    [...names]
      .filter(isOurs)
      // Item 2 of a list must be set before item 10.
      .map((name) => ({
        name,
        keys: keysOf(name),
        order: name.replace(/\d+/g, (digits) => digits.padStart(9, '0')),
      }))
      .sort((a, b) => a.keys.length - b.keys.length || (a.order < b.order ? -1 : 1))
      .map(({ name }) => {
        const written = writtenIn(name);
        return { name, keys: follow(written), written, isTwinned: isTwinned(name) };
      })
  );
}

/**
 * The name of the variable for a path under a prefix. Undefined if a key cannot be spelled in a
 * name.
 */
export function prefixedName(prefix: string, path: readonly Key[]): string | undefined {
  const parts = path.map((key) => splitWords(String(key)).join('_').toUpperCase());
  const isSpellable = parts.length > 0 && parts.every((part) => /^\w+$/.test(part));
  return isSpellable ? prefix.replace(/[a-z\d]$/i, '$&_') + parts.join('__') : undefined;
}
