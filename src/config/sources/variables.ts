import { isSameList } from '../../util/collections.js';
import { indexOfKey } from '../../util/key.js';
import { foldName, splitWords } from '../../util/suggest.js';
import { isText, pathSpelledBy, targetAt } from '../bindings/targets.js';
import type { Environment } from '../environment/environment.js';
import { namedOnFields, type NamedVariable } from '../environment/field-variables.js';
import { findPrefixed, prefixedName } from '../environment/prefixed.js';
import { isServiceLink } from '../environment/service-links.js';
import { namedInMap } from '../environment/variable-map.js';
import type { Variable } from '../environment/variable.js';
import type { LoadContext } from '../load-context.js';
import type { MergedValue } from '../merge/merged-value.js';
import type { ConfigSource, TextBinding } from './source.js';

/** The variables that stand for the paths of a config. Finding them reads no variable. */
export interface VariableNames {
  /** The variables that a field or `env.map` names. */
  namedIn: (root: MergedValue) => NamedVariable[];
  nameFor: NonNullable<ConfigSource['nameFor']>;
}

/** The names that the options and the type give to variables. */
export function variableNames(context: LoadContext): VariableNames {
  const { prefix } = context.options.env ?? {};
  let named: NamedVariable[] | undefined;
  const namedIn = (root: MergedValue): NamedVariable[] =>
    (named ??= [...namedOnFields(context.option, root), ...namedInMap(context, root)]);
  return {
    namedIn,
    nameFor(path, root) {
      const own = namedIn(root).findLast(({ keys }) => isSameList(keys, path.map(String)));
      return own?.names[0] ?? (prefix === undefined ? undefined : prefixedName(prefix, path));
    },
  };
}

/**
 * The environment: the variables of the prefix, and over them those that a field or `env.map`
 * names.
 */
export function variablesSource(
  context: LoadContext,
  variables: Environment,
  { namedIn, nameFor }: VariableNames,
): ConfigSource {
  const { ignoreEmpty } = context.options.env ?? {};
  return {
    nameFor,
    bindings: (root) => findBindings(context, variables, root, namedIn(root)),
    adviceOn({ env }, merged) {
      const used = merged?.placeholders?.map(({ source }) => source) ?? [];
      const isEmpty = (name: unknown): boolean =>
        typeof name === 'string' && variables.rawText(name) === '';
      const name = ignoreEmpty ? undefined : [env, ...used].find(isEmpty);
      return name === undefined
        ? name
        : `${name as string} is empty, and env.ignoreEmpty would take it as not set`;
    },
  };
}

function findBindings(
  context: LoadContext,
  variables: Environment,
  root: MergedValue,
  named: readonly NamedVariable[],
): TextBinding[] {
  const { secretNames } = context;
  const links: string[] = [];
  const read = (
    name: string,
    keys: readonly string[],
    mayBeFile: boolean,
  ): Variable | undefined => {
    try {
      const target = targetAt(root, keys);
      const isLink =
        variables.rawText(name) !== undefined &&
        isServiceLink(variables, name, target !== undefined);
      if (isLink && !(target && isText(target))) return void links.push(name);
      return mayBeFile ? variables.readOrFile(name) : variables.read(name);
    } catch (error) {
      return void context.collect(error);
    }
  };

  const suffix = context.options.env?.fileSuffix ?? '';
  const rankOf = (name: string): number =>
    Math.min(variables.rankOf(name), variables.rankOf(name + suffix));

  const byName =
    ({ isSecret, origin }: Variable): TextBinding['isSecret'] =>
    (value, rules) =>
      isSecret === true ||
      (!rules.isPublic && secretNames.hides(origin.env as string, value, rules.isChoice));

  const bindings: RankedBinding[] = [];
  const taken = new Set(named.flatMap(({ names }) => names));
  for (const { name, keys, written, isTwinned } of findPrefixed(context, variables, root, taken)) {
    const variable = read(name, keys, isTwinned);
    if (!variable) continue;
    const adviceOnKey: TextBinding['adviceOnKey'] = (index, owner, path) => {
      const meant = pathSpelledBy(keys.slice(index).flatMap(splitWords), owner);
      const spelling =
        meant && prefixedName(context.options.env?.prefix as string, [...path, ...meant]);
      return spelling && `did you mean ${spelling}? Two underscores nest`;
    };
    // A prefixed name only repeats the path, whose own rules decide whether the value is secret.
    // But in `APP_KEYS`, the prefix is half of the secret name.
    const isByName = keys.length === 1 && /^keys$/i.test(keys[0]);
    const newName =
      keys === written ? undefined : prefixedName(context.options.env?.prefix as string, keys);
    bindings.push({
      ...bindingOf(variable, keys),
      written: {
        keys: written,
        newName: newName && newName + (variable.origin.env === name ? '' : suffix),
      },
      newKey,
      adviceOnKey,
      ...(isByName && { isSecret: byName(variable) }),
    });
  }
  for (const { names, keys, format, applies } of named) {
    const variable = names
      .toSorted((a, b) => rankOf(a) - rankOf(b))
      .reduce<Variable | undefined>((found, name) => found ?? read(name, keys, true), undefined);
    if (!variable) continue;
    bindings.push({ ...bindingOf(variable, keys), format, applies, isSecret: byName(variable) });
  }
  if (links.length > 0) {
    const reason = `these look like Kubernetes' service links, and are skipped: ${links.join(', ')}; set enableServiceLinks: false, or use another prefix`;
    context.warn('UNKNOWN_PROPERTY', reason, { env: links[0] });
  }
  return inOrder(bindings);
}

interface RankedBinding extends TextBinding {
  rank: number;
}

// The real environment goes last, so that it wins over `.env` files whichever names they use.
function inOrder(bindings: readonly RankedBinding[]): TextBinding[] {
  const pathOf = (keys: readonly string[]): string => foldName(keys.join('/'));
  const bestRanks = new Map<string, number>();
  const listRanks = new Map<string, number>();
  const turns = bindings.map((binding) => {
    const { keys, rank, applies } = binding;
    if (!applies) bestRanks.set(pathOf(keys), Math.min(rank, bestRanks.get(pathOf(keys)) ?? rank));
    // An item of a list can only be added after the items before it.
    const index = keys.findIndex((key) => indexOfKey(key) >= 0);
    const list = pathOf(keys.slice(0, index));
    const turn =
      index < 0 || keys[index] === '0' ? rank : Math.min(rank, listRanks.get(list) ?? rank);
    if (index >= 0) listRanks.set(list, turn);
    return { binding, turn };
  });
  // Bindings that depend on a union's alternative go last, since other variables may choose that
  // alternative.
  const isLate = ({ applies }: TextBinding): number => Number(Boolean(applies));
  return turns
    .sort((a, b) => isLate(a.binding) - isLate(b.binding) || b.turn - a.turn)
    .map(({ binding }) => binding)
    .filter(({ keys, rank, applies }) => !applies || rank <= (bestRanks.get(pathOf(keys)) ?? rank));
}

function bindingOf(
  { text, origin, isSecret, isExpanded, needs, rank = 0 }: Variable,
  keys: readonly string[],
): RankedBinding {
  return {
    keys,
    text,
    origin,
    rank,
    isExpanded,
    needs,
    name: origin.env,
    isSecret: () => isSecret === true,
  };
}

// A new key gets the style of JavaScript: MAX_POOL is maxPool.
function newKey(written: string): string {
  if (written !== written.toUpperCase()) return written;
  return written.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}
