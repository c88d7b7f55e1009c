import { addNew } from '../../tree/collections.js';
import { isObject, isPlainObject, typeOfData } from '../../tree/plain.js';
import { toDescriptor } from '../../types/descriptor.js';
import { classOf, isSubclass, type Class } from '../../types/lineage.js';
import { empty, heldValues } from '../../types/members.js';
import { sharedDefaults } from '../../types/sample.js';
import { isList } from '../option/class-coding.js';
import type { Registry } from '../option/registry.js';
import type { Decoding } from './decoding.js';
import { rememberContents } from './keep/former.js';
import type { ReadPlace } from './place.js';

/** The object that a place's value is merged over, if the place holds one of this class. */
export function baseOf(run: Decoding, place: ReadPlace, cls: Class): object | undefined {
  const { existing } = place;
  const isUsable =
    isObject(existing) &&
    (Object.getPrototypeOf(existing) === cls.prototype || classOf(existing) === cls);
  if (isUsable && place.isPinned) {
    if (place.directive === '$replace') {
      save(run, place, existing);
      rememberContents(run, existing);
      const { layout } = run.compiler.option.registry.codingOf(cls);
      empty(existing, (key) => layout.isGuarded(key) || layout.isOrmState(key));
    }
    return existing;
  }
  if (isUsable && place.directive !== '$replace' && (place.isLive || claim(run, place, existing))) {
    return existing;
  }
  place.isLive = false;
  return undefined;
}

// Defaults such as `next = this` and `b = this.a` are one object where the text may have two.
function claim({ claimed }: Decoding, place: ReadPlace, existing: object): boolean {
  if (!claimed || sharedDefaults.has(existing)) return true;
  for (let at = place.outer, levels = 8; at && levels > 0; at = at.outer, levels--) {
    if (at.value === existing) return false;
  }
  return addNew(claimed, existing);
}

/**
 * Whether an object must be copied rather than changed: other instances hold the same default, or
 * it is plain data behind a setter, which must be given a new value to notice the change.
 */
export function needsCopy(place: ReadPlace, base: object): boolean {
  if (place.isPinned) return false;
  if (!sharedDefaults.has(base)) return place.isLive && isBehindSetter(place, base);
  // The copy will hold these too.
  for (const value of heldValues(base)) if (isObject(value)) sharedDefaults.add(value);
  return true;
}

function isBehindSetter(place: ReadPlace, base: object): boolean {
  let nearest: ReadPlace | undefined = place;
  while (nearest && !nearest.field) nearest = nearest.outer;
  return nearest?.field?.access === 'accessor' && (isPlainObject(base) || classOf(base) === Map);
}

/** Remembers the whole of an object that is about to change, if it belongs to the caller. */
export function save({ journal }: Decoding, place: ReadPlace, object: object): void {
  if (place.isLive) journal.saveWhole(object);
}

/** Like `baseOf`, for a Map or a record: `decode` gives it the text's entries, and no others. */
export function baseOfCollection(run: Decoding, place: ReadPlace, cls: Class): object | undefined {
  if (!run.merges) place.directive = '$replace';
  return baseOf(run, place, cls);
}

/** Where the text names no type, what a place holds now says what it is. */
export function adoptClassOfExisting(registry: Registry, place: ReadPlace): void {
  const { existing, type } = place;
  if (place.isNamed || Object.getPrototypeOf(existing) === type.class?.prototype) return;
  if (isPlainObject(existing) || (place.directive === '$replace' && !place.isPinned)) return;
  const { cls, structure } = registry.codingOfValue(existing);
  const adopts = type.class
    ? type.class !== cls && structure === 'instance' && isSubclass(cls, type.class)
    : structure === 'value' || typeOfData(place.data) === (isList(structure) ? 'array' : 'map');
  if (adopts) place.type = toDescriptor(cls);
}
