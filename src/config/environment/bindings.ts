import { toFilePath } from '../../files/path.js';
import { isUrl } from '../../tree/builtin-kinds.js';
import { JsonexError } from '../../tree/error.js';
import type { Key } from '../../tree/key.js';
import { toKeys } from '../../tree/path.js';
import { isObject, type PlainObject } from '../../tree/plain.js';
import type { LoadContext } from '../load-context.js';
import { mergedAt, type MergedValue } from '../merge/merged-value.js';
import { readConfigFile } from '../sources/files.js';
import type { Environment, Variable } from './environment.js';
import { namedOnFields } from './field-variables.js';
import { isText, placeAt } from './places.js';
import { isServiceLink } from './service-links.js';

/** A variable that sets a config value. */
export interface Binding {
  variable: Variable;
  /** The keys: as they are spelled, or for a prefixed variable, in whatever case style it has. */
  keys: readonly string[];
  /** Whether the variable is one of the prefix. Its name then only repeats the keys. */
  isPrefixed: boolean;
  /** How its text is read, if `env.map` says. */
  format?: string;
  /** Whether the variable is for the config as it is by then. Without this, it always is. */
  applies?: (root: MergedValue) => boolean;
}

type Wanted = Omit<Binding, 'variable'> & { name: string };

/** The variables that set values: prefixed ones, outermost first, and then those that are named. */
export function findBindings(
  context: LoadContext,
  variables: Environment,
  root: MergedValue,
): Binding[] {
  const named = [
    ...namedOnFields(context.option, root).map((each) => ({ ...each, isPrefixed: false })),
    ...namedInMap(context, root),
  ];
  const links: string[] = [];
  const bindings = [...prefixed(context, variables, root, named), ...named].flatMap(
    ({ name, ...binding }) => {
      const target = placeAt(root, binding.keys);
      if (
        variables.read(name) &&
        isServiceLink(variables, name, target !== undefined) &&
        !(target && isText(target))
      ) {
        links.push(name);
        return [];
      }
      try {
        const variable =
          binding.isPrefixed && !isTwinned(context, variables, root, name)
            ? variables.read(name)
            : variables.readOrFile(name);
        return variable ? { ...binding, variable } : [];
      } catch (error) {
        context.collect(error);
        return [];
      }
    },
  );
  if (links.length > 0) {
    const reason = `these look like Kubernetes' service links, and are skipped: ${links.join(', ')}; set enableServiceLinks: false, or use another prefix`;
    context.warn('UNKNOWN_PROPERTY', reason, { env: links[0] });
  }
  // Other variables may have to choose the alternative of a union first.
  return bindings.sort((a, b) => Number(Boolean(a.applies)) - Number(Boolean(b.applies)));
}

function keysOf({ options }: LoadContext, name: string): string[] {
  return name.slice(options.env?.prefix?.length).replace(/^_+/, '').split('__');
}

// APP_LOG_FILE is a key of its own if the config has `logFile`.
function isTwinned(
  context: LoadContext,
  variables: Environment,
  root: MergedValue,
  name: string,
): boolean {
  const suffix = context.options.env?.fileSuffix;
  return (
    suffix !== undefined &&
    variables.read(name + suffix) !== undefined &&
    !placeAt(root, keysOf(context, name + suffix))
  );
}

function prefixed(
  context: LoadContext,
  variables: Environment,
  root: MergedValue,
  named: Wanted[],
): Wanted[] {
  const { prefix, fileSuffix } = context.options.env ?? {};
  if (prefix === undefined) return [];
  const withoutSuffix = (name: string): string => {
    const stem = fileSuffix && name.endsWith(fileSuffix) ? name.slice(0, -fileSuffix.length) : '';
    return stem.length > prefix.length &&
      !stem.endsWith('_') &&
      isTwinned(context, variables, root, stem)
      ? stem
      : name;
  };
  const names = new Set(
    variables.names.filter((name) => name.startsWith(prefix)).map(withoutSuffix),
  );
  for (const { name } of named) names.delete(name);
  return (
    [...names]
      .sort((a, b) => (sortable(a) < sortable(b) ? -1 : 1))
      .map((name) => ({ name, keys: keysOf(context, name), isPrefixed: true }))
      // Without a prefix, PATH and HOME are not ours.
      .filter(({ keys: [first] }) => first !== '' && (prefix !== '' || placeAt(root, [first])))
      .sort((a, b) => a.keys.length - b.keys.length)
  );
}

// Item 2 of a list must be set before item 10.
function sortable(name: string): string {
  return name.replace(/\d+/g, (digits) => digits.padStart(9, '0'));
}

function namedInMap(context: LoadContext, root: MergedValue): Wanted[] {
  const { map = {} } = context.options.env ?? {};
  const visit = (entry: unknown, keys: Key[]): Wanted[] => {
    const { __name: name = entry, __format: format } = (
      isObject(entry) ? entry : {}
    ) as PlainObject;
    if (typeof name === 'string' && keys.length > 0) {
      return [
        { name, keys: keys.map(String), isPrefixed: false, format: format as string | undefined },
      ];
    }
    if (!isObject(entry) || keys.length > context.option.settings.maxDepth) {
      throw new JsonexError('USAGE', "env.map must give a variable's name here", { path: keys });
    }
    const owner = mergedAt(root, keys);
    // Only at the top is a key a path: node-config's file nests them.
    const below = (key: string): Key[] =>
      keys.length > 0 || owner?.getChild(key) ? [key] : toKeys(key, root);
    return Object.entries(entry).flatMap(([key, member]) =>
      visit(member, [...keys, ...below(key)]),
    );
  };
  return visit(
    typeof map === 'string' || isUrl(map)
      ? readConfigFile(context, toFilePath(map)).toValue()
      : map,
    [],
  );
}
