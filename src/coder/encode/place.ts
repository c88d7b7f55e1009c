import type { Key } from '../../tree/key.js';
import { TDNode } from '../../tree/node.js';
import type { Container } from '../../tree/output.js';
import { isObject } from '../../tree/plain.js';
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
  place: WritePlace;
  prefix: string;
}

// Beyond this, a default value is taken to say nothing of a type. The cost is a needless `$type`.
const IMPLIED_LEVELS = 6;

/** One value on its way out, and the path that led to it. */
export class WritePlace {
  /** How many objects and lists enclose the value, counting itself. */
  depth: number;
  /** Set once the value is written by its structure, rather than by a coder. */
  coding: ClassCoding | undefined = undefined;
  /** The outermost map or array that has gone to the output for the value. */
  container: Container | undefined = undefined;
  /** A `$type` that is to go out as soon as the value's map or array does. */
  typeName: string | undefined = undefined;
  /** The type that the place was made with, before a union or a wrapper was seen through. */
  readonly declared: TypeDescriptor;
  /** The types that are meant to stand here, once `lookalike.ts` has asked. */
  meant: readonly TypeDescriptor[] | undefined = undefined;
  /** The place whose value a filter function has replaced with this one, which may be a copy. */
  replaced: WritePlace | undefined = undefined;
  /** The one type that the value is written as, once `declared.ts` has asked. */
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
    readonly outer: WritePlace | undefined,
    readonly key: Key | undefined,
    /** Undefined while the value goes straight to the output. */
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
        this.host = { place: outer as WritePlace, prefix: field.prefix };
      }
      this.isInline = outer?.coding?.layout.spec.asValue !== undefined;
    } else if (outer?.host && outer.field && typeof key === 'number') {
      this.host = { place: outer.host.place, prefix: prefixOfItem(outer.host.prefix, key) };
    }
    this.isInline ||= this.host !== undefined;
  }

  /** The keys from the root to the value. */
  get path(): Key[] {
    return keysTo(this);
  }

  /** Has the value written into a node, so that it can be looked at or moved before it goes out. */
  hold(): TDNode {
    return (this.node ??= new TDNode());
  }

  /** Writes nothing for the value; but in a list it is null, so that later items keep their index. */
  leaveOut(): void {
    const { node, key } = this;
    if (node ? node.parent?.type === 'array' : typeof key === 'number') this.hold().value = null;
  }

  /** The place of something that is written instead of this value. */
  standIn(node: TDNode, value: unknown, type: TypeDescriptor): WritePlace {
    const place = new WritePlace(this, undefined, node, value, type, this.scope, this.field);
    place.depth = this.depth;
    place.host = this.host;
    place.copied = this.copied;
    place.isStandIn = true;
    return place;
  }

  /** Says that what is written from here on is made from the fields of an instance. */
  enterCopyOf({ copyFilters, layout, structure }: ClassCoding): void {
    this.scope = this.scope.enter(copyFilters);
    if (structure === 'instance') this.copied = layout;
  }

  /** What the filters say of a member. An unwrapped one must also pass those of its host. */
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
    return withHiding(own, host.place.judge(host.prefix + key));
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

function keysTo(place: WritePlace): Key[] {
  const keys: Key[] = [];
  for (let at: WritePlace | undefined = place; at; at = at.outer) {
    if (at.key !== undefined) keys.push(at.key);
  }
  return keys.reverse();
}
