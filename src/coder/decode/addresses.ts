import type { TDNode } from '../../tree/node.js';
import { toKeys } from '../../tree/path.js';
import { quoted } from '../../tree/printable.js';
import type { Markers } from './markers.js';

/** For each `$ref` object of a document, the node that it leads to, or why it leads nowhere. */
export function resolveAddresses(root: TDNode, markers: Markers): Map<TDNode, TDNode | string> {
  const ids = new Map<string | undefined, TDNode[]>();
  for (const [node, { $id }] of markers.marked) {
    if ($id) ids.set($id.text, [node, ...(ids.get($id.text)?.slice(0, 1) ?? [])]);
  }

  const locate = (reference: TDNode): TDNode | string => {
    const { $ref, $value } = markers.of(reference) ?? {};
    const address = $ref?.value;
    if (typeof address !== 'string') return '$ref must be a string';
    if (
      reference.children.some((child) => child !== $ref && child !== $value && child.key !== '$id')
    ) {
      return '$ref must be the only key of its object; for data, write $$ref or set metaKeys: false';
    }
    const nowhere = `the reference ${quoted(address)} leads nowhere in this document`;
    if (!/^#[^/]/.test(address)) return follow(root, reference, address) ?? nowhere;
    const [target, twin] = ids.get(address.slice(1)) ?? [];
    if (twin) return `two objects have the $id that ${quoted(address)} names`;
    if (target) markers.consume(markers.of(target)?.$id as TDNode);
    return target ?? nowhere;
  };

  const resolved = new Map<TDNode, TDNode | string>();
  for (const [start, { $ref }] of markers.marked) {
    if (!$ref) continue;
    // A reference may lead to another.
    const chain = new Set<TDNode>();
    let at: TDNode | string = start;
    while (typeof at !== 'string' && markers.of(at)?.$ref) {
      if (chain.has(at)) at = 'this reference leads only back to itself';
      else at = (chain.add(at) && resolved.get(at)) || locate(at);
    }
    for (const reference of chain) resolved.set(reference, at);
  }
  return resolved;
}

// `../../` climbs from the reference itself, and may go on with keys; `/a/0` starts at the root.
function follow(root: TDNode, reference: TDNode, address: string): TDNode | undefined {
  const pointer = address.replace(/^#/, '');
  if (pointer === '' || pointer.startsWith('/')) return root.getByPath(pointer);
  if (!pointer.startsWith('.')) return undefined;
  let at: TDNode | undefined = reference;
  for (const key of toKeys(`/${pointer.replace(/\/$/, '')}`)) {
    if (key === '..') at = at === root ? undefined : at?.parent;
    else if (key !== '.') at = at?.getChild(key);
  }
  return at;
}
