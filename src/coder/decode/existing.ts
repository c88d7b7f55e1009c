import { isObject } from '../../tree/plain.js';
import { classOf, type Class } from '../../types/lineage.js';
import { heldValues, sharedDefaults } from '../../types/sample.js';
import type { Decoder } from './decoder.js';
import { empty } from './journal.js';
import type { Slot } from './slot.js';

/** The object that a slot's node is merged over, if the slot holds one of this class. */
export function baseOf(decoder: Decoder, slot: Slot, cls: Class): object | undefined {
  const { existing } = slot;
  const isUsable = isObject(existing) && classOf(existing) === cls;
  if (isUsable && slot.isPinned) {
    if (slot.directive === '$replace') {
      save(decoder, slot, existing);
      empty(existing);
    }
    return existing;
  }
  if (
    isUsable &&
    slot.directive !== '$replace' &&
    (slot.isLive || claim(decoder, slot, existing))
  ) {
    return existing;
  }
  slot.isLive = false;
  return undefined;
}

// Defaults such as `next = this` and `b = this.a` are one object where the text may have two.
function claim({ claimed }: Decoder, slot: Slot, existing: object): boolean {
  if (sharedDefaults.has(existing)) return true;
  for (let at = slot.outer, levels = 8; at && levels > 0; at = at.outer, levels--) {
    if (at.value === existing) return false;
  }
  return !claimed.has(existing) && Boolean(claimed.add(existing));
}

/** Whether other instances hold the same default, so that it must be copied rather than changed. */
export function isShared(slot: Slot, base: object): boolean {
  if (slot.isPinned || !sharedDefaults.has(base)) return false;
  // The copy will hold these too.
  for (const value of heldValues(base)) if (isObject(value)) sharedDefaults.add(value);
  return true;
}

/** Remembers the whole of an object that is about to change, if it belongs to the caller. */
export function save({ journal }: Decoder, slot: Slot, object: object): void {
  if (slot.isLive) journal.saveWhole(object);
}
