import { toData } from './data.js';
import { JsonexError } from '../errors/error.js';
import { detailsAt, type IssueDetails } from '../errors/issue.js';
import { indexOfKey, pathOf, type Key } from '../util/key.js';
import { Budget, withinEngineLimits } from '../errors/limits.js';
import { toKeys, type Path } from './path.js';
import { isObject, isUnwritable, setOwn, typeOfData, type PlainObject } from '../util/plain.js';
import type { Source } from '../errors/source.js';

/** What a node holds: keyed children, ordered children, or one value. */
export type NodeType = 'map' | 'array' | 'simple';

/** The value of a simple node. Only an empty document is undefined. */
export type SimpleValue = string | number | boolean | bigint | null | undefined;

const NO_CHILDREN: readonly TDNode[] = [];
// Up to this size, a scan beats building an index.
const SCAN_LIMIT = 16;

/** A node of a document's tree. */
export class TDNode {
  /** Change it with `setType`. */
  type: NodeType = 'simple';
  /** The key in the parent map, or the index in the parent array. */
  key: Key | undefined = undefined;
  /** The value of a simple node. Change it with `setValue`. */
  value: SimpleValue = undefined;
  /** In written order. */
  children: readonly TDNode[] = NO_CHILDREN;
  parent: TDNode | undefined = undefined;
  /** The offset of the value's first character in the source, or -1. */
  start = -1;
  /** The offset just past the value in the source, or -1. */
  end = -1;
  /** @internal The offset of the key in the source, or -1. */
  keyStart = -1;
  /** @internal */
  source: Source | undefined = undefined;
  /** @internal Whether the value comes out of a Secret. */
  declare isSecret?: true;
  /** @internal Written through the public methods, so the encoder's filters have not seen it. */
  unfiltered = false;
  private index: Map<Key | undefined, TDNode> | undefined = undefined;

  /** The `file` that the text was parsed with. */
  get file(): string | undefined {
    return this.source?.origin.file;
  }

  /** The line where the value starts, from 1. */
  get line(): number | undefined {
    return this.source?.position(this.start).line;
  }

  /** The column where the value starts, from 1. */
  get column(): number | undefined {
    return this.source?.position(this.start).column;
  }

  /** The keys from the root down to this node. */
  get path(): Key[] {
    return pathOf(this);
  }

  /** A simple value as text. A literal keeps its spelling, so `1.10` gives `"1.10"`. */
  get text(): string | undefined {
    const { value } = this;
    if (typeof value !== 'number' && typeof value !== 'bigint') return textOf(value);
    const { source, start, end } = this;
    return source && end > start ? source.text.slice(start, end) : textOf(value);
  }

  /** The child with a key, or at an index. */
  getChild(key: Key): TDNode | undefined {
    const { children } = this;
    if (this.type === 'array') return children[indexOfKey(key)];
    const name = String(key);
    if (children.length > SCAN_LIMIT) {
      if (!this.index) {
        this.index = new Map();
        for (const child of children) this.index.set(child.key, child);
      }
      return this.index.get(name);
    }
    for (let i = children.length - 1; i >= 0; i--) if (children[i].key === name) return children[i];
    return undefined;
  }

  /** The node at a path below this one. */
  getByPath(path: Path): TDNode | undefined {
    return toKeys(path, this).reduce<TDNode | undefined>((node, key) => node?.getChild(key), this);
  }

  /**
   * Adds an empty child, in place of any that has the key. A simple node becomes a map if the key
   * is a string, and otherwise an array.
   */
  createChild(key?: Key): TDNode {
    if (this.type === 'simple') this.setType(typeof key === 'string' ? 'map' : 'array');
    const next = this.children.length;
    const existing = key === undefined ? undefined : this.getChild(key);
    if (!existing && (this.type === 'map' ? key === undefined : indexOfKey(key ?? next) !== next)) {
      const reason = this.type === 'map' ? 'needs a key' : `can only be added at index ${next}`;
      throw new JsonexError('PATH', `a child of this ${this.type} ${reason}`, { path: this.path });
    }
    const child = existing?.setType('simple') ?? this.append(String(key));
    child.unfiltered = true;
    return child;
  }

  /** Removes a child and returns it. */
  removeChild(key: Key): TDNode | undefined {
    const child = this.getChild(key);
    if (child) this.setChildren(this.children.filter((each) => each !== child));
    return child;
  }

  /** Empties the node and gives it a type. */
  setType(type: NodeType): this {
    this.type = type;
    this.value = this.index = undefined;
    this.children = type === 'simple' ? NO_CHILDREN : [];
    // An empty range says that the source no longer spells the value.
    this.end = this.start;
    return this;
  }

  /** Replaces the node's content with a simple value, plain data or a copy of another node. */
  setValue(value: unknown): this {
    if (!isObject(value)) return fill(this, isUnwritable(value) ? undefined : value);
    const data = toData(value, new Budget(), { locate: () => this.path });
    return withinEngineLimits(() => fill(this, data));
  }

  /** The value of a simple node; undefined for a map or an array. */
  getValue(): SimpleValue {
    return this.value;
  }

  /** The node as plain values, as `parse` gives them. */
  toValue(): unknown {
    return withinEngineLimits(() => valueOf(this));
  }

  /** Lets `JSON.stringify` and the coder treat a node as its value. */
  toJSON(): unknown {
    return this.toValue();
  }

  /** @internal Adds a child to a map or array without looking for its key first. */
  append(key?: string, child: TDNode = new TDNode()): TDNode {
    child.key = this.type === 'array' ? this.children.length : key;
    child.parent = this;
    (this.children as TDNode[]).push(child);
    this.index?.set(key, child);
    return child;
  }

  /** @internal Makes a node the first child of this map. */
  prepend(key: string, child: TDNode): void {
    child.key = key;
    child.parent = this;
    (this.children as TDNode[]).unshift(child);
    this.index = undefined;
  }

  /** @internal Takes back the latest `append`. */
  dropLast(): void {
    (this.children as TDNode[]).pop();
    this.index = undefined;
  }

  /** @internal Makes these nodes the children of this one, which becomes a map or an array. */
  setChildren(children: readonly TDNode[], type: NodeType = this.type): this {
    this.setType(type);
    for (const child of children) this.append(child.key as string, child);
    return this;
  }

  /** @internal Takes over another node's value or children. */
  takeContent(from: TDNode): this {
    this.setChildren(from.children, from.type).value = from.value;
    if (from.isSecret) this.isSecret = true;
    return this;
  }

  /** @internal Takes over another node's place in the source. */
  takePlace(from: TDNode): this {
    this.source = from.source;
    this.keyStart = from.keyStart;
    this.start = from.start;
    this.end = from.end;
    return this;
  }
}

/** Whether a source text says how a node is written, which it does not for a program's data. */
export function isSpelled(node: TDNode): boolean {
  const { source, start, end } = node;
  return source !== undefined && end > start;
}

/** The nodes of a value that may be one item or a list, such as `$extends`. An absent value has none. */
export function itemsOrSelf(node: TDNode | undefined): readonly TDNode[] {
  if (!node) return [];
  return node.type === 'array' ? node.children : [node];
}

/** Where an entry starts: at its key, if it has one. */
export function entryStart(node: TDNode): number {
  return node.keyStart < 0 ? node.start : node.keyStart;
}

/** Where a node is, for an error about its value. */
export function detailsOf(node: TDNode, path: readonly Key[] = node.path): IssueDetails {
  return { ...detailsAt(node.source, node.start), path };
}

/** Where a node is, for an error about its key. */
export function detailsOfKey(node: TDNode, path: readonly Key[] = node.path): IssueDetails {
  return { ...detailsAt(node.source, entryStart(node)), path };
}

/** Calls a function for a node and all below it, in written order, without recursion. */
export function visitNodes(root: TDNode, visit: (node: TDNode) => void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    for (let i = node.children.length - 1; i >= 0; i--) pending.push(node.children[i]);
  }
}

/** A simple value as text, where no source spells it. */
export function textOf(value: SimpleValue): string | undefined {
  if (value === undefined || typeof value === 'string') return value;
  return Object.is(value, -0) ? '-0' : String(value);
}

function valueOf(node: TDNode): unknown {
  if (node.type === 'simple') return node.value;
  if (node.type === 'array') return node.children.map(valueOf);
  const object: PlainObject = {};
  for (const child of node.children) setOwn(object, child.key as string, valueOf(child));
  return object;
}

function fill<N extends TDNode>(node: N, data: unknown): N {
  node.setType(typeOfData(data)).unfiltered = true;
  if (!isObject(data)) node.value = data as SimpleValue;
  else if (Array.isArray(data)) for (const item of data) fill(node.append(), item);
  else for (const [key, member] of Object.entries(data)) fill(node.append(key), member);
  return node;
}

/**
 * A node with a new value, at the position of a node whose source text no longer spells that value.
 */
export function standInFor(node: TDNode, value: SimpleValue): TDNode {
  return Object.assign(new TDNode().takePlace(node), { value, end: node.start });
}
