import { isObject } from '../../tree/plain.js';
import { classOf, type Class } from '../../types/lineage.js';
import { heldValues, sharedDefaults } from '../../types/sample.js';
import type { Decoder } from './decoder.js';
import { empty } from './journal.js';
import type { ReadPlace } from './place.js';

/** The object that a place's node is merged over, if the place holds one of this class. */
export function baseOf(decoder: Decoder, place: ReadPlace, cls: Class): object | undefined {
  const { existing } = place;
  const isUsable = isObject(existing) && classOf(existing) === cls;
  if (isUsable && place.isPinned) {
    if (place.directive === '$replace') {
      save(decoder, place, existing);
      empty(existing);
    }
    return existing;
  }
  if (
    isUsable &&
    place.directive !== '$replace' &&
    (place.isLive || claim(decoder, place, existing))
  ) {
    return existing;
  }
  place.isLive = false;
  return undefined;
}

// Defaults such as `next = this` and `b = this.a` are one object where the text may have two.
function claim({ claimed }: Decoder, place: ReadPlace, existing: object): boolean {
  if (sharedDefaults.has(existing)) return true;
  for (let at = place.outer, levels = 8; at && levels > 0; at = at.outer, levels--) {
    if (at.value === existing) return false;
  }
  return !claimed.has(existing) && Boolean(claimed.add(existing));
}

/** Whether other instances hold the same default, so that it must be copied rather than changed. */
export function isShared(place: ReadPlace, base: object): boolean {
  if (place.isPinned || !sharedDefaults.has(base)) return false;
  // The copy will hold these too.
  for (const value of heldValues(base)) if (isObject(value)) sharedDefaults.add(value);
  return true;
}

/** Remembers the whole of an object that is about to change, if it belongs to the caller. */
export function save({ journal }: Decoder, place: ReadPlace, object: object): void {
  if (place.isLive) journal.saveWhole(object);
}
