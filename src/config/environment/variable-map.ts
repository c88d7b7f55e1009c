import { isUrl } from '../../util/builtin-kinds.js';
import { JsonexError } from '../../errors/error.js';
import { formatPath, type Key } from '../../util/key.js';
import { toKeys } from '../../tree/path.js';
import { isObject, type PlainObject } from '../../util/plain.js';
import { is } from '../../errors/setting-rules.js';
import { holdsList, targetAt } from '../bindings/targets.js';
import type { LoadContext } from '../load-context.js';
import { mergedAt, type MergedValue } from '../merge/merged-value.js';
import { readConfigFile, toRequest } from '../sources/files.js';
import type { NamedVariable } from './field-variables.js';

const NAMES_RULE = is.listOf(is.string);

/** The variables that `env.map` names. */
export function namedInMap(context: LoadContext, root: MergedValue): NamedVariable[] {
  const { map = {} } = context.options.env ?? {};
  const visit = (entry: unknown, keys: Key[]): NamedVariable[] => {
    const { __name: name = entry, __format: format } = (
      isObject(entry) ? entry : {}
    ) as PlainObject;
    if (typeof name === 'string' && keys.length > 0) {
      return [{ names: [name], keys: keys.map(String), format: format as string | undefined }];
    }
    const target = targetAt(root, keys);
    // The names in a list are those of its items, if the place holds a list.
    if (NAMES_RULE.accepts(entry) && keys.length > 0 && !(target && holdsList(target))) {
      return [{ names: entry as string[], keys: keys.map(String) }];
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
  const named = visit(
    typeof map === 'string' || isUrl(map) ? readConfigFile(context, toRequest(map)).toValue() : map,
    [],
  );
  return named.map((variable) => {
    const keys = context.moves?.follow(variable.keys) ?? variable.keys;
    if (keys === variable.keys) return variable;
    const reason = `this has moved to ${formatPath(keys)}, so write that in env.map`;
    context.warn('MOVED', reason, { path: variable.keys });
    return { ...variable, keys: [...keys] };
  });
}
