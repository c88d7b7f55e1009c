import { convert } from '../../coder/for-config.js';
import { createIssue } from '../../errors/issue.js';
import { TDNode } from '../../tree/node.js';
import { addNew } from '../../util/collections.js';
import type { Key } from '../../util/key.js';
import { foldName, nearestName, splitWords, SuggestionBudget } from '../../util/suggest.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { alternativesOf } from '../../types/union.js';
import { holdsList, keysAt, pathSpelledBy, targetAt, type Target } from '../bindings/targets.js';
import { guessSimple } from '../bindings/simple-text.js';
import type { LoadContext } from '../load-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import type { ConfigSource, TextBinding } from './source.js';

// Gives the current path for a flag's keys.
type Follow = (keys: readonly string[]) => readonly string[];

/**
 * The command line: `--db.max-pool 4`, `--name=x`, `--verbose` and `--no-verbose`. Other arguments
 * are the program's.
 */
export function flagsSource(context: LoadContext): ConfigSource {
  const { argv = false } = context.options;
  if (argv === false) return { bindings: () => [] };
  return {
    bindings: (root) => findBindings(context, root, argv === true ? process.argv.slice(2) : argv),
    nameFor: flagFor,
  };
}

/** The flag that sets the value at a path. */
export function flagFor(path: readonly Key[]): string {
  return `--${path.map((key) => splitWords(String(key)).join('-').toLowerCase()).join('.')}`;
}

function findBindings(
  context: LoadContext,
  root: MergedValue,
  args: readonly string[],
): TextBinding[] {
  const bindings: TextBinding[] = [];
  const lists = new Set<string>();
  const budget = new SuggestionBudget();
  const follow: Follow = (keys) => context.moves?.followName(keys) ?? keys;
  const spellings = spellingsIn(args, follow);
  for (let at = 0; at < args.length && args[at] !== '--'; at++) {
    const [, flag, attached] = (/^(--[^=]+)(?:=(.*))?$/s.exec(args[at]) ?? []) as (
      string | undefined
    )[];
    if (flag === undefined || (flag === '--help' && !takesHelp(root))) continue;
    // The rest of such an argument may be a secret, so it is not echoed.
    if (/\s/.test(flag) && !isDataKey(root, flag)) {
      const [name] = flag.split(/\s/);
      context.warn(
        'SYNTAX',
        `this argument has a space, and is ignored; write ${name}=…, or two arguments`,
        { flag: name },
      );
      continue;
    }
    const written = keysOfFlag(flag);
    const positive = attached === undefined ? withoutNegation(root, written, follow) : undefined;
    const [spelled, isNegated] = [positive ?? written, positive !== undefined];
    const keys = follow(spelled);
    const target = targetAt(root, keys);
    const takes = target && takenBy(target);
    const next = args.at(at + 1);
    const isNextValue =
      next !== undefined && (takes === 'flag' ? isBooleanWord(next) : !/^--|^-[a-z]/i.test(next));
    const given = isNegated ? undefined : (attached ?? (isNextValue ? args[++at] : undefined));
    if (given === undefined && takes === 'value') {
      const reason = `this is no boolean, so it needs a value, as in ${flagFor(keys)}=…`;
      context.issues.push(createIssue('TYPE', reason, { flag }));
      continue;
    }

    const isList = target !== undefined && holdsList(target);
    bindings.push({
      keys,
      text: given ?? String(!isNegated),
      origin: { flag },
      written: {
        keys: spelled,
        newName:
          keys === spelled ? undefined : flagFor(keys).replace('--', isNegated ? '--no-' : '--'),
      },
      // A flag that is repeated adds to its list.
      appends: isList && !addNew(lists, foldName(keys.join('/'))),
      isExactKey: (index, owner) =>
        hasDataKeys(owner) && (spellings.get(foldedPath(keys, index))?.size ?? 0) > 1,
      newKey,
      adviceOnKey: (index, owner, path) => suggest(keys, index, owner, path, budget),
    });
  }
  return bindings;
}

// `--help` is the program's, unless the config has that key or takes any key.
function takesHelp(root: MergedValue): boolean {
  const { names, hint } = root.rules;
  return names.length === 0 || (targetAt(root, ['help']) ?? hint?.member('help')) !== undefined;
}

function keysOfFlag(flag: string): string[] {
  return flag.slice('--'.length).split('.');
}

function foldedPath(keys: readonly string[], last: number): string {
  return foldName(keys.slice(0, last + 1).join('/'));
}

// The ways in which the flags spell each key. In a record, `web-1` and `web1` are two keys.
function spellingsIn(args: readonly string[], follow: Follow): Map<string, Set<string>> {
  const spellings = new Map<string, Set<string>>();
  for (const keys of args
    .filter((arg) => arg.startsWith('--'))
    .map((arg) => follow(keysOfFlag(arg.split('=')[0])))) {
    keys.forEach((key, index) => {
      const path = foldedPath(keys, index);
      spellings.set(path, (spellings.get(path) ?? new Set<string>()).add(key));
    });
  }
  return spellings;
}

// Whether a flag's space lies in a key of a record, and so may be meant.
function isDataKey(root: MergedValue, flag: string): boolean {
  const keys = keysOfFlag(flag.split(/\s/)[0]);
  const owner = targetAt(root, keys.slice(0, -1));
  return (
    owner !== undefined &&
    hasDataKeys(owner.rules) &&
    !targetAt(root, keys) &&
    owner.rules.member(keys[keys.length - 1])[1].hides('') === false
  );
}

// The keys that `--no-db.ssl` or `--db.no-ssl` turns off. A key such as `noCache` comes before the negation of `cache`.
function withoutNegation(root: MergedValue, keys: string[], follow: Follow): string[] | undefined {
  const index = [0, keys.length - 1].find((each) => keys[each].startsWith('no-'));
  if (index === undefined || targetAt(root, follow(keys))) return undefined;
  const positive = keys.with(index, keys[index].slice('no-'.length));
  return index === 0 || targetAt(root, follow(positive)) ? positive : undefined;
}

function isBooleanWord(text: string): boolean {
  return convert(Object.assign(new TDNode(), { value: text }), Boolean) !== undefined;
}

/**
 * Whether a target takes only booleans (`flag`) or never a boolean (`value`). Undefined if it may
 * take either.
 */
export function takenBy({ merged, rules }: Target): 'flag' | 'value' | undefined {
  const { type, hint } = rules;
  const written = merged?.placeholder
    ? guessSimple(merged.placeholder.fallback ?? '')
    : merged?.node.value;
  let kinds: unknown[] =
    merged?.kind === 'map' || merged?.kind === 'array'
      ? ['object']
      : written == null
        ? []
        : [typeof written];
  if (hint?.isTyped) {
    kinds = [...hint.types, ...hint.values.map((value) => typeof value)].filter(
      (kind) => kind !== 'null',
    );
  }
  if (!takesAnything(type)) {
    kinds = alternativesOf(type).flatMap(({ class: cls, members }) =>
      members
        ? [...members.values()].map((value) => typeof value)
        : cls === Boolean
          ? 'boolean'
          : 'other',
    );
  }
  const flags = kinds.filter((kind) => kind === 'boolean').length;
  return kinds.length === 0 || (flags > 0 && flags < kinds.length)
    ? undefined
    : flags > 0
      ? 'flag'
      : 'value';
}

function takesAnything({ kind }: TypeDescriptor): boolean {
  return kind === 'any' || kind === 'json';
}

function hasDataKeys({ type, coding }: PathRules): boolean {
  return type.kind === 'record' || coding?.structure === 'map';
}

// A new key gets the style of JavaScript, unless it is data.
function newKey(written: string, owner: PathRules): string {
  if (hasDataKeys(owner)) return written;
  return written.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

function suggest(
  keys: readonly string[],
  index: number,
  owner: Target,
  path: readonly Key[],
  budget: SuggestionBudget,
): string | undefined {
  if (hasDataKeys(owner.rules) || budget.left <= 0) return undefined;
  const near = nearestName(keys[index], keysAt(owner), budget);
  const meant =
    pathSpelledBy(keys.slice(index).flatMap(splitWords), owner) ??
    (near === undefined ? near : [near, ...keys.slice(index + 1)]);
  return meant && `did you mean ${flagFor([...path, ...meant])}?`;
}
