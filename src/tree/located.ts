import { detailsAt, type IssueDetails } from '../errors/issue.js';
import { indexOfKey, pathOf, type Key } from '../util/key.js';
import { entryStart, textOf, type NodeType, type SimpleValue, type TDNode } from './node.js';
import { isObject, typeOfData, type PlainObject } from '../util/plain.js';

/**
 * A value in a document's plain data, with its key and parent. Its node is needed only for a
 * position, a literal's spelling or the order of keys, so the text is parsed into a tree only then.
 */
export class Located {
  /** A key that has named this map's type, and is not one of its entries. */
  tag: string | undefined = undefined;
  /** The node that users' coders see for this value. */
  view: TDNode | undefined = undefined;
  /** Whether the value is read into a Secret, so that no message may show it. */
  declare isSecret?: true;

  /**
   * `known` is the value's node, or a function that gives it. Without `known`, the node is looked
   * up in the parent's node.
   */
  constructor(
    readonly value: unknown,
    readonly key?: Key,
    readonly parent?: Located,
    private known?: TDNode | (() => TDNode),
  ) {}

  /** Its node in the parsed text; undefined if there was no text. */
  get node(): TDNode | undefined {
    const { known, parent, key } = this;
    return (this.known =
      typeof known === 'function' ? known() : (known ?? parent?.node?.getChild(key as Key)));
  }

  get type(): NodeType {
    return typeOfData(this.value);
  }

  /** A simple value as text, spelled as it is written. */
  get text(): string | undefined {
    const { value } = this;
    if (isObject(value)) return undefined;
    const node = typeof value === 'number' || typeof value === 'bigint' ? this.node : undefined;
    return node?.value === value ? node?.text : textOf(value as SimpleValue);
  }

  /** The top of its document. */
  get root(): Located {
    return this.parent?.root ?? this;
  }

  /** The keys from the root down to it. */
  get path(): Key[] {
    return pathOf(this);
  }

  /** A map's keys in written order. `Object.keys` would list numeric keys first. */
  writtenKeys(): string[] {
    const keys = Object.keys(this.value as object);
    const written = keys.length > 1 && indexOfKey(keys[0]) >= 0 ? this.order() : [];
    const isCurrent = written.length === keys.length && written.every((key) => this.getChild(key));
    return isCurrent ? written : keys;
  }

  protected order(): string[] {
    return this.node?.children.map(({ key }) => key as string) ?? [];
  }

  /** The members of a map or an array, in written order. */
  get children(): Located[] {
    const { value } = this;
    if (Array.isArray(value)) return value.map((item, index) => this.child(index, item));
    return isObject(value) ? this.writtenKeys().map((key) => this.child(key)) : [];
  }

  /** A member that is known to be there. */
  child(key: Key, value: unknown = (this.value as PlainObject)[key]): Located {
    return new Located(value, key, this);
  }

  /** A member, if there is one. */
  getChild(key: Key): Located | undefined {
    const { value } = this;
    const own = Array.isArray(value) ? indexOfKey(key) : String(key);
    return isObject(value) && Object.hasOwn(value, own) ? this.child(own) : undefined;
  }

  /** What is at some keys below it. */
  getByPath(keys: readonly Key[]): Located | undefined {
    return keys.reduce<Located | undefined>((at, key) => at?.getChild(key), this);
  }

  /** Where it stands in the text, or where its key does. */
  position(ofKey = false): IssueDetails {
    const { node } = this;
    if (!node) return {};
    return detailsAt(node.source, ofKey ? entryStart(node) : node.start);
  }
}

/** A map or an array that is made up of values which lie elsewhere in the document. */
export class Regrouped extends Located {
  constructor(
    readonly owner: Located,
    type: 'map' | 'array',
    private readonly members: ReadonlyMap<Key, Located>,
  ) {
    const entries = [...members].map(([key, { value }]) => [key, value] as const);
    const data = type === 'map' ? Object.fromEntries(entries) : entries.map((entry) => entry[1]);
    super(data, owner.key, owner.parent, () => owner.node as TDNode);
  }

  protected override order(): string[] {
    return [...this.members.keys()] as string[];
  }

  override child(key: Key): Located {
    const [member, now] = [this.members.get(key), super.child(key)];
    // A coder may have changed the member's value.
    return member && Object.is(member.value, now.value) ? member : now;
  }
}

/** The key of a map's entry, read as a value. */
export class LocatedKey extends Located {
  constructor(
    name: string,
    private readonly entry: Located,
  ) {
    super(name, entry.key, entry.parent);
  }

  override position(): IssueDetails {
    return this.entry.position(true);
  }
}

/**
 * Locates a node of a caller's tree in the plain data of that whole tree, so that references can
 * leave the node.
 */
export function locateNode(node: TDNode): Located {
  const { parent, key } = node;
  const isAttached = parent?.getChild(key as Key) === node;
  if (isAttached) return locateNode(parent).child(key as Key);
  return new Located(node.toValue(), undefined, undefined, node);
}
