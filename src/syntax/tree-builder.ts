import { JsonexError } from '../tree/error.js';
import { detailsOfKey, TDNode } from '../tree/node.js';
import { quoted } from '../tree/printable.js';
import type { Builder } from './builder.js';
import type { ParseSettings } from './parse-options.js';
import type { Scanner } from './scanner.js';

/** What a repeated key does. `keep` leaves every entry in the tree, for tools that rewrite text. */
export type Duplicates = ParseSettings['duplicateKeys'] | 'keep';

/** Says that a key repeats an earlier one. */
export function duplicateReason(first: TDNode): string {
  const { line } = detailsOfKey(first);
  const where = line === undefined ? '' : `, first on line ${line}`;
  return `duplicate key ${quoted(String(first.key))}${where}; remove or rename one`;
}

/** Builds a tree of nodes that know their place. */
export class TreeBuilder implements Builder {
  /** The top entries of the document. */
  readonly root: TDNode;
  private current: TDNode;
  private readonly outer: TDNode[] = [];
  // The arrays that hold the values of a repeated key.
  private collected: Set<TDNode> | undefined;

  constructor(
    private readonly scanner: Scanner,
    private readonly duplicates: Duplicates,
  ) {
    this.root = this.current = this.createNode(scanner.offset);
    this.root.setType(scanner.rootIsMap ? 'map' : 'array');
  }

  open(isMap: boolean): void {
    const node = this.add().setType(isMap ? 'map' : 'array');
    this.outer.push(this.current);
    this.current = node;
  }

  close(): void {
    this.current.end = this.scanner.offset;
    this.current = this.outer.pop() as TDNode;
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
    if (current.type === 'array') return current.append(undefined, node);
    node.keyStart = scanner.keyStart;
    const first = this.duplicates === 'keep' ? undefined : current.getChild(scanner.key);
    return first ? this.addDuplicate(first, node) : current.append(scanner.key, node);
  }

  private addDuplicate(first: TDNode, node: TDNode): TDNode {
    if (this.duplicates === 'last') return first.setType('simple').takePlace(node);
    if (this.duplicates === 'error') {
      throw new JsonexError('SYNTAX', duplicateReason(first), detailsOfKey(node, first.path));
    }
    this.collected ??= new Set();
    if (!this.collected.has(first)) {
      first.setChildren([new TDNode().takeContent(first).takePlace(first)], 'array');
      this.collected.add(first);
    }
    return first.append(undefined, node);
  }
}
