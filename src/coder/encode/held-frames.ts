import { isMapObject } from '../../util/builtin-kinds.js';
import { addNew } from '../../util/collections.js';
import type { Key } from '../../util/key.js';
import { oncePerObject } from '../../util/memo.js';
import { isObject } from '../../util/plain.js';
import { holdsOrmFields } from '../../types/backing.js';
import { ANY } from '../../types/descriptor.js';
import { Cursor } from '../cursor/cursor.js';
import { Scope } from '../filter/scope.js';
import { hasMembers, isList, type ClassCoding } from '../registry/class-coding.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import type { Enter } from './enter.js';
import { EncodeFrame } from './frame.js';
import { peekProperty } from './property.js';
import type { CopySource } from './sources.js';

// A source is an instance whose `toJSON` or coder makes a copy. Each object that a source holds,
// such as a User in `this.items`, gets a frame here and is entered as if it were written. So the
// frame hides what the encoder would hide, and runs only the constructors that the encoder would
// run.

const LEVELS_SEARCHED = 4;

/** The members of an object: the stored values, and the names of the getters. */
export interface Members {
  data: Map<Key, unknown>;
  getters: readonly string[];
}

/** An object that has been entered, but is not written. */
export interface HeldObject extends Members {
  frame: EncodeFrame;
  isInstance: boolean;
}

const classFiltersOnly = oncePerObject(({ settings }: ResolvedOption) =>
  Scope.root([], [settings.view ?? []].flat()),
);

const gettersOfClass = oncePerObject(({ layout }: ClassCoding) =>
  [...layout.described.values()]
    .filter(({ access, spec }) => access !== 'data' || spec.get !== undefined)
    .map(({ property }) => property),
);

/** The members of an object or of an ORM's record. It calls no getter. */
export function membersOf(object: object, coding: ClassCoding): Members {
  let getters = gettersOfClass(coding);
  if (isList(coding.structure)) return { data: new Map([...(object as [])].entries()), getters };
  if (isMapObject(object)) {
    return { data: new Map([...object].map(([key, value]) => [String(key), value])), getters };
  }
  const data = new Map<Key, unknown>();
  for (const key of Object.getOwnPropertyNames(object)) {
    const own = Object.getOwnPropertyDescriptor(object, key) ?? {};
    if (!('value' in own)) getters = [...getters, key];
    else if (coding.layout.roleOf(key) !== 'ormState') data.set(key, own.value);
    else if (holdsOrmFields(key)) {
      for (const entry of Object.entries(Object(own.value) as object)) data.set(...entry);
    }
  }
  return { data, getters };
}

/**
 * Enters a source again, with the filters of classes alone. The source's frame must already have
 * its thorough cursor.
 */
export function enterSource({ instance, frame }: CopySource, enter: Enter): HeldObject {
  const thorough = frame.thorough as Cursor;
  const { option } = thorough;
  const cursor = Cursor.root(option, classFiltersOnly(option)).completedBy(thorough);
  const root = new EncodeFrame(undefined, undefined, undefined, instance, ANY, cursor);
  root.thorough = thorough;
  return entered(root, enter);
}

/**
 * The objects that an instance holds, directly or in plain data. `named` lists the getters whose
 * names are on the copy's path, such as `author` for a copy at `data.author`.
 */
export function heldBy(instance: HeldObject, named: readonly Key[], enter: Enter): HeldObject[] {
  const found: HeldObject[] = [];
  const seen = new Set([instance.frame.value]);
  const { registry } = instance.frame.cursor.option;
  const visit = ({ frame, data, getters }: HeldObject, level: number): void => {
    const computed = getters
      .filter((key) => !data.has(key) && mayFollow(frame, key, named))
      .map((key) => [key, peekProperty(frame, key)] as const);
    for (const [key, value] of [...data, ...computed]) {
      const structure = isObject(value) ? registry.codingOfValue(value).structure : undefined;
      if (!hasMembers(structure) || !addNew(seen, value)) continue;
      const { cursor } = frame.judge(key);
      const held = entered(new EncodeFrame(frame, key, undefined, value, ANY, cursor), enter);
      if (!isList(structure)) found.push(held);
      if (!held.isInstance && level < LEVELS_SEARCHED) visit(held, level + 1);
    }
  };
  visit(instance, 1);
  return found;
}

/** Whether the frame of a held object drops or masks a key. */
export function hides(frame: EncodeFrame, key: string): boolean {
  const { drop, mask } = frame.judge(key, frame.coding?.layout.otherNameOf(key));
  return drop || mask !== undefined;
}

function entered(frame: EncodeFrame, enter: Enter): HeldObject {
  const value = frame.value as object;
  const coding = (frame.coding = frame.cursor.option.registry.codingOfValue(value));
  enter(frame, value);
  frame.cursor = frame.cursor.filteredBy(coding.copyFilters);
  const { data, getters } = membersOf(value, coding);
  return { frame, data, getters, isInstance: coding.structure === 'instance' };
}

// Whether the search may call a getter. Any getter could be a lazy relation that runs a query,
// unless it has a declared type, a spread would call it too, or its name is on the copy's path.
function mayFollow(frame: EncodeFrame, key: string, named: readonly Key[]): boolean {
  const isSafe =
    frame.coding?.layout.described.get(key)?.spec.type !== undefined ||
    Object.prototype.propertyIsEnumerable.call(frame.value, key) ||
    named.includes(key);
  return isSafe && !hides(frame, key);
}
