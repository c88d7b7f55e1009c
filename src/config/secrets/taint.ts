import { addTo } from '../../util/collections.js';
import { guessSimple } from '../bindings/simple-text.js';
import type { LoadContext } from '../load-context.js';
import { forEachMember, mergedAt, MergedValue } from '../merge/merged-value.js';
import { keysOfName, wholePlaceholder } from '../placeholders/template.js';

/**
 * If a variable, file or value is used in a secret, marks all its other uses as secret too:
 * `password: ${P}` hides `url: pg://u:${P}@h`. `users` are the values that had placeholders.
 */
export function spreadTaint(
  { templates, secretVariables, option, variables }: LoadContext,
  root: MergedValue,
  users: readonly MergedValue[],
): void {
  const { maxDepth } = option.settings;
  const usersOf = new Map<unknown, MergedValue[]>();
  for (const user of users) {
    for (const { source } of user.placeholders ?? []) addTo(usersOf, source, user);
  }
  const secret = new Set<unknown>([...secretVariables, ...users.filter((user) => user.isSecret)]);
  const valueOf = (source: string | MergedValue): unknown => {
    if (typeof source !== 'string') return source.kind === 'simple' ? source.node.value : source;
    const text = variables.read(source)?.text ?? '';
    return guessSimple(text) ?? text;
  };
  // A placeholder that a later layer has replaced is never resolved, but still shows that its
  // source holds a secret.
  for (const { node, rules } of templates.filter((each) => each.isTemplate)) {
    for (const source of wholeSources(node.value, root, maxDepth)) {
      if (rules.hides(valueOf(source))) secret.add(source);
    }
  }
  for (const each of secret) {
    for (const user of usersOf.get(each) ?? []) secret.add(user);
    if (!(each instanceof MergedValue)) continue;
    each.isTainted ||= !each.isSecret;
    forEachMember(each, (member) => secret.add(member));
    for (const source of wholeSources(each.template?.value, root, maxDepth)) secret.add(source);
  }
}

// The variables and values that may make up a whole text. A mere part of a secret, such as the host
// in a URL, is not secret itself.
function wholeSources(text: unknown, root: MergedValue, levels: number): (string | MergedValue)[] {
  const placeholder = levels < 0 ? undefined : wholePlaceholder(text);
  if (!placeholder) return [];
  const { name, kind, fallback } = placeholder;
  const value = kind || name === '' ? undefined : mergedAt(root, keysOfName(name, root));
  return [name, ...(value ? [value] : []), ...wholeSources(fallback, root, levels - 1)];
}
