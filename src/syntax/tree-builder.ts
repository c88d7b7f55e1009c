import { TDNode } from '../tree/node.js';
import type { Builder } from './builder.js';
import { resolveDuplicates, type Duplicates } from './duplicates.js';
import type { Scanner } from './scanner.js';

/** Builds a tree of nodes that know their place. */
export class TreeBuilder implements Builder {
  /** The top entries of the document. */
  readonly root: TDNode;
  private current: TDNode;

  constructor(
    private readonly scanner: Scanner,
    private readonly duplicates: Duplicates,
  ) {
    this.root = this.current = this.createNode(scanner.offset);
    this.root.setType(scanner.rootIsMap ? 'map' : 'array');
  }

  open(isMap: boolean): void {
    this.current = this.add().setType(isMap ? 'map' : 'array');
  }

  close(): void {
    const node = this.current;
    if (node.type === 'map') resolveDuplicates(node, this.duplicates);
    // An array that grew by `push` reserves 16 extra items, and `slice` drops those.
    node.children = node.children.slice();
    node.end = this.scanner.offset;
    this.current = node.parent as TDNode;
  }

  simple(): void {
    const node = this.add();
    node.value = this.scanner.value;
    node.end = this.scanner.offset;
  }

  private createNode(start: number): TDNode {
    const node = new TDNode();
    node.source = this.scanner.source;
    node.start = start;
    return node;
  }

  private add(): TDNode {
    const { current, scanner } = this;
    const node = this.createNode(scanner.start);
    if (current.type === 'map') node.keyStart = scanner.keyStart;
    return current.append(scanner.key, node);
  }
}
