import { isObject } from '../../util/plain.js';
import { ANY, toDescriptor, type TypeDescriptor } from '../../types/descriptor.js';
import { classOf } from '../../types/lineage.js';
import { candidate } from '../cursor/candidate.js';
import { Cursor } from '../cursor/cursor.js';
import { Scope } from '../filter/scope.js';
import type { ClassCoding } from '../registry/class-coding.js';
import { classHidingOf } from '../registry/class-hiding.js';
import type { EncodeFrame } from './frame.js';
import { typesOfHeld } from './held-objects.js';
import { copiedField, memberOf, withSourcesOf, type Held } from './sources.js';

// TypeScript lets a spread copy or a database row stand where a class is declared, even if only a
// default, such as `owner = new User()`, declares the class. Finding the type of a default runs a
// constructor. So a frame's cursor is quick, and the way from the root is followed thoroughly only
// for an object with a key that some class could hide, such as `password`.

const NO_FILTERS = /* @__PURE__ */ Scope.open();

/** Narrows a frame's cursor by its object, and tells whether the object is to be written at all. */
export type Enter = (frame: EncodeFrame, value: object) => boolean;

/** Makes the `Enter` for the objects of one class where one type is declared. */
export function enterer(type: TypeDescriptor, actual: ClassCoding): Enter {
  // The latest cursor and its results are kept, since the items of a list nearly always share a cursor.
  let from: Cursor | undefined;
  let quick: Cursor;
  let mayHide: ((value: object) => boolean) | undefined;
  let inside: Cursor | undefined;
  const isPlainData = type === ANY && actual.structure !== 'instance';
  return (frame, value) => {
    frame.entered = value;
    const hasNoTypeToFollow =
      isPlainData && frame.cursor.candidates.length === 0 && !frame.cursor.isThorough;
    if (hasNoTypeToFollow) {
      frame.expected = frame.cursor;
      return true;
    }
    if (frame.cursor !== from) {
      quick = (from = frame.cursor).as(type);
      const mayHaveMissed = quick.isPartial || quick.isThorough;
      mayHide = mayHaveMissed
        ? classHidingOf(quick.option.registry).testFor(actual)(quick.scope)
        : undefined;
      inside = undefined;
    }
    const expected = (frame.expected =
      mayHide?.(value) || followsSource(frame) ? completed(frame, quick, value) : quick);
    if (expected === quick && inside) {
      frame.cursor = inside;
      return true;
    }
    const { lookalikes } = (frame.cursor = expected.enter(value, actual));
    const isReusable = expected === quick && lookalikes.length === 0 && quick.entersAlike(actual);
    if (isReusable) inside = frame.cursor;
    for (const { layout } of lookalikes) layout.checkSpecAgainstRow(value);
    return expected.scope.hidesNothing || !lookalikes.some(({ isSkipped }) => isSkipped);
  };
}

/**
 * Enters an object that no writer meets: a held object, or a map or list that a coder builds by
 * hand. `outline` is any object with the same keys.
 */
export function enterOutline(frame: EncodeFrame, outline: object): boolean {
  return enterer(ANY, frame.cursor.option.registry.codingOfValue(outline))(frame, outline);
}

// Whether some type is followed at one of the frame's sources. A subset there, or in what the
// source holds, may leave out any key of the copy.
function followsSource({ sources }: EncodeFrame): boolean {
  for (let source = sources; source; source = source.outer) {
    if (source.frame.expected?.isUntyped === false) return true;
  }
  return false;
}

// A cursor with the types that the quick cursor has not followed, and those that a copy was made
// from.
function completed(frame: EncodeFrame, cursor: Cursor, value: object): Cursor {
  const thorough = followFromRoot(frame);
  const isCopy = frame.sources !== undefined || frame.original !== undefined;
  const hasMissedNothing = !cursor.isThorough && !isCopy && thorough.isClassless;
  if (hasMissedNothing) return cursor.followed;
  const known = cursor.isThorough ? withOriginal(cursor, frame) : cursor.completedBy(thorough);
  return frame.sources ? known.adding(typesOfHeld(frame, value, enterOutline)) : known;
}

// The thorough cursor for a frame. This is a loop, because under `flatten` the way from the root
// may be longer than the stack allows.
function followFromRoot(frame: EncodeFrame): Cursor {
  const way: EncodeFrame[] = [];
  for (let at: EncodeFrame | undefined = frame; at && !at.thorough; at = at.replaced ?? at.outer) {
    way.push(at);
  }
  for (const at of way.reverse()) {
    at.original = originalOf(at);
    at.thorough = withOriginal(stepInto(at).as(at.declared), at);
  }
  return frame.thorough as Cursor;
}

// Repeats thoroughly the step that led to a frame.
function stepInto(frame: EncodeFrame): Cursor {
  const {
    key,
    replaced,
    cursor: { option },
  } = frame;
  const from = replaced ?? frame.outer;
  if (!from) return Cursor.root(option, NO_FILTERS, true);
  const { value, entered } = from;
  const thorough = from.thorough as Cursor;
  if (replaced ?? (frame.isStandIn && key === undefined)) {
    return value == null ? thorough : thorough.forCopy(option.registry.codingOfValue(value), false);
  }
  const actual = entered && option.registry.codingOfValue(entered);
  let owner = thorough;
  if (actual) {
    owner = from.isCoded ? owner.insideCopy(entered, actual) : owner.enter(entered, actual);
  }
  if (key === undefined) return owner.forMapKeys();
  return withSourcesOf(from, owner, key, heldIn(frame)).at(key, frame.field?.property).cursor;
}

// What a value was copied from, if it lies in the result of a `toJSON`: `this.user`, for
// `{ user: { ...this.user } }`. An ORM's `toJSON` turns the related records into plain objects too,
// and only the originals still show their classes.
function originalOf(frame: EncodeFrame): unknown {
  const { outer, key, isStandIn } = frame;
  if (!outer) return undefined;
  if (key === undefined) return isStandIn ? outer.value : undefined;
  return memberOf(outer.original, key) ?? copiedField(outer, key, heldIn(frame));
}

// A value that a coder has built by hand exists only as a node.
function heldIn({ value, node }: EncodeFrame): Held {
  if (value != null) return { value };
  return {
    get value() {
      return node?.toValue();
    },
  };
}

function withOriginal(cursor: Cursor, { original, value, key }: EncodeFrame): Cursor {
  const isCopiedMember = isObject(original) && original !== value && key !== undefined;
  if (!isCopiedMember) return cursor;
  const isInstance = cursor.option.registry.codingOfValue(original).structure === 'instance';
  return isInstance
    ? cursor.adding([candidate(toDescriptor(classOf(original)), 'original')])
    : cursor;
}
