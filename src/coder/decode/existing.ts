import { addNew } from '../../util/collections.js';
import { isObject, isPlainObject, typeOfData } from '../../util/plain.js';
import { toDescriptor } from '../../types/descriptor.js';
import { classOf, isSubclass, type Class } from '../../types/lineage.js';
import { empty, heldValues } from '../../types/members.js';
import { sharedDefaults } from '../../types/sample.js';
import { isList } from '../registry/class-coding.js';
import type { Registry } from '../registry/registry.js';
import type { Decoding } from './decoding.js';
import { rememberContents } from './keep/former.js';
import type { DecodeSlot } from './slot.js';

/** The object that a slot's value is merged over, if the slot holds one of this class. */
export function baseOf(run: Decoding, slot: DecodeSlot, cls: Class): object | undefined {
  const { existing } = slot;
  const isUsable =
    isObject(existing) &&
    (Object.getPrototypeOf(existing) === cls.prototype ||
      classOf(existing) === cls ||
      slot.holdsLookalike);
  if (isUsable && slot.isPinned) {
    if (slot.directive === '$replace') {
      save(run, slot, existing);
      rememberContents(run, existing);
      const { layout } = run.compiler.option.registry.codingOf(slot.type.class ?? cls);
      // A lookalike's other keys, such as more columns, are out of the input's reach.
      const isOutOfReach = (key: string): boolean =>
        slot.holdsLookalike && !(slot.type.fields?.has(key) ?? layout.fieldOf(key));
      empty(existing, (key) => layout.isGuarded(key) || isOutOfReach(key));
    }
    return existing;
  }
  if (isUsable && slot.directive !== '$replace' && (slot.isLive || claim(run, slot, existing))) {
    shareMembers(slot, existing);
    return existing;
  }
  slot.isLive = false;
  return undefined;
}

// Defaults such as `next = this` and `b = this.a` share one object, but the text may give different
// values. Only the first slot may merge into it.
function claim({ claimed }: Decoding, slot: DecodeSlot, existing: object): boolean {
  if (!claimed || sharedDefaults.has(existing)) return true;
  for (let at = slot.outer, levels = 8; at && levels > 0; at = at.outer, levels--) {
    if (at.value === existing) return false;
  }
  return addNew(claimed, existing);
}

/**
 * Whether an object must be copied rather than changed: other instances hold the same default, or
 * it is plain data behind a setter, which must be given a new value to notice the change.
 */
export function needsCopy(slot: DecodeSlot, base: object): boolean {
  return (
    !slot.isPinned && (sharedDefaults.has(base) || (slot.isLive && isBehindSetter(slot, base)))
  );
}

/** Call before merging into an object. A shared default gets a shallow copy, which shares its members. */
export function shareMembers(slot: DecodeSlot, base: object): void {
  if (slot.isPinned || !sharedDefaults.has(base)) return;
  for (const value of heldValues(base)) if (isObject(value)) sharedDefaults.add(value);
}

function isBehindSetter(slot: DecodeSlot, base: object): boolean {
  let nearest: DecodeSlot | undefined = slot;
  while (nearest && !nearest.field) nearest = nearest.outer;
  return nearest?.field?.access === 'accessor' && (isPlainObject(base) || classOf(base) === Map);
}

/**
 * Saves an object's whole state in the journal before it changes, if it belongs to the target of
 * `decodeTo`.
 */
export function save({ journal }: Decoding, slot: DecodeSlot, object: object): void {
  if (slot.isLive) journal.saveWhole(object);
}

/** Like `baseOf`, for a Map or a record: `decode` gives it the text's entries, and no others. */
export function baseOfCollection(run: Decoding, slot: DecodeSlot, cls: Class): object | undefined {
  if (!run.merges) slot.directive = '$replace';
  return baseOf(run, slot, cls);
}

/** If the text names no type, uses the class of the slot's existing value. */
export function adoptClassOfExisting(registry: Registry, slot: DecodeSlot): void {
  const { existing, type } = slot;
  if (slot.isNamed || Object.getPrototypeOf(existing) === type.class?.prototype) return;
  if (isPlainObject(existing) || (slot.directive === '$replace' && !slot.isPinned)) return;
  const { cls, structure } = registry.codingOfValue(existing);
  // A type that is implied by a default is no limit: the target may hold an instance of another class.
  const adopts = type.class
    ? type.class !== cls &&
      structure === 'instance' &&
      (isSubclass(cls, type.class) || (type.implied && slot.isLive))
    : structure === 'value' || typeOfData(slot.data) === (isList(structure) ? 'array' : 'map');
  if (adopts) slot.type = toDescriptor(cls);
}
