import { FitCheck } from '../../../types/fits.js';
import { signatureOf } from '../../data/signature.js';
import type { Decoding } from '../decoding.js';
import { holdsOriginal } from '../originals.js';
import type { DecodeSlot } from '../slot.js';
import { formerOf, writtenFormAt } from './former.js';
import type { Kept } from './masked.js';

/**
 * The target's old value, if a slot has the very data that was written for it. This is for a value that
 * would be replaced whole, and whose text may show less than it has: a Date under `dateFormat: 'yyyy'`,
 * or a `t.json` in which a filter drops a key.
 */
export function keptIfUnchanged(run: Decoding, slot: DecodeSlot): Kept | undefined {
  const value = slot.keepsOldValues || slot.isInFormerItem ? formerOf(run, slot) : undefined;
  if (
    value == null ||
    run.marks.sharesObjects ||
    !new FitCheck(false, true).fits(value, slot.type)
  ) {
    return undefined;
  }
  const signature = signatureOf(slot.data);
  const written = writtenFormAt(run, slot, value, signature);
  const isUnchanged = written && signatureOf(written.toValue()) === signature;
  return isUnchanged && !holdsOriginal(run, slot.at) ? { value } : undefined;
}

/**
 * Call before merging into an object that has stayed in a list, as `lead` may be one of `members`. If
 * the merge changes the object, the next pass gives the list an item of its own.
 */
export function noteSecondPlace(run: Decoding, slot: DecodeSlot): void {
  if (keptIfUnchanged(run, slot)) return;
  run.changedElsewhere?.add(slot.existing);
  run.references.isStale = true;
}
