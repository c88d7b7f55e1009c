import type { Key } from '../../util/key.js';
import { TDNode } from '../../tree/node.js';
import type { Container } from '../../tree/output.js';
import { isObject } from '../../util/plain.js';
import { backedName, hasOwnGetter } from '../../types/backing.js';
import type { ClassLayout } from '../../types/class-layout.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { itemType } from '../../types/kinds.js';
import { withHiding, type Scope, type Verdict } from '../filter/scope.js';
import type { ClassCoding } from '../option/class-coding.js';
import type { KeyTest } from './declared.js';

/** The object that an unwrapped value's entries go into, and the prefix that they get there. */
export interface Host {
  frame: EncodeFrame;
  prefix: string;
}

// Defaults that are nested deeper than this imply no type. At worst, a needless `$type` is written.
const IMPLIED_LEVELS = 6;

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
  /** The frame's original type, before a union or a wrapper was resolved. */
  readonly declared: TypeDescriptor;
  /** Cache of `lookalike.ts`: the types that the program meant this value to have. */
  meant: readonly TypeDescriptor[] | undefined = undefined;
  /** If a filter function has replaced a value with this one: the frame of the original value. */
  replaced: EncodeFrame | undefined = undefined;
  /** Cache of `declared.ts`: the declared type that limits the value's keys. */
  shape: TypeDescriptor | undefined = undefined;
  /** The keys that may be written, if the type limits them. */
  isDeclared: KeyTest | undefined = undefined;
  /** The class whose fields the value may be a copy of. */
  copied: ClassLayout | undefined = undefined;
  host: Host | undefined = undefined;
  /** Whether the value gets no node of its own, so that nothing can refer to it. */
  isInline = false;
  /** Whether this stands in for the outer value, as the result of `toJSON` or of a coder does. */
  isStandIn = false;
  /** Whether this is what the outer value's `toJSON` gave. */
  isFromToJSON = false;
  /** Whether its type is one alternative of a union, so that decoding may need its name. */
  isAmbiguous = false;
  /** Whether a filter renamed one of its members. */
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
    public scope: Scope,
    readonly field?: Field,
  ) {
    this.declared = type;
    this.depth = outer ? outer.depth + 1 : 1;
    if (field) {
      if (field.prefix !== undefined) {
        this.host = { frame: outer as EncodeFrame, prefix: field.prefix };
      }
      this.isInline = outer?.coding?.layout.spec.asValue !== undefined;
    } else if (outer?.host && outer.field && typeof key === 'number') {
      this.host = { frame: outer.host.frame, prefix: prefixOfItem(outer.host.prefix, key) };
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

  /** The frame of something that is written instead of this value. */
  standIn(node: TDNode, value: unknown, type: TypeDescriptor): EncodeFrame {
    const frame = new EncodeFrame(this, undefined, node, value, type, this.scope, this.field);
    frame.depth = this.depth;
    frame.host = this.host;
    frame.copied = this.copied;
    frame.isStandIn = true;
    return frame;
  }

  /**
   * Applies an instance's filters to what is written in its place, such as the result of its
   * `toJSON`.
   */
  enterCopyOf({ copyFilters, layout, structure }: ClassCoding): void {
    this.scope = this.scope.enter(copyFilters);
    if (structure === 'instance') this.copied = layout;
  }

  /**
   * The filters' verdict on a member. A member of an unwrapped value must also pass the filters of
   * the object that it is written into.
   */
  judge(
    key: Key,
    otherName = typeof key === 'string' ? this.otherNameOf(key) : undefined,
  ): Verdict {
    const { scope, host } = this;
    const own =
      otherName === undefined ? scope.member(key) : scope.renamedField(key as string, otherName);
    if (this.isDeclared && !this.isDeclared(key) && !(otherName && this.isDeclared(otherName))) {
      return { ...own, drop: true, isClear: false };
    }
    if (!host || typeof key === 'number') return own;
    return withHiding(own, host.frame.judge(host.prefix + key));
  }

  private otherNameOf(key: string): string | undefined {
    const backed = backedName(key);
    const isBacking =
      backed !== undefined && isObject(this.value) && hasOwnGetter(this.value, backed);
    return isBacking ? backed : this.copied?.otherNameOf(key);
  }

  /** The type that decoding will expect here. It may run a constructor, so ask only when needed. */
  expectedType(levels = IMPLIED_LEVELS): TypeDescriptor {
    const { outer, key } = this;
    const type = this.type.resolved;
    if (this.isAmbiguous && type.args.length === 0 && !type.fields) return ANY;
    if (type.kind !== 'any' || !outer || levels === 0) return type;
    if (this.isStandIn) return this.value === outer.value ? outer.expectedType(levels) : type;
    if (!outer.coding || key === undefined) return type;
    const { structure, layout } = outer.coding;
    if (structure !== 'instance') return itemType(outer.expectedType(levels - 1), key).resolved;
    return ((this.field ?? layout.fieldOf(String(key)))?.type ?? ANY).resolved;
  }
}

/** The prefix of one item of an unwrapped list. */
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
