import { decodeTree, type Decoded } from '../../coder/decode/decode-tree.js';
import type { Key } from '../../tree/key.js';
import { TDNode } from '../../tree/node.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import type { LoadContext } from '../load-context.js';
import { membersOf, type MergedValue } from '../merge/merged-value.js';

/**
 * Decodes merged values, once. The class's defaults are not written out, since not every default
 * can be; directives say what becomes of them.
 */
export function decodeMerged(
  { option, defaults }: LoadContext,
  root: MergedValue,
  type: TypeDescriptor,
): Decoded {
  const { metaKeys } = option.settings;
  const written = new Map<TDNode, { merged: MergedValue; path: readonly Key[] }>();
  const isDecoded = ({ layer, isWrittenOut }: MergedValue): boolean =>
    layer !== 'default' || isWrittenOut === true;

  const write = (
    outer: TDNode,
    merged: MergedValue,
    path: readonly Key[],
    isInOpaque: boolean,
  ): void => {
    const { kind, rules } = merged;
    const isOpaque = isInOpaque || rules.isOpaque || !metaKeys;
    const directive = isOpaque && kind !== 'deleted' ? undefined : directiveOf(merged);
    const node = directive ? outer.setType('map').append(directive) : outer;
    if (kind === 'deleted') node.value = true;
    else node.setType(kind).value = kind === 'simple' ? merged.node.value : undefined;
    for (const each of [outer, node]) written.set(each.takePlace(merged.node), { merged, path });
    for (const removal of merged.removals ?? []) write(node.append(), removal, path, isOpaque);
    for (const [key, member] of membersOf(merged)) {
      if (!isDecoded(member) || (isOpaque && member.kind === 'deleted')) continue;
      write(node.append(key as string), member, [...path, key], isOpaque);
    }
  };

  const tree = new TDNode();
  write(tree, root, [], false);
  return decodeTree(option, {
    root: tree,
    node: tree,
    type,
    defaults: defaults.instanceOf(root.rules.coding),
    merges: true,
    layers: {
      isSecret: (node) => written.get(node)?.merged.isSecret ?? false,
      pathOf: (node) => written.get(node)?.path,
      classOf: (node) => written.get(node)?.merged.cls,
    },
  });
}

function directiveOf({ kind, replaces, items, removals, rules }: MergedValue): string | undefined {
  if (kind === 'deleted') return '$delete';
  if (kind === 'simple') return undefined;
  if (replaces) return '$replace';
  const structure = rules.coding?.structure;
  if (kind === 'map' || structure === 'map' || structure === 'instance') return undefined;
  // Items of the default that layers changed or removed are found again by their key.
  return removals?.length || items.some((item) => item.wasDefault) ? undefined : '$append';
}
