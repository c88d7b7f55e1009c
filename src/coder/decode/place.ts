import type { Key } from '../../tree/key.js';
import type { Located } from '../../tree/located.js';
import type { CoderOfType, TypeDescriptor } from '../../types/descriptor.js';
import type { Field } from '../../types/field.js';
import { NO_CODERS } from '../icoder.js';
import type { ClassCoding } from '../option/class-coding.js';

/** A piece of a document on its way into a value, and the place where that value goes. */
export class ReadPlace {
  /** The coders of this place, which stay when a type name narrows the type. */
  coders: readonly CoderOfType[] = NO_CODERS;
  /** The object being filled, once it exists. */
  value: unknown = undefined;
  /** Set once the value is read by its structure, rather than by a coder. */
  coding: ClassCoding | undefined = undefined;
  /** Told of the object as soon as it exists, before it is filled. */
  watchers: ((value: unknown) => void)[] | undefined = undefined;
  /** Whether `existing` is part of the target of `decodeTo`, so that changes must be undoable. */
  isLive: boolean;
  /** Whether `existing` cannot be swapped for another object, and must change in place. */
  isPinned = false;
  /** Whether the text, or a `subtype` function, has said which class this is. */
  isNamed = false;
  /** Whether the object may be filled later, to keep a long chain of references off the stack. */
  mayWait = false;
  /** The merge directive that wraps the value. */
  directive: '$replace' | '$append' | undefined = undefined;
  private located: Located | undefined = undefined;

  constructor(
    readonly outer: ReadPlace | undefined,
    /** The key in the text, or for the value of a Map, the decoded key. */
    readonly key: unknown,
    /** What the document has here. */
    public data: unknown,
    public type: TypeDescriptor,
    /** What the place holds now: a default, or part of the target of `decodeTo`. */
    public existing?: unknown,
    readonly field?: Field,
  ) {
    this.isLive = outer !== undefined && outer.isLive && existing !== undefined;
  }

  /** The place of a value that is not simply a member of the outer one. */
  static of(
    at: Located,
    outer: ReadPlace | undefined,
    type: TypeDescriptor,
    existing?: unknown,
    field?: Field,
    key: unknown = at.key,
  ): ReadPlace {
    const place = new ReadPlace(outer, key, at.value, type, existing, field);
    place.located = at;
    return place;
  }

  /** This place for one alternative of its union, with or without what it holds now. */
  retyped(type: TypeDescriptor, keepsExisting: boolean): ReadPlace {
    const place = ReadPlace.of(
      this.at,
      this.outer,
      type,
      keepsExisting ? this.existing : undefined,
      this.field,
      this.key,
    );
    place.watchers = this.watchers;
    place.directive = this.directive;
    return keepsExisting
      ? Object.assign(place, { isLive: this.isLive, isPinned: this.isPinned })
      : place;
  }

  /** The data with its position in the document. Most values never need that. */
  get at(): Located {
    return (this.located ??= (this.outer as ReadPlace).at.child(this.key as Key, this.data));
  }

  set at(at: Located) {
    this.located = at;
    this.data = at.value;
  }

  /** The key of the data that has named its type, if one has. */
  get tag(): string | undefined {
    return this.located?.tag;
  }

  /** Asks to be told of the object as soon as it exists. */
  watch(watcher: (value: unknown) => void): void {
    if (this.value === undefined) (this.watchers ??= []).push(watcher);
    else watcher(this.value);
  }
}
