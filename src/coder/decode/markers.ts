import { visitNodes, type TDNode } from '../../tree/node.js';
import { isMetaKey, unescapeKey, type MetaKey } from '../meta-keys.js';

/** The children of one map that have a meaning to the coder. */
export type Marks = Partial<Record<MetaKey, TDNode>>;

/** Finds the `$` keys of a document, and tells them from its data. */
export class Markers {
  /** The maps that have any. */
  readonly marked = new Map<TDNode, Marks>();
  private readonly consumed = new Set<TDNode>();

  constructor(
    root: TDNode,
    private readonly metaKeys: boolean,
    private readonly references: boolean,
  ) {
    if (metaKeys) visitNodes(root, (node) => this.examine(node));
  }

  /** The marks of a node, if it has any. */
  of(node: TDNode): Marks | undefined {
    return this.marked.size === 0 ? undefined : this.marked.get(node);
  }

  /** Notes the marks of a map. Maps that decoding makes up must be shown here. */
  examine(node: TDNode): void {
    if (node.type !== 'map' || !this.metaKeys) return;
    let marks: Marks | undefined;
    for (const child of node.children) {
      const key = child.key as string;
      if (!isMetaKey(key) || (!this.references && (key === '$ref' || key === '$id'))) continue;
      (marks ??= {})[key] = child;
      // Other formats have an `$id` too. One that is text is data, unless a reference names it.
      if (key === '$id' && typeof child.value === 'number') this.consume(child);
    }
    if (marks) this.marked.set(node, marks);
  }

  /** Says that a child has done its work as a marker, and is no data. */
  consume(child: TDNode): void {
    this.consumed.add(child);
  }

  /** The key that a map's child has as data; undefined for a marker. */
  dataKey(child: TDNode): string | undefined {
    if (this.consumed.size > 0 && this.consumed.has(child)) return undefined;
    return this.metaKeys ? unescapeKey(child.key as string) : (child.key as string);
  }

  /** The children of a map that are data. */
  dataOf(node: TDNode): TDNode[] {
    return node.children.filter((child) => this.dataKey(child) !== undefined);
  }

  /** Whether a node is `{$delete: true}`, with at most some other keys. */
  isDeletion(node: TDNode, otherKeys = 0): boolean {
    return this.of(node)?.$delete?.value === true && node.children.length <= 1 + otherKeys;
  }
}
