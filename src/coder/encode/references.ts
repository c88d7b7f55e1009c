import { UNUSED } from '../../util/collections.js';
import { JsonexError } from '../../errors/error.js';
import { pathOf, toPointer, type Key } from '../../util/key.js';
import { TDNode } from '../../tree/node.js';
import { emitNode, type Output, type OutputPosition } from '../../tree/output.js';
import { isSubsetType } from '../../types/subset.js';
import type { Cursor } from '../cursor/cursor.js';
import type { ResolvedSettings } from '../option/settings.js';
import { isWritten, EncodeFrame } from './frame.js';

// The target of a reference: a container in the output, or a buffered node.
type Target = Pick<EncodeFrame, 'node' | 'container'>;

// Where an object was first written. Only frames with the same filters and the same keys share a
// copy. Otherwise a `$ref` could lead from a masked User to a clear one, or from a whole User to a
// subset.
interface Copy {
  cursor: Cursor;
  target: Target;
  other: Copy | undefined;
}

/** Writes cycles, shared objects and the table of `flatten` as references. */
export class References {
  /**
   * Under `flatten`: the depth in the object graph at which the current table entry starts.
   * `maxDepth` counts from there.
   */
  floor = 0;
  private readonly sharesObjects: boolean;
  private readonly copies: Map<unknown, Copy>;
  private readonly ids: Map<Target, number>;
  private readonly links: { frame: EncodeFrame; leaf: TDNode; target: Target }[] = [];
  private readonly entries: EncodeFrame[] = [];
  // The targets that may be inside a tree that is still buffered.
  private readonly unreleased: Target[] = [];

  constructor(
    private readonly settings: ResolvedSettings,
    private readonly output: Output,
    private readonly owners?: ReadonlyMap<unknown, number>,
  ) {
    this.sharesObjects = settings.metaKeys && (settings.dedupWithRef || settings.flatten);
    this.copies = this.sharesObjects ? new Map<unknown, Copy>() : UNUSED;
    this.ids = this.sharesObjects ? new Map<Target, number>() : UNUSED;
  }

  /**
   * Writes a reference in place of the frame's object, if the object is an ancestor or was already
   * written.
   */
  refer(frame: EncodeFrame): boolean {
    const target = this.findOwner(frame) ?? this.findTarget(frame);
    if (!target) return false;
    // Coders and reshaping may still move nodes, so the address is filled in when the tree is
    // flushed.
    const leaf = frame.hold().setType('map').append('$ref');
    leaf.value = '#unresolved';
    this.links.push({ frame, leaf, target });
    return true;
  }

  /** Writes the objects that `flatten` has queued, and returns the root of the document. */
  writeTable(top: TDNode, write: (entry: EncodeFrame) => void): TDNode {
    if (this.entries.length === 0) return top;
    // Writing an entry may queue more entries, which this loop then reaches.
    for (const entry of this.entries) {
      this.floor = entry.depth - 1;
      write(entry);
    }
    const table: Target[] = this.entries.filter((entry) => isWritten(entry.hold()));
    let root = top;
    if (this.links[0].leaf.parent !== top) {
      root = new TDNode().setType('map');
      table.unshift({ node: top, container: undefined });
      this.links.unshift({ ...this.links[0], leaf: root.append('$ref'), target: table[0] });
    }
    const list = root.append('$value').setType('array');
    for (const target of table) {
      const node = list.append(undefined, target.node);
      if (node.type !== 'map') {
        const content = new TDNode().takeContent(node);
        node.setType('map').append('$value', content);
      }
      this.idOf(target);
    }
    return root;
  }

  /** Fills in the references of a buffered tree, whose nodes no longer move, and flushes it. */
  release(root: TDNode): void {
    if (this.links.length > 0) for (const link of this.links.splice(0)) this.link(root, link);
    if (this.unreleased.at(-1)?.container) this.unreleased.pop();
    const held =
      this.unreleased.length > 0 &&
      new Map(this.unreleased.splice(0).map((target) => [target.node, target]));
    if (!held) return emitNode(this.output, root);
    emitNode(this.output, root, {
      onOpen: (node, container) => {
        const target = held.get(node);
        if (target) target.container = container;
      },
    });
  }

  private link(root: TDNode, { frame, leaf, target }: References['links'][0]): void {
    const line = lineFrom(leaf.parent as TDNode, root);
    if (!line) return;
    const { container, node } = target;
    const isEntry = this.entries.length > 0 && this.ids.has(target);
    const pointerTo = (position: OutputPosition, below: Key[] = []): string =>
      toPointer([...pathOf(position).slice(1), ...below]);
    if (container?.isClosed) {
      leaf.value = container.isMap ? `#${this.idOf(target)}` : pointerTo(container);
    } else if (container) {
      leaf.value = '../'.repeat(line.length - 1 + this.output.next().depth - container.depth);
    } else if (!node || !isWritten(node)) {
      line[1]?.removeChild(line[0].key as string);
    } else if (!isEntry && line.includes(node)) {
      leaf.value = '../'.repeat(line.indexOf(node));
    } else if (isEntry || lineFrom(node, root)) {
      leaf.value =
        node.type === 'map' ? `#${this.idOf(target)}` : pointerTo(this.output.next(), node.path);
    } else {
      fail(frame, 'this object was already written in a place that a coder has since removed');
    }
  }

  private idOf(target: Target): number {
    let id = this.ids.get(target);
    if (id === undefined) {
      this.ids.set(target, (id = this.ids.size + 1));
      if (target.container) this.output.amend(target.container, '$id', id);
      else (target.node as TDNode).append('$id').value = id;
    }
    return id;
  }

  // The target for a cycle that leaves a `DocumentPart`. An owner stands above the output's top
  // value, whose depth is 1. A subset of an owner has fewer keys, so it is written out and is no
  // cycle.
  private findOwner({ value, type }: EncodeFrame): Target | undefined {
    const levels = this.owners?.get(value);
    if (levels === undefined || isSubsetType(type)) return undefined;
    const position = { parent: undefined, key: '', depth: 1 - levels };
    return { node: undefined, container: { ...position, isMap: true, isClosed: false } };
  }

  private findTarget(frame: EncodeFrame): Target | undefined {
    const { flatten } = this.settings;
    // A value with its own field coder must go through that coder, an inline value has no node to
    // refer to, and `t.json` has no references.
    const isShareable =
      this.sharesObjects &&
      !frame.isInline &&
      frame.type.coders.length === 0 &&
      frame.type.kind !== 'json';
    const first = isShareable ? this.copies.get(frame.value) : undefined;
    let copy = first;
    while (copy && !canStandFor(copy.cursor, frame.cursor)) copy = copy.other;
    const referable = copy && (flatten || isContainer(copy.target)) ? copy.target : undefined;
    if (referable) return referable;
    const ancestor = findAncestor(frame, first ? 0 : this.floor);
    if (ancestor) return this.checkCycle(frame, ancestor);
    if (!isShareable) return undefined;
    const target = flatten ? tableEntryFor(frame) : frame;
    this.copies.set(frame.value, { cursor: frame.cursor, target, other: first });
    if (flatten) return (this.entries.push(target), target);
    // A target that already has a container in the output is not buffered.
    if (this.unreleased.at(-1)?.container) this.unreleased.pop();
    this.unreleased.push(target);
    return undefined;
  }

  private checkCycle(frame: EncodeFrame, ancestor: EncodeFrame): Target {
    if (!this.settings.metaKeys) fail(frame, 'a cycle cannot be written when metaKeys is false');
    if (frame.type.kind === 'json') fail(frame, 'a cycle cannot be written in t.json');
    if (frame.isInline || ancestor.isInline) {
      fail(frame, 'a cycle cannot lead to a value that is unwrapped, or written as another');
    }
    return ancestor;
  }
}

// Whether an object that was written with one cursor may be referred to under another. `here` may
// have more strays: they only hide, so the `$ref` shows nothing that the document does not show
// already.
function canStandFor(written: Cursor, here: Cursor): boolean {
  if (written === here) return true;
  const hidesNoMore = written.strays.every((stray) => here.strays.includes(stray));
  const hasSameKeys = written.scope === here.scope && written.limits === here.limits;
  return hasSameKeys && hidesNoMore;
}

function tableEntryFor(frame: EncodeFrame): EncodeFrame {
  const { outer, key, value, type, cursor, field, entered, expected, thorough, replaced } = frame;
  const entry = new EncodeFrame(outer, key, new TDNode(), value, type, cursor, field);
  return Object.assign(entry, { entered, expected, thorough, replaced, declared: frame.declared });
}

function isContainer({ container, node }: Target): boolean {
  return container !== undefined || (node !== undefined && node.type !== 'simple');
}

function findAncestor(
  { outer, value, cursor }: EncodeFrame,
  floor: number,
): EncodeFrame | undefined {
  for (let at = outer; at && at.depth > floor; at = at.outer) {
    const isSameObject = at.value === value && !at.isStandIn;
    if (isSameObject && at.cursor.limits === cursor.limits) return at;
  }
  return undefined;
}

// A node and its ancestors. Undefined if the node is no longer in the tree, as when a coder has
// removed it.
function lineFrom(node: TDNode, root: TDNode): TDNode[] | undefined {
  const line = [node];
  for (let at = node; at !== root; at = at.parent) {
    if (at.parent?.getChild(at.key as string) !== at) return undefined;
    line.push(at.parent);
  }
  return line;
}

function fail(frame: EncodeFrame, reason: string): never {
  throw new JsonexError('REFERENCE', reason, { path: frame.path });
}
