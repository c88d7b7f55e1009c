import type { Key } from '../../util/key.js';
import type { Located } from '../../tree/located.js';
import type { CoderOfType, TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { NO_CODERS } from '../option/icoder.js';
import type { ClassCoding } from '../registry/class-coding.js';

/** The old item of a list that an item of the document was written from. */
export interface FormerItem {
  value: unknown;
  /** Whether the old item stays as it is. Otherwise the item is read anew, and keeps its hidden values. */
  isUnchanged: boolean;
}

/** One value that is being decoded: its data, its type, and what its destination holds now. */
export class DecodeSlot {
  /** The coders of this slot, which stay when a type name narrows the type. */
  coders: readonly CoderOfType[] = NO_CODERS;
  /** The object being filled, once it exists. */
  value: unknown = undefined;
  /** Set once the value is read by its structure, rather than by a coder. */
  coding: ClassCoding | undefined = undefined;
  /** Callbacks that get the object as soon as it exists, before it is filled. */
  watchers: ((value: unknown) => void)[] | undefined = undefined;
  /** Whether `existing` is part of the target of `decodeTo`, so that changes must be undoable. */
  isLive: boolean;
  /** Whether `existing` cannot be swapped for another object, and must change in place. */
  isPinned = false;
  /** Whether `existing` stands for an instance of the slot's class, but is none. */
  holdsLookalike = false;
  /** Whether the text, or a `subtype` function, has said which class this is. */
  isNamed = false;
  /** Whether the object may be filled later, to keep a long chain of references off the stack. */
  mayWait = false;
  /** The merge directive that wraps the value. */
  directive: '$replace' | '$append' | undefined = undefined;
  /** For a list in the target of `decodeTo`: the old items that have come back, at their new indexes. */
  formers: readonly (FormerItem | undefined)[] | undefined = undefined;
  private located: Located | undefined = undefined;

  constructor(
    readonly outer: DecodeSlot | undefined,
    /** The key in the text, or for the value of a Map, the decoded key. */
    readonly key: unknown,
    /** What the document has here. */
    public data: unknown,
    public type: TypeDescriptor,
    /** What the slot holds now: a default, or part of the target of `decodeTo`. */
    public existing?: unknown,
    readonly field?: Field,
  ) {
    this.isLive = outer !== undefined && outer.isLive && existing !== undefined;
  }

  /** Creates a slot for data that is not a direct member of the outer slot's data. */
  static of(
    at: Located,
    outer: DecodeSlot | undefined,
    type: TypeDescriptor,
    existing?: unknown,
    field?: Field,
    key: unknown = at.key,
  ): DecodeSlot {
    const slot = new DecodeSlot(outer, key, at.value, type, existing, field);
    slot.located = at;
    return slot;
  }

  /** This slot for one alternative of its union, with or without what it holds now. */
  retyped(type: TypeDescriptor, keepsExisting: boolean): DecodeSlot {
    const slot = DecodeSlot.of(
      this.at,
      this.outer,
      type,
      keepsExisting ? this.existing : undefined,
      this.field,
      this.key,
    );
    slot.watchers = this.watchers;
    slot.directive = this.directive;
    return keepsExisting
      ? Object.assign(slot, { isLive: this.isLive, isPinned: this.isPinned })
      : slot;
  }

  /** Whether the value is merged into a part of the target, with no `$replace` at or above it. */
  get keepsOldValues(): boolean {
    return this.isLive && this.directive !== '$replace' && (this.outer?.keepsOldValues ?? true);
  }

  /** Whether the value is in a list's item that was written from an old item. */
  get isInFormerItem(): boolean {
    const { outer, key, directive } = this;
    if (!outer || directive === '$replace') return false;
    return outer.formers ? outer.formers[key as number] !== undefined : outer.isInFormerItem;
  }

  /** The data with its position in the document. Most values never need that. */
  get at(): Located {
    return (this.located ??= (this.outer as DecodeSlot).at.child(this.key as Key, this.data));
  }

  set at(at: Located) {
    this.located = at;
    this.data = at.value;
  }

  /** The key of the data that has named its type, if one has. */
  get tag(): string | undefined {
    return this.located?.tag;
  }

  /** Calls a function with the object as soon as it exists. */
  watch(watcher: (value: unknown) => void): void {
    if (this.value === undefined) (this.watchers ??= []).push(watcher);
    else watcher(this.value);
  }
}
