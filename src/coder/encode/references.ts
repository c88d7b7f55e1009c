import { JsonexError } from '../../tree/error.js';
import { toPointer } from '../../tree/key.js';
import { TDNode } from '../../tree/node.js';
import type { Scope } from '../filter/scope.js';
import type { ResolvedSettings } from '../option/settings.js';
import { isWritten, WritePlace } from './place.js';

// An object is shared only between places with the same filters, or a `$ref` would get round a
// mask.
interface Copy {
  scope: Scope;
  node: TDNode;
  other: Copy | undefined;
}

// A node, or an ancestor that has gone straight to the output.
type Target = TDNode | WritePlace;

/** Writes cycles, shared objects and the table of `flatten` as references. */
export class References {
  /** The depth at which the table entry that is being written lies in the graph. */
  floor = 0;
  private copies: Map<unknown, Copy> | undefined = undefined;
  private readonly links: { place: WritePlace; leaf: TDNode; target: Target }[] = [];
  private readonly entries: WritePlace[] = [];
  private ids: Map<TDNode, number> | undefined = undefined;

  constructor(private readonly settings: ResolvedSettings) {}

  /** Writes a reference instead of the place's object, if one is due. */
  refer(place: WritePlace): boolean {
    const target = this.findTarget(place);
    if (!target) return false;
    // Coders and reshaping may still move nodes, so the address is filled in at the end.
    const leaf = place.hold().setType('map').append('$ref');
    leaf.value = '#unresolved';
    this.links.push({ place, leaf, target });
    return true;
  }

  /** Writes the objects that `flatten` put off, and returns the root of the document. */
  writeTable(top: TDNode, write: (entry: WritePlace) => void): TDNode {
    if (this.entries.length === 0) return top;
    // Writing an entry adds more.
    for (const entry of this.entries) {
      this.floor = entry.depth - 1;
      write(entry);
    }
    const table = this.entries.map((entry) => entry.hold()).filter(isWritten);
    let root = top;
    if (this.links[0].leaf.parent !== top) {
      root = new TDNode().setType('map');
      this.links.unshift({ ...this.links[0], leaf: root.append('$ref'), target: top });
      table.unshift(top);
    }
    root.append('$value').setChildren(table, 'array');
    for (const node of table) {
      if (node.type !== 'map') {
        node.setChildren([Object.assign(new TDNode(), { key: '$value' }).takeContent(node)], 'map');
      }
      this.idOf(node);
    }
    return root;
  }

  /** Fills in the references in the tree of a place, now that each node has its final position. */
  link(root: TDNode, owner: WritePlace): void {
    if (this.links.length === 0) return;
    for (const { place, leaf, target } of this.links.splice(0)) {
      const line = lineFrom(leaf.parent as TDNode, root);
      if (!line) continue;
      if (target instanceof WritePlace) {
        leaf.value = '../'.repeat(line.length - 1 + owner.depth - target.depth);
        continue;
      }
      const isEntry = this.entries.length > 0 && this.ids?.has(target);
      if (!isWritten(target)) {
        line[1]?.removeChild(line[0].key as string);
      } else if (!isEntry && line.includes(target)) {
        leaf.value = '../'.repeat(line.indexOf(target));
      } else if (isEntry || lineFrom(target, root)) {
        leaf.value = target.type === 'map' ? `#${this.idOf(target)}` : toPointer(target.path);
      } else {
        fail(place, 'this object was already written in a place that a coder has since removed');
      }
    }
  }

  private idOf(node: TDNode): number {
    let id = (this.ids ??= new Map()).get(node) as number | undefined;
    if (id === undefined) {
      this.ids.set(node, (id = this.ids.size + 1));
      node.append('$id').value = id;
    }
    return id;
  }

  private findTarget(place: WritePlace): Target | undefined {
    const { metaKeys, dedupWithRef, flatten } = this.settings;
    // A coder for this place alone must get its turn, and an inline value has no node to share.
    const isShareable =
      metaKeys && (dedupWithRef || flatten) && !place.isInline && place.type.coders.length === 0;
    const first = isShareable ? this.copies?.get(place.value) : undefined;
    let copy = first;
    while (copy && copy.scope !== place.scope) copy = copy.other;
    if (copy && (flatten || copy.node.type !== 'simple')) return copy.node;
    const ancestor = findAncestor(place, first ? 0 : this.floor);
    if (ancestor) return this.checkCycle(place, ancestor);
    if (!isShareable) return undefined;
    const node = flatten ? new TDNode() : place.hold();
    (this.copies ??= new Map()).set(place.value, { scope: place.scope, node, other: first });
    if (!flatten) return undefined;
    this.entries.push(
      new WritePlace(
        place.outer,
        place.key,
        node,
        place.value,
        place.type,
        place.scope,
        place.field,
      ),
    );
    return node;
  }

  private checkCycle(place: WritePlace, ancestor: WritePlace): Target {
    if (!this.settings.metaKeys) fail(place, 'a cycle cannot be written when metaKeys is false');
    if (place.isInline || ancestor.isInline) {
      fail(place, 'a cycle cannot lead to a value that is unwrapped, or written as another');
    }
    return ancestor.node ?? ancestor;
  }
}

function findAncestor({ outer, value }: WritePlace, floor: number): WritePlace | undefined {
  for (let at = outer; at && at.depth > floor; at = at.outer) {
    if (at.value === value && !at.isStandIn) return at;
  }
  return undefined;
}

// A node and its ancestors, or undefined if it is no longer in the tree.
function lineFrom(node: TDNode, root: TDNode): TDNode[] | undefined {
  const line = [node];
  for (let at = node; at !== root; at = at.parent) {
    if (at.parent?.getChild(at.key as string) !== at) return undefined;
    line.push(at.parent);
  }
  return line;
}

function fail(place: WritePlace, reason: string): never {
  throw new JsonexError('REFERENCE', reason, { path: place.path });
}
