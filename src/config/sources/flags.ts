import { createIssue } from '../../errors/issue.js';
import type { Key } from '../../util/key.js';
import { foldName, nearestName, splitWords } from '../../util/suggest.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { alternativesOf } from '../../types/union.js';
import { holdsList, keysAt, pathSpelledBy, targetAt, type Target } from '../bindings/targets.js';
import { guessSimple } from '../bindings/simple-text.js';
import type { LoadContext } from '../load-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import type { ConfigSource, TextBinding } from './source.js';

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

function flagFor(path: readonly Key[]): string {
  return `--${path.map((key) => splitWords(String(key)).join('-').toLowerCase()).join('.')}`;
}

function findBindings(
  context: LoadContext,
  root: MergedValue,
  args: readonly string[],
): TextBinding[] {
  const bindings: TextBinding[] = [];
  const lists = new Map<string, TextBinding>();
  for (let at = 0; at < args.length && args[at] !== '--'; at++) {
    const [, flag, attached] = (/^(--[^=]+)(?:=(.*))?$/s.exec(args[at]) ?? []) as (
      string | undefined
    )[];
    if (flag === undefined) continue;
    const written = flag.slice('--'.length).split('.');
    // A key such as `noCache` comes before the negation of `cache`.
    const isNegated =
      attached === undefined && written[0].startsWith('no-') && !targetAt(root, written);
    const keys = isNegated ? written.with(0, written[0].slice('no-'.length)) : written;
    const target = targetAt(root, keys);
    const takes = target && takenBy(target);
    const next = args.at(at + 1);
    const isNextValue =
      next !== undefined &&
      (takes === 'flag' ? /^(true|false)$/.test(next) : !/^--|^-[a-z]/i.test(next));
    const given = isNegated ? undefined : (attached ?? (isNextValue ? args[++at] : undefined));
    if (given === undefined && takes === 'value') {
      const reason = `this is no boolean, so it needs a value, as in ${flagFor(keys)}=…`;
      context.issues.push(createIssue('TYPE', reason, { flag }));
      continue;
    }

    const text = given ?? String(!isNegated);
    const isList = target !== undefined && holdsList(target);
    const earlier = isList ? lists.get(foldName(keys.join('/'))) : undefined;
    // A flag that is repeated adds to its list.
    if (earlier) earlier.text += `,${text}`;
    else {
      bindings.push({
        keys,
        text,
        origin: { flag },
        newKey,
        adviceOnKey: (index, owner, path) => suggest(keys, index, owner, path),
      });
    }
    if (isList && !earlier) lists.set(foldName(keys.join('/')), bindings[bindings.length - 1]);
  }
  return bindings;
}

// Whether a target takes only booleans (`flag`) or never a boolean (`value`). Undefined if it may
// take either.
function takenBy({ merged, rules }: Target): 'flag' | 'value' | undefined {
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
): string | undefined {
  if (hasDataKeys(owner.rules)) return undefined;
  const near = nearestName(keys[index], keysAt(owner));
  const meant =
    pathSpelledBy(keys.slice(index).flatMap(splitWords), owner) ??
    (near === undefined ? near : [near, ...keys.slice(index + 1)]);
  return meant && `did you mean ${flagFor([...path, ...meant])}?`;
}
