import { detailsOf, type TDNode } from '../../tree/node.js';
import { isSameList } from '../../util/collections.js';
import { formatPath } from '../../util/key.js';
import type { VariableReader } from '../environment/variable.js';
import type { LoadContext } from '../load-context.js';
import { mergedAt, type MergedValue } from '../merge/merged-value.js';
import { keysOfName, splitTemplate } from '../placeholders/template.js';
import type { Moves } from './moves.js';

/** The texts with placeholders in a layer's tree. The value of a Secret has none. */
export function templatesIn(node: TDNode): TDNode[] {
  if (node.isSecret) return [];
  const isTemplate = typeof node.value === 'string' && node.value.includes('${');
  return isTemplate ? [node] : node.children.flatMap(templatesIn);
}

/** Lets the placeholders of a text name current paths. Returns each old name with its new name. */
export function movePlaceholders(
  context: LoadContext,
  moves: Moves,
  variables: VariableReader,
  root: MergedValue,
  node: TDNode,
): Map<string, string> {
  const renamed = new Map<string, string>();
  const { maxDepth } = context.option.settings;
  node.value = renamePlaceholders(node.value as string, maxDepth, (name) => {
    const from = keysOfName(name, root).map(String);
    const to = moves.follow(from);
    if (to === from) return undefined;
    // `${PORT}` means the variable in `PORT: ${PORT}`, and if the config has no such value.
    const mayBeVariable = variables.rawText(name) !== undefined || /^[A-Z_][A-Z_\d]*$/.test(name);
    if (isSameList(node.path.map(String), to) || (mayBeVariable && !mergedAt(root, to))) {
      return undefined;
    }
    renamed.set(name, formatPath(to));
    return formatPath(to);
  });
  for (const [from, to] of renamed) {
    context.warn('MOVED', `\${${from}} has moved, so write \${${to}}`, detailsOf(node));
  }
  return renamed;
}

/**
 * A text with new names in the placeholders that may mean a config path, down to some levels of
 * nesting. All else stays as it is written.
 */
export function renamePlaceholders(
  text: string,
  levels: number,
  newName: (name: string) => string | undefined,
): string {
  const parts = levels < 0 ? undefined : splitTemplate(text);
  const pieces = parts?.map((part) => {
    if (typeof part === 'string') return part.replaceAll('${', () => '$${');
    const { text: written, name, kind } = part;
    const renamed = kind || name === '' ? undefined : newName(name);
    const inside = written.slice('${'.length, -1);
    // A default, a file's path and a resolver's reference may hold placeholders of their own.
    const current = renamed === undefined ? inside : inside.replace(name, () => renamed);
    return `\${${renamePlaceholders(current, levels - 1, newName)}}`;
  });
  return pieces?.join('') ?? text;
}
