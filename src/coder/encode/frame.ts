import type { Key } from '../../util/key.js';
import { TDNode } from '../../tree/node.js';
import type { Container } from '../../tree/output.js';
import { isObject } from '../../util/plain.js';
import { backedName, hasOwnGetter } from '../../types/backing.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { itemType } from '../../types/kinds.js';
import type { Cursor, MemberVerdict } from '../cursor/cursor.js';
import { withHiding } from '../filter/scope.js';
import type { ClassCoding } from '../registry/class-coding.js';
import { sourcesBelow, withSourcesOf, type Held, type CopySource } from './sources.js';

/** The object that an unwrapped value's entries go into, and their prefix there, such as `db_`. */
export interface Host {
  frame: EncodeFrame;
  prefix: string;
}

// Defaults that are nested deeper than this imply no type. At worst, a needless `$type` is written.
const IMPLIED_LEVELS = 6;

// An object with more keys is a table of data, whose keys do not come again.
const MOST_SHARED_KEYS = 64;

/** One value that is being encoded, with a link to the frame of its parent. */
export class EncodeFrame {
  /** How many objects and lists enclose the value, counting itself. */
  depth: number;
  /** Set once the value is written by its structure, rather than by a coder. */
  coding: ClassCoding | undefined = undefined;
  /** The outermost map or array that has been opened in the output for this value. */
  container: Container | undefined = undefined;
  /** A `$type` to write as soon as the value's map or array is opened. */
  typeName: string | undefined = undefined;
  /** The type as it was declared. `type` changes when a union or a wrapper is resolved. */
  readonly declared: TypeDescriptor;
  /** The object that the cursor has entered. `expected` is the cursor as it was before that. */
  entered: object | undefined = undefined;
  expected: Cursor | undefined = undefined;
  /** Cache of `enter.ts`: a thorough cursor for this place, and what the value is a copy of. */
  thorough: Cursor | undefined = undefined;
  original: unknown = undefined;
  /** The instances whose `toJSON` or coder has made this value, the nearest first. */
  sources: CopySource | undefined;
  /**
   * The frame of the original value, if a filter function has replaced that value with this
   * frame's.
   */
  replaced: EncodeFrame | undefined = undefined;
  host: Host | undefined = undefined;
  /**
   * Whether the value gets no node of its own, as under `unwrap`, so that no `$ref` can lead there.
   */
  isInline = false;
  /** Whether this stands in for the outer value, as the result of `toJSON` or of a coder does. */
  isStandIn = false;
  /** Whether a coder writes the value. */
  isCoded = false;
  /** Whether the type is an alternative of a union, so that decoding may need the type's name. */
  isAmbiguous = false;
  /** Whether a filter has renamed a member, so that two members may have one key. */
  hasRenames = false;

  constructor(
    readonly outer: EncodeFrame | undefined,
    readonly key: Key | undefined,
    /**
     * The node that buffers the value. Undefined while the value is written straight to the output.
     */
    public node: TDNode | undefined,
    readonly value: unknown,
    public type: TypeDescriptor,
    public cursor: Cursor,
    readonly field?: Field,
  ) {
    this.declared = type;
    this.depth = outer ? outer.depth + 1 : 1;
    this.sources = outer?.sources;
    if (this.sources && key !== undefined) this.sources = sourcesBelow(this.sources, key, value);
    if (field) {
      if (field.prefix !== undefined) {
        this.host = { frame: outer as EncodeFrame, prefix: field.prefix };
      }
      this.isInline = outer?.coding?.layout.spec.asValue !== undefined;
    } else if (typeof key === 'number') {
      const hostOfList = outer?.field && outer.host;
      if (hostOfList) {
        this.host = { frame: hostOfList.frame, prefix: prefixOfItem(hostOfList.prefix, key) };
      }
    }
    this.isInline ||= this.host !== undefined;
  }

  /** The keys from the root to the value. */
  get path(): Key[] {
    return keysTo(this);
  }

  /** Buffers the value in a node, so that it can be inspected or moved before it is flushed. */
  hold(): TDNode {
    return (this.node ??= new TDNode());
  }

  /** Omits the value. In a list it writes null instead, so that later items keep their index. */
  leaveOut(): void {
    const { node, key } = this;
    if (node ? node.parent?.type === 'array' : typeof key === 'number') this.hold().value = null;
  }

  /** The cursor for something that is written instead of this value. The filters stay in force. */
  cursorForCopy(isFromToJSON = false): Cursor {
    const { value, cursor, expected = cursor.as(this.declared) } = this;
    if (value == null) return cursor;
    const actual = cursor.option.registry.codingOfValue(value);
    return expected.forCopy(actual, isFromToJSON).under(cursor.scope);
  }

  /** The frame of something that is written instead of this value. */
  standIn(node: TDNode, value: unknown, type: TypeDescriptor, cursor: Cursor): EncodeFrame {
    const frame = new EncodeFrame(this, undefined, node, value, type, cursor, this.field);
    frame.depth = this.depth;
    frame.host = this.host;
    frame.isStandIn = true;
    return frame;
  }

  /**
   * The verdict on a member. `host` in a value with `unwrap: 'db_'` must also pass the filters of
   * the outer object, as `db_host`. `held` is the member, if the frame's own value does not have
   * it.
   */
  judge(key: Key, otherName = this.accessorBehind(key), held?: Held): MemberVerdict {
    const { host } = this;
    const cursor = this.sources ? withSourcesOf(this, this.cursor, key, held) : this.cursor;
    const own = cursor.at(key, otherName);
    if (!host || typeof key === 'number') return own;
    return withHiding(own, host.frame.judge(host.prefix + key));
  }

  /**
   * The verdicts on all of an object's keys at once, from the cursor's cache. Undefined if the keys
   * must be judged one by one, as in an unwrapped value, a copy or a large table.
   */
  judgeEach(keys: readonly string[]): readonly MemberVerdict[] | undefined {
    const isShared = !this.host && !this.sources && keys.length <= MOST_SHARED_KEYS;
    return isShared ? this.cursor.atEach(keys) : undefined;
  }

  // `id` for the key `_id`, if the value has its own getter `id`.
  private accessorBehind(key: Key): string | undefined {
    const backed = typeof key === 'string' ? backedName(key) : undefined;
    const hasAccessor =
      backed !== undefined && isObject(this.value) && hasOwnGetter(this.value, backed);
    return hasAccessor ? backed : undefined;
  }

  /**
   * The type that decoding will expect here, such as Date for `created = new Date()`. This may run
   * a constructor, so ask only when needed.
   */
  expectedType(levels = IMPLIED_LEVELS): TypeDescriptor {
    const { outer, key } = this;
    const type = this.type.resolved;
    const isBareAlternative = this.isAmbiguous && type.args.length === 0 && !type.fields;
    if (isBareAlternative) return ANY;
    const mayBeImplied = type.kind === 'any' && levels > 0;
    if (!mayBeImplied || !outer) return type;
    if (this.isStandIn) return this.value === outer.value ? outer.expectedType(levels) : type;
    if (!outer.coding || key === undefined) return type;
    const { structure, layout } = outer.coding;
    if (structure !== 'instance') return itemType(outer.expectedType(levels - 1), key).resolved;
    return ((this.field ?? layout.fieldOf(String(key)))?.type ?? ANY).resolved;
  }
}

/** The prefix of an item of an unwrapped list: `item{i}_` gives `item2_` for the index 2. */
export function prefixOfItem(prefix: string, index: number): string {
  return prefix.replace('{i}', String(index));
}

/** Whether anything was written into a node. */
export function isWritten(node: TDNode): boolean {
  return node.type !== 'simple' || node.value !== undefined;
}

function keysTo(frame: EncodeFrame): Key[] {
  const keys: Key[] = [];
  for (let at: EncodeFrame | undefined = frame; at; at = at.outer) {
    if (at.key !== undefined) keys.push(at.key);
  }
  return keys.reverse();
}
