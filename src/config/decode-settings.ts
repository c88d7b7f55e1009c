import { decodeTree, type Decoded } from '../coder/decode/decode-tree.js';
import type { Key } from '../tree/key.js';
import { TDNode } from '../tree/node.js';
import type { TypeDescriptor } from '../types/descriptor.js';
import type { Loading } from './loading.js';
import { membersOf, type Setting } from './setting.js';

/**
 * Decodes merged settings, once. The class's defaults are not written out, since not every default
 * can be; directives say what becomes of them.
 */
export function decodeSettings(
  { setup, defaults }: Loading,
  root: Setting,
  type: TypeDescriptor,
): Decoded {
  const { metaKeys } = setup.settings;
  const written = new Map<TDNode, { setting: Setting; path: readonly Key[] }>();
  const isDecoded = ({ layer, isWrittenOut }: Setting): boolean =>
    layer !== 'default' || isWrittenOut === true;

  const write = (
    outer: TDNode,
    setting: Setting,
    path: readonly Key[],
    isInOpaque: boolean,
  ): void => {
    const { kind, guide } = setting;
    const isOpaque = isInOpaque || guide.isOpaque || !metaKeys;
    const directive = isOpaque && kind !== 'deleted' ? undefined : directiveOf(setting);
    const node = directive ? outer.setType('map').append(directive) : outer;
    if (kind === 'deleted') node.value = true;
    else node.setType(kind).value = kind === 'simple' ? setting.node.value : undefined;
    for (const each of [outer, node]) written.set(each.takePlace(setting.node), { setting, path });
    for (const removal of setting.removals ?? []) write(node.append(), removal, path, isOpaque);
    for (const [key, member] of membersOf(setting)) {
      if (!isDecoded(member) || (isOpaque && member.kind === 'deleted')) continue;
      write(node.append(key as string), member, [...path, key], isOpaque);
    }
  };

  const tree = new TDNode();
  write(tree, root, [], false);
  return decodeTree(setup, {
    root: tree,
    node: tree,
    type,
    defaults: defaults.instanceOf(root.guide.profile),
    merges: true,
    layers: {
      isSecret: (node) => written.get(node)?.setting.isSecret ?? false,
      pathOf: (node) => written.get(node)?.path,
      classOf: (node) => written.get(node)?.setting.cls,
    },
  });
}

function directiveOf({ kind, replaces, items, removals, guide }: Setting): string | undefined {
  if (kind === 'deleted') return '$delete';
  if (kind === 'simple') return undefined;
  if (replaces) return '$replace';
  const structure = guide.profile?.structure;
  if (kind === 'map' || structure === 'map' || structure === 'instance') return undefined;
  // Items of the default that layers changed or removed are found again by their key.
  return removals?.length || items.some((item) => item.wasDefault) ? undefined : '$append';
}
